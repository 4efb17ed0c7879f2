/**
 * Constraint rows, stored as eight columns `stride` bytes apart: a point's value, then its
 * derivatives by the shifts along x, y and z, the tilts towards x and y, the radius, and the
 * half-angle. A point's two LP rows, one for each wall, share these numbers.
 *
 * With n the value's gradient at the point, a shift gives −n, and the tilt towards x, which takes
 * (x, z) to (x − uz, z + ux), gives n_z·x − n_x·z.
 */
import {
  anchored,
  AXIAL,
  field,
  local,
  padPoints,
  PAIR_BYTES,
  RADIAL,
  RADIUS,
  ROUND,
} from './placement';

/** Rows of the true distance, to first order. On the axis, where it has no gradient, n is axial. */
export function distanceRows(
  points: usize,
  count: i32,
  placement: usize,
  columns: usize,
  stride: usize,
): void {
  rows(points, count, placement, columns, stride, false);
}

/**
 * Rows of the zone hyperboloid (Devillers and Preparata 2000, section 3.2), divided by 2R:
 *
 *     τ ≤ (x² + y² − R²)/2R − α·x/R − β·y/R − (u/h)·xz/R − (v/h)·yz/R ≤ η
 *
 * Without the tilts these are the rows of the minimum-area annulus or shell (section 2).
 */
export function hyperboloidRows(
  points: usize,
  count: i32,
  placement: usize,
  columns: usize,
  stride: usize,
): void {
  rows(points, count, placement, columns, stride, true);
}

// @inline
function rows(
  points: usize,
  count: i32,
  placement: usize,
  columns: usize,
  stride: usize,
  hyperboloid: bool,
): void {
  const radius = field(placement, RADIUS);
  const radial = field(placement, RADIAL);
  const axial = field(placement, AXIAL);
  const round = field(placement, ROUND);
  const perRadius = f64x2.div(f64x2.splat(1), radius);
  const inward = f64x2.neg(radial);

  storeLocal(points, count, placement, columns, stride);
  for (let out = columns; out < columns + 8 * count; out += 16) {
    const x = v128.load(out);
    const y = v128.load(out + stride);
    const z = v128.load(out + 2 * stride);
    const across = f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y));
    const squared = f64x2.add(across, f64x2.mul(f64x2.mul(z, z), round));

    let slope: v128;
    if (hyperboloid) {
      const excess = f64x2.sub(squared, f64x2.mul(radius, radius));
      slope = f64x2.neg(perRadius);
      v128.store(out, f64x2.mul(excess, f64x2.mul(perRadius, f64x2.splat(0.5))));
      v128.store(out + 7 * stride, f64x2.splat(0));
    } else {
      const rho = f64x2.sqrt(squared);
      const outward = f64x2.sub(rho, radius);
      slope = quotient(inward, rho);
      v128.store(out, f64x2.add(f64x2.mul(outward, radial), f64x2.mul(z, axial)));
      v128.store(out + 7 * stride, f64x2.add(f64x2.mul(outward, axial), f64x2.mul(z, inward)));
    }
    const byZ = f64x2.sub(f64x2.mul(f64x2.mul(z, slope), round), axial);
    storeShiftsAndTilts(out, stride, x, y, z, f64x2.mul(x, slope), f64x2.mul(y, slope), byZ);
    v128.store(out + 6 * stride, inward);
  }
}

/**
 * Fills the first three columns with the points' x, y and z in the surface's frame. One loop for
 * this and the rows would run out of registers.
 */
export function storeLocal(
  points: usize,
  count: i32,
  placement: usize,
  columns: usize,
  stride: usize,
): void {
  padPoints(points, count);
  const end = points + 24 * count;
  for (let pair = points, out = columns; pair < end; pair += PAIR_BYTES, out += 16) {
    const px = anchored(pair, placement, 0);
    const py = anchored(pair, placement, 1);
    const pz = anchored(pair, placement, 2);
    v128.store(out, local(px, py, pz, placement, 0));
    v128.store(out + stride, local(px, py, pz, placement, 1));
    v128.store(out + 2 * stride, local(px, py, pz, placement, 2));
  }
}

/** Zero where the distance is. */
// @inline
export function quotient(value: v128, distance: v128): v128 {
  return v128.and(f64x2.div(value, distance), f64x2.gt(distance, f64x2.splat(0)));
}

/** Stores the derivatives by the shifts, which are −n, and those by the tilts that follow. */
// @inline
export function storeShiftsAndTilts(
  out: usize,
  stride: usize,
  x: v128,
  y: v128,
  z: v128,
  byX: v128,
  byY: v128,
  byZ: v128,
): void {
  v128.store(out + stride, byX);
  v128.store(out + 2 * stride, byY);
  v128.store(out + 3 * stride, byZ);
  v128.store(out + 4 * stride, f64x2.sub(f64x2.mul(byX, z), f64x2.mul(byZ, x)));
  v128.store(out + 5 * stride, f64x2.sub(f64x2.mul(byY, z), f64x2.mul(byZ, y)));
}
