/** A profile is a ring's deviations by angle. Its harmonics are found at any spacing of angles. */
import { inner } from '../math/matrix.js';
import { TURN } from '../math/vector.js';
import {
  gridSize,
  scaleSeries,
  seriesOnGrid,
  sumsOver,
  sumsOverGrid,
  zeroSeries,
  type Series,
} from './fourier.js';

export interface Profile {
  /** In radians, from −π to π, in the order of the points. */
  angles: Float64Array;
  values: Float64Array;
  /** The share of the turn that each point stands for; they sum to 1. */
  weights: Float64Array;
  /** The widest angle with no point in it. */
  widestGap: number;
  /** How many different angles were sampled. */
  distinct: number;
}

/** Angles within this share of the mean spacing are one angle, measured again. */
const SAME_ANGLE = 0.01;

/** A gap must fall short of half a wave by this share; at half a wave the sine is invisible. */
const NYQUIST_MARGIN = 0.01;

/** The harmonics are settled when the residual has shrunk by this; the transforms err as much. */
const SETTLED = 1e-11;

/** The equations are well conditioned, and take some tens of steps at worst. */
const MAX_STEPS = 200;

export function makeProfile(angles: Float64Array, values: Float64Array): Profile {
  const count = angles.length;
  const order = sortByAngle(angles);
  const gapAfter = (i: number): number =>
    i + 1 < count
      ? angles[order[i + 1]] - angles[order[i]]
      : angles[order[0]] + TURN - angles[order[i]];

  // Start after the widest gap, so that no run of repeated angles is cut in two.
  let widest = 0;
  for (let i = 1; i < count; i++) if (gapAfter(i) > gapAfter(widest)) widest = i;
  const widestGap = gapAfter(widest);

  // Each run of repeats shares the arc that reaches halfway to its neighbours.
  const weights = new Float64Array(count);
  let distinct = 0;
  for (let i = 1, first = 1, arc = widestGap / 2; i <= count; i++) {
    const gap = gapAfter((widest + i) % count);
    if (gap < (SAME_ANGLE * TURN) / count) {
      arc += gap;
      continue;
    }
    const share = (arc + gap / 2) / TURN / (i + 1 - first);
    for (; first <= i; first++) weights[order[(widest + first) % count]] = share;
    arc = gap / 2;
    distinct++;
  }
  return { angles, values, weights, widestGap, distinct };
}

/** The points' indices by rising angle. A native sort of packed keys is many times a comparator's speed. */
function sortByAngle(angles: Float64Array): Int32Array {
  const slots = 2 ** Math.ceil(Math.log2(angles.length + 1));
  const stepsPerRadian = Number.MAX_SAFE_INTEGER / slots / (2 * TURN);
  const keys = angles.map((angle, i) => Math.round((angle + Math.PI) * stepsPerRadian) * slots + i);
  const order = new Int32Array(keys.length);
  keys.sort().forEach((key, i) => (order[i] = key - Math.floor(key / slots) * slots));
  return order;
}

/** The highest harmonic that the profile determines: no gap reaches half of its wave. */
export function resolvedOrder({ widestGap }: Profile): number {
  return Math.floor(((1 - NYQUIST_MARGIN) * Math.PI) / widestGap);
}

/**
 * The series up to `order` that is nearest the profile in weighted least squares. At even angles
 * it is the discrete Fourier transform; at uneven ones it is still exact for a profile with no
 * higher harmonic. `order` must not exceed `resolvedOrder`, which keeps the problem well posed.
 */
export function fitSeries({ angles, values, weights }: Profile, order: number): Series {
  // Products of two terms hold harmonics up to twice the order. Weights on a regular grid that
  // agree with the true ones that far give the same normal equations, at the cost of two FFTs.
  const size = gridSize(order);
  const moments = sumsOver(angles, weights, 2 * order);
  const density = seriesOnGrid(
    scaleSeries(moments, (k) => (k === 0 ? 1 : 2) / size),
    size,
  );
  const normalProduct = (series: Series): Series =>
    sumsOverGrid(
      seriesOnGrid(series, size).map((value, i) => value * density[i]),
      order,
    );
  const weighted = values.map((value, i) => value * weights[i]);
  return conjugateGradients(normalProduct, sumsOver(angles, weighted, order));
}

function conjugateGradients(apply: (series: Series) => Series, right: Series): Series {
  const dot = (a: Series, b: Series): number => inner(a.cos, b.cos) + inner(a.sin, b.sin);
  const addScaled = (a: Series, b: Series, factor: number): Series => ({
    cos: a.cos.map((value, k) => value + factor * b.cos[k]),
    sin: a.sin.map((value, k) => value + factor * b.sin[k]),
  });
  let solution = zeroSeries(right.cos.length - 1);
  let [residual, direction, size] = [right, right, dot(right, right)];
  const goal = size * SETTLED ** 2;
  for (let step = 0; step < MAX_STEPS && size > goal; step++) {
    const image = apply(direction);
    const length = size / dot(direction, image);
    solution = addScaled(solution, direction, length);
    residual = addScaled(residual, image, -length);
    const smaller = dot(residual, residual);
    direction = addScaled(residual, direction, smaller / size);
    size = smaller;
  }
  return solution;
}
