/** Brings an equation into its principal frame, about an origin near the surface's own centre. */
import { ZonefitError } from '../base/errors.js';
import { add, outOfFrame, type Vec3 } from '../math/vector.js';
import { aboutOrigin, CONSTANT, LINEAR } from './coefficients.js';
import { EXACT_DIGITS } from './digits.js';
import type { ReadEquation } from './equation.js';
import { degreeOf, movedExactly, type Polynomial } from './expand.js';
import { principalForm, type PrincipalForm } from './principal.js';
import { magnitude, toNumber } from './rational.js';
import {
  combined,
  EXACT,
  relativeErrors,
  spannedBy,
  termwise,
  type Uncertainty,
} from './uncertainty.js';

/** What the equation's digits say; only what float64 loses; or a relative precision. */
export type Precision = 'digits' | 'float64' | number;

export interface Located {
  form: PrincipalForm;
  /** Where the coordinates of `form` and `coefficients` are taken from. */
  origin: Vec3;
  coefficients: number[];
}

export interface QuadricOptions {
  /**
   * The precision of the coefficients, relative to the largest of the same degree. What it cannot
   * tell from zero, or from equal, is taken to be so. 0 takes the equation exactly as written.
   */
  epsilon?: number;
}

/** Computed coefficients hold leftovers such as 1e-16·z² from cancelling terms some 100 times larger. */
const LEFTOVER = 1e-13;

/** Along a square this much weaker than the strongest, the centre may be far from the surface's size. */
const WEAK_SQUARE = 1e-4;

/** Each move of the origin leaves 1e-16 of the way; two serve any centre that float64 can hold. */
const MOVES = 2;

/** Lengths are squared and cubed on the way, and must stay inside float64's range. */
const MAX_RATIO = 1e200;

export function locate(equation: ReadEquation, precision: Precision): Located {
  const { polynomial } = equation;
  const leading = polynomial.slice(0, degreeOf(polynomial) === 2 ? LINEAR : CONSTANT);
  const shift = Math.max(...leading.map(magnitude));
  const about = (exact: Polynomial, offset: Vec3): number[] =>
    movedExactly(exact, offset).map((value) => toNumber(value, shift));

  const given = about(polynomial, [0, 0, 0]);
  const isHeld = (value: number, i: number): boolean =>
    polynomial[i].top === 0n || (Math.abs(value) < MAX_RATIO && Math.abs(value) > 1 / MAX_RATIO);
  if (!given.every(isHeld)) throw outOfRange();

  const locateAbout = (offset: Vec3): Located => {
    const coefficients = about(polynomial, offset);
    let uncertainty: Uncertainty = EXACT;
    if (precision !== 0) {
      const changes = precision === 'digits' ? equation.rounding : equation.float64;
      const local = changes.map((change) => about(change, offset));
      if (typeof precision === 'number') local.push(...stated(given, precision, offset));
      const isLong = equation.digits > EXACT_DIGITS && changes.length > 0;
      const leftovers = termwise(relativeErrors(coefficients, isLong ? LEFTOVER : 0));
      uncertainty = combined(spannedBy(local), leftovers);
    }
    return { form: principalForm(coefficients, uncertainty), origin: offset, coefficients };
  };

  let located = locateAbout([0, 0, 0]);
  for (let move = 0; move < MOVES; move++) {
    const { form, origin } = located;
    const offset = add(origin, outOfFrame(form.frame, workingCenter(form)));
    if (!offset.every(Number.isFinite)) throw outOfRange();
    if (offset.every((value, i) => value === origin[i])) break;
    located = locateAbout(offset);
  }
  if (!Number.isFinite(located.form.constant)) throw outOfRange();
  return { ...located, origin: add(equation.origin, located.origin) };
}

function outOfRange(): ZonefitError {
  return new ZonefitError(
    'invalid-quadric',
    'the coefficients differ too much in size to compute with; change the unit of length',
  );
}

/** Each coefficient's change by the stated precision, seen from `offset`. */
function stated(coefficients: number[], epsilon: number, offset: Vec3): number[][] {
  return relativeErrors(coefficients, epsilon).map((error, i) =>
    aboutOrigin(
      coefficients.map((_, k) => (k === i ? error : 0)),
      offset,
    ),
  );
}

/**
 * The form's centre, but for components that would lead far from the part of the surface that the
 * equation is written about, as the centre of an ellipsoid that is nearly a paraboloid does.
 */
export function workingCenter({ center, squares, constant }: PrincipalForm): Vec3 {
  return center.map((offset, i) => {
    const isWeak = Math.abs(squares[i]) < WEAK_SQUARE * Math.abs(squares[0]);
    const constantHere = constant + squares[i] * offset * offset;
    return isWeak && 2 * Math.abs(constantHere) < Math.abs(constant) ? 0 : offset;
  }) as Vec3;
}
