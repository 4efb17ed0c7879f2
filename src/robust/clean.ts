/** Whether some points are one shape and its noise, with no clutter to leave out. */
import { thinRows } from '../cloud/rows.js';
import { leastSquaresShape } from '../fit/least-squares/in-memory.js';
import { momentsOf } from '../fit/problem.js';
import { deviationsOf, measure } from '../kernels/surface.js';

import { centroidOf } from '../math/moments.js';
import { mean, quantile } from '../math/statistics.js';

import { isRound, type ShapeModel } from '../shapes/model.js';
import { surfaceOf } from '../shapes/models.js';
import type { Guess } from './consensus.js';
import { fillOf } from './evidence.js';
import { heldBy, isAllowed } from './limits.js';
import { correlationOf, noiseOf } from './noise.js';
import type { InlierOptions } from './types.js';

const FIT_POINTS = 2000;
const ORDER_POINTS = 400;
/** In standard deviations: how far the largest of normal deviations may exceed its usual size. */
const TAIL_SLACK = 1.5;
/** Of the points' own depth. Smaller deviations are a part's form error, however they are ordered. */
const FORM_SHARE = 0.15;
/** The scatter of a plane or line over its breadth, and of a round shape over that of a solid. */
const THICKEST = 0.3;
const FULLEST = 0.92;
const FULLEST_WALL = 1.25;
/** The log-likelihood that a curved shape must gain over a plane or line. */
const LEAST_BEND = 6;

/** Three tenths of normal deviations are under 0.39 of their rms, and their kurtosis is 3. */
const LEAST_CORE = 0.25;
const LEAST_KURTOSIS = 2.1;
const WALL_KURTOSIS = 2.6;
const MOST_SKEWNESS = 0.25;

/**
 * The plain fit, with a threshold that holds every point; undefined unless they look clean.
 * Unless it is sharp, it may yet be the blur of a truer surface and its clutter.
 */
export function cleanFit(
  points: Float64Array,
  model: ShapeModel,
  options: InlierOptions,
  floor: number,
): (Guess & { threshold: number; isSharp: boolean }) | undefined {
  const some = thinRows(points, FIT_POINTS);
  const fitted = leastSquaresShape(some, model.type, heldBy(options));
  if (!fitted || !isAllowed(fitted.shape, options)) return undefined;
  const { shape, rms } = fitted;
  const surface = surfaceOf(shape);
  const sigma = noiseOf(some, surface, model, floor);
  const { min, max, count } = measure(points, surface);
  const usual =
    (Math.sqrt(2 * Math.log(count)) + TAIL_SLACK) * sigma * (1 + 1.5 / Math.sqrt(count));
  const threshold = options.threshold ?? usual;
  if (Math.max(-min, max) > threshold) return undefined;

  // A sharp surface amid even clutter has no long tail either, but it has a peak.
  const deviations = deviationsOf(some, surface);
  const sizes = deviations.map(Math.abs);
  const core = LEAST_CORE - 0.5 / Math.sqrt(sizes.length);
  if (rms > floor && quantile(sizes, 0.3) < core * rms) return undefined;

  const moments = momentsOf(some);
  const depth = moments.sigmas[3 - model.span];
  if (isRound(model)) {
    const bend = (some.length / 3) * Math.log(depth / Math.max(rms, floor));
    // A faint bend counts only in noise: two pipes side by side make one too.
    const [skewness, kurtosis] = [3, 4].map((power) =>
      mean(deviations.map((value) => (value / rms) ** power)),
    );
    const isNormal = kurtosis > LEAST_KURTOSIS;
    const isBent =
      options.radius !== undefined || (bend > LEAST_BEND && (depth > 2 * rms || isNormal));
    // The radii in a solid or a blob are skewed, which those of a very noisy wall are not.
    const isWall =
      sizes.length > ORDER_POINTS && Math.abs(skewness) < MOST_SKEWNESS && kurtosis > WALL_KURTOSIS;
    if (
      !isBent ||
      fillOf({ model, surface }, rms, centroidOf(moments)) > (isWall ? FULLEST_WALL : FULLEST)
    )
      return undefined;
  } else if (rms > THICKEST * depth) {
    return undefined;
  }
  const isSharp = rms < FORM_SHARE * depth;
  const isNoise = isSharp || correlationOf(thinRows(some, ORDER_POINTS), surface) === 0;
  return isNoise ? { shape, sigma, threshold, isSharp } : undefined;
}
