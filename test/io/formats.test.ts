import { parseSync } from '@loaders.gl/core';
import { PLYLoader } from '@loaders.gl/ply';
import { rmSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyFile, plyHeader, textFile } from '../../data/writers.js';
import { cloudInfo, readCloud } from '../../src/api/io.js';
import { arrayCloud } from '../../src/cloud/cloud.js';
import { loadRows } from '../../src/cloud/derive.js';
import { fit } from '../../src/index.js';
import { piecewiseCloud } from '../../src/io/pieces.js';
import { failure } from '../api/parts.js';
import { scratchFolder } from '../support/cli.js';
import { codes, expectNear } from '../support/validate.js';
import {
  bytesOf,
  EXACT_FILES,
  LAS_SCALE,
  numbersIn,
  ROUNDED_FILES,
  rowsOf,
  scalar,
  stlFile,
} from './files.js';

const folder = scratchFolder();

describe('a pipe at survey coordinates', () => {
  const point = [500_000.123456, 5_400_000.654321, 312.5];
  const { points, truth } = planted({ radius: 0.3, length: 2, width: 0.003, count: 300, point });

  it.each(Object.entries(EXACT_FILES))(
    'gives the same bits from %s, gzipped or not',
    async (_, write) => {
      const bytes = Buffer.from(write(points));
      expect(await numbersIn(bytes)).toEqual(Array.from(points));
      expect(await fit(await readCloud(new Blob([gzipSync(bytes)])))).toEqual(await fit(points));
    },
  );

  it.each(Object.entries(ROUNDED_FILES))(
    'gives the same fit from %s, to its scale',
    async (_, write) => {
      (await numbersIn(write(points))).forEach((value, i) =>
        expectNear(value, points[i], 0.501 * LAS_SCALE),
      );
      expectNear(
        (await fit(await readCloud(write(points)))).form.width,
        truth.width,
        2 * LAS_SCALE,
      );
    },
  );

  it('draws a warning from float32, unless the text has more digits than that', async () => {
    const nearer = points.map((value, i) => value - [490_000, 5_390_000, 0][i % 3]);
    const single = Float32Array.from(nearer);
    const asText = (values) =>
      plyHeader(300, 'ascii', 'float') + textFile(Float64Array.from(values), ' ', 6);
    const warned = async (file) =>
      codes(await fit(await readCloud(Buffer.from(file)))).includes('float32-precision');
    const files = [plyFile(single), stlFile(single), asText(single), asText(nearer)];
    expect(await Promise.all(files.map(warned))).toEqual([true, true, true, false]);
  });
});

describe('PLY', () => {
  const XYZ = [1, 2, 3, 10, 100, 127];
  const header = (format, lines, end = '\n') =>
    ['ply', `format ${format} 1.0`, ...lines, 'end_header', ''].join(end);
  const vertex = (type, names = 'xyz') => [
    'element vertex 2',
    ...[...names].map((name) => `property ${type} ${name}`),
  ];
  const body = (type, littleEndian = true) =>
    bytesOf(...XYZ.map((value) => scalar(type, value, littleEndian)));
  const LITTLE = 'binary_little_endian';

  it.each(['char', 'uchar', 'short', 'ushort', 'int', 'uint', 'float', 'double'])(
    'reads %s in each encoding as loaders.gl does',
    async (type) => {
      for (const file of [
        bytesOf(header('ascii', vertex(type)), '1 2 3\n10 100 127\n'),
        bytesOf(header(LITTLE, vertex(type)), body(type)),
        bytesOf(header('binary_big_endian', vertex(type)), body(type, false)),
      ]) {
        const mesh = parseSync(Uint8Array.from(file).buffer, PLYLoader, {
          core: { worker: false },
        });
        expect(await numbersIn(file)).toEqual(Array.from(mesh.attributes.POSITION.value));
        expect(await numbersIn(file)).toEqual(XYZ);
      }
    },
  );

  const faces = ['element face 2', 'property list uchar int vertex_indices'];
  const faceBytes = bytesOf([1], scalar('int', 10), [0]);
  const listed = [
    'element vertex 2',
    'property float x',
    'property list uchar uchar tags',
    'property float y',
    'property float z',
  ];
  const float = (value) => scalar('float', value);
  it.each([
    ['CRLF', header(LITTLE, vertex('float'), '\r\n'), body('float')],
    ['a byte-order mark', `\ufeff${header(LITTLE, vertex('double'))}`, body('double')],
    [
      'comments in any script',
      header(LITTLE, ['comment 25 µm 円筒 end_header', 'obj_info a b', ...vertex('float')]),
      body('float'),
    ],
    ['sized type names', header(LITTLE, vertex('float64')), body('double')],
    ['upper-case names', header(LITTLE, vertex('float32', 'XYZ')), body('float')],
    [
      'faces first',
      header(LITTLE, [...faces, ...vertex('float')]),
      bytesOf(faceBytes, body('float')),
    ],
    [
      'a camera first',
      header(LITTLE, ['element camera 1', 'property short f', ...vertex('float')]),
      bytesOf([9, 9], body('float')),
    ],
    [
      'a list on each vertex',
      header(LITTLE, listed),
      bytesOf(float(1), [2, 7, 7], float(2), float(3), float(10), [0], float(100), float(127)),
    ],
    [
      'a body that starts with a newline',
      header(LITTLE, ['element vertex 2', 'property uchar a', ...vertex('uchar').slice(1)]),
      [10, 1, 2, 3, 13, 10, 100, 127],
    ],
    [
      'the same after lone CRs',
      header(LITTLE, ['element vertex 2', 'property uchar a', ...vertex('uchar').slice(1)], '\r'),
      [10, 1, 2, 3, 13, 10, 100, 127],
    ],
    [
      'text with faces on both sides',
      header('ascii', [...faces, ...vertex('float'), 'element edge 1', 'property int a']),
      '3 0 1 2\r\n\r\n1 5\r\n1 2 3\r\n10 100 127\r\n4\r\n',
    ],
    ['text with a list', header('ascii', listed), '1 2 7 7 2 3\n10 0 100 127'],
  ])('reads %s', async (_, head, rest) => {
    expect(await numbersIn(bytesOf(head, rest))).toEqual(XYZ);
  });

  it('warns of points beyond the declared count', async () => {
    expect(
      codes(await readCloud(bytesOf(header(LITTLE, vertex('float')), body('double')))),
    ).toEqual(['trailing-data']);
    expect(
      codes(await readCloud(bytesOf(header('ascii', vertex('float')), '1 2 3\n'.repeat(3)))),
    ).toEqual(['count-mismatch']);
  });
});

it('PTX moves each scan by its own transform, and counts the cells with no return', async () => {
  const scan = (matrix, rows) => `1\n2\n0 0 0\n1 0 0\n0 1 0\n0 0 1\n${matrix.join('\n')}\n${rows}`;
  const file =
    scan(['0 1 0 0', '-1 0 0 0', '0 0 1 0', '100 200 300 1'], '1 2 3 0.5 9 9 9\n0 0 0 0.5\n') +
    scan(['1 0 0 0', '0 1 0 0', '0 0 1 0', '0 0 -1 1'], '4 5 6 0.5\n7 8 9 0.5\n');
  expect(await numbersIn(file)).toEqual([98, 201, 303, NaN, NaN, NaN, 4, 5, 5, 7, 8, 8]);
  expect(await cloudInfo(await readCloud(Buffer.from(file)))).toMatchObject({
    format: 'ptx',
    points: 3,
    dropped: { nonFinite: 1 },
    bounds: { min: [4, 5, 5], max: [98, 201, 303] },
  });
});

it('a binary STL gives each vertex once, in order', async () => {
  const points = Float32Array.from(planted({ count: 50 }).points);
  expect(rowsOf(await numbersIn(stlFile(points)))).toEqual(rowsOf(points));
});

it.each([
  ['PK\x03\x04\0\0a', 'parts.xlsx', /spreadsheet.*CSV/],
  ['ISO-10303-21;\nHEADER;', '', /recognize/],
  ['OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n', '', /OFF.*PLY/],
])('says how to convert %j', async (content, name, message) => {
  const error = await failure(readCloud(Buffer.from(content), { name }));
  expect(error).toMatchObject({
    code: 'unsupported-format',
    message: expect.stringMatching(message),
  });
});

describe('a file of several blocks', () => {
  const { points } = planted({ count: 140_001 });
  const single = Float32Array.from(points);

  it.each([
    ['doubles', points, () => plyFile(points)],
    ['floats', single, () => plyFile(single)],
    ['text', points, () => textFile(points)],
  ])('of %s gives the same fit as its points in memory', async (name, values, write) => {
    writeFileSync(path.join(folder, name), write());
    const cloud = await readCloud(path.join(folder, name));
    expect(await cloud.sample(100)).toEqual(arrayCloud(values).sample(100));
    expect(await fit(cloud)).toEqual(await fit(values));
  });

  it('is decoded again in each pass where it exceeds the budget', async () => {
    const run = (index) => ({ points: points.slice(30_003 * index, 30_003 * (index + 1)) });
    const pieces = { task: { run }, count: 14, inputAt: (index) => index, milliseconds: 0 };
    const cloud = await piecewiseCloud(pieces, {}, 1_000_000);
    expect(await fit(cloud)).toEqual(await fit(points));
  });

  it('reports progress, and stops when it is cancelled', async () => {
    const stopper = new AbortController();
    const seen = [];
    const onProgress = (progress) => seen.push(progress) === 2 && stopper.abort();
    const error = await failure(
      readCloud(Buffer.from(textFile(points)), { signal: stopper.signal, onProgress }),
    );
    expect(error.code).toBe('cancelled');
    expect(seen.map(({ stage }) => stage)).toEqual(['reading', 'reading']);
    expect(seen[1].fraction).toBeLessThan(1);
  });

  it('is refused once it has changed or gone', async () => {
    const file = path.join(folder, 'changing.ply');
    writeFileSync(file, plyFile(points));
    const cloud = await readCloud(file);
    utimesSync(file, 1, 1);
    expect((await failure(loadRows(cloud))).code).toBe('file-changed');
    rmSync(file);
    expect((await failure(fit(cloud))).code).toBe('file-changed');
    expect((await failure(readCloud(file))).code).toBe('file-not-found');
    expect((await failure(readCloud(folder))).code).toBe('not-a-file');
  });
});
