/** How large deviations are by chance alone. */
import { median } from '../math/statistics.js';

/** The median absolute value of normal noise, in standard deviations. */
const MEDIAN_SIGMAS = 0.6745;

/** Deviations under this share of the largest coordinate are rounding, and no point's fault. */
const ROUNDING = 64 * Number.EPSILON;

/** The standard deviation about zero, in a way that a minority of strays does not sway. */
export function sigmaByMedian(deviations: Float64Array): number {
  return median(deviations.map(Math.abs)) / MEDIAN_SIGMAS;
}

/** The largest deviation that rounding gives points with coordinates like these. */
export function roundingOf(rows: Float64Array): number {
  let largest = 0;
  for (const value of rows)
    if (Number.isFinite(value)) largest = Math.max(largest, Math.abs(value));
  return ROUNDING * largest;
}
