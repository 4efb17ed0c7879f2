/**
 * `stems` on ray-cast plots: what it finds, its time beside PDAL's ground filter, and its memory.
 *
 * ZONEFIT_STEMS=speed,size runs only those parts, and ZONEFIT_SEEDS=10 casts each kind ten times.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { forest, scoreStems } from '../../data/forest.js';
import { FORESTS } from '../../data/forests.js';
import { plyHeader } from '../../data/writers.js';
import { mean } from '../../src/math/statistics.js';
import type { Stems } from '../../src/scene/stems/types.js';
import {
  atLeast,
  atMost,
  built,
  COMMAND,
  median,
  node,
  notice,
  once,
  scratchFile,
  table,
  withMemory,
} from '../harness.js';

const { ZONEFIT_STEMS, ZONEFIT_SEEDS = '2' } = process.env;

async function accuracy(): Promise<void> {
  const rows = [];
  const all: number[] = [];
  for (const [kind, [name, options]] of Object.entries(FORESTS).entries()) {
    const scores: ReturnType<typeof scoreStems>[] = [];
    for (let seed = 1; seed <= Number(ZONEFIT_SEEDS); seed++) {
      const plot = forest({ ...options, seed: 10 * seed + kind });
      scores.push(scoreStems(plot.stems, (await built.main.stems(plot.points)).stems));
    }
    const [visible, measured, wrong] = (['visible', 'measured', 'false'] as const).map((key) =>
      scores.reduce((sum, score) => sum + score[key], 0),
    );
    const rms = 1000 * Math.sqrt(mean(scores.flatMap(({ errors }) => errors.map((e) => e * e))));
    const covered = scores.flatMap((score) => score.scores.map((z) => Number(Math.abs(z) <= 2)));
    all.push(...covered);
    rows.push([name, visible, measured, wrong, rms, 100 * mean(covered)]);
    atLeast(`\`stems\` measured, ${name}`, (100 * measured) / visible, 95, '%');
    atMost(`\`stems\`, false, ${name}`, wrong, 0, '');
    atMost(
      `\`stems\`, DBH error, ${name}`,
      rms,
      'noise' in options && options.noise > 0.01 ? 15 : 5,
      ' mm',
    );
  }
  const headings = ['plot', 'visible', 'measured', 'false', 'rms, mm', '% within 2 errors'];
  table('`stems` on ray-cast plots', headings, rows);
  atLeast('`stems`, DBHs within two standard errors', 100 * mean(all), 90, '%');
}

/** A level plot of 1.25M points and 16 trees, which is repeated on a grid of this spacing. */
const TILE = { options: { seed: 1, slopeDeg: 0, stepDeg: 0.217 }, spacing: 18 };
let tile: ReturnType<typeof forest> | undefined;

function tiledFile(columns: number, rows: number): { file: string; points: number; trees: number } {
  const { points, stems } = (tile ??= forest(TILE.options));
  const [file, tiles] = [scratchFile('plot.ply'), columns * rows];
  writeFileSync(file, plyHeader((tiles * points.length) / 3, undefined, 'float'));
  for (let k = 0; k < tiles; k++) {
    const shift = [k % columns, Math.floor(k / columns), 0];
    const moved = points.map((value, i) => value + TILE.spacing * shift[i % 3]);
    appendFileSync(file, new Float32Array(moved));
  }
  return { file, points: (tiles * points.length) / 3, trees: tiles * stems.length };
}

async function speed(): Promise<void> {
  const hasPdal = spawnSync('pdal', ['--version']).status === 0;
  const pdal = (...args: string[]) =>
    execFileSync('pdal', ['translate', ...args], { stdio: 'pipe' });
  const { file: ply, points } = tiledFile(2, 2);
  // PDAL reads LAS far faster than PLY.
  const file = hasPdal ? scratchFile('plot.las') : ply;
  if (hasPdal) pdal(ply, file, ...['x', 'y', 'z'].map((k) => `--writers.las.scale_${k}=0.001`));
  else notice('PDAL is skipped; put pdal on the PATH');

  const outputs = new Set<string>();
  const works = [1, 2].map(
    (threads) => (): unknown =>
      outputs.add(node(COMMAND, 'stems', file, '--json', `--threads=${threads}`)),
  );
  if (hasPdal) works.push(() => pdal(file, 'none', 'smrf', 'hag_nn', '-w', 'writers.null'));
  const times = works.map((): number[] => []);
  for (let run = 0; run < 3; run++)
    for (const [k, work] of works.entries()) times[k].push((await once(work))[0]);
  const [one, two, theirs] = times.map(median);
  table(
    "`zonefit stems`, and PDAL's smrf and hag_nn with no output",
    ['points', 'one thread, ms', 'two, ms', 'PDAL, ms'],
    [[points, one, two, theirs ?? 'none']],
  );
  if (hasPdal) atMost("`stems`, 5M, against PDAL's ground and heights", one / theirs, 1, '×');
  atLeast('`stems`, two threads against one', one / two, 1.6, '×');
  atMost('`stems`, different results on one thread and two', outputs.size - 1, 0, '');
}

async function size(): Promise<void> {
  const { file, points, trees } = tiledFile(8, 5);
  const [time, { result, megabytes }] = await once(() =>
    withMemory(COMMAND, 'stems', file, '--json'),
  );
  rmSync(file);
  table(
    '`zonefit stems` on a large PLY file',
    ['points', 'trees', 'stems', 'ms', 'peak MB'],
    [[points, trees, (result as Stems).stems.length, time, megabytes]],
  );
  atMost('`stems`, 50M, peak memory', megabytes, 1024, ' MB');
}

const PARTS = new Map(Object.entries({ speed, size, accuracy }));
for (const name of ZONEFIT_STEMS?.split(',') ?? PARTS.keys()) {
  const part = PARTS.get(name);
  if (!part) throw new Error(`There is no part "${name}"; choose from speed, size, accuracy.`);
  await part();
}
