/**
 * `detect` on ray-cast and real scans: what it finds, and how fast beside CGAL.
 *
 * ZONEFIT_SCENES=cgal,layouts runs only those parts, and ZONEFIT_SEEDS=10 casts each layout ten
 * times. The real scans and Fit4CAD are read from ZONEFIT_REFERENCE_DATA.
 */
import { rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { monitorEventLoopDelay } from 'node:perf_hooks';
import { setTimeout as pause } from 'node:timers/promises';
import { anyPlacement, placed } from '../../data/scanner/place.js';
import { LAYOUT_NAMES, scene, type Layout } from '../../data/scanner/scene.js';
import { plyFile } from '../../data/writers.js';
import { loadRows } from '../../src/cloud/derive.js';
import { finitePoints } from '../../src/cloud/rows.js';
import { norm } from '../../src/math/vector.js';
import { fit4cadParts } from '../../test/support/fit4cad.js';
import { scorePatches, scoreRuns, scoreScene, type FoundShape } from '../../test/support/score.js';
import {
  atLeast,
  atMost,
  built,
  COMMAND,
  count,
  median,
  notice,
  once,
  scratchFile,
  table,
  withMemory,
} from '../harness.js';
import { compiled } from '../peers.js';

const { ZONEFIT_REFERENCE_DATA: REFERENCE, ZONEFIT_SCENES, ZONEFIT_SEEDS = '2' } = process.env;
const { detect } = built.main;

const [VELODYNE, MUG] = ['velodyne/251370668.pcd', 'pcl/table_scene_mug_stereo_textured.pcd'];
const REAL_SCANS = [
  ...[VELODYNE, MUG, 'pcl/lamppost.pcd', 'pcl/min_cut_segmentation_tutorial.pcd'],
  ...['treels/pine.laz', 'treels/pine_plot.laz', 'lidr/dbh.laz', 'itsme/pc_tree.las'],
  ...[1, 2, 3, 4].map((k) => `nist-spheres/SPH10${k}.xyz`),
  'geometric-tools/mesh.txt',
];

/** Midway in the radii that least squares gives for the mug, from 0.0387 to 0.0399. */
const MUG_RADIUS = 0.0393;

/**
 * Neighbours, epsilon, cluster epsilon, fewest points, normal threshold and probability: of those
 * tried on each scene, the ones that found most, and of those the fastest. Ours are the defaults.
 */
const CGAL_SETTINGS = {
  tripod: [18, 0.005, 0.3, 1000, 0.9, 0.05],
  vehicle: [30, 0.04, 1, 300, 0.8, 0.01],
  camera: [18, 0.005, 0.05, 2000, 0.8, 0.05],
};

const rack = scene('rack', 1);

async function realScan(file: string): Promise<Float64Array> {
  const cloud = await built.io.readCloud(path.join(REFERENCE ?? '', 'scans', file));
  return finitePoints(await loadRows(cloud));
}

/** The first runs on a scan also pay for compiling the code that it needs. */
const [WARM_UPS, RUNS] = [3, 5];

/** On one thread, the median processor time in milliseconds, the shapes, and the first run's time. */
async function search(points: Float64Array): Promise<[number, FoundShape[], number]> {
  const times: number[] = [];
  let shapes: FoundShape[] = [];
  while (times.length < WARM_UPS + RUNS) {
    const started = process.cpuUsage();
    shapes = (await detect(points, { threads: 1 })).features.map(({ shape }) => shape);
    const { user, system } = process.cpuUsage(started);
    times.push((user + system) / 1000);
  }
  return [median(times.slice(WARM_UPS)), shapes, times[0]];
}

let searchedRack: ReturnType<typeof search> | undefined;
const searchRack = () => (searchedRack ??= search(rack.points));

/** Of the curved shapes, what is found whole and what is false. */
type Judge = (curved: FoundShape[]) => [whole: string, wrong: number];

const byTruth =
  (truth: typeof rack): Judge =>
  (curved) => {
    const score = scoreScene(
      truth,
      curved.map((shape) => ({ shape })),
    );
    return [`${score.whole} of ${score.wanted}`, score.false];
  };

/** The frame has no labels. A shape about the scanner, or wider than a street, is surely false. */
const byScanLines: Judge = (curved) => [
  `${curved.length} curved`,
  curved.filter(({ center, point = center, radius }) => radius > Math.min(5, norm(point) / 2))
    .length,
];

/** Every curved shape but the mug counts as false. */
const byMug: Judge = (curved) => {
  const mugs = (slack: number): number =>
    curved.filter(
      ({ type, radius }) => type === 'cylinder' && Math.abs(radius / MUG_RADIUS - 1) <= slack,
    ).length;
  // The 3% of any solid, and the 1.5% to which the mug's radius is known.
  return [`${Number(mugs(0.045) === 1)} of 1`, curved.length - mugs(0.15)];
};

async function cgal(): Promise<void> {
  const peer = compiled('cgal-detect');
  if (!peer) return;
  const street = scene('street', 1);
  const races: [string, Float64Array, number[], Judge][] = [
    ['rack', rack.points, CGAL_SETTINGS.tripod, byTruth(rack)],
    ['street', street.points, CGAL_SETTINGS.vehicle, byTruth(street)],
  ];
  if (REFERENCE) {
    races.push(
      ['Velodyne frame', await realScan(VELODYNE), CGAL_SETTINGS.vehicle, byScanLines],
      ['mug', await realScan(MUG), CGAL_SETTINGS.camera, byMug],
    );
  }
  const rows = [];
  for (const [name, points, settings, judge] of races) {
    const [time, shapes, first] = await (points === rack.points ? searchRack() : search(points));
    const { milliseconds, shapes: theirs = [] } = peer(points, settings, 1);
    const scores = [shapes, theirs].flatMap((all) =>
      judge(all.filter(({ type }) => type !== 'plane')),
    );
    rows.push([name, points.length / 3, first, time, milliseconds, milliseconds / time, ...scores]);
    atLeast(`\`detect\` against CGAL, ${name}`, milliseconds / time, 3, '×');
  }
  table(
    '`detect` and CGAL, in processor time on one thread',
    [
      'scene',
      'points',
      'our first run, ms',
      'our ms',
      'CGAL ms',
      'ratio',
      'we find',
      'our false',
      'CGAL finds',
      'its false',
    ],
    rows,
  );
}

async function real(): Promise<void> {
  if (!REFERENCE) return;
  const rackCost = (await searchRack())[0] / rack.labels.length;
  const rows: [string, number, number, number, number][] = [];
  for (const file of REAL_SCANS) {
    const points = await realScan(file);
    const [[time], size] = [await search(points), points.length / 3];
    rows.push([file, size, time, (1000 * time) / size, time / size / rackCost]);
  }
  table('`detect` on real scans', ['scan', 'points', 'ms', 'µs a point', 'against the rack'], rows);
  const dearest = Math.max(...rows.map((row) => row[4]));
  atMost("`detect`, a point of the dearest real scan against the rack's", dearest, 3, '×');
}

async function size(): Promise<void> {
  const rows: [string, number, number, string, number][] = [];
  const file = scratchFile('rack.ply');
  for (const points of [1e6, 1e7]) {
    const scan = scene('rack', 1, points);
    writeFileSync(file, plyFile(scan.points));
    const [time, { result, megabytes }] = await once(() =>
      withMemory(COMMAND, 'detect', file, '--json', '--threads', '1'),
    );
    const score = scoreScene(scan, (result as { features: never }).features);
    rows.push([count(points), time, megabytes, `${score.whole} of ${score.wanted}`, score.false]);
  }
  rmSync(file);
  table(
    '`zonefit detect` on a PLY file of the rack',
    ['points', 'ms', 'peak MB', 'whole', 'false'],
    rows,
  );
  // Linear, with a fifth more for the cache misses of a larger cloud.
  atMost('`detect`, time of 10M points against 1M', rows[1][1] / rows[0][1], 12, '×');
  atMost('`detect`, 10M, peak memory', rows[1][2], 1024, ' MB');
}

async function loop(): Promise<void> {
  for (const [size, signal] of [[2e6, new AbortController().signal], [1e7]] as const) {
    const { points } = scene('rack', 1, size);
    const delays = monitorEventLoopDelay({ resolution: 1 });
    delays.enable();
    // The monitor sees a hold only between two of its ticks.
    await pause(10);
    await detect(points, { signal, threads: 1 });
    await pause(10);
    delays.disable();
    const work = `\`detect\`, ${count(size)}, longest hold of the event loop, ${signal ? 'with' : 'without'} a signal`;
    atMost(work, delays.max / 1e6, 100, ' ms');
  }
}

async function threads(): Promise<void> {
  const times: number[][] = [[], []];
  for (let run = 0; run < 3; run++)
    for (const k of [0, 1])
      times[k].push((await once(() => detect(rack.points, { threads: k + 1 })))[0]);
  const [one, two] = times.map(median);
  table('`detect` on the rack', ['one thread, ms', 'two, ms', 'ratio'], [[one, two, one / two]]);

  // Each surface grows against the owners that the last one left, so the search takes turns.
  const stages = new Map<string, number>();
  let [stage, since] = ['loading points', performance.now()];
  const onProgress = (next: { stage: string }): void => {
    const now = performance.now();
    stages.set(stage, (stages.get(stage) ?? 0) + now - since);
    [stage, since] = [next.stage, now];
  };
  const [total] = await once(() => detect(rack.points, { threads: 1, onProgress }));
  table(
    'Where that time goes',
    ['stage', '% of it'],
    [...stages].map(([name, time]) => [name, (100 * time) / total]),
  );
  atLeast('`detect`, two threads against one', one / two, 1.6, '×');
}

const sums = (rows: number[][]): number[] =>
  rows.reduce((total, row) => total.map((value, k) => value + row[k]));

/** Every second seed is put in another unit, position, orientation and order. */
async function layoutScore(layout: Layout, seed: number, placement: number): Promise<number[]> {
  const scan = placed(scene(layout, seed), seed % 2 ? {} : anyPlacement(placement));
  const result = await detect(scan.points);
  const [score, runs] = [scoreScene(scan, result.features), scoreRuns(scan, result)];
  return [1, score.wanted, score.found, score.whole, score.false, runs.wanted, runs.found];
}

async function layouts(): Promise<void> {
  const rows: number[][] = [];
  for (const layout of LAYOUT_NAMES) {
    const scores = [];
    for (let seed = 1; seed <= Number(ZONEFIT_SEEDS); seed++)
      scores.push(await layoutScore(layout, seed, seed * LAYOUT_NAMES.length + rows.length));
    rows.push(sums(scores));
  }
  const total = sums(rows);
  table(
    '`detect` on ray-cast scenes',
    ['layout', 'scenes', 'curved solids', 'found', 'whole', 'false', 'runs', 'runs found'],
    [...rows.map((row, i) => [LAYOUT_NAMES[i], ...row]), ['all', ...total]],
  );
  const [scenes, wanted, , whole, wrong] = total;
  atLeast('`detect`, curved solids found whole', (100 * whole) / wanted, 95, '%');
  atMost('`detect`, false curved features a scene', wrong / scenes, 0.5, '');
}

async function fit4cad(): Promise<void> {
  if (!REFERENCE) return;
  const parts = fit4cadParts(path.join(REFERENCE, 'fit4cad'));
  const rows: number[][] = [];
  for (const { points, patches } of parts) {
    const score = scorePatches(patches, (await detect(points, { indices: true })).features);
    rows.push([score.wanted, score.found, score.features, score.right]);
  }
  const total = sums(rows);
  table(
    '`detect` on Fit4CAD',
    ['part', 'patches of 100 points', 'found', 'features', 'right'],
    [...rows.map((row, i) => [parts[i].name, ...row]), ['all', ...total]],
  );
  const [wanted, found, features, right] = total;
  atLeast('`detect`, Fit4CAD recall', (100 * found) / wanted, 95, '%');
  atLeast('`detect`, Fit4CAD precision', (100 * right) / features, 95, '%');
}

const PARTS = new Map(Object.entries({ cgal, real, loop, threads, layouts, fit4cad, size }));
const names = [...PARTS.keys()];
const asked = (ZONEFIT_SCENES?.split(',') ?? names).map((name) => {
  const part = PARTS.get(name);
  if (!part) throw new Error(`There is no part "${name}"; choose from ${names.join(', ')}.`);
  return part;
});
if (!REFERENCE) notice('the real scans and Fit4CAD are skipped; set ZONEFIT_REFERENCE_DATA');
for (const part of asked) await part();
