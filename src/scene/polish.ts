/** From a start to the shape that its own inliers fit, with their noise and reach. */
import type { Shape } from '../base/result.js';
import { pickRows, rowsWhere, thinRows } from '../cloud/rows.js';
import { leastSquaresShape } from '../fit/least-squares/in-memory.js';
import {
  BAND,
  contrastOf,
  estimateNoise,
  MOST_NOISE_GROWTH,
  thresholdOf,
  type Contrast,
} from '../robust/noise.js';
import { deviationsFrom } from '../shapes/models.js';
import type { Start } from './consensus.js';
import { heldBy, type Limits } from './limits.js';
import { footprintOf, type Footprint } from './span.js';

const MAX_ROUNDS = 12;
/** It has settled when a round changes the inlier count and the noise by less than this share. */
const SETTLED = 0.01;
/** The rounds fit this many of the inliers at most. */
const FIT_POINTS = 4000;
/** In standard deviations: far enough that the noise can be found several times larger. */
const NEAR = 30;

export interface Polished extends Start, Contrast {
  threshold: number;
  footprint: Footprint;
  inliers: Float64Array;
}

export function polish(
  points: Float64Array,
  start: Start,
  limits: Limits,
  floor: number,
): Polished | null {
  let shape: Shape = start.shape;
  let { sigma } = start;
  let isInside = (row: number): boolean => row >= 0;
  for (let round = 0, before = 0; ; round++) {
    const deviations = deviationsFrom(shape, points);
    // The noise is judged where the shape is, and that in turn by the noise.
    const local = deviations.filter(
      (value, row) => Math.abs(value) < NEAR * sigma && isInside(row),
    );
    const noise = estimateNoise(local, sigma, floor);
    if (start.grown) noise.sigma = Math.min(noise.sigma, MOST_NOISE_GROWTH * start.sigma);
    const natural = thresholdOf(noise, local);
    const footprint = footprintOf(shape, points, deviations, BAND * noise.sigma);
    isInside = footprint(points);
    const threshold = limits.threshold ?? natural;
    const rows = rowsWhere(
      deviations.length,
      (row) => Math.abs(deviations[row]) <= threshold && isInside(row),
    );
    const inliers = pickRows(points, rows);

    const change = Math.abs(before / rows.length - 1) + Math.abs(noise.sigma / sigma - 1);
    [sigma, before] = [noise.sigma, rows.length];
    if (change < SETTLED || round === MAX_ROUNDS) {
      return { shape, sigma, threshold, footprint, inliers, ...contrastOf(local, sigma) };
    }
    const fitted = leastSquaresShape(thinRows(inliers, FIT_POINTS), shape.type, {
      ...heldBy(limits),
      start: shape,
    });
    if (!fitted) return null;
    shape = fitted.shape;
  }
}
