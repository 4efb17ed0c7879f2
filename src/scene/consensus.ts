/**
 * Shapes through random sets of a few points (Fischler and Bolles, 1981), for curves and for clouds
 * too sparse to grow regions in. They are ranked with no threshold, by how unlikely it is that so
 * many points come so near by chance (after Moisan and Stival, 2004).
 */
import type { Shape, ShapeType } from '../base/result.js';
import { pickRows } from '../cloud/rows.js';
import { leastSquaresShape } from '../fit/least-squares/in-memory.js';
import { momentsOf } from '../fit/problem.js';
import type { Vec3 } from '../math/vector.js';
import { deviationsFrom } from '../shapes/models.js';
import { isAllowed, type Limits } from './limits.js';

/** Points in a set, and sets tried. They suffice for 80% clutter, but for 30% round an axis. */
const SETS: Record<ShapeType, { size: number; tries: number }> = {
  line: { size: 2, tries: 250 },
  circle: { size: 3, tries: 900 },
  plane: { size: 3, tries: 700 },
  torus: { size: 24, tries: 30 },
  sphere: { size: 4, tries: 900 },
  cylinder: { size: 7, tries: 60 },
  cone: { size: 8, tries: 60 },
};
/** Steps of least squares on a set. */
const SET_STEPS = 8;
/** How many of the best are returned. */
const KEPT = 6;
/** Distances are counted in this many bins, each half as wide as the next. */
const OCTAVES = 32;

export interface Start {
  shape: Shape;
  sigma: number;
  /** The points of the region that it comes from, which has shown a surface of about that noise. */
  grown?: number;
}

export function consensusStarts(
  points: Float64Array,
  type: ShapeType,
  limits: Limits,
  { random, floor, axis }: { random: () => number; floor: number; axis?: Vec3 },
): Start[] {
  const count = points.length / 3;
  const { sigmas } = momentsOf(points);
  const reach = 2 * Math.hypot(...sigmas);
  // A line amid clutter in space has room for chance points in two directions.
  const dimension = type === 'line' && sigmas[0] > floor ? 2 : 1;
  const { size, tries } = SETS[axis && type === 'cylinder' ? 'circle' : type];
  const deviations = new Float64Array(count);

  const ranked: (Start & { surprise: number })[] = [];
  for (let i = 0; i < tries; i++) {
    const rows = Array.from({ length: size }, () => Math.floor(random() * count));
    const shape = leastSquaresShape(pickRows(points, rows), type, {
      axis,
      maxSteps: SET_STEPS,
    })?.shape;
    if (!shape || !isAllowed(shape, limits)) continue;
    const bins = new Int32Array(OCTAVES + 1);
    for (const value of deviationsFrom(shape, points, deviations)) {
      const share = Math.min(1, Math.max(Math.abs(value), floor) / reach);
      bins[Math.clz32(share * (2 ** OCTAVES - 1))]++;
    }
    let best = { shape, sigma: reach, surprise: 0 };
    for (let octave = OCTAVES, near = -size; octave > 0; octave--) {
      near += bins[octave];
      const surprise = near * (Math.log(near / count) + dimension * octave * Math.LN2 - 1);
      if (surprise > best.surprise) best = { shape, sigma: reach / 2 ** (octave + 1), surprise };
    }
    if (best.surprise > 0) ranked.push(best);
  }
  return ranked.sort((a, b) => b.surprise - a.surprise).slice(0, KEPT);
}
