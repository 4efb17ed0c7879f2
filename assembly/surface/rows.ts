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
  deviation,
  field,
  local,
  padPoints,
  PAIR_BYTES,
  RADIAL,
  RADIUS,
  rhoSquared,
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
  padPoints(points, count);
  const radius = field(placement, RADIUS);
  const radial = field(placement, RADIAL);
  const axial = field(placement, AXIAL);
  const perRadius = f64x2.div(f64x2.splat(1), radius);

  const end = points + 24 * count;
  for (let pair = points, out = columns; pair < end; pair += PAIR_BYTES, out += 16) {
    const px = anchored(pair, placement, 0);
    const py = anchored(pair, placement, 1);
    const pz = anchored(pair, placement, 2);
    const x = local(px, py, pz, placement, 0);
    const y = local(px, py, pz, placement, 1);
    const z = local(px, py, pz, placement, 2);
    const squared = rhoSquared(x, y, z, placement);

    let slope = perRadius;
    if (hyperboloid) {
      const excess = f64x2.sub(squared, f64x2.mul(radius, radius));
      v128.store(out, f64x2.mul(excess, f64x2.mul(perRadius, f64x2.splat(0.5))));
      v128.store(out + 7 * stride, f64x2.splat(0));
    } else {
      const rho = f64x2.sqrt(squared);
      slope = quotient(radial, rho);
      const opening = f64x2.sub(f64x2.mul(f64x2.sub(rho, radius), axial), f64x2.mul(z, radial));
      v128.store(out, deviation(rho, z, placement));
      v128.store(out + 7 * stride, opening);
    }
    const nx = f64x2.mul(x, slope);
    const ny = f64x2.mul(y, slope);
    const nz = f64x2.add(f64x2.mul(f64x2.mul(z, slope), field(placement, ROUND)), axial);
    storeShiftsAndTilts(out, stride, x, y, z, nx, ny, nz);
    v128.store(out + 6 * stride, f64x2.neg(radial));
  }
}

/** Zero where the distance is. */
// @inline
export function quotient(value: v128, distance: v128): v128 {
  return v128.and(f64x2.div(value, distance), f64x2.gt(distance, f64x2.splat(0)));
}

/** The derivatives by the shifts and tilts, from the point and the gradient n there. */
// @inline
export function storeShiftsAndTilts(
  out: usize,
  stride: usize,
  x: v128,
  y: v128,
  z: v128,
  nx: v128,
  ny: v128,
  nz: v128,
): void {
  v128.store(out + stride, f64x2.neg(nx));
  v128.store(out + 2 * stride, f64x2.neg(ny));
  v128.store(out + 3 * stride, f64x2.neg(nz));
  v128.store(out + 4 * stride, f64x2.sub(f64x2.mul(nz, x), f64x2.mul(nx, z)));
  v128.store(out + 5 * stride, f64x2.sub(f64x2.mul(nz, y), f64x2.mul(ny, z)));
}
