/**
 * A dense dual simplex method for
 *
 *     minimise t   subject to   valueⱼ + slopeⱼ·y ≤ t   on the walls' rows
 *                               valueⱼ + slopeⱼ·y ≤ 0   on the conditions' rows,   |yₖ| ≤ 1.
 *
 * It only proposes weights. The proof recomputes what follows from them, so nothing here can make
 * a bound false.
 */
import { addScaled, BASIS, column, FACES, get, integer, set, STRIDE, VARIABLES } from './layout';

/** Rows are scaled to order 1, so smaller entries are rounding. */
const NEGLIGIBLE = 1e-11;
/** A smaller share of a half-side is not worth cutting off. */
const LEAST_CUT = 0.15;
/** A solve takes about a dozen pivots; many more mean that it is cycling. */
const MAX_PIVOTS = 80;

/**
 * Each constraint's slack, and last that of t ≤ 0, as an affine function of the basis's slacks:
 * column 0 is the constant. The faces yₖ ≥ −1 and yₖ ≤ 1 are constraints 2k and 2k + 1.
 */
const tableau = memory.data(STRIDE * (BASIS + 1), 16);
/** What each row was multiplied by. */
const scales = memory.data(STRIDE, 16);
/** The constraint of each column from 1 to `size`. */
const basis = memory.data(4 * (BASIS + 1), 16);
let size = 0;
/** The objective's place in a column, and its unit. */
let objective = 0;
let unit: f64 = 0;
/** A bit for each face that some vertex so far lay opposite to. */
let reached = 0;

// @inline
function entry(constraint: i32, index: i32): f64 {
  return get(column(tableau, index), constraint);
}

/** One over how large the row can be in the box. */
// @inline
export function scaleOf(row: i32): f64 {
  return get(scales, row);
}

/** −t */
export function slack(): f64 {
  return unit * entry(objective, 0);
}

export function solution(variable: i32): f64 {
  return entry(2 * variable, 0) - 1;
}

/**
 * `linear` holds the values, then the slopes by each variable; the conditions come first. Returns
 * the constraint to weigh: t ≤ 0, or one that cannot be met.
 */
export function solve(linear: usize, halves: usize, conditions: i32, rows: i32): i32 {
  begin(linear, halves, conditions, rows);
  reached = 0;
  pivot(FACES + conditions, size);
  for (let count = 0; count < MAX_PIVOTS; count++) {
    let entering = -1;
    let least = -NEGLIGIBLE;
    for (let j = 0; j < objective; j++) {
      if (entry(j, 0) < least) least = entry((entering = j), 0);
    }
    if (entering < 0) break;

    let leaving = 0;
    let ratio = Infinity;
    for (let i = 1; i <= size; i++) {
      const rate = entry(entering, i);
      if (rate <= NEGLIGIBLE) continue;
      // Among ties, the small addition favours the largest pivot.
      const candidate = (max(-entry(objective, i), 0) + NEGLIGIBLE * NEGLIGIBLE) / rate;
      if (candidate < ratio) {
        ratio = candidate;
        leaving = i;
      }
    }
    if (leaving === 0) return entering;
    pivot(entering, leaving);
  }
  return objective;
}

/** Starts at the corner of the box where the first wall row is least, with t in the last column. */
function begin(linear: usize, halves: usize, conditions: i32, rows: i32): void {
  objective = FACES + rows;
  for (let j = 0; j < rows; j++) set(scales, j, abs(get(linear, j)) + f64.MIN_NORMAL_VALUE);
  memory.fill(tableau, 0, 8 * (objective + 2));
  addScaled(tableau + 8 * FACES, linear, -1, rows);
  size = 0;
  for (let k = 0; k < VARIABLES; k++) {
    if (get(halves, k) === 0) continue;
    const slopes = column(linear, 1 + k);
    const upper = i32(get(slopes, conditions) < 0);
    const step = upper ? -get(halves, k) : get(halves, k);
    const own = column(tableau, ++size);
    store<i32>(basis + 4 * size, 2 * k + upper);
    memory.fill(own, 0, 8 * (objective + 2));
    set(own, 2 * k + upper, 1);
    set(own, 2 * k + 1 - upper, -1);
    set(tableau, 2 * k + 1 - upper, 2);
    addScaled(own + 8 * FACES, slopes, -step, rows);
    addScaled(tableau + 8 * FACES, slopes, step, rows);
    for (let at = 0; at < 8 * rows; at += 16) {
      const change = f64x2.abs(v128.load(own + 8 * FACES + at));
      v128.store(scales + at, f64x2.add(v128.load(scales + at), change));
    }
  }

  unit = get(scales, conditions);
  const last = column(tableau, ++size);
  memory.fill(last, 0, 8 * (objective + 2));
  for (let j = conditions; j < rows; j++) set(last, FACES + j, unit);
  for (let j = 0; j < rows; j++) set(scales, j, 1 / get(scales, j));
  for (let i = 0; i <= size; i++) {
    const own = column(tableau, i) + 8 * FACES;
    for (let at = 0; at < 8 * rows; at += 16) {
      v128.store(own + at, f64x2.mul(v128.load(own + at), v128.load(scales + at)));
    }
    set(own, rows, i === size ? -1 : 0);
  }
}

/** The entering constraint takes column `leaving` of the basis. */
function pivot(entering: i32, leaving: i32): void {
  const own = column(tableau, leaving);
  const inverse = 1 / get(own, entering);
  for (let i = 0; i <= size; i++) {
    if (i === leaving) continue;
    addScaled(column(tableau, i), own, -entry(entering, i) * inverse, objective + 1);
    set(column(tableau, i), entering, 0);
  }
  const factors = f64x2.splat(inverse);
  for (let at = 0; at <= 8 * objective; at += 16) {
    v128.store(own + at, f64x2.mul(factors, v128.load(own + at)));
  }
  store<i32>(basis + 4 * leaving, entering);
}

/**
 * After `solve` has found t ≤ 0, goes to the vertex that is furthest from a face among those with
 * t ≤ 0, by the primal method. False if that is on the opposite face, which leaves nothing to cut.
 */
export function leave(face: i32): bool {
  for (let count = 0; count < MAX_PIVOTS; count++) {
    for (let j = 0; j < FACES; j++) if (entry(j, 0) > 2 - LEAST_CUT) reached |= 1 << j;
    if (reached & (1 << face)) return false;
    let leaving = 0;
    let steepest: f64 = 0;
    for (let i = 1; i <= size; i++) {
      const rate = entry(face, i);
      if (rate <= NEGLIGIBLE) continue;
      const steepness = (rate * rate) / squaredEdge(i);
      if (steepness > steepest) {
        steepest = steepness;
        leaving = i;
      }
    }
    if (leaving === 0) return true;

    const own = column(tableau, leaving);
    let entering = -1;
    let step = Infinity;
    for (let j = 0; j <= objective; j++) {
      const rate = -get(own, j);
      if (entry(j, 0) < step * rate && rate > NEGLIGIBLE)
        step = max(entry((entering = j), 0), 0) / rate;
    }
    if (entering < 0) return false;
    pivot(entering, leaving);
  }
  return false;
}

/** Twice the squared length that y moves by for a unit of this column's slack. */
// @inline
function squaredEdge(index: i32): f64 {
  let sum = f64x2.splat(0);
  for (let at = column(tableau, index), end = at + 8 * FACES; at < end; at += 16) {
    sum = f64x2.add(sum, f64x2.mul(v128.load(at), v128.load(at)));
  }
  return f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
}

/**
 * Writes the weights that show a constraint's slack to be at its largest, with their rows: its own
 * row's and those of the basis. The rest of the places get the weight 0.
 */
export function weigh(constraint: i32, rows: usize, weights: usize): void {
  for (let i = 0; i <= BASIS; i++) {
    const own = i === 0 ? constraint : integer(basis, i);
    const isRow = i <= size && own >= FACES && own < objective;
    const weight = !isRow ? 0 : i === 0 ? 1 : -entry(constraint, i);
    store<i32>(rows + 4 * i, isRow ? own - FACES : 0);
    set(weights, i, weight > 0 ? unit * weight * scaleOf(own - FACES) : 0);
  }
}
