import { spawnSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyHeader } from '../../data/writers.js';
import { cloudInfo, readCloud } from '../../src/api/io.js';
import { allocating } from '../../src/base/memory.js';
import { pickRows, spreadRows } from '../../src/cloud/rows.js';
import { seededRandom } from '../../src/math/random.js';
import { failure } from '../api/parts.js';
import { CLI } from '../support/cli.js';

/** A gzip file may have many members, so a long one is quickly made. */
const repeated = (head, part, times) =>
  Buffer.concat([gzipSync(head), ...new Array(times).fill(gzipSync(part))]);

it('long gzip content is read from a temporary file', async () => {
  const { points } = planted({ count: 30_000 });
  const file = repeated(plyHeader(3e6), Buffer.from(points.buffer), 100);
  const cloud = await readCloud(file);
  const rows = spreadRows(3e6, 100).map((row) => row % 30_000);
  expect(await cloud.sample(100)).toEqual(pickRows(points, rows));
  expect(await cloudInfo(cloud)).toMatchObject({ points: 3e6, details: { compression: 'gzip' } });
});

it('gzip content that would pass the limit is refused near its start', async () => {
  const random = seededRandom(1);
  const part = Buffer.alloc(1 << 22, '1 2 3\n');
  for (let at = 0; at < part.length; at += 600) part[at] = 48 + Math.floor(10 * random());
  const member = gzipSync(part).length;
  expect(part.length / member).toBeLessThan(200);
  let reached = 0;
  const onProgress = ({ fraction }) => (reached = fraction);
  const error = await failure(readCloud(repeated('', part, 1400), { onProgress }));
  expect(error.code).toBe('limit-exceeded');
  expect(reached).toBeLessThan(0.2);
});

it('a failed allocation is named, and any other error is left alone', () => {
  expect(() => allocating(() => new Float64Array(2 ** 50))).toThrow(
    expect.objectContaining({ code: 'out-of-memory' }),
  );
  expect(() => allocating(() => (1).toFixed(200))).toThrow(RangeError);
});

it.skipIf(process.platform !== 'linux')(
  'a limit on address space gives a fit, or an error whose mend works',
  () => {
    const run = (env = {}) =>
      spawnSync(
        'sh',
        [
          '-c',
          'ulimit -v 4000000 && exec "$@"',
          'sh',
          process.execPath,
          CLI,
          'fit',
          'data/bore.xyz',
        ],
        {
          env: { ...process.env, ...env },
          encoding: 'utf8',
        },
      );
    // Later versions of Node see the limit, and reserve less by themselves.
    const { status, stderr } = run();
    if (status === 0) return;
    expect(stderr).toMatch(/^zonefit: [^\n]*address space[^\n]*ulimit -v[^\n]*\n$/);
    const [, flag] = /NODE_OPTIONS=(\S+)/.exec(stderr);
    if (process.allowedNodeEnvironmentFlags.has(flag))
      expect(run({ NODE_OPTIONS: flag }).status).toBe(0);
  },
);
