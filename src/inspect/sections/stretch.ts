/** The robust fit of one short stretch of a stem or pipe, from a start near it. */
import type { Cone, Cylinder } from '../../base/result.js';
import { pickRows, rowsWhere } from '../../cloud/rows.js';
import { leastSquaresShape } from '../../fit/least-squares/in-memory.js';
import { addScaled, dot, subtract, type Vec3 } from '../../math/vector.js';
import { estimateNoise } from '../../robust/noise.js';
import { deviationsFrom, surfaceOf } from '../../shapes/models.js';

export type Tube = Cylinder | Cone;

/** A stretch is fitted to no more points than this, and not believed on fewer than the least. */
export const MAX_FIT_POINTS = 1000;
export const MIN_FIT_POINTS = 15;

/** The band about the surface narrows through these multiples of the threshold. */
const BANDS = [2.5, 1.5, 1, 1];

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

  for (const band of BANDS) {
    const inliers = within(band * threshold);
    if (inliers.length < MIN_FIT_POINTS) return null;
    const options = { start: shape, axis, maxSteps: STEPS };
    const fitted = leastSquaresShape(pickRows(points, inliers), shape.type, options);
    if (!fitted) return null;
    shape = fitted.shape as Shape;
    deviationsFrom(shape, points, deviations);
    noise = estimateNoise(deviations, noise || usual / THRESHOLD_SIGMAS, least / 10).sigma;
    threshold = Math.min(most, BANDS[1] * usual, Math.max(least, THRESHOLD_SIGMAS * noise));
  }

  const inliers = within(threshold);
  if (inliers.length < MIN_FIT_POINTS) return null;
  const beside = within(2 * threshold).length - inliers.length;
  return { shape, threshold, noise, inliers, standsOut: inliers.length >= MIN_CONTRAST * beside };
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
