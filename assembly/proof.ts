/**
 * One step of the proof, for any shape: given polynomial inequalities g(x) ≤ 0 and a box, it cuts
 * off parts of the box where they have no solution. docs/method.md has the derivation.
 */
import {
  addScaled,
  BASIS,
  column,
  FACES,
  get,
  integer,
  MAX_MONOMIALS,
  set,
  STRIDE,
  VARIABLES,
} from './proof/layout';
import { leave, scaleOf, slack, solution, solve, weigh } from './proof/simplex';

/** The share of its terms' sizes by which rounding can have moved a row, or the end of a box. */
const ROUNDING = 8 * f64.EPSILON;
/** No cut leaves a shorter side, so that products of four do not underflow. */
const LEAST_SIDE = 1e-60;

/**
 * Input. Column m holds each row's coefficient of monomial m: 1, the variables, then the rest. Each
 * of the rest is an earlier monomial times a variable, and `factors` has these two and whether it
 * is a square. `shifts` has the steps of Horner's scheme, as source, target and variable.
 */
export const coefficients = memory.data(STRIDE * MAX_MONOMIALS, 16);
export const factors = memory.data(12 * MAX_MONOMIALS, 16);
export const shifts = memory.data(12 * 8 * MAX_MONOMIALS, 16);
/** Input and output: the low ends, then the high ends. */
export const box = memory.data(16 * VARIABLES, 16);
/** Output: the LP's solution, what each variable adds to the remainder, that remainder, and −t. */
export const findings = memory.data(8 * (2 * VARIABLES + 2), 16);
/** Output: the rows that each cut combined, and their weights. */
export const combined = memory.data(4 * (BASIS + 1) * (FACES + 1), 16);
export const weights = memory.data(8 * (BASIS + 1) * (FACES + 1), 16);

/** The coefficients about the box's centre. Column 0 ends with the remainder taken off. */
const taylor = memory.data(STRIDE * MAX_MONOMIALS, 16);
const margins = memory.data(STRIDE, 16);
const centre = memory.data(8 * VARIABLES, 16);
/** The largest size in the box of each monomial of x − centre, and of x. */
const spans = memory.data(8 * MAX_MONOMIALS, 16);
const halves = spans + 8;
const sizes = memory.data(8 * MAX_MONOMIALS, 16);
/** A cut's value and slopes. */
const sum = memory.data(8 * (VARIABLES + 1), 16);

let conditions = 0;
let rows = 0;
let wallMonomials = 0;
let monomials = 0;
let shiftCount = 0;

/** The conditions are the first rows, and the walls' rows use only the first monomials. */
export function describe(
  conditionRows: i32,
  allRows: i32,
  ofWalls: i32,
  ofAll: i32,
  steps: i32,
): void {
  conditions = conditionRows;
  rows = allRows;
  wallMonomials = ofWalls;
  monomials = ofAll;
  shiftCount = steps;
}

/** Shrinks the box, to nothing if an end passes the other. Returns the number of cuts. */
export function tighten(): i32 {
  expand();
  subtractRemainders();
  subtractRounding();
  if (!cut(0, solve(taylor, halves, conditions, rows))) return 1;
  report();
  let cuts = 1;
  for (let face = 0; face < FACES; face++) {
    if (get(halves, face >> 1) > 0 && leave(face) && !cut(cuts++, face)) break;
  }
  return cuts;
}

// @inline
function rowsUsing(monomial: i32): i32 {
  return monomial < wallMonomials ? rows : conditions;
}

/** Rewrites every row in powers of x − centre. */
function expand(): void {
  for (let k = 0; k < VARIABLES; k++) {
    const low = get(box, k);
    const high = get(box, VARIABLES + k);
    const middle = (low + high) / 2;
    set(centre, k, middle);
    set(halves, k, max(high - middle, middle - low));
    set(sizes, 1 + k, max(-low, high));
  }
  set(sizes, 0, 1);
  for (let m = 1 + VARIABLES; m < monomials; m++) {
    const earlier = integer(factors, 3 * m);
    const variable = integer(factors, 3 * m + 1);
    set(spans, m, get(spans, earlier) * get(halves, variable));
    set(sizes, m, get(sizes, earlier) * get(sizes, 1 + variable));
  }

  for (let m = 0; m < monomials; m++) {
    for (let at = STRIDE * m, end = at + 8 * rowsUsing(m); at < end; at += 16) {
      v128.store(taylor + at, v128.load(coefficients + at));
    }
  }
  for (let i = 0; i < shiftCount; i++) {
    const source = integer(shifts, 3 * i);
    const target = column(taylor, integer(shifts, 3 * i + 1));
    const middle = get(centre, integer(shifts, 3 * i + 2));
    if (middle !== 0) addScaled(target, column(taylor, source), middle, rowsUsing(source));
  }
}

/** Lowers each row's value by the most that its terms beyond the linear ones can take off. */
function subtractRemainders(): void {
  for (let m = 1 + VARIABLES; m < monomials; m++) {
    if (get(spans, m) === 0) continue;
    const span = f64x2.splat(get(spans, m));
    // A square is never negative, so it lowers a row only if its coefficient is.
    const lowest = integer(factors, 3 * m + 2) ? f64x2.splat(0) : f64x2.neg(span);
    const own = column(taylor, m);
    for (let at = 0, end = 8 * rowsUsing(m); at < end; at += 16) {
      const coefficient = v128.load(own + at);
      const least = f64x2.pmin(f64x2.mul(coefficient, lowest), f64x2.mul(coefficient, span));
      v128.store(taylor + at, f64x2.add(v128.load(taylor + at), least));
    }
  }
}

/** Lowers each row's value by what rounding can have added to it. */
function subtractRounding(): void {
  memory.fill(margins, 0, 8 * (rows + 1));
  for (let m = 0; m < monomials; m++) {
    if (get(sizes, m) === 0) continue;
    const size = f64x2.splat(get(sizes, m));
    const own = column(coefficients, m);
    for (let at = 0, end = 8 * rowsUsing(m); at < end; at += 16) {
      const term = f64x2.mul(f64x2.abs(v128.load(own + at)), size);
      v128.store(margins + at, f64x2.add(v128.load(margins + at), term));
    }
  }
  addScaled(taylor, margins, -ROUNDING, rows);
}

/**
 * With any positive weights, the rows sum to a linear inequality that every solution in the box
 * meets. Keeps the least box around the part that meets it, and returns whether there is one.
 */
function cut(index: i32, constraint: i32): bool {
  const ownRows = combined + 4 * (BASIS + 1) * index;
  const ownWeights = weights + 8 * (BASIS + 1) * index;
  weigh(constraint, ownRows, ownWeights);
  for (let m = 0; m <= VARIABLES; m++) set(sum, m, 0);
  for (let i = 0; i <= BASIS; i++) {
    const weight = get(ownWeights, i);
    if (weight === 0) continue;
    const row = taylor + 8 * integer(ownRows, i);
    for (let m = 0; m <= VARIABLES; m++) set(sum, m, get(sum, m) + weight * get(column(row, m), 0));
  }
  let least = get(sum, 0);
  for (let k = 0; k < VARIABLES; k++) {
    const slope = get(sum, 1 + k);
    least += slope * (get(box, slope > 0 ? k : VARIABLES + k) - get(centre, k));
  }
  if (least > 0) {
    set(box, 0, Infinity);
    return false;
  }
  for (let k = 0; k < VARIABLES; k++) {
    const slope = get(sum, 1 + k);
    const low = get(box, k);
    const high = get(box, VARIABLES + k);
    // Written so that a NaN cuts nothing.
    if (!(abs(slope) * (high - low) > -least)) continue;
    const room = -least / abs(slope) + ROUNDING * get(sizes, 1 + k) + LEAST_SIDE;
    if (slope > 0) set(box, VARIABLES + k, min(high, low + room));
    else set(box, k, max(low, high - room));
  }
  return true;
}

/**
 * Shares out the rows' remainders among the variables that cause them, by the dual's weights. The LP
 * can meet a row with no weight only thanks to its remainder, so the conditions and one wall also
 * count, by the share that the remainder has in them.
 */
function report(): void {
  const blame = findings + 8 * VARIABLES;
  for (let k = 0; k < VARIABLES; k++) {
    set(findings, k, get(centre, k) + get(halves, k) * solution(k));
    set(blame, k, 0);
  }
  const spare = max(slack(), 0);
  let remainder: f64 = 0;
  for (let m = 1 + VARIABLES; m < monomials; m++) {
    if (get(spans, m) === 0) continue;
    let term: f64 = 0;
    const own = column(taylor, m);
    for (let i = 0; i <= BASIS; i++) {
      const row = integer(combined, i);
      if (row < rowsUsing(m)) term += get(weights, i) * abs(get(own, row));
    }
    for (let row = 0; row <= conditions && row < rowsUsing(m); row++) {
      term += spare * scaleOf(row) * abs(get(own, row));
    }
    term *= get(spans, m);
    remainder += term;
    let rest = m;
    for (; rest > VARIABLES; rest = integer(factors, 3 * rest)) {
      const variable = integer(factors, 3 * rest + 1);
      set(blame, variable, get(blame, variable) + term);
    }
    set(blame, rest - 1, get(blame, rest - 1) + term);
  }
  set(blame, VARIABLES, remainder);
  set(blame, VARIABLES + 1, spare);
}
