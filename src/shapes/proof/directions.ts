/** Branch and bound over all directions in space, as squares on three faces of a cube. */

/** The directions e[face] + u′·e[face + 1] + v′·e[face + 2], with u′, v′ within `half` of u, v. */
export interface Cell {
  face: number;
  u: number;
  v: number;
  half: number;
}

/** Weights on the coefficients of x², y², z², xy, xz and yz in a quadric. */
export type Functional = ArrayLike<number>;

/** The face around the fitted axis, z. */
export const POLE_FACE = 2;

/** Beyond a tilt of this tangent, the second-order terms are too large to prove anything. */
const LARGEST_TILT = 0.5;

/** A cell that survives is split until it overstates its tilt by about this share. */
const CELL_SHARE = 1 / 8;

/** After this many cells the rest count as survivors, which weakens the bound but keeps it true. */
const MAX_CELLS = 3000;

/** Where the product of coordinates i and j stands in a functional. */
const PRODUCT = [
  [0, 3, 4],
  [3, 1, 5],
  [4, 5, 2],
];

/** The functional's value on |p|² − (a·p)², the squared distance from the cell's middle axis a. */
export function valueAt(weights: Functional, { face, u, v }: Cell): number {
  const i = (face + 1) % 3;
  const j = (face + 2) % 3;
  const squares = weights[face] + weights[i] * u * u + weights[j] * v * v;
  const mixed =
    weights[PRODUCT[face][i]] * u + weights[PRODUCT[face][j]] * v + weights[PRODUCT[i][j]] * u * v;
  return weights[0] + weights[1] + weights[2] - (squares + 2 * mixed) / (1 + u * u + v * v);
}

/** The most that `valueAt` changes within the cell, given its value in the middle. */
export function swing(weights: Functional, { face, u, v, half }: Cell, value: number): number {
  // The change is aᵀNa/|a|² with |a| ≥ 1, and aᵀNa is a quadratic that is zero in the middle.
  const i = (face + 1) % 3;
  const j = (face + 2) % 3;
  const quotient = weights[0] + weights[1] + weights[2] - value;
  const uu = weights[i] - quotient;
  const vv = weights[j] - quotient;
  const uv = weights[PRODUCT[i][j]];
  const slopeU = weights[PRODUCT[face][i]] + uu * u + uv * v;
  const slopeV = weights[PRODUCT[face][j]] + uv * u + vv * v;
  const bend = Math.abs(uu) + Math.abs(vv) + 2 * Math.abs(uv);
  return half * (2 * (Math.abs(slopeU) + Math.abs(slopeV)) + bend * half);
}

/** The largest size of the functional over the cell. */
export function largestIn(weights: Functional, cell: Cell): number {
  const value = valueAt(weights, cell);
  return Math.abs(value) + swing(weights, cell, value);
}

/**
 * A tangent that bounds the tilt from z of every direction not ruled out, and is at least `floor`.
 * Null if a direction far from z cannot be ruled out.
 */
export function largestTilt(ruledOut: (cell: Cell) => boolean, floor: number): number | null {
  let largest = floor;
  let budget = MAX_CELLS;

  function search(cell: Cell): void {
    const { face, u, v, half } = cell;
    const corner = Math.sqrt((Math.abs(u) + half) ** 2 + (Math.abs(v) + half) ** 2);
    const tilt = face === POLE_FACE ? corner : Infinity;
    if (tilt <= largest || largest > LARGEST_TILT || ruledOut(cell)) return;
    const small = half <= CELL_SHARE * Math.min(tilt, 1);
    if (--budget < 0 || (small && !ruledOut({ face, u, v, half: 0 }))) {
      // The margin spares the neighbours, so that the search does not trace the survivors' outline.
      largest = tilt * (1 + CELL_SHARE);
      return;
    }
    // The farthest quarter goes first: if it survives, the nearer ones need no look.
    const du = (u < 0 ? -half : half) / 2;
    const dv = (v < 0 ? -half : half) / 2;
    search({ face, u: u + du, v: v + dv, half: half / 2 });
    search({ face, u: u + du, v: v - dv, half: half / 2 });
    search({ face, u: u - du, v: v + dv, half: half / 2 });
    search({ face, u: u - du, v: v - dv, half: half / 2 });
  }

  for (const face of [0, 1, POLE_FACE]) search({ face, u: 0, v: 0, half: 1 });
  return largest > LARGEST_TILT ? null : largest;
}
