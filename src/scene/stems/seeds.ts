/** Stretches of stems, found in one band of height, from which the stems are then followed. */
import type { Cylinder } from '../../base/result.js';
import { pickRows, thinned } from '../../cloud/rows.js';
import { leastSquaresShape } from '../../fit/least-squares/in-memory.js';
import { axialCoordinates, heightsAlong } from '../../inspect/axial.js';
import {
  MIN_FIT_POINTS,
  settle,
  THRESHOLD_SIGMAS,
  type Settled,
} from '../../inspect/sections/stretch.js';
import { median } from '../../math/statistics.js';
import { pointAt, type Vec3 } from '../../math/vector.js';
import { deviationsFrom, surfaceOf } from '../../shapes/models.js';
import type { Block } from './bands.js';
import { Squares } from './cells.js';
import { coverageOf } from './girth.js';
import { BAND_HEIGHT, MAX_LEAN, uprightVoxels, type Upright } from './upright.js';

/** Thinner poles are not told from hanging branches and the shoots of shrubs. */
export const RADII = { least: 0.0225, most: 1.5 };
/** Thresholds from the bark of a beech in a survey scan to a poor hand-held scan. */
export const THRESHOLDS = [0.006, 0.1];
/** Starts are fitted to the upright points within each of these distances of a line. */
const WINDOWS = [0.1, 0.2, 0.4, 0.8, 1.6];
/** Voxels with less than this share of the salience of a start's own are clutter beside it. */
const SALIENT_SHARE = 0.4;
const START_POINTS = 300;
const SEED_POINTS = 800;
/** A solid rod of points scatters by 0.35 of its fitted radius or more, and shows no wall. */
const MAX_ROUGHNESS = 0.42;
/** A shorter arc is as likely a flat face, or a strip of a wider stem. */
const LEAST_ARC_DEG = 60;
/** A stem has points in this many of so many equal parts of the band. */
const FILLED = { least: 6, of: 10 };
/** A stretch that holds this share of the upright points about it leaves none for a better one. */
const EXPLAINED = 0.8;
const SQUARE = 0.25;

export interface StemSeed {
  /** Its axis points upwards. */
  shape: Cylinder;
  threshold: number;
  noise: number;
  /** Higher for more points and for less scatter. */
  score: number;
}

interface Voxel extends Upright {
  point: Vec3;
  /** A stretch has explained it, or it has been tried. */
  isSpent: boolean;
  isTaken: boolean;
}

interface Line {
  point: Vec3;
  axis: Vec3;
}

/** `upwards` turns a lean against the height above the ground into a direction in space. */
export function seedsIn(block: Block, upwards: (point: Vec3, lean: number[]) => Vec3): StemSeed[] {
  const { points } = block;
  const voxels = uprightVoxels(block.local, block.size)
    .map((voxel): Voxel => {
      return { ...voxel, point: pointAt(points, voxel.rows[0]), isSpent: false, isTaken: false };
    })
    .sort((a, b) => b.salience - a.salience);
  const [upright, all] = [new Squares<Voxel>(SQUARE), new Squares<number>(SQUARE)];
  for (const voxel of voxels) upright.add(voxel.point[0], voxel.point[1], voxel);
  for (let at = 0; at < points.length; at += 3) all.add(points[at], points[at + 1], at / 3);

  const search: Search = {
    points,
    voxelsNear: (line, reach) =>
      upright
        .near(line.point[0], line.point[1], reach + drift(line))
        .filter(({ point, isTaken }) => !isTaken && isWithin(line, reach, point, 0)),
    rowsNear: (line, reach) =>
      all
        .near(line.point[0], line.point[1], reach + drift(line))
        .filter((row) => isWithin(line, reach, points, row)),
  };

  const seeds: StemSeed[] = [];
  for (const voxel of voxels) {
    const { point } = voxel;
    const inward = [point[0] - block.x, point[1] - block.y];
    if (voxel.isSpent || inward.some((d) => d < block.margin || d > block.size - block.margin)) {
      continue;
    }
    const along = search.voxelsNear({ point, axis: upwards(point, voxel.lean) }, WINDOWS[0]);
    const lean = [0, 1].map((k) => median(along.map((other) => other.lean[k])));
    const seed = bestStretch(search, { point, axis: upwards(point, lean) }, voxel.salience);
    for (const other of along) other.isSpent = true;
    if (!seed) continue;
    seeds.push(seed);
    for (const other of search.voxelsNear(seed.shape, seed.shape.radius + 1.5 * seed.threshold)) {
      other.isSpent = other.isTaken = true;
    }
  }
  return seeds;
}

interface Search {
  points: Float64Array;
  voxelsNear(line: Line, reach: number): Voxel[];
  rowsNear(line: Line, reach: number): number[];
}

/** How far to the side a line runs within the band. */
function drift({ axis }: Line): number {
  return (BAND_HEIGHT * Math.hypot(axis[0], axis[1])) / Math.abs(axis[2]);
}

function isWithin(line: Line, reach: number, points: ArrayLike<number>, row: number): boolean {
  const { point, axis } = line;
  const x = points[3 * row] - point[0];
  const y = points[3 * row + 1] - point[1];
  const z = points[3 * row + 2] - point[2];
  return x * x + y * y + z * z - (x * axis[0] + y * axis[1] + z * axis[2]) ** 2 <= reach * reach;
}

/** The best stretch that has this line on its surface. */
function bestStretch(search: Search, line: Line, salience: number): StemSeed | null {
  const uprightNear = (about: Line, reach: number): Float64Array => {
    const voxels = search.voxelsNear(about, reach);
    const salient = voxels.filter((voxel) => voxel.salience >= SALIENT_SHARE * salience);
    const rows = salient.flatMap((voxel) => voxel.rows);
    return pickRows(search.points, thinned(rows, START_POINTS));
  };
  let best: StemSeed | null = null;
  for (const window of WINDOWS) {
    const inWindow = uprightNear(line, window);
    if (inWindow.length < 3 * MIN_FIT_POINTS) continue;
    const start = leastSquaresShape(inWindow, 'cylinder', { axis: line.axis });
    // Points that scatter so widely are foliage, and a wider window holds them too.
    if (start && start.rms > THRESHOLDS[1] / 2) break;
    if (!start || !isStemLike(start.shape)) continue;

    const threshold = Math.max(THRESHOLDS[0], THRESHOLD_SIGMAS * start.rms);
    const clean = uprightNear(start.shape, 1.5 * start.shape.radius + threshold);
    const rough = settle(clean, start.shape, { threshold, range: THRESHOLDS });
    if (!rough?.standsOut || !isStemLike(rough.shape)) continue;

    const rows = search.rowsNear(rough.shape, rough.shape.radius + 3 * rough.threshold);
    const points = pickRows(search.points, thinned(rows, SEED_POINTS));
    const fine = settle(points, rough.shape, { threshold: rough.threshold, range: THRESHOLDS });
    if (!fine || !isStem(points, fine)) continue;
    const { shape, noise, inliers } = fine;
    if (Math.abs(deviationsFrom(shape, Float64Array.from(line.point))[0]) > WINDOWS[0]) continue;

    const count = (3 * inliers.length * rows.length) / points.length;
    const score = count * Math.log(1 + THRESHOLDS[1] / fine.threshold) ** 2;
    const axis = shape.axis.map((value) => value * Math.sign(shape.axis[2])) as Vec3;
    const seed = { shape: { ...shape, axis }, threshold: fine.threshold, noise, score };
    if (!best || score > best.score) best = seed;
    if (window >= shape.radius && 3 * rough.inliers.length >= EXPLAINED * clean.length) break;
  }
  return best;
}

function isStemLike({ radius, axis }: Cylinder): boolean {
  const isUpright = Math.hypot(axis[0], axis[1]) <= 1.2 * MAX_LEAN * Math.abs(axis[2]);
  return isUpright && radius >= RADII.least && radius <= RADII.most;
}

function isStem(points: Float64Array, settled: Settled<Cylinder>): boolean {
  const { shape, noise, inliers, standsOut } = settled;
  if (!standsOut || !isStemLike(shape) || noise > MAX_ROUGHNESS * shape.radius) return false;
  const parts = heightsAlong(shape, points, inliers).map((height) =>
    Math.floor((height * FILLED.of) / BAND_HEIGHT),
  );
  const { angles } = axialCoordinates(surfaceOf(shape), points, inliers);
  return new Set(parts).size >= FILLED.least && coverageOf(angles) >= LEAST_ARC_DEG;
}
