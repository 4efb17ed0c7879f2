import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { cloudInfo, readCloud } from '../../src/api/io.js';
import { loadRows } from '../../src/cloud/derive.js';
import { fit } from '../../src/index.js';
import { seededRandom } from '../../src/math/random.js';
import { failure } from '../api/parts.js';
import { scratchFolder } from '../support/cli.js';
import { cartesian, e57File, sealPages } from '../support/e57.js';
import { describeReference, referencePath } from '../support/reference.js';
import { expectNear } from '../support/validate.js';
import { attributeIn, numbersIn } from './files.js';

const expectAllNear = (found, wanted, within) => {
  expect(found.map(Number.isNaN)).toEqual(wanted.map(Number.isNaN));
  wanted.forEach((value, i) => Number.isNaN(value) || expectNear(found[i], value, within));
};
const NONE = [NaN, NaN, NaN];

describe('fields', () => {
  it.each([1, 7, 8, 13, 24, 25, 26, 31, 32, 33, 47, 52])(
    'reads integers of %i bits',
    async (bits) => {
      const random = seededRandom(bits);
      const [least, span] = [1 - Math.floor(2 ** bits / 3), 2 ** bits - 1];
      const values = Array.from({ length: 300 }, () => least + Math.round(random() * span));
      values.push(least, least + span, least);
      const fields = cartesian(values, { range: [least, least + span] });
      expect(await numbersIn(e57File([{ fields }], { pieceBytes: 37 }))).toEqual(values);
    },
  );

  it('reads singles, unlimited scaled integers and constants, among fields that it passes over', async () => {
    const fields = [
      { name: 'ext:cartesianX', values: [9, 9] },
      { name: 'cartesianZ', range: [7, 7], values: [7, 7] },
      { name: 'timeStamp', values: [1e9, 2e9] },
      { name: 'cartesianX', single: true, values: [0.1, -2.5] },
      {
        name: 'cartesianY',
        range: 'unlimited',
        scale: 0.25,
        offset: 5_400_000,
        values: [-3, 2 ** 40],
      },
    ];
    expect(await numbersIn(e57File([{ fields }]))).toEqual([
      Math.fround(0.1),
      5_399_999.25,
      7,
      -2.5,
      5_400_000 + 2 ** 38,
      7,
    ]);
  });

  it('counts a stream for each leaf of a nested extension', async () => {
    const fields = [
      { name: 'a', values: [8] },
      { name: 'b', values: [9] },
      ...cartesian([1, 2, 3]),
    ];
    const editXml = (xml) =>
      xml.replace(/<a .*?><b .*?>/, '<ext:pair type="Structure">$&</ext:pair>');
    expect(await numbersIn(e57File([{ fields }], { editXml }))).toEqual([1, 2, 3]);
  });
});

const QUARTER_TURN = [Math.SQRT1_2, 0, 0, Math.SQRT1_2];
const SCANS = [
  {
    // A third of a turn about (1, 1, 1) takes x to y, y to z and z to x.
    rotation: [0.5, 0.5, 0.5, 0.5],
    translation: [500_000, 5_400_000, 300],
    fields: [
      ...cartesian([1, 2, 3, 9, 9, 9, 8, 8, 8, 4, 5, 6]),
      { name: 'cartesianInvalidState', range: [0, 2], values: [0, 1, 2, 0] },
      { name: 'intensity', single: true, values: [0.25, 0, 0, 0.75] },
    ],
  },
  { fields: cartesian([]) },
  {
    rotation: QUARTER_TURN,
    translation: [10, 0, 0],
    fields: [
      { name: 'sphericalRange', range: [0, 9999], scale: 0.001, values: [2000, 0, 4000, 5000] },
      { name: 'sphericalAzimuth', values: [0, 1, Math.PI / 2, 1] },
      { name: 'sphericalElevation', values: [Math.PI / 6, 1, 0, 1] },
      { name: 'sphericalInvalidState', range: [0, 2], values: [0, 0, 0, 2] },
      ...['Red', 'Green', 'Blue'].map((name, k) => ({
        name: `color${name}`,
        range: [0, 255],
        values: [k, 0, 250 + k, 0],
      })),
    ],
  },
];

describe('several scans', () => {
  const file = e57File(SCANS);
  const first = [500_003, 5_400_001, 302, ...NONE, ...NONE, 500_006, 5_400_004, 305];
  const last = [10, Math.sqrt(3), 1, ...NONE, 6, 0, 0, ...NONE];

  it('are moved by their poses, with invalid points dropped and counted', async () => {
    expectAllNear(await numbersIn(file), [...first, ...last], 1e-14);
    expect(await cloudInfo(await readCloud(file))).toMatchObject({
      format: 'e57',
      points: 4,
      dropped: { nonFinite: 4 },
      scans: [
        { scan: 1, points: 2, position: [500_000, 5_400_000, 300] },
        { scan: 2, points: 0 },
        { scan: 3, points: 2, position: [10, 0, 0] },
      ],
    });
  });

  it('give NaN for an attribute that one of them lacks', async () => {
    expect(await attributeIn(file, 'intensity')).toEqual([0.25, 0, 0, 0.75, NaN, ...NONE]);
    expect((await attributeIn(file, 'color')).slice(9)).toEqual([
      ...NONE,
      0,
      1,
      2,
      0,
      0,
      0,
      250,
      251,
      252,
      0,
      0,
      0,
    ]);
  });

  it('keep their row numbers when one is chosen', async () => {
    expectAllNear(await numbersIn(file, { scan: 3 }), [...first.map(() => NaN), ...last], 1e-14);
    const { dropped } = await cloudInfo(await readCloud(file, { scan: 3 }));
    expect(dropped).toEqual({ nonFinite: 2, cropped: 0, unselected: 4 });
  });

  it('give no position for the pose of zeros that a merged cloud has', async () => {
    const merged = { fields: cartesian([1, 2, 3]), rotation: [1, 0, 0, 0], translation: [0, 0, 0] };
    expect((await readCloud(e57File([merged]))).scans).toEqual([{ first: 0, count: 1 }]);
  });

  it('of many blocks give the same fit as their points in memory', async () => {
    const { points } = planted({ count: 140_001 });
    const scans = [points.subarray(0, 210_000), points.subarray(210_000)].map((part) => ({
      fields: cartesian(part),
    }));
    const cloud = await readCloud(new Blob([e57File(scans, { pieceBytes: 21_001 })]));
    expect(await fit(cloud)).toEqual(await fit(points));
  });
});

describe('a damaged file', () => {
  const fields = cartesian(planted({ count: 200 }).points);
  const whole = e57File([{ fields }]);
  const edited = (from, to) => e57File([{ fields }], { editXml: (xml) => xml.replace(from, to) });
  const changed = (at) => Buffer.from(whole).fill(whole[at] ^ 4, at, at + 1);

  it.each([
    ['a bit of the header', changed(20), 'malformed-file', /checksum of page 1 /],
    ['a bit of a point', changed(3000), 'malformed-file', /checksum of page 3 /],
    ['a bit of the XML', changed(whole.length - 1000), 'malformed-file', /checksum/],
    ['its last page', whole.subarray(0, -1024), 'truncated-file', /declares \d+ bytes/],
    [
      'too high a count',
      e57File([{ fields, declared: 201 }]),
      'truncated-file',
      /201 points and holds 200/,
    ],
    [
      'too low a count',
      e57File([{ fields, declared: 199 }]),
      'malformed-file',
      /more than the 199/,
    ],
    ['a huge count', e57File([{ fields, declared: 9e15 }]), 'truncated-file', /too short/],
    ['a type of packet', sealPages(changed(80)), 'malformed-file', /packet/],
    ['a further field', edited('</prototype>', '<a type="Float"/>$&'), 'malformed-file', /packet/],
    ['an open tag', edited('</data3D>', ''), 'malformed-file', /XML/],
    ['no z', edited('cartesianZ', 'z'), 'no-points', /neither/],
    [
      'another coder',
      edited(/(<codecs.*?)\/>/, '$1><a><ext:zip/></a></codecs>'),
      'unsupported-format',
      /zip/,
    ],
  ])('is refused for %s', async (_, file, code, message) => {
    expect(await failure(readCloud(file))).toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  it('has no entity expanded', async () => {
    const editXml = (xml) =>
      xml
        .replace('<e57Root', '<!DOCTYPE e57Root [<!ENTITY a "expanded">]>$&')
        .replace('<data3D', '<coordinateMetadata type="String">&a;</coordinateMetadata>$&');
    expect((await readCloud(e57File([{ fields }], { editXml }))).details.coordinateSystem).toBe(
      '&a;',
    );
  });
});

describeReference('E57 files from other programs', () => {
  const answers = readFileSync(referencePath('formats/e57/answers.tsv'), 'utf8')
    .split('\n')
    .slice(1)
    .filter(Boolean);

  it.each(answers.map((line) => line.split('\t')))(
    '%s has its stated points and bounds',
    async (name, count, ...corners) => {
      const reading = readCloud(referencePath(`formats/e57/${name}`)).then(cloudInfo);
      if (count === '0') return expect((await failure(reading)).code).toBe('no-points');
      const { points, bounds } = await reading;
      expect(points).toBe(Number(count));
      expectAllNear([...bounds.min, ...bounds.max], corners.join(' ').split(' ').map(Number), 1e-9);
    },
  );
});

const hasPdal = /readers\.e57/.test(String(spawnSync('pdal', ['--drivers']).stdout));

it.skipIf(!hasPdal)(
  'agrees with PDAL on a pose and scaled integers (skipped without pdal and its E57 plugin)',
  async () => {
    const values = planted({ count: 3000 }).points.map((value) => Math.round(1e4 * value));
    const fields = cartesian(values, { range: [-4e6, 4e6], scale: 1e-4, offset: 2 });
    const scan = { fields, rotation: [0.1, 0.7, -0.5, 0.5], translation: [30, -40, 5] };
    const folder = scratchFolder();
    const [e57, csv] = ['scan.e57', 'scan.csv'].map((name) => path.join(folder, name));
    writeFileSync(e57, e57File([scan], { pieceBytes: 2000 }));
    execFileSync('pdal', [
      'translate',
      e57,
      csv,
      '--writers.text.precision=9',
      '--writers.text.order=X,Y,Z',
    ]);
    const theirs = Array.from(await loadRows(await readCloud(csv)));
    expectAllNear(await numbersIn(readFileSync(e57)), theirs, 1e-8);
  },
);
