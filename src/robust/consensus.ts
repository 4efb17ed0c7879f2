/**
 * Surfaces through random sets of a few points (RANSAC; Fischler and Bolles, 1981), for curves and
 * for clouds too sparse to grow regions in. They are ranked with no threshold, by how unlikely it is
 * that so many points come so near by chance (after Moisan and Stival, 2004).
 */
import type { Shape } from '../base/result.js';
import { joinRows, pickRows } from '../cloud/rows.js';
import { leastSquaresShape } from '../fit/least-squares/in-memory.js';
import { momentsOf } from '../fit/problem.js';
import { seededRandom } from '../math/random.js';
import { isProjected, type ShapeModel } from '../shapes/model.js';
import { deviationsFrom } from '../shapes/models.js';
import { heldBy, isAllowed } from './limits.js';
import type { InlierOptions } from './types.js';

/** Points in a set, and sets tried. They suffice for 80% clutter, but for 30% round an axis. */
const SETS: Record<ShapeModel['type'], { size: number; tries: number }> = {
  line: { size: 2, tries: 250 },
  circle: { size: 3, tries: 900 },
  plane: { size: 3, tries: 700 },
  sphere: { size: 4, tries: 900 },
  cylinder: { size: 7, tries: 60 },
  cone: { size: 8, tries: 60 },
  torus: { size: 12, tries: 30 },
};
/** Steps of least squares on a set. */
const SET_STEPS = 8;
/** How many of the best are returned. */
const KEPT = 6;
/** Distances are counted in this many bins, each half as wide as the next. */
const OCTAVES = 32;

export interface Guess {
  shape: Shape;
  sigma: number;
}

/** Every set holds the points `through`. */
export function* consensus(
  points: Float64Array,
  model: ShapeModel,
  options: InlierOptions,
  { floor, through }: { floor: number; through: Float64Array },
): Generator<undefined, Guess[]> {
  const count = points.length / 3;
  const random = seededRandom(options.seed ?? 1);
  const { sigmas, axes } = momentsOf(points);
  const reach = 2 * Math.hypot(...sigmas);
  const axis = heldBy(options).axis ?? (isProjected(model) ? axes[0] : undefined);
  // A line amid clutter in space has room for chance points in two directions.
  const dimension = model.span === 1 && sigmas[0] > floor ? 2 : 1;
  const { size, tries } =
    axis && model.quadric && model.holds.length > 1 ? SETS.circle : SETS[model.type];
  const deviations = new Float64Array(count);

  const ranked: (Guess & { score: number })[] = [];
  for (let i = 0; i < tries; i++) {
    yield;
    const rows = Array.from({ length: size - through.length / 3 }, () =>
      Math.floor(random() * count),
    );
    const set = joinRows([through, pickRows(points, rows)]);
    const shape = leastSquaresShape(set, model.type, { axis, maxSteps: SET_STEPS })?.shape;
    if (!shape || !isAllowed(shape, options)) continue;
    const bins = new Int32Array(OCTAVES + 1);
    for (const value of deviationsFrom(shape, points, deviations)) {
      const share = Math.min(1, Math.max(Math.abs(value), floor) / reach);
      bins[Math.clz32(share * (2 ** OCTAVES - 1))]++;
    }
    let best = { shape, sigma: reach, score: 0 };
    for (let octave = OCTAVES, near = -size; octave > 0; octave--) {
      near += bins[octave];
      const score = near * (Math.log(near / count) + dimension * octave * Math.LN2 - 1);
      if (score > best.score) best = { shape, sigma: reach / 2 ** (octave + 1), score };
    }
    if (best.score > 0) ranked.push(best);
  }
  return ranked.sort((a, b) => b.score - a.score).slice(0, KEPT);
}
