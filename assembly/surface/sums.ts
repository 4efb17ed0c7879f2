import { laneSum } from './lanes';
import { ANCHOR, anchored, field, PAIR_BYTES } from './placement';

/** Writes the sums of x, y, z, xx, xy, xz, yy, yz and zz, with the points taken from the anchor. */
export function sums(points: usize, count: i32, placement: usize, out: usize): void {
  // The anchor itself pads an odd count, and adds nothing.
  const end = points + 24 * count;
  for (let k = 0; k < 3; k++)
    store<f64>(end + 8 * k, f64x2.extract_lane(field(placement, ANCHOR + k), 0));
  let sx = f64x2.splat(0);
  let sy = sx;
  let sz = sx;
  let xx = sx;
  let xy = sx;
  let xz = sx;
  let yy = sx;
  let yz = sx;
  let zz = sx;
  for (let pair = points; pair < end; pair += PAIR_BYTES) {
    const x = anchored(pair, placement, 0);
    const y = anchored(pair, placement, 1);
    const z = anchored(pair, placement, 2);
    sx = f64x2.add(sx, x);
    sy = f64x2.add(sy, y);
    sz = f64x2.add(sz, z);
    xx = f64x2.add(xx, f64x2.mul(x, x));
    xy = f64x2.add(xy, f64x2.mul(x, y));
    xz = f64x2.add(xz, f64x2.mul(x, z));
    yy = f64x2.add(yy, f64x2.mul(y, y));
    yz = f64x2.add(yz, f64x2.mul(y, z));
    zz = f64x2.add(zz, f64x2.mul(z, z));
  }
  store<f64>(out, laneSum(sx));
  store<f64>(out, laneSum(sy), 8);
  store<f64>(out, laneSum(sz), 16);
  store<f64>(out, laneSum(xx), 24);
  store<f64>(out, laneSum(xy), 32);
  store<f64>(out, laneSum(xz), 40);
  store<f64>(out, laneSum(yy), 48);
  store<f64>(out, laneSum(yz), 56);
  store<f64>(out, laneSum(zz), 64);
}
