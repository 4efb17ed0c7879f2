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
/** The log-likelihood that a curved shape must gain over a plane or line. */
const LEAST_BEND = 6;

/** Three tenths of normal deviations are under 0.39 of their rms, and their kurtosis is 3. */
const LEAST_CORE = 0.25;
const LEAST_KURTOSIS = 2.1;

/** The plain fit, with a threshold that holds every point; undefined unless they are clean. */
export function cleanFit(
  points: Float64Array,
  model: ShapeModel,
  options: InlierOptions,
  floor: number,
): (Guess & { threshold: number }) | undefined {
  const some = thinRows(points, FIT_POINTS);
  const fitted = leastSquaresShape(some, model.type, heldBy(options));
  if (!fitted || !isAllowed(fitted.shape, options)) return undefined;
  const { shape, rms } = fitted;
  const surface = surfaceOf(shape);
  const sigma = noiseOf(some, surface, model, floor);
  const { min, max, count } = measure(points, surface);
  const usual = (Math.sqrt(2 * Math.log(count)) + TAIL_SLACK) * sigma;
  const threshold = options.threshold ?? usual;
  if (Math.max(-min, max) > threshold) return undefined;

  // A sharp surface amid even clutter has no long tail either, but it has a peak.
  const sizes = deviationsOf(some, surface).map(Math.abs);
  const core = LEAST_CORE - 0.5 / Math.sqrt(sizes.length);
  if (rms > floor && quantile(sizes, 0.3) < core * rms) return undefined;

  const moments = momentsOf(some);
  const depth = moments.sigmas[3 - model.span];
  if (isRound(model)) {
    const bend = (some.length / 3) * Math.log(depth / Math.max(rms, floor));
    // A faint bend counts only in noise: two pipes side by side make one too.
    const isNormal = mean(sizes.map((size) => (size / rms) ** 4)) > LEAST_KURTOSIS;
    const isBent =
      options.radius !== undefined || (bend > LEAST_BEND && (depth > 2 * rms || isNormal));
    if (!isBent || fillOf(surface, rms, centroidOf(moments)) > FULLEST) return undefined;
  } else if (rms > THICKEST * depth) {
    return undefined;
  }
  const isNoise =
    rms < FORM_SHARE * depth || correlationOf(thinRows(some, ORDER_POINTS), surface) === 0;
  return isNoise ? { shape, sigma, threshold } : undefined;
}
