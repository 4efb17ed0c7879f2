/** The principal axes of some listed points, and the paraboloid over their plane. */
import { pointAt } from './tree';

/** Scratch: a matrix of 7 by 8 numbers. */
const MATRIX: usize = 1536;
/** Jacobi's method settles a 3 by 3 matrix in this many sweeps. */
const SWEEPS = 4;
/** A term with less than this left of its square is a sum of the terms before it. */
const DEPENDENT = 1e-9;

// @inline
function entry(i: i32, j: i32): usize {
  return MATRIX + <usize>(64 * i + 8 * j);
}

// @inline
function listed(list: usize, i: i32): usize {
  return pointAt(load<i32>(list + ((<usize>i) << 2)));
}

// @inline
function along(axis: usize, x: f64, y: f64, z: f64): f64 {
  return load<f64>(axis) * x + load<f64>(axis, 8) * y + load<f64>(axis, 16) * z;
}

/**
 * Writes 22 numbers: the centroid; the axes x, y, z by falling variance; the standard deviations
 * along them; the weights of 1, x, y, x², xy, y² that come nearest to z; and the rms of what is left.
 */
export function patch(list: usize, count: i32, out: usize): void {
  const first = listed(list, 0);
  const anchor = v128.load(first);
  let sum = f64x2.splat(0);
  let squares = sum;
  let timesZ = sum;
  let sumZ: f64 = 0;
  let xy: f64 = 0;
  let zz: f64 = 0;
  for (let i = 0; i < count; i++) {
    const at = listed(list, i);
    const pair = f64x2.sub(v128.load(at), anchor);
    const z = load<f64>(at, 16) - load<f64>(first, 16);
    sum = f64x2.add(sum, pair);
    squares = f64x2.add(squares, f64x2.mul(pair, pair));
    timesZ = f64x2.add(timesZ, f64x2.mul(pair, f64x2.splat(z)));
    xy += f64x2.extract_lane(pair, 0) * f64x2.extract_lane(pair, 1);
    sumZ += z;
    zz += z * z;
  }
  const share = 1 / <f64>count;
  const x = f64x2.extract_lane(sum, 0) * share;
  const y = f64x2.extract_lane(sum, 1) * share;
  const z = sumZ * share;
  store<f64>(out, load<f64>(first) + x);
  store<f64>(out, load<f64>(first, 8) + y, 8);
  store<f64>(out, load<f64>(first, 16) + z, 16);
  setPair(0, 0, f64x2.extract_lane(squares, 0) * share - x * x);
  setPair(1, 1, f64x2.extract_lane(squares, 1) * share - y * y);
  setPair(2, 2, zz * share - z * z);
  setPair(0, 1, xy * share - x * y);
  setPair(0, 2, f64x2.extract_lane(timesZ, 0) * share - x * z);
  setPair(1, 2, f64x2.extract_lane(timesZ, 1) * share - y * z);
  principalAxes(out + 24, out + 96);
  paraboloid(list, count, out);
}

// @inline
function setPair(i: i32, j: i32, value: f64): void {
  store<f64>(entry(i, j), value);
  store<f64>(entry(j, i), value);
}

/** By cyclic Jacobi rotations. Rows 3 to 5 of the matrix gather the eigenvectors. */
function principalAxes(axes: usize, sigmas: usize): void {
  memory.fill(entry(3, 0), 0, 192);
  for (let k = 0; k < 3; k++) store<f64>(entry(3 + k, k), 1);
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    rotate(0, 1, 2);
    rotate(0, 2, 1);
    rotate(1, 2, 0);
  }
  for (let rank: usize = 0; rank < 3; rank++) {
    let k = load<f64>(entry(1, 1)) > load<f64>(entry(0, 0)) ? 1 : 0;
    if (load<f64>(entry(2, 2)) > load<f64>(entry(k, k))) k = 2;
    store<f64>(sigmas + 8 * rank, sqrt(max(0, load<f64>(entry(k, k)))));
    v128.store(axes + 24 * rank, v128.load(entry(3 + k, 0)));
    store<f64>(axes + 24 * rank, load<f64>(entry(3 + k, 2)), 16);
    store<f64>(entry(k, k), -Infinity);
  }
}

// @inline
function rotate(p: i32, q: i32, r: i32): void {
  const coupling = load<f64>(entry(p, q));
  const pp = load<f64>(entry(p, p));
  const qq = load<f64>(entry(q, q));
  if (abs(coupling) <= f64.EPSILON * (pp + qq)) return;
  const cotangent = (qq - pp) / (2 * coupling);
  const t = copysign(1 / (abs(cotangent) + sqrt(cotangent * cotangent + 1)), cotangent);
  const cos = 1 / sqrt(t * t + 1);
  const sin = t * cos;
  store<f64>(entry(p, p), pp - t * coupling);
  store<f64>(entry(q, q), qq + t * coupling);
  setPair(p, q, 0);
  const rp = load<f64>(entry(r, p));
  const rq = load<f64>(entry(r, q));
  setPair(r, p, cos * rp - sin * rq);
  setPair(r, q, sin * rp + cos * rq);
  for (let k = 0; k < 3; k++) {
    const a = load<f64>(entry(3 + p, k));
    const b = load<f64>(entry(3 + q, k));
    store<f64>(entry(3 + p, k), cos * a - sin * b);
    store<f64>(entry(3 + q, k), sin * a + cos * b);
  }
}

/** Adds `factor` times the terms to a row of the normal equations. */
// @inline
function addRow(row: i32, factor: f64, a: v128, b: v128, c: v128, d: v128): void {
  const at = entry(row, 0);
  const times = f64x2.splat(factor);
  if (row < 2) v128.store(at, f64x2.add(v128.load(at), f64x2.mul(times, a)));
  if (row < 4) v128.store(at, f64x2.add(v128.load(at, 16), f64x2.mul(times, b)), 16);
  if (row < 6) v128.store(at, f64x2.add(v128.load(at, 32), f64x2.mul(times, c)), 32);
  v128.store(at, f64x2.add(v128.load(at, 48), f64x2.mul(times, d)), 48);
}

function paraboloid(list: usize, count: i32, out: usize): void {
  const unit = 1 / load<f64>(out, 96);
  memory.fill(MATRIX, 0, 448);
  for (let i = 0; i < count; i++) {
    const at = listed(list, i);
    const px = (load<f64>(at) - load<f64>(out)) * unit;
    const py = (load<f64>(at, 8) - load<f64>(out, 8)) * unit;
    const pz = (load<f64>(at, 16) - load<f64>(out, 16)) * unit;
    const x = along(out + 24, px, py, pz);
    const y = along(out + 48, px, py, pz);
    const z = along(out + 72, px, py, pz);
    const a = f64x2(1, x);
    const b = f64x2(y, x * x);
    const c = f64x2(x * y, y * y);
    const d = f64x2(z, 0);
    addRow(0, 1, a, b, c, d);
    addRow(1, x, a, b, c, d);
    addRow(2, y, a, b, c, d);
    addRow(3, x * x, a, b, c, d);
    addRow(4, x * y, a, b, c, d);
    addRow(5, y * y, a, b, c, d);
    addRow(6, z, a, b, c, d);
  }
  // Elimination on the upper triangle leaves the residual's sum of squares in the last corner.
  const least = DEPENDENT * <f64>count;
  for (let k = 0; k < 6; k++) {
    const pivot = load<f64>(entry(k, k));
    if (!(pivot > least)) continue;
    for (let i = k + 1; i < 7; i++) {
      const factor = load<f64>(entry(k, i)) / pivot;
      for (let j = i; j < 7; j++) {
        store<f64>(entry(i, j), load<f64>(entry(i, j)) - factor * load<f64>(entry(k, j)));
      }
    }
  }
  for (let k = 5; k >= 0; k--) {
    let weight = load<f64>(entry(k, 6));
    for (let j = k + 1; j < 6; j++) weight -= load<f64>(entry(k, j)) * load<f64>(entry(j, 7));
    weight = load<f64>(entry(k, k)) > least ? weight / load<f64>(entry(k, k)) : 0;
    store<f64>(entry(k, 7), weight);
    store<f64>(out + 8 * <usize>k, k > 2 ? weight * unit : k > 0 ? weight : weight / unit, 120);
  }
  store<f64>(out, sqrt(max(0, load<f64>(entry(6, 6))) / <f64>count) / unit, 168);
}

/** Given a box's centre and axes, writes after them the least and the greatest coordinates in it. */
export function extent(list: usize, count: i32, box: usize): void {
  let low = f64x2.splat(Infinity);
  let high = f64x2.splat(-Infinity);
  let lowZ = low;
  let highZ = high;
  for (let i = 0; i < count; i++) {
    const at = listed(list, i);
    const x = load<f64>(at) - load<f64>(box);
    const y = load<f64>(at, 8) - load<f64>(box, 8);
    const z = load<f64>(at, 16) - load<f64>(box, 16);
    const pair = f64x2(along(box + 24, x, y, z), along(box + 48, x, y, z));
    const height = f64x2.splat(along(box + 72, x, y, z));
    low = f64x2.pmin(low, pair);
    high = f64x2.pmax(high, pair);
    lowZ = f64x2.pmin(lowZ, height);
    highZ = f64x2.pmax(highZ, height);
  }
  v128.store(box, low, 96);
  store<f64>(box, f64x2.extract_lane(lowZ, 0), 112);
  v128.store(box, high, 120);
  store<f64>(box, f64x2.extract_lane(highZ, 0), 136);
}
