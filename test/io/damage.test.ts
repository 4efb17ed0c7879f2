import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyHeader } from '../../data/writers.js';
import { readCloud } from '../../src/api/io.js';
import { failure } from '../api/parts.js';
import { scratchFolder } from '../support/cli.js';
import { encodeLaz } from '../support/laz.js';
import { codes } from '../support/validate.js';
import { everyFile, lasFile, pcdFile, ROUNDED_FILES } from './files.js';

const { points } = planted({ count: 40 });
const folder = scratchFolder();

const codeOf = async (bytes, name?) =>
  (await failure(readCloud(Buffer.from(bytes), { name }))).code;

// Plain rows and OBJ vertices declare no count to check.
const counted = everyFile(points).filter(([name]) => !/\.(xyz|obj)$/.test(name));

describe.each(counted)('%s', (name, bytes) => {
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

it.each([[42], [undefined], [points], ['https://example.invalid/scan.las']])(
  'what is no path, blob or bytes is refused (%#)',
  async (input) => {
    expect((await failure(readCloud(input))).code).toBe('invalid-input');
  },
);

it.skipIf(process.platform === 'win32')('a path that cannot be opened says why', async () => {
  // Permissions would not stop a test that runs as root, and a link to itself does.
  const link = path.join(folder, 'loop.xyz');
  symlinkSync(link, link);
  expect(await failure(readCloud(link))).toMatchObject({
    code: 'unreadable-file',
    message: expect.stringContaining('ELOOP'),
  });
});

it("LAZ points far outside the header's bounds draw a warning", async () => {
  const withTop = (top) => {
    const file = encodeLaz(Float64Array.of(1, 1, 0, 2, 2, 50, 3, 3, 100), 0.001);
    file.writeDoubleLE(top, 211);
    return readCloud(file);
  };
  expect(codes(await withTop(99.9))).toEqual([]);
  expect(codes(await withTop(60))).toEqual(['outside-bounds']);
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
