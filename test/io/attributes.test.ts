import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyFile } from '../../data/writers.js';
import { cloudInfo, readCloud } from '../../src/api/io.js';
import { blocksWith } from '../../src/cloud/attributes.js';
import { arrayCloud } from '../../src/cloud/cloud.js';
import { cropCloud, loadRows } from '../../src/cloud/derive.js';
import { fit } from '../../src/index.js';
import { failure } from '../api/parts.js';
import { scratchFolder, zonefit, zonefitJson } from '../support/cli.js';
import { codes } from '../support/validate.js';
import { attributeIn, bytesOf, lasFile, meshPly, numbersIn, pcdFile, scalar } from './files.js';

const folder = scratchFolder();
const saved = (name, content) => (
  writeFileSync(path.join(folder, name), content),
  path.join(folder, name)
);

describe.each([
  [2, 3, 15, 0x80, 28],
  [4, 7, 16, 0x04, 30],
])('LAS 1.%i', (minor, format, classAt, withheld, colorAt) => {
  const COUNT = 70_000;
  const classOf = (row) => [2, 5, 5, 6, 7][row % 5];
  const { points } = planted({ count: COUNT });
  const file = lasFile(points, 2 ** -16, minor, {
    format,
    edit(record, row) {
      // The other flags must not pass for a class, or for withheld.
      record[15] = (minor === 4 ? 0xfb : 0x60) | (row % 1000 === 0 ? withheld : 0);
      record[classAt] |= classOf(row);
      record.writeUInt16LE(row % 65_536, 12);
      [1, 2, row % 999].forEach((value, k) => record.writeUInt16LE(value, colorAt + 2 * k));
    },
  });
  const keeping = (test) =>
    points.map((value, i, _, row = Math.floor(i / 3)) =>
      row % 1000 && test(row) ? Math.round(value * 2 ** 16) / 2 ** 16 : NaN,
    );

  it('lists its classes, counts what is withheld, and warns of noise', async () => {
    const info = await cloudInfo(await readCloud(file));
    expect(info.dropped).toEqual({ nonFinite: 0, cropped: 0, withheld: 70 });
    expect(info.classes.map(Object.values)).toEqual([
      [2, 13_930],
      [5, 28_000],
      [6, 14_000],
      [7, 14_000],
    ]);
    expect(info.warnings).toEqual([
      { code: 'noise-class', message: expect.stringMatching(/14000.*--class 2,5,6 /) },
    ]);
  });

  it('keeps the classes that are asked for, in their own rows', async () => {
    const cloud = await readCloud(saved(`${minor}.las`, file), { class: [2, 6] });
    const wanted = keeping((row) => [2, 6].includes(classOf(row)));
    expect((await loadRows(cloud)).every((value, i) => Object.is(value + 0, wanted[i] + 0))).toBe(
      true,
    );
    expect(await cloud.sample(50)).toEqual(arrayCloud(wanted).sample(50));
    const result = await fit(cloud);
    expect(result).toMatchObject({
      points: 27_930,
      dropped: { nonFinite: 0, withheld: 70, unselected: 42_000 },
    });
    expect(codes(result)).not.toContain('noise-class');
  });

  it('keeps the attributes beside their rows after a crop', async () => {
    const cloud = await cropCloud(await readCloud(file), {
      min: [-1e3, -1e3, -1e3],
      max: [1e3, 1e3, points[5]],
    });
    let row = 0;
    for await (const [block, color, intensity] of blocksWith(cloud, ['color', 'intensity'])) {
      const rows = Array.from({ length: block.length / 3 }, () => row++);
      expect(intensity.join()).toBe(rows.map((row) => row % 65_536).join());
      expect(color.join()).toBe(rows.flatMap((row) => [1, 2, row % 999]).join());
    }
    expect(row).toBe(COUNT);
  });
});

const SIX = [1, 2, 3, 4, 5, 6];
const ptxScan = (x, rows) =>
  `1\n2\n${x} 0 0\n1 0 0\n0 1 0\n0 0 1\n1 0 0 0\n0 1 0 0\n0 0 1 0\n${x} 0 0 1\n${rows}`;
const PTX = ptxScan(10, '0 0 0 0.5\n1 2 3 0.25 7 8 9\n') + ptxScan(20, '1 2 3 0.75\n4 5 6 1\n');

describe('colour', () => {
  const FOUR = [...SIX, ...SIX];
  const BLUE = [0, 0, 255, 0, 0, 255, 0, 0, 255, 0, 0, 255];
  const listed = bytesOf(
    'ply\nformat binary_little_endian 1.0\nelement vertex 1\nproperty list uchar uchar tags\n',
    ...['x', 'y', 'z', 'r', 'g', 'b'].map((name) => `property uchar ${name}\n`),
    'end_header\n',
    [1, 9, ...SIX],
  );
  // The float whose bits are 0x00808080.
  const asFloat = String(pcdFile(SIX, 'ascii')).replaceAll(
    ' 255',
    ` ${scalar('uint', 0x808080).readFloatLE().toPrecision(8)}`,
  );

  it.each([
    ['binary PLY', meshPly(SIX), [0, 1, 2, 1, 1, 2]],
    ['text PLY', meshPly(SIX, { ascii: true }), [0, 1, 2, 1, 1, 2]],
    ['PLY with lists', listed, [4, 5, 6]],
    ['text PCD', pcdFile(FOUR, 'ascii'), BLUE],
    ['text PCD that prints a float', asFloat, new Array(6).fill(128)],
    ['binary PCD', pcdFile(FOUR, 'binary'), BLUE],
    ['compressed PCD', pcdFile(FOUR, 'binary_compressed'), BLUE],
    ['PTX', PTX, [NaN, NaN, NaN, 7, 8, 9, ...new Array(6).fill(NaN)]],
  ])('comes from %s', async (_, file, wanted) => {
    expect(await attributeIn(file, 'color')).toEqual(wanted);
  });
});

describe('scans', () => {
  it('of PTX have their positions and intensities, and one can be chosen', async () => {
    expect((await readCloud(Buffer.from(PTX))).scans).toEqual([
      { first: 0, count: 2, position: [10, 0, 0] },
      { first: 2, count: 2, position: [20, 0, 0] },
    ]);
    expect(await attributeIn(PTX, 'intensity')).toEqual([0.5, 0.25, 0.75, 1]);
    expect(await numbersIn(PTX, { scan: 2 })).toEqual([
      ...new Array(6).fill(NaN),
      21,
      2,
      3,
      24,
      5,
      6,
    ]);
  });

  it('of PCD have a viewpoint, unless it is the one that PCL always writes', async () => {
    const scansOf = async (viewpoint) =>
      (
        await readCloud(
          Buffer.from(String(pcdFile(SIX, 'ascii')).replace('POINT 0 0 0', `POINT ${viewpoint}`)),
        )
      ).scans;
    expect(await scansOf('0 0 0')).toBeUndefined();
    expect(await scansOf('1 2 -3')).toEqual([{ first: 0, count: 2, position: [1, 2, -3] }]);
  });
});

const GROUND = lasFile(SIX, 1, 4, { edit: (record) => (record[16] = 2) });

it.each([
  [GROUND, { class: '3,4' }, 'empty-selection', /class 3 or 4; choose from 2/],
  [GROUND, { scan: 1 }, 'empty-selection', /not divided into scans/],
  [PTX, { scan: 3 }, 'empty-selection', /from 1 to 2/],
  [plyFile(Float64Array.from(SIX)), { class: 2 }, 'empty-selection', /no classes/],
  [GROUND, { class: [256] }, 'invalid-option', /0 to 255/],
  [GROUND, { class: '2,' }, 'invalid-option', /0 to 255/],
  [PTX, { scan: 0 }, 'invalid-option', /1 or more/],
])('a selection that cannot be met is refused (%#)', async (file, options, code, message) => {
  expect(await failure(readCloud(Buffer.from(file), options))).toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

it('the command lists classes and scans, and takes --class and --scan', () => {
  const [las, ptx] = [saved('ground.las', GROUND), saved('two.ptx', PTX)];
  expect(zonefit(['info', las, '--class', '2,6']).stdout).toMatch(/class 2 +2 points, ground/);
  expect(zonefit(['info', ptx]).stdout).toMatch(/scan 2 +2 points, from 20, 0, 0/);
  expect(zonefitJson(['fit', ptx, '--scan', '2', '--shape', 'line'])).toMatchObject({
    points: 2,
    dropped: { unselected: 2 },
  });
});
