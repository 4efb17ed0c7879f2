/** Reading large files, beside loaders.gl and PDAL, and with one thread beside two. */
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { planted } from '../../data/planted.js';
import { plyFile, plyHeader } from '../../data/writers.js';
import { cartesian, e57Frame, packetsOf, paged } from '../../test/support/e57.js';
import { encodeLaz } from '../../test/support/laz.js';
import {
  atLeast,
  atMost,
  COMMAND,
  median,
  node,
  notice,
  once,
  scratchFile,
  table,
  timed,
  withMemory,
} from '../harness.js';

/** Its rounding shows in the width. */
const E57_SCALE = 1e-4;

function readTime(reader: string, file: string, threads = 1, runs = 3): number {
  const args = ['--max-old-space-size=8000', 'bench/read.mjs', reader, file, String(threads)];
  return median(Array.from({ length: runs }, () => Number(node(...args))));
}

/** One scan that repeats the points, as integers of 24 bits. Its pages repeat too, and are made once. */
function writeE57(file: string, points: Float64Array, times: number): void {
  const steps = points.map((value) => Math.round(value / E57_SCALE));
  const fields = cartesian(steps, { range: [-(2 ** 23), 2 ** 23 - 1], scale: E57_SCALE });
  const data = packetsOf(fields, 21_000);
  // An empty packet fills the last page.
  const filler = Buffer.alloc(1020 - (data.length % 1020));
  filler.writeUInt32LE(2 + ((filler.length - 1) << 16));
  const run = Buffer.concat([data, filler]);
  const declared = (times * points.length) / 3;
  const { header, sections, xml } = e57Frame([{ fields, declared }], [times * run.length]);
  const opening = Buffer.concat([header, ...sections]);
  const [body, end] = [run.subarray(0, -opening.length), run.subarray(-opening.length)];
  writeFileSync(file, paged(Buffer.concat([opening, body])));
  const again = paged(Buffer.concat([end, body]));
  for (let i = 1; i < times; i++) appendFileSync(file, again);
  appendFileSync(file, paged(Buffer.concat([end, xml])));
}

const [binary, laz, e57, huge] = ['binary.ply', 'scan.laz', 'scan.e57', 'huge'].map(scratchFile);
writeFileSync(binary, plyFile(planted({ count: 1e7, form: 'noisy' }).points));
const loaders = readTime('loaders.gl', binary, 1, 1);
const rows = [
  ['read binary PLY', readTime('zonefit', binary)],
  ['whole command on binary PLY', await timed(() => node(COMMAND, 'fit', binary))],
] as const;
table(
  'Files of 10M points',
  ['work', 'our ms', "loaders.gl's load, ms", 'ratio'],
  rows.map(([work, ours]) => [work, ours, loaders, loaders / ours]),
);
for (const [work, ours] of rows)
  atLeast(`${work}, 10M, against loaders.gl`, loaders / ours, 25, '×');
rmSync(binary);

writeFileSync(laz, encodeLaz(planted({ count: 5e6, order: 'scan' }).points, 1e-4));
const [one, two] = [1, 2].map((threads) => readTime('zonefit', laz, threads));
table(
  'Threads',
  ['file', 'one thread, ms', 'two, ms', 'ratio'],
  [['LAZ, 5M', one, two, one / two]],
);
atLeast('two threads against one, LAZ, 5M', one / two, 1.6, '×');

const { points, truth } = planted({ count: 1e6, form: 'noisy' });
writeE57(e57, points, 10);
if (/readers\.e57/.test(String(spawnSync('pdal', ['--drivers']).stdout))) {
  const [ours] = await once(() => node(COMMAND, 'info', e57));
  const [theirs] = await once(() =>
    execFileSync('pdal', ['translate', e57, 'none', '--writer', 'null']),
  );
  table(
    'An E57 file of 10M points',
    ['zonefit info, ms', 'pdal translate to nothing, ms', 'ratio'],
    [[ours, theirs, theirs / ours]],
  );
  atLeast('read E57, 10M, against PDAL', theirs / ours, 1, '×');
} else {
  notice('PDAL with its E57 plugin is not on the path, so E57 is not compared with it');
}

function writePly(file: string): void {
  writeFileSync(file, plyHeader(1e8));
  for (let i = 0; i < 100; i++) appendFileSync(file, points);
}

const large = [];
const writers = { 'binary PLY': writePly, E57: (file: string) => writeE57(file, points, 100) };
for (const [format, write] of Object.entries(writers)) {
  write(huge);
  const [time, { result, megabytes }] = await once(() =>
    withMemory(COMMAND, 'fit', huge, '--json'),
  );
  const { form, work } = result as { form: { width: number }; work: { passes: number } };
  large.push([
    format,
    statSync(huge).size / 1e9,
    time,
    work.passes,
    megabytes,
    Math.abs(form.width / truth.width - 1),
  ]);
  atMost(`100M-point ${format}, peak memory`, megabytes, 300, ' MB');
  rmSync(huge);
}
table('A fit of 100M points', ['format', 'GB', 'ms', 'passes', 'peak MB', 'error of width'], large);
