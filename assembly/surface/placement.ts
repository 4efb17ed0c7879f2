/**
 * One formula serves every shape but the torus (torus.ts). With x, y, z a point's coordinates in the surface's frame,
 *
 *     ρ = √(x² + y² + round·z²)        deviation = radial·(ρ − radius) + axial·z
 *
 * A placement is these numbers in memory, each stored twice so that it loads as an f64x2.
 */
export const ANCHOR = 0;
export const FRAME = 3;
export const CENTER = 12;
export const RADIUS = 15;
export const RADIAL = 16;
export const AXIAL = 17;
export const ROUND = 18;
export const MAJOR_RADIUS = 19;
const FORMULA = 20;
/** The cosine and sine of a rotation about y, and of one about x after it; the centre after both. */
export const TURNS = 21;
export const TURNED_CENTER = 25;

/** The special cases that the loops over deviations are compiled for. */
export const CYLINDRICAL = 0;
export const CONICAL = 1;
export const SPHERICAL = 2;
export const TOROIDAL = 3;
export const FLAT = 4;

export const PAIR_BYTES = 48;

// @inline
export function field(placement: usize, index: i32): v128 {
  return v128.load(placement + 16 * index);
}

// @inline
export function formulaOf(placement: usize): i32 {
  return <i32>f64x2.extract_lane(field(placement, FORMULA), 0);
}

/** Repeats the last point after itself, so that an odd count fills its last pair. */
// @inline
export function padPoints(points: usize, count: i32): void {
  const end = points + 24 * count;
  v128.store(end, v128.load(end - 24));
  store<f64>(end + 16, load<f64>(end - 8));
}

/** Coordinate `axis` of two neighbouring points. */
// @inline
export function lanes(pair: usize, axis: i32): v128 {
  if (axis === 0) return v128.shuffle<f64>(v128.load(pair), v128.load(pair, 16), 0, 3);
  if (axis === 1) return v128.shuffle<f64>(v128.load(pair), v128.load(pair, 32), 1, 2);
  return v128.shuffle<f64>(v128.load(pair, 16), v128.load(pair, 32), 0, 3);
}

/** The same, taken from the anchor before any product. */
// @inline
export function anchored(pair: usize, placement: usize, axis: i32): v128 {
  return f64x2.sub(lanes(pair, axis), field(placement, ANCHOR + axis));
}

/** Coordinate `axis` in the surface's frame, from the three anchored ones. */
// @inline
export function local(px: v128, py: v128, pz: v128, placement: usize, axis: i32): v128 {
  const alongX = f64x2.mul(px, field(placement, FRAME + 3 * axis));
  const alongY = f64x2.mul(py, field(placement, FRAME + 3 * axis + 1));
  const alongZ = f64x2.mul(pz, field(placement, FRAME + 3 * axis + 2));
  return f64x2.add(f64x2.add(alongX, alongY), f64x2.sub(alongZ, field(placement, CENTER + axis)));
}
