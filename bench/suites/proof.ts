/**
 * How often the bracket closes, what that costs, and whether another optimiser ever beats a bound.
 * ZONEFIT_PROOF_CASES sets the number of those trials. ZONEFIT_BASELINE names the folder of another
 * built version, to time against.
 */
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { closeBracket } from '../../src/fit/proof/bracket.js';
import { FAMILIES, partOf } from '../../test/proof/families.js';
import { spoiledFit } from '../../test/proof/spoiled.js';
import { isClosed, trial } from '../../test/proof/trial.js';
import { atLeast, atMost, built, median, notice, table, timed } from '../harness.js';

const [PARTS, POINTS] = [100, 500];
const { ZONEFIT_BASELINE: folder, ZONEFIT_PROOF_CASES: cases = 2000 } = process.env;
const { fit } = built.main;

const entry = folder && pathToFileURL(path.resolve(folder, 'dist/node/index.js')).href;
const baseline = entry ? ((await import(entry)) as typeof built.main) : undefined;
if (!baseline) notice('no other version is timed; set ZONEFIT_BASELINE');

/** Adds the processor's time for this work to a list, in milliseconds. */
async function noting<T>(times: number[], work: () => Promise<T>): Promise<T> {
  const before = process.cpuUsage();
  const value = await work();
  const { user, system } = process.cpuUsage(before);
  times.push((user + system) / 1000);
  return value;
}

const rows = [];
const [shares, ratios]: number[][] = [[], []];
for (const [name, family] of Object.entries(FAMILIES)) {
  let [closed, near] = [0, 0];
  const [ours, theirs]: number[][] = [[], []];
  for (let seed = 1; seed <= PARTS; seed++) {
    const { points, options } = partOf(family, seed, name.includes('rings') ? undefined : POINTS);
    const { form } = await noting(ours, () => fit(points, options as never));
    if (baseline) await noting(theirs, () => baseline.fit(points, options as never));
    if (isClosed(form, points)) closed++;
    if (form.lowerBound! >= 0.99 * form.width) near++;
  }
  shares.push((100 * closed) / PARTS);
  ratios.push(median(ours) / median(theirs));
  rows.push([name, closed, near, median(ours), baseline ? ratios.at(-1)! : '']);
}
table(
  `Brackets on ${PARTS} parts of each kind, of ${POINTS} points or rings of eight`,
  ['part', 'closed', 'within 1%', 'median ms', '× baseline'],
  rows,
);
atLeast('Closed brackets', shares.reduce((a, b) => a + b) / shares.length, 99, '%');
if (baseline) atMost('Zone of 500 points, the slowest kind', Math.max(...ratios), 3, '× baseline');

const { points, options } = partOf(FAMILIES['whole cylinder'], 1, 1e6);
const { work } = await fit(points);
// About as many as the sample and the points that the first pass brings back.
const inMemory = points.slice(0, 3 * 10_000);
const { task, proof, start } = await spoiledFit(inMemory, options, 0);
table(
  'The proof for a cylinder of 1M points',
  ['passes', 'fit, ms', 'proof, ms'],
  [
    [
      work.passes,
      await timed(() => fit(points)),
      await timed(() => closeBracket(task, proof!, inMemory, start)),
    ],
  ],
);
atMost('Passes of a proven zone, 1M', work.passes, 2, '');

const counts = { sound: 0, optimal: 0, closed: 0 };
for (let seed = 0; seed < Number(cases); seed++) {
  const outcome = await trial(fit, seed);
  for (const key of ['sound', 'optimal', 'closed'] as const) if (outcome[key]) counts[key]++;
  if (!outcome.sound) notice(`the bound of trial ${seed} is false`);
}
table(
  'Small, often rough parts, against Nelder–Mead',
  ['trials', 'bound holds', 'width not beaten', 'closed'],
  [[Number(cases), ...Object.values(counts)].map(String)],
);
atMost('False bounds', Number(cases) - counts.sound, 0, '');
