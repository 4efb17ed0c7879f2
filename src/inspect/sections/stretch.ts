/** The robust fit of one short stretch of a stem or pipe, from a start near it. */
import type { Cone, Cylinder } from '../../base/result.js';
import { pickRows, rowsWhere } from '../../cloud/rows.js';
import { leastSquaresShape } from '../../fit/least-squares/in-memory.js';
import { addScaled, dot, subtract, type Vec3 } from '../../math/vector.js';
import { sigmaByMedian } from '../../robust/mad.js';
import { deviationsFrom, surfaceOf } from '../../shapes/models.js';

export type Tube = Cylinder | Cone;

/** A stretch is fitted to no more points than this, and not believed on fewer than the least. */
export const MAX_FIT_POINTS = 500;
export const MIN_FIT_POINTS = 15;

/** The band about the surface narrows through these multiples of the threshold. */
const BANDS = [2.5, 1.5, 1, 1];

/** A start is close if it holds this many times the points of an equal band beside it. */
const CLOSE_CONTRAST = 2;

/** Clutter puts this share more on one side, beyond chance. Narrow bands then keep to the wall. */
const CLUTTERED = 0.05;
const CLUTTER_BANDS = [0.6, 0.6, 0.6];

/** The most that one fit may widen the threshold. */
const WIDENING = 1.5;

/** Steps of least squares in each band. The next band goes on from there. */
const STEPS = 3;

/** A stretch's threshold is this many standard deviations of its own noise. */
export const THRESHOLD_SIGMAS = 3;

/** A surface holds this many times the points of an equal band beside it; foliage holds as many. */
const MIN_CONTRAST = 3;

export interface Settling {
  /** The threshold to start from, and the least and most that it may become. */
  threshold: number;
  range: readonly number[];
  /** Holds the axis. */
  axis?: Vec3;
}

export interface Settled<Shape = Tube> {
  shape: Shape;
  threshold: number;
  noise: number;
  inliers: Int32Array;
  /** Whether the points lie far more densely on it than beside it. */
  standsOut: boolean;
}

/** The surface that `start` settles on; null if too few points lie near it. */
export function settle<Shape extends Tube>(
  points: Float64Array,
  start: Shape,
  { threshold: usual, range: [least, most], axis }: Settling,
): Settled<Shape> | null {
  let shape: Shape = start;
  let [threshold, noise] = [usual, 0];
  const deviations = deviationsFrom(shape, points);
  const within = (limit: number): Int32Array =>
    rowsWhere(deviations.length, (i) => Math.abs(deviations[i]) <= limit);

  const refit = (band: number): boolean => {
    const inliers = within(band * threshold);
    if (inliers.length < MIN_FIT_POINTS) return false;
    const options = { start: shape, axis, maxSteps: STEPS };
    const fitted = leastSquaresShape(pickRows(points, inliers), shape.type, options);
    if (!fitted) return false;
    shape = fitted.shape as Shape;
    deviationsFrom(shape, points, deviations);
    noise = quieterSide(deviations, Math.max(band, WIDENING) * threshold);
    threshold = Math.min(most, WIDENING * usual, Math.max(least, THRESHOLD_SIGMAS * noise));
    return true;
  };

  // A wide band finds a wall from afar, but would draw a start that is on it into the clutter.
  const first = countsAbout(deviations, threshold);
  const isClose = first.on >= CLOSE_CONTRAST * (first.inside + first.outside);
  if (!(isClose ? [1, 1] : BANDS).every(refit)) return null;
  let counts = countsAbout(deviations, threshold);
  if (Math.abs(counts.outside - counts.inside) > CLUTTERED * counts.on + Math.sqrt(counts.on) / 2) {
    if (!CLUTTER_BANDS.every(refit)) return null;
    counts = countsAbout(deviations, threshold);
  }
  if (counts.on < MIN_FIT_POINTS) return null;
  const standsOut = counts.on >= MIN_CONTRAST * (counts.inside + counts.outside);
  return { shape, threshold, noise, inliers: within(threshold), standsOut };
}

/** The points within the threshold, and those up to as far again on each side. */
function countsAbout(
  deviations: Float64Array,
  threshold: number,
): { on: number; inside: number; outside: number } {
  let [on, inside, outside] = [0, 0, 0];
  for (let i = 0; i < deviations.length; i++) {
    const size = Math.abs(deviations[i]);
    if (size <= threshold) on++;
    else if (size <= 2 * threshold && deviations[i] < 0) inside++;
    else if (size <= 2 * threshold) outside++;
  }
  return { on, inside, outside };
}

/** The noise within `limit`, from the side that has less. Clutter lies on one side of a wall. */
function quieterSide(deviations: Float64Array, limit: number): number {
  const sizes = new Float64Array(deviations.length);
  let [inner, outer] = [0, sizes.length];
  for (let i = 0; i < sizes.length; i++) {
    const deviation = deviations[i];
    if (Math.abs(deviation) <= limit) sizes[deviation < 0 ? inner++ : --outer] = deviation;
  }
  const sides = [sizes.subarray(0, inner), sizes.subarray(outer)];
  return Math.min(...sides.filter(({ length }) => length > 0).map(sigmaByMedian), limit);
}

/** The same surface, with its point moved `distance` in a direction along its axis. */
export function advance<Shape extends Tube>(
  shape: Shape,
  direction: Vec3,
  distance: number,
): Shape {
  const height = distance * Math.sign(dot(direction, shape.axis));
  const point = addScaled(shape.point, shape.axis, height);
  return { ...shape, point, radius: shape.radius + Math.tan(surfaceOf(shape).angle) * height };
}

/** The same surface, with its point level with `place`. */
export function levelWith<Shape extends Tube>(shape: Shape, place: Vec3): Shape {
  return advance(shape, shape.axis, dot(subtract(place, shape.point), shape.axis));
}
