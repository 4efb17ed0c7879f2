/**
 * The torus. With x, y, z a point's coordinates in its frame,
 *
 *     q = √(x² + y²) − majorRadius        d = √(q² + z²)        deviation = d − radius
 */
import { anchored, field, local, MAJOR_RADIUS, padPoints, PAIR_BYTES, RADIUS } from './placement';
import { quotient, storeShiftsAndTilts } from './rows';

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
  padPoints(points, count);
  const majorRadius = field(placement, MAJOR_RADIUS);
  const end = points + 24 * count;
  for (let pair = points, out = columns; pair < end; pair += PAIR_BYTES, out += 16) {
    const px = anchored(pair, placement, 0);
    const py = anchored(pair, placement, 1);
    const pz = anchored(pair, placement, 2);
    const x = local(px, py, pz, placement, 0);
    const y = local(px, py, pz, placement, 1);
    const z = local(px, py, pz, placement, 2);
    const rho = f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)));
    const q = f64x2.sub(rho, majorRadius);
    const d = f64x2.sqrt(f64x2.add(f64x2.mul(q, q), f64x2.mul(z, z)));
    const outward = quotient(q, d);
    const slope = quotient(outward, rho);
    v128.store(out, f64x2.sub(d, field(placement, RADIUS)));
    storeShiftsAndTilts(
      out,
      stride,
      x,
      y,
      z,
      f64x2.mul(x, slope),
      f64x2.mul(y, slope),
      quotient(z, d),
    );
    v128.store(out + 6 * stride, f64x2.splat(-1));
    v128.store(out + 8 * stride, f64x2.neg(outward));
  }
}
