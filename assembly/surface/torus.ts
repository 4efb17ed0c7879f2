/**
 * The torus. With x, y, z a point's coordinates in its frame,
 *
 *     q = √(x² + y²) − majorRadius        d = √(q² + z²)        deviation = d − radius
 */
import { field, MAJOR_RADIUS, RADIUS } from './placement';
import { quotient, storeLocal, storeShiftsAndTilts } from './rows';

/** The distance d from the centre line, given x² + y². */
// @inline
export function fromCenterLine(squared: v128, z: v128, majorRadius: v128): v128 {
  const q = f64x2.sub(f64x2.sqrt(squared), majorRadius);
  return f64x2.sqrt(f64x2.add(f64x2.mul(q, q), f64x2.mul(z, z)));
}

/** Rows of the true distance, laid out as in rows.ts. A ninth column is for the major radius. */
export function torusRows(
  points: usize,
  count: i32,
  placement: usize,
  columns: usize,
  stride: usize,
): void {
  const majorRadius = field(placement, MAJOR_RADIUS);
  storeLocal(points, count, placement, columns, stride);
  for (let out = columns; out < columns + 8 * count; out += 16) {
    const x = v128.load(out);
    const y = v128.load(out + stride);
    const z = v128.load(out + 2 * stride);
    const rho = f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)));
    const q = f64x2.sub(rho, majorRadius);
    const d = f64x2.sqrt(f64x2.add(f64x2.mul(q, q), f64x2.mul(z, z)));
    const inward = quotient(f64x2.neg(q), d);
    const slope = quotient(inward, rho);
    v128.store(out, f64x2.sub(d, field(placement, RADIUS)));
    storeShiftsAndTilts(
      out,
      stride,
      x,
      y,
      z,
      f64x2.mul(x, slope),
      f64x2.mul(y, slope),
      quotient(f64x2.neg(z), d),
    );
    v128.store(out + 6 * stride, f64x2.splat(-1));
    v128.store(out + 8 * stride, inward);
  }
}
