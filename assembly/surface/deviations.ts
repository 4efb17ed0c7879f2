import { laneMax, laneMin, laneSum } from './lanes';
import {
  ANCHOR,
  AXIAL,
  CENTER,
  field,
  FRAME,
  lanes,
  MAJOR_RADIUS,
  padPoints,
  PAIR_BYTES,
  RADIAL,
  RADIUS,
  ROUND,
} from './placement';
import { fromCenterLine } from './torus';

/**
 * Writes each point's deviation to `values`, and to `summary` six numbers: their least, greatest,
 * sum and sum of squares, and the least and greatest z. A non-finite point spoils the sums.
 */
export function deviations(
  points: usize,
  count: i32,
  placement: usize,
  values: usize,
  summary: usize,
): void {
  padPoints(points, count);
  if (f64x2.extract_lane(field(placement, MAJOR_RADIUS), 0) !== 0) {
    scan(points, count, placement, values, summary, false, false, true);
  } else if (f64x2.extract_lane(field(placement, ROUND), 0) !== 0) {
    scan(points, count, placement, values, summary, true, false, false);
  } else if (f64x2.extract_lane(field(placement, AXIAL), 0) !== 0) {
    scan(points, count, placement, values, summary, false, true, false);
  } else {
    scan(points, count, placement, values, summary, false, false, false);
  }
  sumUp(values, count, summary);
}

/** Compiled once for each kind, which leaves out the terms that are zero for it. */
// @inline
function scan(
  points: usize,
  count: i32,
  placement: usize,
  values: usize,
  summary: usize,
  round: bool,
  sloped: bool,
  toroidal: bool,
): void {
  const ax = field(placement, ANCHOR);
  const ay = field(placement, ANCHOR + 1);
  const az = field(placement, ANCHOR + 2);
  const xx = field(placement, FRAME);
  const xy = field(placement, FRAME + 1);
  const xz = field(placement, FRAME + 2);
  const yx = field(placement, FRAME + 3);
  const yy = field(placement, FRAME + 4);
  const yz = field(placement, FRAME + 5);
  const zx = field(placement, FRAME + 6);
  const zy = field(placement, FRAME + 7);
  const zz = field(placement, FRAME + 8);
  const cx = field(placement, CENTER);
  const cy = field(placement, CENTER + 1);
  const cz = field(placement, CENTER + 2);
  const radius = field(placement, RADIUS);
  const majorRadius = field(placement, MAJOR_RADIUS);
  const radial = field(placement, RADIAL);
  const axial = field(placement, AXIAL);
  let bottom = f64x2.splat(Infinity);
  let top = f64x2.splat(-Infinity);

  const end = points + 24 * count;
  for (let pair = points, out = values; pair < end; pair += PAIR_BYTES, out += 16) {
    const px = f64x2.sub(lanes(pair, 0), ax);
    const py = f64x2.sub(lanes(pair, 1), ay);
    const pz = f64x2.sub(lanes(pair, 2), az);
    const x = project(px, py, pz, xx, xy, xz, cx);
    const y = project(px, py, pz, yx, yy, yz, cy);
    const z = project(px, py, pz, zx, zy, zz, cz);
    let squared = f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y));
    if (round) squared = f64x2.add(squared, f64x2.mul(z, z));
    const distance = toroidal ? fromCenterLine(squared, z, majorRadius) : f64x2.sqrt(squared);
    let value = f64x2.sub(distance, radius);
    if (sloped) value = f64x2.add(f64x2.mul(value, radial), f64x2.mul(z, axial));
    v128.store(out, value);
    bottom = f64x2.pmin(bottom, z);
    top = f64x2.pmax(top, z);
  }
  store<f64>(summary, laneMin(bottom), 32);
  store<f64>(summary, laneMax(top), 40);
}

// @inline
function project(px: v128, py: v128, pz: v128, a: v128, b: v128, c: v128, center: v128): v128 {
  return f64x2.add(
    f64x2.add(f64x2.mul(px, a), f64x2.mul(py, b)),
    f64x2.sub(f64x2.mul(pz, c), center),
  );
}

function sumUp(values: usize, count: i32, summary: usize): void {
  // Two of each, so that no operation waits for the one before it.
  let least = v128.load64_splat(values);
  let greatest = least;
  let otherLeast = least;
  let otherGreatest = least;
  let sum = f64x2.splat(0);
  let squares = sum;
  let otherSum = sum;
  let otherSquares = sum;
  const end = values + 8 * count;
  let at = values;
  for (; at + 32 <= end; at += 32) {
    const first = v128.load(at);
    const second = v128.load(at, 16);
    least = f64x2.pmin(least, first);
    greatest = f64x2.pmax(greatest, first);
    otherLeast = f64x2.pmin(otherLeast, second);
    otherGreatest = f64x2.pmax(otherGreatest, second);
    sum = f64x2.add(sum, first);
    otherSum = f64x2.add(otherSum, second);
    squares = f64x2.add(squares, f64x2.mul(first, first));
    otherSquares = f64x2.add(otherSquares, f64x2.mul(second, second));
  }
  for (; at < end; at += 8) {
    least = f64x2.pmin(least, v128.load64_splat(at));
    greatest = f64x2.pmax(greatest, v128.load64_splat(at));
    const alone = v128.load64_zero(at);
    sum = f64x2.add(sum, alone);
    squares = f64x2.add(squares, f64x2.mul(alone, alone));
  }
  store<f64>(summary, laneMin(f64x2.pmin(least, otherLeast)));
  store<f64>(summary, laneMax(f64x2.pmax(greatest, otherGreatest)), 8);
  store<f64>(summary, laneSum(f64x2.add(sum, otherSum)), 16);
  store<f64>(summary, laneSum(f64x2.add(squares, otherSquares)), 24);
}
