import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyHeader } from '../../data/writers.js';
import { cloudInfo, readCloud } from '../../src/api/io.js';
import { ZonefitError } from '../../src/index.js';
import { seededRandom } from '../../src/math/random.js';
import { failure } from '../api/parts.js';
import { bytesOf, EXACT_FILES, lasFile, pcdFile, ROUNDED_FILES, stlFile } from './files.js';

const { points } = planted({ count: 40 });
const FILES = Object.entries({
  ...EXACT_FILES,
  ...ROUNDED_FILES,
  'binary.stl': stlFile,
  'points.xyz.gz': (values) => gzipSync(EXACT_FILES['points.xyz'](values)),
}).map(([name, write]) => [name, Buffer.from(write(points))]);

const codeOf = async (bytes, name?) =>
  (await failure(readCloud(Buffer.from(bytes), { name }))).code;

describe.each(FILES)('%s', (name, bytes) => {
  it('gives a result or a ZonefitError however it is damaged', async () => {
    const random = seededRandom(bytes.length);
    const below = (limit) => Math.floor(random() * limit);
    const splices = ['-', '\n', ' ', '9999999999', '\0', 'ÿÿÿÿ', '"', ',', 'e999'];
    for (let run = 0; run < 250; run++) {
      let file = Buffer.from(bytes);
      for (let edits = 1 + below(3); edits > 0; edits--) {
        const at = below(run % 2 ? file.length : Math.min(file.length, 340));
        const splice = Buffer.from(splices[below(splices.length)], 'latin1');
        if (run % 3 === 0) file[at] = below(256);
        else if (run % 3 === 1) splice.copy(file, at);
        else file = bytesOf(file.subarray(0, at), splice, file.subarray(at + below(40)));
      }
      const outcome = await readCloud(file, { name })
        .then(cloudInfo)
        .catch((error) => error);
      if (outcome instanceof Error) expect(outcome, outcome.stack).toBeInstanceOf(ZonefitError);
      else expect(outcome.points).toBeGreaterThan(0);
    }
  });

  // Plain rows and OBJ vertices declare no count to check.
  if (name === 'points.xyz' || name === 'mesh.obj') return;
  it.each([0.02, 0.5, 0.9])('is refused when cut to %f of its length', async (share) => {
    const error = await failure(
      readCloud(bytes.subarray(0, Math.ceil(share * bytes.length)), { name }),
    );
    expect(error.message).toMatch(/truncated/);
  });
});

it('an empty file, and one with no points, say so', async () => {
  expect(await codeOf('')).toBe('empty-file');
  expect(await codeOf(gzipSync(''))).toBe('empty-file');
  for (const text of [' \n\n', 'x,y,z\n', 'hello', plyHeader(0)])
    expect(await codeOf(text)).toBe('no-points');
  expect(await codeOf([1, 0, 2, 3, 0, 0, 9])).toBe('unknown-format');
});

it('a huge count is refused before anything is allocated for it', async () => {
  const huge = 9e14;
  const las = lasFile(points, 0.001, 4);
  las.writeBigUInt64LE(2n ** 62n, 247);
  const laz = ROUNDED_FILES['1.2.laz'](points);
  laz.writeUInt32LE(4e9, 107);
  laz.writeUInt32LE(4e9, 227 + 66);
  const listFirst = plyHeader(1).replace(
    'element',
    `element face ${huge}\nproperty list uchar int i\nelement`,
  );
  const files = [
    plyHeader(huge),
    `${plyHeader(huge, 'ascii')}1 2 3\n`,
    listFirst,
    las,
    laz,
    `${huge}\n1 2 3\n`,
  ];
  for (const file of files) expect(await codeOf(file)).toBe('truncated-file');
  const pcd = pcdFile(points, 'binary_compressed')
    .toString('latin1')
    .replace('POINTS 40', 'POINTS 99000000');
  expect(await codeOf(Buffer.from(pcd, 'latin1'))).toBe('malformed-file');
});

it('input past the limits is refused', async () => {
  const long = '1'.repeat(5 << 20);
  expect(await codeOf(`ply\n${'comment padding\n'.repeat(70_000)}end_header\n`)).toBe(
    'limit-exceeded',
  );
  expect(await codeOf(long)).toBe('limit-exceeded');
  expect(await codeOf(`${'1 2 3\n'.repeat(200)}${long}\n`)).toBe('limit-exceeded');
  const member = gzipSync(Buffer.alloc(1 << 25));
  expect(await codeOf(Buffer.concat(new Array(300).fill(member)))).toBe('limit-exceeded');
});
