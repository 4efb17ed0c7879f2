/** Stretches of stems, found in one band of height, from which the stems are then followed. */
import type { Cylinder } from '../../base/result.js';
import { pickRows, thinned } from '../../cloud/rows.js';
import { axialCoordinates, heightsAlong } from '../../inspect/axial.js';
import {
  MIN_FIT_POINTS,
  settle,
  THRESHOLD_SIGMAS,
  type Settled,
} from '../../inspect/sections/stretch.js';
import { median } from '../../math/statistics.js';
import { normalize, pointAt, TURN, type Vec3 } from '../../math/vector.js';
import { deviationsFrom, surfaceOf } from '../../shapes/models.js';
import type { Block } from './bands.js';
import { searchOf, type Search, type Voxel } from './search.js';
import { startNear, type Line, type Start } from './start.js';
import { BAND_HEIGHT, MAX_LEAN, uprightVoxels } from './upright.js';

/** Thinner poles are not told from hanging branches and the shoots of shrubs. */
export const RADII = { least: 0.0225, most: 1.5 };
/** Thresholds from the bark of a beech in a survey scan to a poor hand-held scan. */
export const THRESHOLDS = [0.006, 0.1];
export const MAX_NOISE = THRESHOLDS[1] / THRESHOLD_SIGMAS;
/** A wall with a wider threshold may be the twigs about a stem, and not its bark. */
const THIN_WALL = 0.03;
/** Starts are fitted to the upright points within each of these distances of a line. */
const WINDOWS = [0.1, 0.25, 0.6, 1.5];
/** Voxels with less than this share of the salience of a start's own are clutter beside it. */
const SALIENT_SHARE = 0.4;
/** A stem's voxels fill so many layers, and their leans differ by about half this. */
const LINE = { layers: 7, apart: 0.14 };
/** A circle whose radius is less than its window over this was within an earlier one. */
const NARROWEST = 6;
const START_POINTS = 300;
const SEED_POINTS = 800;
/** A solid rod of points scatters by 0.35 of its fitted radius or more, and shows no wall. */
const MAX_ROUGHNESS = 0.42;
/** A shorter arc is as likely a flat face, or a strip of a wider stem. */
const LEAST_ARC = 1;
/** An arc is broken where no more than this share of the points lie within this length. */
const STRAY_SHARE = 0.03;
const MAX_GAP = 0.15;
/** A stem has points in this many of so many equal parts of the band. */
const FILLED = { least: 6, of: 10 };
/** A stretch that holds this share of the upright points about it leaves none for a better one. */
const EXPLAINED = 0.8;
/** A stem is solid. Strays and the points of other scans lie inside it, up to this share of its own. */
const MAX_INSIDE = 0.3;

/** A stem stands clear if no more than this share of its points lie in and close about it. */
export const CLEAR = 0.06;

export interface StemSeed {
  /** Its axis points upwards. */
  shape: Cylinder;
  threshold: number;
  noise: number;
  /** Its points, and those in and close about it as a share of them. */
  count: number;
  clutter: number;
  /** Higher for more points, and for less scatter and clutter. */
  score: number;
  /** Whether another seed, however rough, stands well above it on its line. */
  goesOn?: boolean;
  /** Whether no seed of another band stands on its line. */
  isAlone?: boolean;
}

export function seedsIn(block: Block): StemSeed[] {
  const { points, slopes } = block;
  // A lean is against the height above the ground, and not against z.
  const upwards = ({ rows: [row] }: Voxel, [dx, dy]: number[]): Vec3 =>
    normalize([dx, dy, 1 + slopes[3 * row] * dx + slopes[3 * row + 1] * dy]);
  const voxels = uprightVoxels(block.local, block.size)
    .map(({ rows, salience, lean, layer }): Voxel => {
      return {
        rows,
        salience,
        lean,
        layer,
        point: pointAt(points, rows[0]),
        isSpent: false,
        isTaken: false,
      };
    })
    .sort((a, b) => b.salience - a.salience);
  const search = searchOf(points, voxels);

  const seeds: StemSeed[] = [];
  for (const voxel of voxels) {
    const { point } = voxel;
    const inward = [point[0] - block.x, point[1] - block.y];
    if (voxel.isSpent || inward.some((d) => d < block.margin || d >= block.margin + block.own)) {
      continue;
    }
    const along = search.voxelsNear({ point, axis: upwards(voxel, voxel.lean) }, WINDOWS[0]);
    const lean = [0, 1].map((k) => median(along.map((other) => other.lean[k])));
    for (const other of along) other.isSpent = true;
    if (!isLine(along, lean, voxel.salience)) continue;
    const seed = bestStretch(search, { point, axis: upwards(voxel, lean) }, voxel.salience);
    if (!seed) continue;
    seeds.push(seed);
    for (const other of search.voxelsNear(seed.shape, seed.shape.radius + 1.5 * seed.threshold)) {
      other.isSpent = other.isTaken = true;
    }
  }
  return seeds;
}

/** Whether the voxels about a line fill its layers and agree on its lean, as foliage does not. */
function isLine(along: Voxel[], [dx, dy]: number[], salience: number): boolean {
  const salient = along.filter((voxel) => voxel.salience >= SALIENT_SHARE * salience);
  const apart = median(along.map(({ lean }) => Math.hypot(lean[0] - dx, lean[1] - dy)));
  return new Set(salient.map(({ layer }) => layer)).size >= LINE.layers && apart <= LINE.apart;
}

/** The best stretch that has this line on its surface. */
function bestStretch(search: Search, line: Line, salience: number): StemSeed | null {
  const uprightNear = (about: Line, reach: number): Float64Array => {
    const rows: number[] = [];
    for (const voxel of search.voxelsNear(about, reach, SALIENT_SHARE * salience))
      for (const row of voxel.rows) rows.push(row);
    return pickRows(search.points, thinned(rows, START_POINTS));
  };
  let best: StemSeed | null = null;
  for (const window of WINDOWS) {
    const inWindow = uprightNear(line, window);
    if (inWindow.length < 3 * MIN_FIT_POINTS) continue;
    const start = startNear(inWindow, line, { reach: window, slack: WINDOWS[0] / 2, radii: RADII });
    // A wider window serves only a stem that this one does not hold.
    if (!start || start.shape.radius < window / NARROWEST) break;

    const found = [seedFrom(start, THRESHOLDS[1], line, search, uprightNear)];
    if (!(found[0] && found[0].seed.threshold < THIN_WALL)) {
      const thin = seedFrom(start.thinWall(), THIN_WALL, line, search, uprightNear);
      // A wall that needs all of that threshold is a slice of something thicker.
      if (thin && THRESHOLD_SIGMAS * thin.seed.noise < THIN_WALL) found.push(thin);
    }
    for (const one of found) if (one && (!best || one.seed.score > best.score)) best = one.seed;
    const isWhole = ({ shape, clutter, threshold }: StemSeed): boolean =>
      window >= shape.radius || (clutter <= CLEAR && threshold < THIN_WALL);
    if (found.some((one) => one?.explainsAll && isWhole(one.seed))) break;
  }
  return best;
}

/** The stretch that a start settles on with no wider a threshold, if it is like a stem. */
function seedFrom(
  start: Start,
  widest: number,
  line: Line,
  search: Search,
  uprightNear: (about: Line, reach: number) => Float64Array,
): { seed: StemSeed; explainsAll: boolean } | null {
  const range = [THRESHOLDS[0], widest];
  const first = Math.max(THRESHOLDS[0], start.threshold);
  const clean = uprightNear(start.shape, 1.5 * start.shape.radius + first);
  const rough = settle(clean, start.shape, { threshold: first, range });
  if (!rough || !isSurface(rough)) return null;

  const rows = search.rowsNear(rough.shape, rough.shape.radius + 3 * rough.threshold);
  const points = pickRows(search.points, thinned(rows, SEED_POINTS));
  const fine = settle(points, rough.shape, { threshold: rough.threshold, range });
  if (!fine || !isSurface(fine) || !isFilled(points, fine)) return null;
  const { shape, threshold, noise, inliers } = fine;
  if (Math.abs(deviationsFrom(shape, Float64Array.from(line.point))[0]) > WINDOWS[0]) return null;

  const deviations = deviationsFrom(shape, points);
  const inside = deviations.filter((deviation) => deviation < -threshold).length;
  if (inside > MAX_INSIDE * inliers.length) return null;
  const clutter = deviations.length / inliers.length - 1;
  const count = (3 * inliers.length * rows.length) / points.length;
  const width = Math.max(threshold, THRESHOLD_SIGMAS * noise);
  const score = (count / (1 + clutter)) * Math.log(1 + THRESHOLDS[1] / width) ** 2;
  const axis = shape.axis.map((value) => value * Math.sign(shape.axis[2])) as Vec3;
  return {
    seed: { shape: { ...shape, axis }, threshold, noise, count, clutter, score },
    explainsAll: 3 * rough.inliers.length >= EXPLAINED * clean.length,
  };
}

function isSurface({ shape: { radius, axis }, noise, standsOut }: Settled<Cylinder>): boolean {
  const isUpright = Math.hypot(axis[0], axis[1]) <= 1.2 * MAX_LEAN * Math.abs(axis[2]);
  const isThin = noise <= Math.min(MAX_ROUGHNESS * radius, MAX_NOISE);
  return standsOut && isUpright && isThin && radius >= RADII.least && radius <= RADII.most;
}

/** Whether it runs through most of the band, and well round the axis. */
function isFilled(points: Float64Array, { shape, inliers }: Settled<Cylinder>): boolean {
  const parts = heightsAlong(shape, points, inliers).map((height) =>
    Math.floor((height * FILLED.of) / BAND_HEIGHT),
  );
  const { angles } = axialCoordinates(surfaceOf(shape), points, inliers);
  return new Set(parts).size >= FILLED.least && longestArc(angles, shape.radius) >= LEAST_ARC;
}

/** In radians. A circle that runs from one stem to the next has only short arcs. */
function longestArc(angles: Float64Array, radius: number): number {
  const sorted = angles.toSorted();
  const { length } = sorted;
  const at = (i: number): number => sorted[i % length] + TURN * Math.floor(i / length);
  // A few strays must not bridge a gap.
  const stride = Math.ceil(STRAY_SHARE * length);
  let [first, longest] = [0, 0];
  for (let i = 0; i < 2 * length; i++) {
    if (radius * (at(i + stride) - at(i)) > MAX_GAP) first = i + 1;
    else longest = Math.max(longest, at(i + stride) - at(first));
  }
  return longest;
}
