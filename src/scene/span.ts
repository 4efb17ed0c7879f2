/** How far a shape's points reach along its axis and round it. */
import type { Shape } from '../base/result.js';
import { rowsWhere, thinRows } from '../cloud/rows.js';
import { momentsOf } from '../fit/problem.js';
import { centroidOf } from '../math/moments.js';
import { rangeOver, tabulate } from '../math/statistics.js';
import { DEGREES_PER_RADIAN, normalize, subtract, TURN, type Vec3 } from '../math/vector.js';
import { denseEnds } from '../robust/ends.js';
import { Gauge } from './geometry.js';

/**
 * A point beside the surface counts this much against one on it, the layers being equally thick.
 * A stretch is then kept where the surface is at least twice as dense as the clutter.
 */
const STRAY_WEIGHT = 2;
/** The layer beside the surface starts this many thresholds out, clear of the noise's tail. */
export const BESIDE = 1.5;
/** A gap in angle under this many times the one that random sampling leaves is no gap. */
const CHANCE_GAP = 2;
/** Nor does a wider gap than this ever count as covered. */
const WIDEST_COVERED = TURN / 8;

/** The interval that holds the surface's points. */
type Interval = [number, number];

/** The stretch in which the values `on` the surface most outweigh those `beside` it. */
function denseInterval(on: Float64Array, beside: Float64Array): Interval {
  on.sort();
  beside.sort();
  let best = { sum: 0, first: 0, last: on.length - 1 };
  for (let i = 0, j = 0, sum = 0, first = 0; i < on.length; i++) {
    for (; j < beside.length && beside[j] < on[i]; j++) sum -= STRAY_WEIGHT;
    if (sum <= 0) [sum, first] = [0, i];
    if (++sum > best.sum) best = { sum, first, last: i };
  }
  return denseEnds(on.subarray(best.first, best.last + 1));
}

/** The middle of the emptiest eighth of a turn, where an arc is best cut open. */
function seamOf(on: Float64Array, beside: Float64Array): number {
  const bins = 64;
  const weights = new Float64Array(bins);
  const binOf = (angle: number): number => Math.floor((angle / TURN + 1) * bins) % bins;
  for (const angle of on) weights[binOf(angle)]++;
  for (const angle of beside) weights[binOf(angle)] -= STRAY_WEIGHT;
  const sums = weights.map((_, i) => {
    let sum = 0;
    for (let k = -4; k < 4; k++) sum += weights[(i + k + bins) % bins];
    return sum;
  });
  return (sums.indexOf(Math.min(...sums)) / bins) * TURN;
}

/** Gives, for some rows, the test of whether one lies in the part of a shape that is there. */
export type Footprint = (points: Float64Array) => (row: number) => boolean;

/**
 * Clutter meets an endless cylinder far beyond the pipe, and on its unseen side. There the points
 * beside the surface are as many as those on it, which shows where the pipe ends.
 */
export function footprintOf(
  shape: Shape,
  points: Float64Array,
  deviations: Float64Array,
  threshold: number,
): Footprint {
  if (shape.type === 'plane') return () => () => true;
  const size = (row: number): number => Math.abs(deviations[row]) / threshold;
  // About a line the layers are tubes, whose volume goes with the square of the radius.
  const outer = shape.type === 'line' ? Math.hypot(BESIDE, 1) : BESIDE + 1;
  let on = rowsWhere(deviations.length, (row) => size(row) <= 1);
  let beside = rowsWhere(deviations.length, (row) => size(row) > BESIDE && size(row) <= outer);
  // Clutter too sparse to show beside the surface can still meet it far beyond its ends.
  const isClean = beside.length === 0 && !deviations.some((_, row) => size(row) > outer);
  if (on.length === 0 || isClean) return () => () => true;

  const pole = shape.type === 'sphere' ? poleOf(shape.center, points, on) : undefined;
  const gauge = new Gauge(shape, points, pole);
  const stations = (rows: Int32Array): Float64Array =>
    tabulate(rows.length, (i) => gauge.station(rows[i]));
  let [low, high] = [-Infinity, Infinity];
  if (shape.type !== 'circle') [low, high] = denseInterval(stations(on), stations(beside));
  const isAlong = (at: Gauge, row: number): boolean =>
    at.station(row) >= low && at.station(row) <= high;
  [on, beside] = [on, beside].map((rows) => rows.filter((row) => isAlong(gauge, row)));

  let [seam, from, to] = [0, -Infinity, Infinity];
  const unrolled = (angle: number): number => (angle - seam + 2 * TURN) % TURN;
  if (shape.type !== 'line' && shape.type !== 'sphere') {
    const angles = [on, beside].map((rows) => tabulate(rows.length, (i) => gauge.angle(rows[i])));
    seam = seamOf(angles[0], angles[1]);
    [from, to] = denseInterval(angles[0].map(unrolled), angles[1].map(unrolled));
  }
  const whole = to - from >= TURN;
  const middle = seam + (from + to) / 2;
  const [cos, sin, least] = [Math.cos(middle), Math.sin(middle), Math.cos((to - from) / 2)];
  return (rows) => {
    const at = new Gauge(shape, rows, pole);
    return (row) => isAlong(at, row) && (whole || at.cosineTo(row, cos, sin) >= least);
  };
}

/** From a sphere's centre towards the middle of its points. */
function poleOf(center: Vec3, points: Float64Array, rows: ArrayLike<number>): Vec3 {
  const sum: Vec3 = [0, 0, 0];
  for (let i = 0; i < rows.length; i++) {
    for (let k = 0; k < 3; k++) sum[k] += points[3 * rows[i] + k] - center[k];
  }
  return sum.some((value) => value !== 0) ? normalize(sum) : [0, 0, 1];
}

/**
 * The angle round the axis that the points cover, gaps left out; for a sphere, the opening angle of
 * the cap that holds them. Null for planes and lines.
 */
export function coverageOf(shape: Shape, all: Float64Array): number | null {
  if (shape.type === 'plane' || shape.type === 'line') return null;
  const points = thinRows(all, 20_000);
  const count = points.length / 3;
  if (shape.type === 'sphere') {
    const pole = normalize(subtract(centroidOf(momentsOf(points)), shape.center));
    if (!pole.every(Number.isFinite)) return 360;
    const gauge = new Gauge(shape, points, pole);
    const [lowest] = rangeOver(count, (row) => gauge.station(row) / shape.radius);
    return 2 * Math.acos(Math.max(-1, Math.min(1, lowest))) * DEGREES_PER_RADIAN;
  }
  const gauge = new Gauge(shape, points);
  const angles = tabulate(count, (row) => gauge.angle(row)).sort();
  const gaps = angles.map((angle, i) =>
    i ? angle - angles[i - 1] : angle + TURN - angles[count - 1],
  );
  const widest = rangeOver(count, (i) => gaps[i])[1];
  const chance = (CHANCE_GAP * (TURN - widest) * Math.log(count + 1)) / count;
  // Points on a few generators leave gaps that are all alike, and cover the turn all the same.
  const regular = 1.5 * (gaps.slice().sort()[count - 4] ?? 0);
  const limit = Math.min(WIDEST_COVERED, Math.max(chance, regular));
  return (
    gaps.reduce((covered, gap) => covered - (gap > limit ? gap : 0), TURN) * DEGREES_PER_RADIAN
  );
}
