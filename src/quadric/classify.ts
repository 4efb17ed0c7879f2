import type { Warning } from '../base/result.js';
import { canonicalSign } from '../math/vector.js';
import { EXACT_DIGITS } from './digits.js';
import { readEquation, type Equation, type ReadEquation } from './equation.js';
import { geometryOf, type QuadricGeometry } from './extract.js';
import { kindInWords, kindOf, type QuadricKind } from './kinds.js';
import { locate, type Precision } from './locate.js';

export interface Classification extends QuadricGeometry {
  warnings: Warning[];
}

/** Covers coefficients that lost their last digits before they came here: float32, six digits. */
const NEAR = 1e-5;
/** Covers decimals of three digits, which are taken as exact unless the caller says otherwise. */
const NEAR_SHORT = 2e-3;

/** Loose precisions shrink any small surface far from the origin to these, which is no news. */
const COLLAPSED: QuadricKind[] = ['point', 'line', 'coincident-planes'];

/** Rounding hides these kinds; it does not make them by chance. */
const ROUND: QuadricKind[] = ['circular-cylinder', 'circular-cone', 'sphere'];

export function classify(equation: Equation, epsilon?: number): Classification {
  const read = readEquation(equation);
  const { form, origin } = locate(read, epsilon ?? 'digits');
  const geometry = geometryOf(form, origin);

  // An equation holds both nappes, so its cone is given from the apex, with the usual sign.
  const { shape } = geometry;
  if (shape?.type === 'cone' && shape.apex) {
    geometry.shape = {
      ...shape,
      point: [...shape.apex],
      axis: canonicalSign(shape.axis),
      radius: 0,
    };
  }
  return { ...geometry, warnings: precisionWarnings(read, geometry.kind, epsilon) };
}

export function kindAt(equation: ReadEquation, precision: Precision): QuadricKind {
  return kindOf(locate(equation, precision).form);
}

function precisionWarnings(equation: ReadEquation, kind: QuadricKind, epsilon?: number): Warning[] {
  if (epsilon === 0) return [];
  const literal = kindAt(equation, 'float64');
  if (literal !== kind) {
    const within = epsilon ? `epsilon ${epsilon}` : `the rounding of ${equation.digits} digits`;
    const message =
      `this is ${kindInWords(kind)} within ${within}, but ${kindInWords(literal)} as written; ` +
      'set epsilon to 0 if the coefficients are exact';
    return [{ code: 'kind-depends-on-precision', message }];
  }
  if (epsilon !== undefined || equation.digits < EXACT_DIGITS) return [];
  if (ROUND.includes(kind)) return [];

  const loose = equation.digits === EXACT_DIGITS ? NEAR_SHORT : NEAR;
  const near = kindAt(equation, loose);
  if (near === kind || COLLAPSED.includes(near)) return [];
  const message =
    `this is ${kindInWords(kind)}, but close to ${kindInWords(near)}; ` +
    `set epsilon to ${loose} if the coefficients are only that precise`;
  return [{ code: 'kind-depends-on-precision', message }];
}
