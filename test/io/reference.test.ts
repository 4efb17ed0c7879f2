import { createLazPerf } from 'laz-perf';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { cloudInfo, readCloud } from '../../src/api/io.js';
import { loadRows } from '../../src/cloud/derive.js';
import { failure } from '../api/parts.js';
import { describeReference, referencePath } from '../support/reference.js';
import { expectNear } from '../support/validate.js';
import { attributeIn, rowsOf } from './files.js';

const pointsOf = async (file) => loadRows(await readCloud(referencePath(file)));

/** How many points a file has, from the manifest or by the plainest reading of its bytes. */
function countOf(file, facts) {
  const stated = /(\d+) points|vertex:(\d+)/.exec(facts);
  if (stated) return Number(stated[1] ?? stated[2]);
  const bytes = readFileSync(referencePath(file));
  if (file.endsWith('pcd')) return Number(/^POINTS (\d+)/m.exec(bytes.toString('latin1'))[1]);
  if (facts === 'STL binary') {
    const corner = (i) =>
      [0, 4, 8].map((k) => bytes.readFloatLE(96 + 50 * Math.floor(i / 3) + 12 * (i % 3) + k));
    return new Set(Array.from({ length: 3 * bytes.readUInt32LE(80) }, (_, i) => String(corner(i))))
      .size;
  }
  const rows = String(bytes)
    .split('\n')
    .map((line) => line.trim().split(/[\s,]+/));
  if (/(stl|obj)$/.test(file)) {
    return new Set(
      rows.filter(([word]) => /^(v|vertex)$/.test(word)).map((row) => String(row.map(Number))),
    ).size;
  }
  const numeric = rows.filter((row) => row.length > 1 && !Number.isNaN(Number(row[0]))).length;
  const counts = rows.filter((row) => /^\d+$/.test(String(row))).length;
  return file.endsWith('ptx') ? numeric - 4 * counts : numeric;
}

describeReference('files from other programs', () => {
  const files = readFileSync(referencePath('MANIFEST.tsv'), 'utf8')
    .split('\n')
    .map((line) => line.split('\t'))
    .map((cells) => [cells[0], cells[5]?.trim() ?? ''])
    .filter(
      ([file]) =>
        /^(formats|scans|roundness|cmm)\//.test(file) && !/LICENSE|no-points|e57/.test(file),
    );

  it.each(files)('%s has the right count', async (file, facts) => {
    expect((await readCloud(referencePath(file))).count).toBe(countOf(file, facts));
  });

  it("a Velodyne frame's rays with no return are dropped and counted", async () => {
    const info = await cloudInfo(await readCloud(referencePath('scans/velodyne/251370668.pcd')));
    expect(info).toMatchObject({ points: 69_088 - 5032, dropped: { nonFinite: 5032 } });
  });

  it('a LAS file that holds none of its points is truncated', async () => {
    expect((await failure(pointsOf('formats/pdal/1.2-no-points.las'))).code).toBe('truncated-file');
  });

  it.each([
    ['happly/platonic_shelf.ply', 'happly/platonic_shelf_big_endian.ply', 0],
    ['happly/platonic_shelf.ply', 'happly/platonic_shelf_ascii.ply', 1e-14],
    ['assimp/cube_binary.ply', 'assimp/cube_binary_header_with_RN_newline.ply', 0],
    ['laspy/simple.las', 'laspy/simple.laz', 0],
    ['laspy/simple.las', 'laspy/simple.copc.laz', 1e-9],
    ['laspy/extrabytes.las', 'laspy/extra.laz', 0],
    ['laspy/1_4_w_evlr.las', 'laspy/1_4_w_evlr.laz', 0],
    ['pdal/1.2-with-color.las', 'pdal/1.2-with-color.ptx', 1e-9],
    ['pcl/bunny.pcd', 'pcl/bun0.pcd', 2 ** -26],
  ])('%s and %s hold the same points', async (first, second, within) => {
    const [a, b] = await Promise.all([first, second].map((file) => pointsOf(`formats/${file}`)));
    const sorted = (points, k) =>
      rowsOf(points)
        .map((row) => row[k])
        .sort((p, q) => p - q);
    for (const k of [0, 1, 2]) {
      const wanted = sorted(b, k);
      sorted(a, k).forEach((value, i) => expectNear(value, wanted[i], within));
    }
  });

  it.each([
    ['laspy/simple.las', 'laspy/simple.laz', 'classification intensity color'],
    ['laspy/simple.las', 'laspy/simple.copc.laz', 'classification intensity color'],
    ['laspy/1_4_w_evlr.las', 'laspy/1_4_w_evlr.laz', 'classification intensity'],
    ['pdal/1.2-with-color.las', 'pdal/autzen-utm.pcd', 'classification intensity color'],
    ['pdal/1.2-with-color.las', 'pdal/1.2-with-color.ptx', 'color'],
  ])('%s and %s hold the same %s', async (first, second, names) => {
    for (const name of names.split(' ')) {
      const [a, b] = await Promise.all(
        [first, second].map((file) =>
          attributeIn(readFileSync(referencePath(`formats/${file}`)), name),
        ),
      );
      expect(a.sort()).toEqual(b.sort());
    }
  });

  it.each([1, -1])('a layered LAZ file whose count is off by %i says so', async (change) => {
    const bytes = readFileSync(referencePath('formats/laspy/1_4_w_evlr.laz'));
    bytes.writeUInt32LE(1000 + change, 247);
    const { code } = await readCloud(bytes).then(
      ({ warnings }) => warnings.at(-1),
      (error) => error,
    );
    expect(code).toBe(change > 0 ? 'truncated-file' : 'count-mismatch');
  });

  it.each(files.filter(([file]) => /\.la[sz]$/.test(file)))(
    '%s has the bounds of another decode',
    async (file) => {
      const bytes = readFileSync(referencePath(file));
      const { bounds, points } = await cloudInfo(await readCloud(bytes));
      const [scale, offset] = [131, 155].map((at) =>
        [0, 8, 16].map((k) => bytes.readDoubleLE(at + k)),
      );
      // laz-perf's own file reader stops at wave packets, so there the header's bounds serve.
      const rows = file.includes('fullwave')
        ? [179, 187].map((at) => [0, 16, 32].map((k) => bytes.readDoubleLE(at + k)))
        : (await records(bytes, points)).map((row) =>
            row.map((value, k) => value * scale[k] + offset[k]),
          );
      for (const k of [0, 1, 2]) {
        expectNear(
          bounds.min[k],
          rows.reduce((a, row) => Math.min(a, row[k]), Infinity),
          scale[k] / 2,
        );
        expectNear(
          bounds.max[k],
          rows.reduce((a, row) => Math.max(a, row[k]), -Infinity),
          scale[k] / 2,
        );
      }
    },
  );
});

async function records(bytes, count) {
  const [start, stride] = [bytes.readUInt32LE(96), bytes.readUInt16LE(105)];
  if (bytes[104] < 64) {
    return Array.from({ length: count }, (_, i) =>
      [0, 4, 8].map((k) => bytes.readInt32LE(start + stride * i + k)),
    );
  }
  const codec = await createLazPerf({
    wasmBinary: readFileSync('node_modules/laz-perf/lib/node/laz-perf.wasm'),
  });
  const [file, record] = [codec._malloc(bytes.length), codec._malloc(stride)];
  codec.HEAPU8.set(bytes, file);
  const reader = new codec.LASZip();
  reader.open(file, bytes.length);
  return Array.from({ length: count }, () => {
    reader.getPoint(record);
    return Array.from(new Int32Array(codec.HEAPU8.buffer, record, 3));
  });
}
