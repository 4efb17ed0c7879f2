/**
 * The deviations of a chunk of points, and the passes that reduce them. Each loop is compiled once
 * for each formula, which leaves out the terms that are zero for it.
 *
 * A pass neither stores nor branches for a point. It reduces short runs, notes those that leave the
 * band from `low` to `high`, and goes back to them for the indices of the points that do.
 */
import { laneMax, laneMin, laneSum } from './lanes';
import {
  ANCHOR,
  AXIAL,
  CONICAL,
  CYLINDRICAL,
  field,
  FLAT,
  formulaOf,
  lanes,
  MAJOR_RADIUS,
  padPoints,
  PAIR_BYTES,
  RADIAL,
  RADIUS,
  SPHERICAL,
  TOROIDAL,
  TURNED_CENTER,
  TURNS,
} from './placement';
import { fromCenterLine } from './torus';

/** Points in a run. */
const RUN = 16;
const RUN_BYTES = 24 * RUN;

/** What a loop does. */
const STORE = 0;
const MEASURE = 1;
const SIFT = 2;

/** Room for the deviations of one run. */
const RUN_VALUES = memory.data(8 * RUN, 16);

/** Writes each point's deviation to `values`. */
export function deviations(points: usize, count: i32, placement: usize, values: usize): void {
  padPoints(points, count);
  storeDeviations(points, count, placement, values);
}

/**
 * Writes five numbers to `summary`: the least and greatest deviation, the sum of their squares, and
 * the least and greatest z. A non-finite point spoils the sum. Lists the points outside the band in
 * `indices`, which needs room for twice the count, and returns how many there are.
 */
export function measure(
  points: usize,
  count: i32,
  placement: usize,
  low: f64,
  high: f64,
  indices: usize,
  summary: usize,
): i32 {
  padPoints(points, count);
  const runs = dispatch(
    MEASURE,
    points,
    count,
    placement,
    low,
    high,
    runsBehind(indices, count),
    summary,
  );
  return listOutside(points, count, placement, low, high, indices, runs);
}

/** Only lists the points outside the band. It compares squared radii, so may miss one at a rim. */
export function sift(
  points: usize,
  count: i32,
  placement: usize,
  low: f64,
  high: f64,
  indices: usize,
): i32 {
  padPoints(points, count);
  const squared = comparesSquares(formulaOf(placement));
  const radius = f64x2.extract_lane(field(placement, RADIUS), 0);
  const inner = squared ? (radius + low) * abs(radius + low) : low;
  const outer = squared ? (radius + high) * abs(radius + high) : high;
  const runs = dispatch(
    SIFT,
    points,
    count,
    placement,
    inner,
    outer,
    runsBehind(indices, count),
    0,
  );
  return listOutside(points, count, placement, low, high, indices, runs);
}

// @inline
function comparesSquares(formula: i32): bool {
  return formula === CYLINDRICAL || formula === SPHERICAL;
}

// @inline
function runsBehind(indices: usize, count: i32): usize {
  return indices + 4 * (count + 1);
}

function storeDeviations(points: usize, count: i32, placement: usize, values: usize): void {
  dispatch(STORE, points, count, placement, 0, 0, 0, values);
}

function listOutside(
  points: usize,
  count: i32,
  placement: usize,
  low: f64,
  high: f64,
  indices: usize,
  runs: i32,
): i32 {
  let listed = indices;
  for (let run = 0; run < runs; run++) {
    const start = load<usize>(runsBehind(indices, count) + 4 * run);
    const first = <i32>(start - points) / 24;
    const length = min(RUN, count - first);
    storeDeviations(start, length, placement, RUN_VALUES);
    for (let i = 0; i < length; i++) {
      const value = load<f64>(RUN_VALUES + 8 * i);
      store<i32>(listed, first + i);
      listed += 4 * (i32(value < low) | i32(value > high));
    }
  }
  return <i32>(listed - indices) / 4;
}

// @inline
function dispatch(
  job: i32,
  points: usize,
  count: i32,
  at: usize,
  low: f64,
  high: f64,
  runs: usize,
  out: usize,
): i32 {
  switch (formulaOf(at)) {
    case CYLINDRICAL:
      return loop(job, CYLINDRICAL, points, count, at, low, high, runs, out);
    case CONICAL:
      return loop(job, CONICAL, points, count, at, low, high, runs, out);
    case SPHERICAL:
      return loop(job, SPHERICAL, points, count, at, low, high, runs, out);
    case TOROIDAL:
      return loop(job, TOROIDAL, points, count, at, low, high, runs, out);
    default:
      return loop(job, FLAT, points, count, at, low, high, runs, out);
  }
}

/** Returns how many runs leave the band, whose addresses are then in `runs`. */
// @inline
function loop(
  job: i32,
  formula: i32,
  points: usize,
  count: i32,
  placement: usize,
  low: f64,
  high: f64,
  runs: usize,
  out: usize,
): i32 {
  // Read once: in the loop, the engine would load them all first and run out of registers.
  const ax = field(placement, ANCHOR);
  const ay = field(placement, ANCHOR + 1);
  const az = field(placement, ANCHOR + 2);
  const cosA = field(placement, TURNS);
  const sinA = field(placement, TURNS + 1);
  const cosB = field(placement, TURNS + 2);
  const sinB = field(placement, TURNS + 3);
  const cx = field(placement, TURNED_CENTER);
  const cy = field(placement, TURNED_CENTER + 1);
  const cz = field(placement, TURNED_CENTER + 2);
  const radius = field(placement, RADIUS);
  const radial = field(placement, RADIAL);
  const axial = field(placement, AXIAL);
  const majorRadius = field(placement, MAJOR_RADIUS);
  const squaredOnly = job === SIFT && comparesSquares(formula);

  let least = f64x2.splat(Infinity);
  let greatest = f64x2.splat(-Infinity);
  let bottom = least;
  let top = greatest;
  let squares = f64x2.splat(0);
  let value = squares;
  const end = points + 24 * count;
  let noted = runs;
  for (let pair = points; pair < end;) {
    const runEnd = job === STORE ? end : min(pair + RUN_BYTES, end);
    if (job !== STORE) store<usize>(noted, pair);
    let runLeast = f64x2.splat(Infinity);
    let runGreatest = f64x2.splat(-Infinity);
    do {
      // Two plane rotations take the axis to z, in fewer products than a whole frame needs.
      const px = f64x2.sub(lanes(pair, 0), ax);
      const pz = f64x2.sub(lanes(pair, 2), az);
      const x = f64x2.sub(f64x2.sub(f64x2.mul(px, cosA), f64x2.mul(pz, sinA)), cx);
      const w = f64x2.add(f64x2.mul(px, sinA), f64x2.mul(pz, cosA));
      const py = f64x2.sub(lanes(pair, 1), ay);
      const y = f64x2.sub(f64x2.sub(f64x2.mul(py, cosB), f64x2.mul(w, sinB)), cy);
      const height = f64x2.add(f64x2.mul(py, sinB), f64x2.mul(w, cosB));
      const z = f64x2.sub(height, cz);

      value = f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y));
      if (formula === SPHERICAL) value = f64x2.add(value, f64x2.mul(z, z));
      if (formula === TOROIDAL) value = fromCenterLine(value, z, majorRadius);
      else if (!squaredOnly) value = f64x2.sqrt(value);
      if (!squaredOnly) value = f64x2.sub(value, radius);
      if (formula === CONICAL) value = f64x2.add(f64x2.mul(value, radial), f64x2.mul(z, axial));
      if (formula === FLAT) value = z;

      if (job === STORE) {
        v128.store(out, value);
        out += 16;
      } else {
        runLeast = f64x2.pmin(runLeast, value);
        runGreatest = f64x2.pmax(runGreatest, value);
      }
      if (job === MEASURE) {
        squares = f64x2.add(squares, f64x2.mul(value, value));
        bottom = f64x2.pmin(bottom, height);
        top = f64x2.pmax(top, height);
      }
      pair += PAIR_BYTES;
    } while (pair < runEnd);
    if (job === STORE) return 0;
    const leaves = v128.or(
      f64x2.lt(runLeast, f64x2.splat(low)),
      f64x2.gt(runGreatest, f64x2.splat(high)),
    );
    noted += 4 * i32(v128.any_true(leaves));
    if (job === MEASURE) {
      least = f64x2.pmin(least, runLeast);
      greatest = f64x2.pmax(greatest, runGreatest);
    }
  }
  if (job === MEASURE) {
    // The point that pads an odd count was summed twice.
    const twice = count & 1 ? f64x2.extract_lane(value, 1) : 0;
    store<f64>(out, laneMin(least));
    store<f64>(out, laneMax(greatest), 8);
    store<f64>(out, laneSum(squares) - twice * twice, 16);
    store<f64>(out, laneMin(f64x2.sub(bottom, cz)), 24);
    store<f64>(out, laneMax(f64x2.sub(top, cz)), 32);
  }
  return <i32>(noted - runs) / 4;
}
