/** Points written in each format, by the formats' own rules and with none of the readers' code. */
import { gzipSync } from 'node:zlib';
import { plyFile, plyHeader, textFile } from '../../data/writers.js';
import { readCloud } from '../../src/api/io.js';
import { blocksWith } from '../../src/cloud/attributes.js';
import { loadRows } from '../../src/cloud/derive.js';
import { cartesian, e57File } from '../support/e57.js';
import { encodeLaz } from '../support/laz.js';

export const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));

/** The numbers of a file's points, flat. */
export const numbersIn = async (content, options?) =>
  Array.from(await loadRows(await readCloud(Buffer.from(content), options)));

/** The values of one attribute of a file's points, flat. */
export async function attributeIn(content, name) {
  const cloud = await readCloud(Buffer.from(content));
  const blocks = [];
  for await (const [, values] of blocksWith(cloud, [name])) blocks.push(Array.from(values));
  return blocks.flat();
}

export const rowsOf = (points) =>
  Array.from({ length: points.length / 3 }, (_, i) => Array.from(points.slice(3 * i, 3 * i + 3)));

const WRITERS = {
  char: 'Int8',
  uchar: 'Uint8',
  short: 'Int16',
  ushort: 'Uint16',
  int: 'Int32',
  uint: 'Uint32',
  float: 'Float32',
  double: 'Float64',
};

export function scalar(type, value, littleEndian = true) {
  const view = new DataView(new ArrayBuffer(Number(/\d+/.exec(WRITERS[type])[0]) / 8));
  view[`set${WRITERS[type]}`](0, value, littleEndian);
  return Buffer.from(view.buffer);
}

/** `records` are the coordinate system's, by number. `edit` fills in each point's other fields. */
export function lasFile(
  points,
  scale,
  minor = 2,
  { format = minor === 4 ? 6 : 1, records = {}, edit } = {},
) {
  const headerBytes = minor === 4 ? 375 : 227;
  const stride = { 1: 28, 3: 34, 6: 30, 7: 36 }[format];
  const count = points.length / 3;
  const directory = Object.entries(records).map(([id, content]) =>
    bytesOf(
      '\0\0LASF_Projection\0',
      scalar('ushort', Number(id)),
      scalar('ushort', content.length),
      Buffer.alloc(32),
      content,
    ),
  );
  const head = bytesOf(Buffer.alloc(headerBytes), ...directory);
  const file = bytesOf(head, Buffer.alloc(stride * count));
  file.write('LASF');
  file.set([1, minor], 24);
  file.writeUInt16LE(headerBytes, 94);
  file.writeUInt32LE(head.length, 96);
  file.writeUInt32LE(directory.length, 100);
  file[104] = format;
  file.writeUInt16LE(stride, 105);
  file.writeUInt32LE(count, minor === 4 ? 247 : 107);
  for (let k = 0; k < 3; k++) {
    const offset = Math.round(points[k]);
    file.writeDoubleLE(scale, 131 + 8 * k);
    file.writeDoubleLE(offset, 155 + 8 * k);
    const values = rowsOf(points).map((row) => row[k]);
    file.writeDoubleLE(
      values.reduce((a, b) => Math.max(a, b)),
      179 + 16 * k,
    );
    file.writeDoubleLE(
      values.reduce((a, b) => Math.min(a, b)),
      187 + 16 * k,
    );
    for (let i = 0; i < count; i++) {
      file.writeInt32LE(
        Math.round((points[3 * i + k] - offset) / scale),
        head.length + stride * i + 4 * k,
      );
    }
  }
  for (let i = 0; i < count; i++) edit?.(file.subarray(head.length + stride * i), i);
  return file;
}

/** With a padding byte before the coordinates, and a colour after them. */
export function pcdFile(points, encoding) {
  const rows = rowsOf(points);
  const header =
    '# .PCD v0.7\nVERSION 0.7\nFIELDS tag x y z rgb\nSIZE 1 8 8 8 4\nTYPE U F F F U\nCOUNT 1 1 1 1 1\n' +
    `WIDTH ${rows.length}\nHEIGHT 1\nVIEWPOINT 0 0 0 1 0 0 0\nPOINTS ${rows.length}\nDATA ${encoding}\n`;
  if (encoding === 'ascii')
    return bytesOf(header, rows.map((row) => `7 ${row.join(' ')} 255\n`).join(''));
  const records = rows.map((row) => [
    [7],
    ...row.map((value) => scalar('double', value)),
    scalar('uint', 255),
  ]);
  if (encoding === 'binary') return bytesOf(header, ...records.flat());
  const columns = bytesOf(...[0, 1, 2, 3, 4].flatMap((k) => records.map((record) => record[k])));
  // The first column repeats one byte, which LZF writes as a copy; the rest goes as literal runs.
  const runs = [
    [0, 7],
    [(3 - 2) << 5, 0],
  ];
  for (let at = 4; at < columns.length; at += 32) {
    const run = columns.subarray(at, at + 32);
    runs.push([run.length - 1, ...run]);
  }
  const packed = bytesOf(...runs);
  return bytesOf(header, scalar('uint', packed.length), scalar('uint', columns.length), packed);
}

/** A strip of triangles, so that most vertices come three times. */
const triangles = (points) =>
  rowsOf(points)
    .slice(2)
    .map((_, i, __, rows = rowsOf(points.slice(3 * i, 3 * i + 9))) => rows);

export function stlFile(points) {
  const facets = triangles(points).map((corners) =>
    bytesOf(Buffer.alloc(12), ...corners.flat().map((value) => scalar('float', value)), [0, 0]),
  );
  return bytesOf('solid but binary'.padEnd(80), scalar('uint', facets.length), ...facets);
}

/** Writers that keep every digit, by file name. */
export const EXACT_FILES = {
  'binary.ply': plyFile,
  'text.ply': (points) => plyHeader(points.length / 3, 'ascii') + textFile(points),
  'points.xyz': textFile,
  'counted.pts': (points) => `${points.length / 3}\n${textFile(points)}`,
  'scan.ptx': (points) =>
    `${points.length / 3}\n1\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n0 0 0 1\n` +
    textFile(points).replaceAll('\n', ' 0.5\n'),
  'scan.e57': (points) => e57File([{ fields: cartesian(points) }]),
  'text.pcd': (points) => pcdFile(points, 'ascii'),
  'binary.pcd': (points) => pcdFile(points, 'binary'),
  'compressed.pcd': (points) => pcdFile(points, 'binary_compressed'),
  'mesh.obj': (points) =>
    `# mesh\n${rowsOf(points)
      .map((row) => `v ${row.join(' ')}\nvn 0 0 1\n`)
      .join('')}f 1 2 3\n`,
  'text.stl': (points) => {
    const facet = (corners) =>
      ` facet normal 0 0 1\n  outer loop\n${corners.map((row) => `   vertex ${row.join(' ')}\n`).join('')}  endloop\n endfacet\n`;
    return `solid part\n${triangles(points).map(facet).join('')}endsolid part\n`;
  },
};

export const LAS_SCALE = 1e-5;
export const ROUNDED_FILES = {
  '1.2.las': (points) => lasFile(points, LAS_SCALE),
  '1.4.las': (points) => lasFile(points, LAS_SCALE, 4),
  '1.2.laz': (points) => encodeLaz(points, LAS_SCALE),
};

/** The name and bytes of a file in each format and encoding. */
export const everyFile = (points) =>
  Object.entries({
    ...EXACT_FILES,
    ...ROUNDED_FILES,
    'binary.stl': stlFile,
    'points.xyz.gz': (values) => gzipSync(EXACT_FILES['points.xyz'](values)),
  }).map(([name, write]) => [name, Buffer.from(write(points))]);

/** A mesh whose vertices have a colour. `vertices` and `faces` stand in place of the true counts. */
export function meshPly(points, { ascii = false, vertices = points.length / 3, faces = 3 } = {}) {
  const header =
    `ply\nformat ${ascii ? 'ascii' : 'binary_little_endian'} 1.0\nelement vertex ${vertices}\n` +
    [...'xyz'].map((name) => `property double ${name}\n`).join('') +
    ['red', 'green', 'blue'].map((name) => `property uchar ${name}\n`).join('') +
    `element face ${faces}\nproperty list uchar int vertex_indices\nend_header\n`;
  const corners = [
    [0, 1, 2],
    [1, 2, 3, 4],
    [2, 3, 4],
  ];
  const line = (...numbers) => `${numbers.join(' ')}\n`;
  return bytesOf(
    header,
    ...rowsOf(points).map((row, i) =>
      ascii ? line(...row, i, 1, 2) : bytesOf(Float64Array.from(row).buffer, [i, 1, 2]),
    ),
    ...corners.map((face) =>
      ascii ? line(face.length, ...face) : bytesOf([face.length], Int32Array.from(face).buffer),
    ),
  );
}

/** A GeoTIFF key directory. */
export const geoKeys = (keys) => {
  const entries = Object.entries(keys).flatMap(([key, value]) => [Number(key), 0, 1, value]);
  return Buffer.from(Uint16Array.of(1, 1, 0, entries.length / 4, ...entries).buffer);
};
