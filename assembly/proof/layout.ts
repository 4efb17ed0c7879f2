/** The kernel's fixed buffers. Tables are stored by column, so that a SIMD lane holds a row. */

/** As src/kernels/proof.ts has them. */
export const VARIABLES = 11;
export const MAX_ROWS = 256;
export const MAX_MONOMIALS = 96;

/** The LP has the box's two faces for each variable before the rows. */
export const FACES = 2 * VARIABLES;
/** The LP's unknowns are the variables and t, and as many constraints make a basis. */
export const BASIS = VARIABLES + 1;
/** Bytes from a column to the next. */
export const STRIDE = 8 * (FACES + MAX_ROWS + 2);

// @inline
export function get(list: usize, index: i32): f64 {
  return load<f64>(list + 8 * index);
}

// @inline
export function set(list: usize, index: i32, value: f64): void {
  store<f64>(list + 8 * index, value);
}

// @inline
export function integer(list: usize, index: i32): i32 {
  return load<i32>(list + 4 * index);
}

// @inline
export function column(table: usize, index: i32): usize {
  return table + STRIDE * index;
}

/** target += factor·source. An odd count runs on into the padding. */
// @inline
export function addScaled(target: usize, source: usize, factor: f64, count: i32): void {
  const factors = f64x2.splat(factor);
  for (let at = 0; at < 8 * count; at += 16) {
    const product = f64x2.mul(factors, v128.load(source + at));
    v128.store(target + at, f64x2.add(v128.load(target + at), product));
  }
}
