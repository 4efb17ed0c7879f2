/** The noise of a surface amid clutter, and the floor that rounded coordinates set under it. */
import { boundsOf, thinRows } from '../cloud/rows.js';
import { deviationsOf } from '../kernels/surface.js';
import { inner } from '../math/matrix.js';
import { quantile, rangeOf, tabulate } from '../math/statistics.js';
import type { Surface } from '../math/surface.js';
import { addScaled, norm, pointAt, subtract, type Vec3 } from '../math/vector.js';
import { normalAt } from '../shapes/meridian.js';
import type { ShapeModel } from '../shapes/model.js';

/** Within this many standard deviations a point is taken as the surface's while it is sought. */
export const BAND = 3;
/** No threshold is wider. Normal noise passes it once in 1.7 million points. */
const WIDEST_BAND = 5;
/** Finer scatter than this share of the scene's size is rounding, whose level is uneven. */
const RESOLUTION = 1e-7;
/** A lattice coarser than this share of the scene's size is how it was sampled, not rounded. */
const COARSEST_ROUNDING = 1 / 150;

/** Values are on a lattice if, of at least so many gaps, this share are so near to whole steps. */
const LEAST_GAPS = 20;
const WHOLE_SHARE = 0.85;
const OFF_STEP = 0.05;
/** In steps: rounding scatters by 0.29, and a little more keeps neighbouring terraces together. */
const TERRACE_NOISE = 0.4;

/** So many points show how the coordinates were rounded. */
export const FLOOR_POINTS = 4096;

/**
 * The noise is read off where this share of normal deviations ends, in so many standard deviations.
 * The median would vanish where half of the points share one step of a depth camera.
 */
const NOISE_QUANTILE = 0.75;
const QUANTILE_SIGMAS = 1.15;

const LEAST_CORRELATION = 0.3;

const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);

/** The standard deviation of some points about a surface that was fitted to them. */
export function noiseOf(
  points: Float64Array,
  surface: Surface,
  model: ShapeModel,
  floor: number,
): number {
  const sizes = deviationsOf(points, surface);
  for (let i = 0; i < sizes.length; i++) sizes[i] = Math.abs(sizes[i]);
  const freedom = Math.max(1, sizes.length - model.parameters.length);
  const size = sizes.sort()[Math.floor(NOISE_QUANTILE * sizes.length)];
  return Math.max(floor, (size / QUANTILE_SIGMAS) * Math.sqrt(sizes.length / freedom));
}

/**
 * The correlation between the deviations of points that are neighbours on the surface, or 0 if
 * chance could give as much. Noise has none; roughness and a wrong shape have much.
 */
export function correlationOf(points: Float64Array, surface: Surface): number {
  const deviations = deviationsOf(points, surface);
  const count = deviations.length;
  const feet = new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    const point = pointAt(points, i);
    feet.set(addScaled(point, normalAt(surface, point), -deviations[i]), 3 * i);
  }
  const least = new Float64Array(count).fill(Infinity);
  const beside = new Float64Array(count);
  for (let i = 0; i < count; i++) {
    for (let j = 0; j < i; j++) {
      const x = feet[3 * i] - feet[3 * j];
      const y = feet[3 * i + 1] - feet[3 * j + 1];
      const z = feet[3 * i + 2] - feet[3 * j + 2];
      const square = x * x + y * y + z * z;
      if (square < least[i]) {
        least[i] = square;
        beside[i] = deviations[j];
      }
      if (square < least[j]) {
        least[j] = square;
        beside[j] = deviations[i];
      }
    }
  }
  const correlation =
    inner(deviations, beside) / Math.sqrt(inner(deviations, deviations) * inner(beside, beside));
  // Pairs are often mutual, so n points give a correlation that scatters by about √(1.6/n).
  return correlation > Math.max(LEAST_CORRELATION, 2.5 * Math.sqrt(1.6 / count)) ? correlation : 0;
}

/** The noise that this share of the surfaces' points does not exceed; 0 if there are none. */
export function noiseAtShare(
  surfaces: { sigma: number; members: Int32Array }[],
  share: number,
): number {
  let rest = share * surfaces.reduce((sum, { members }) => sum + members.length, 0);
  const ascending = surfaces.toSorted((a, b) => a.sigma - b.sigma);
  return ascending.find(({ members }) => (rest -= members.length) <= 0)?.sigma ?? 0;
}

/** Where a point becomes likelier to be clutter than the surface's, given their `contrast`. */
export function thresholdOf(sigma: number, contrast: number): number {
  const even = Math.sqrt(2 * Math.log(Math.max(1, (2 * BAND * contrast) / ROOT_TWO_PI)));
  return sigma * Math.min(WIDEST_BAND, Math.max(BAND, even));
}

/** The least noise level that these coordinates can show, given how they were rounded. */
export function noiseFloor(points: Float64Array, float32: boolean = false): number {
  const some = thinRows(points, FLOOR_POINTS);
  const middle = [0, 1, 2].map((k) =>
    quantile(
      tabulate(some.length / 3, (row) => some[3 * row + k]),
      0.5,
    ),
  ) as Vec3;
  // Medians, so that a few wild points do not set the size.
  const distances = tabulate(some.length / 3, (row) => norm(subtract(pointAt(some, row), middle)));
  const { min, max } = boundsOf(some);
  const size = 4 * quantile(distances, 0.5) || norm(subtract(max, min));
  const magnitude = Math.max(...middle.map(Math.abs)) + size;
  const rounding = magnitude * (float32 ? 2 ** -25 : Number.EPSILON);
  const step = latticeStep(some, 4 * magnitude * Number.EPSILON);
  // Rounding to a lattice cuts a tilted plane into exact terraces, which are not its shape.
  const terraces = step < COARSEST_ROUNDING * size ? TERRACE_NOISE * step : 0;
  return Math.max(RESOLUTION * size, rounding, terraces, Number.MIN_VALUE);
}

/** The step that the coordinates were rounded to, or 0. Float32 can leave each axis its own. */
function latticeStep(points: Float64Array, rounding: number): number {
  const count = points.length / 3;
  const axes = [0, 1, 2]
    .map((k) => ({
      k,
      step: stepOf(
        tabulate(count, (row) => points[3 * row + k]),
        rounding,
      ),
    }))
    .sort((a, b) => b.step - a.step);
  // A height map has coarse steps too, but only one point in each cell.
  const [first, second] = axes.map(({ k }) => k);
  const cellOf = (row: number): number =>
    points[3 * row + first] + Math.PI * points[3 * row + second];
  const repeats = axes[2].step > 0 && new Set(tabulate(count, cellOf)).size < count / 2;
  return axes[repeats ? 0 : 2].step;
}

/** The step of which nearly all differences between the values are multiples, or 0. */
function stepOf(values: Float64Array, rounding: number): number {
  values.sort();
  const gaps = values.subarray(1).map((value, i) => value - values[i]);
  const apart = gaps.filter((gap) => gap > rounding);
  const [step] = rangeOf(apart);
  const whole = apart.filter((gap) => Math.abs(gap / step - Math.round(gap / step)) < OFF_STEP);
  return apart.length >= LEAST_GAPS && whole.length >= WHOLE_SHARE * apart.length ? step : 0;
}
