/** Time against the count of points, from one copy of them up to the peers' least squares. */
import { mkdirSync, writeFileSync } from 'node:fs';
import { planted } from '../../data/planted.js';
import { atMost, built, count, table, timed } from '../harness.js';
import { compiled, nearStart, scipy, type Peer } from '../peers.js';
import { scalingPlot, type Series } from '../plot.js';

const COUNTS = [1e3, 1e4, 1e5, 1e6, 1e7, 1e8];
/** A larger cloud repeats one of this size, and would take the peers minutes. */
const MOST_PLANTED = 1e7;
const BLOCKS = [1024, 4096, 65_536];

function cloudOf(size: number): Float64Array {
  const { points } = planted({ count: Math.min(size, MOST_PLANTED), form: 'noisy' });
  const all = new Float64Array(3 * size);
  for (let at = 0; at < all.length; at += points.length) all.set(points, at);
  return all;
}

/** At the fastest size of block. */
async function copyTime(points: Float64Array): Promise<number> {
  const times = [];
  for (const block of BLOCKS.map((rows) => new Float64Array(3 * rows))) {
    const copy = () => {
      for (let at = 0; at < points.length; at += block.length)
        block.set(points.subarray(at, at + block.length));
    };
    times.push(await timed(copy, 3));
  }
  return Math.min(...times);
}

const fitTime = (options: object) => (points: Float64Array) =>
  timed(() => built.main.fit(points, options), 3);
const peerTime = (peer?: Peer) => (points: Float64Array) =>
  points.length > 3 * MOST_PLANTED
    ? undefined
    : peer?.(points, nearStart(planted().truth), points.length > 3e6 ? 1 : 3).milliseconds;

const WORK = [
  ['one copy', '#777', copyTime],
  ['zonefit, minimum zone', '#2166ac', fitTime({})],
  ['zonefit, least squares', '#1b7837', fitTime({ method: 'least-squares' })],
  ['Ceres, least squares', '#b35806', peerTime(compiled('ceres-cylinder'))],
  ['SciPy, least squares', '#8e0152', peerTime(scipy('least-squares'))],
] as const;

const series = WORK.map(([name, colour]): Series => ({ name, colour, times: [] }));
for (const size of COUNTS) {
  const points = cloudOf(size);
  for (const [k, [, , time]] of WORK.entries()) {
    const milliseconds = await time(points);
    if (milliseconds) series[k].times.push(milliseconds);
  }
}
const measured = series.filter(({ times }) => times.length > 0);
table(
  'A cylinder by size, in ms',
  ['work', ...COUNTS.map(count)],
  measured.map(({ name, times }) => [name, ...COUNTS.map((_, k) => times[k] ?? '')]),
);
mkdirSync('bench/.build', { recursive: true });
writeFileSync('bench/.build/scaling.svg', scalingPlot(COUNTS, measured));

const [copy, zone, squares] = series.map(({ times }) => times[COUNTS.indexOf(1e7)]);
atMost('zone cylinder, 10M, against one copy', zone / copy, 6, '×');
atMost('least-squares cylinder, 10M, against one copy', squares / copy, 10, '×');
