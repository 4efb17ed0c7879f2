/** Seeded damage to a file of each format. ZONEFIT_FUZZ=20000 gives each that many tries. */
import { expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { cloudInfo, readCloud } from '../../src/api/io.js';
import { blocksWith } from '../../src/cloud/attributes.js';
import { ZonefitError } from '../../src/index.js';
import { seededRandom } from '../../src/math/random.js';
import { cartesian, e57File, sealPages } from '../support/e57.js';
import { bytesOf, everyFile, geoKeys, lasFile, meshPly } from './files.js';

const TRIES = Number(process.env.ZONEFIT_FUZZ) || 100;
/** For a file of some kilobytes, these tell a runaway from slow work. */
const MAX_SECONDS = 10;
const MAX_MEGABYTES = 1000;

const { points } = planted({ count: 40 });
const steps = points.map((value) => Math.round(1000 * value));
const spherical = ['Range', 'Azimuth', 'Elevation'].map((name, k) => ({
  ...cartesian(points, { single: true })[k],
  name: `spherical${name}`,
}));
const state = {
  name: 'cartesianInvalidState',
  range: [0, 2],
  values: steps.slice(0, 40).map((n) => n & 1),
};
const scans = [
  {
    fields: [...cartesian(steps, { range: [-1e6, 1e6], scale: 0.001 }), state],
    translation: [1, 2, 3],
  },
  { fields: [...spherical, { ...state, name: 'intensity' }], rotation: [0.5, 0.5, 0.5, 0.5] },
];
const WKT = 'COMPD_CS["a",PROJCS["b",GEOGCS["c"],UNIT["foot",0.3048]],VERT_CS["d",UNIT["m",1]]]';

const FILES = [
  ...everyFile(points),
  ['scans.e57', e57File(scans, { pieceBytes: 61 })],
  ['mesh.ply', meshPly(points)],
  ['text-mesh.ply', meshPly(points, { ascii: true })],
  [
    'keys.las',
    lasFile(points, 0.001, 2, {
      format: 3,
      records: { 34735: geoKeys({ 3072: 2994, 3076: 9002 }) },
    }),
  ],
  ['wkt.las', lasFile(points, 0.001, 4, { format: 7, records: { 2112: Buffer.from(WKT) } })],
];

const SPLICES = [
  '-',
  '\n',
  ' ',
  '9999999999',
  '\0',
  '\0\0\0\0',
  'ÿÿÿÿ',
  'ÿÿÿ\x7f',
  '"',
  ',',
  'e999',
  '\\',
];
const NUMBERS = [
  '0',
  '1',
  '-1',
  '255',
  '65536',
  '4294967295',
  '999999999999999',
  '1e308',
  'nan',
  '',
];

function damaged(bytes, random) {
  const below = (limit) => Math.floor(random() * limit);
  const oneOf = (list) => Buffer.from(list[below(list.length)], 'latin1');
  let file = Buffer.from(bytes);
  for (let edits = 1 + below(3); edits > 0; edits--) {
    // Headers decide the most, so they get half of the damage.
    const at = below(below(2) ? file.length : Math.min(file.length, 400));
    const number = /\d+/.exec(file.toString('latin1', at)) ?? { 0: '', index: 0 };
    const swap = (from, length, part) =>
      (file = bytesOf(file.subarray(0, from), part, file.subarray(from + length)));
    [
      () => (file[at] = below(256)),
      () => (file[at] ^= 1 << below(8)),
      () => oneOf(SPLICES).copy(file, at),
      () => swap(at, below(40), oneOf(SPLICES)),
      () => swap(at + number.index, number[0].length, oneOf(NUMBERS)),
    ][below(5)]();
  }
  return file;
}

/** Checksums and lengths would stop nearly all damage to an E57 file, so they are made to fit. */
function damagedE57(name, bytes, random) {
  if (name === 'scans.e57' && random() < 0.5) {
    return e57File(scans, { editXml: (xml) => String(damaged(xml, random)) });
  }
  return sealPages(Buffer.concat([damaged(bytes, random), bytes], bytes.length));
}

async function readAll(file, name) {
  const cloud = await readCloud(file, { name });
  for await (const parts of blocksWith(cloud, ['color', 'intensity'])) void parts;
  return cloudInfo(cloud);
}

it.each(FILES)(
  '%s gives a result or a ZonefitError, however it is damaged',
  { timeout: 1000 * TRIES },
  async (name, bytes) => {
    const random = seededRandom(bytes.length);
    for (let run = 0; run < TRIES; run++) {
      const file = name.endsWith('e57') ? damagedE57(name, bytes, random) : damaged(bytes, random);
      const started = process.cpuUsage();
      const outcome = await readAll(file, name).catch((error) => error);
      const label = `try ${run}: ${outcome.stack}`;
      if (outcome instanceof Error) {
        expect(outcome, label).toBeInstanceOf(ZonefitError);
        expect(outcome.code, label).not.toBe('out-of-memory');
      } else {
        expect([...outcome.bounds.min, ...outcome.bounds.max].every(Number.isFinite), label).toBe(
          true,
        );
      }
      expect(process.cpuUsage(started).user / 1e6, label).toBeLessThan(MAX_SECONDS);
      expect(process.resourceUsage().maxRSS / 1024, label).toBeLessThan(MAX_MEGABYTES);
    }
  },
);
