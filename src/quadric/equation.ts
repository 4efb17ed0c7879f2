/** The one adapter from what callers hold to an exact polynomial and the warnings about it. */
import { ZonefitError } from '../base/errors.js';
import type { Vec3 } from '../math/vector.js';
import { CONSTANT, LINEAR, MIXED, TERMS } from './coefficients.js';
import { COMPUTED_ERROR, isComputed, roundingOf, type Numeral } from './digits.js';
import { degreeOf, difference, expand, isInRange, type Polynomial } from './expand.js';
import { parseEquation, type Node } from './parse.js';
import {
  fromDecimal,
  fromNumber,
  negated,
  ONE,
  plus,
  times,
  toNumber,
  ZERO,
  type Rational,
} from './rational.js';

/**
 * A quadric or conic: equation text; the ten coefficients of Ax² + By² + Cz² + Dxy + Exz + Fyz +
 * Gx + Hy + Iz + J; the six of Ax² + Bxy + Cy² + Dx + Ey + F; or a fit's `quadric`. Coefficients
 * given as strings keep every digit, trailing zeros included.
 */
export type Equation =
  | string
  | ArrayLike<number | string>
  | { origin?: ArrayLike<number>; coefficients: ArrayLike<number | string> };

export interface ReadEquation {
  origin: Vec3;
  polynomial: Polynomial;
  /** How the polynomial changes when each of its numbers moves by its rounding. */
  rounding: Polynomial[];
  /** The same, for the rounding of float64 alone. */
  float64: Polynomial[];
  /** Significant digits of its longest number; 0 if all are plain integers. */
  digits: number;
}

/** A number of the equation, and the polynomial's derivative by it. */
interface Source {
  text: string;
  derivative: Polynomial;
  /** A root or π, whose digits nobody typed. */
  irrational?: boolean;
}

/** Where a conic's six coefficients stand among the ten. */
const CONIC_TERMS = [0, 3, 1, 6, 7, 9];
const TERMS_WITH_Z = [2, 4, 5, 8];
const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
/** Longer than any numeral that a program prints; it keeps the exact arithmetic quick. */
const MAX_NUMERAL_LENGTH = 400;
/** The relative step of a central difference. It is exact where a number enters at most squared. */
const DIFFERENCE_STEP = 2 ** -20;

const invalid = (message: string): ZonefitError => new ZonefitError('invalid-quadric', message);

export function dependsOnZ({ polynomial }: ReadEquation): boolean {
  return TERMS_WITH_Z.some((i) => polynomial[i].top !== 0n);
}

export function readEquation(equation: Equation): ReadEquation {
  const given: unknown = equation;
  if (typeof given === 'string') return assess([0, 0, 0], ...fromText(given));
  if (typeof given === 'object' && given !== null) {
    if ('length' in given) return assess([0, 0, 0], ...fromList(given));
    if ('coefficients' in given) {
      const origin = 'origin' in given ? given.origin : undefined;
      return assess(readOrigin(origin ?? [0, 0, 0]), ...fromList(given.coefficients));
    }
  }
  throw invalid("this is no equation; pass text, a list of coefficients, or a fit's quadric");
}

function readOrigin(origin: unknown): Vec3 {
  const values = Array.from(origin as ArrayLike<number>);
  if (![2, 3].includes(values.length) || !values.every(Number.isFinite)) {
    throw invalid('the origin is no point; give three finite numbers');
  }
  return [values[0], values[1], values[2] ?? 0];
}

function unitTerm(index: number): Polynomial {
  return Array.from({ length: TERMS }, (_, i) => (i === index ? ONE : ZERO));
}

function fromList(list: unknown): [Polynomial, Source[]] {
  const count = typeof list === 'object' ? (list as ArrayLike<unknown> | null)?.length : 0;
  if (count !== TERMS && count !== CONIC_TERMS.length) {
    throw invalid(
      `there are ${Number(count) || 0} coefficients; give ten, for x², y², z², xy, xz, yz, x, y, ` +
        'z and 1, or six for a conic, for x², xy, y², x, y and 1',
    );
  }
  const polynomial = unitTerm(-1);
  const sources = Array.from(list as ArrayLike<unknown>, (value, i) => {
    const isScalar = ['number', 'string', 'bigint'].includes(typeof value);
    const text = isScalar ? String(value).trim().replaceAll('−', '-') : '';
    if (text.length > MAX_NUMERAL_LENGTH || !DECIMAL.test(text) || !isInRange(text)) {
      throw invalid(`coefficient ${i + 1} is no finite number; give a plain one, such as -1.5e3`);
    }
    const index = count === TERMS ? i : CONIC_TERMS[i];
    polynomial[index] = fromDecimal(text);
    return { text, derivative: unitTerm(index) };
  });
  return [polynomial, sources];
}

function fromText(text: string): [Polynomial, Source[]] {
  const root = parseEquation(text);
  const inExponents = new Set(exponentNodes(root, false));
  const values = new Map<Node, Rational>();
  const polynomial = expand(text, root, (node, value) => {
    if (!inExponents.has(node) && value.top !== 0n) values.set(node, value);
    return value;
  });

  const sources = Array.from(values, ([node, value]): Source => {
    const step = times(value, fromNumber(DIFFERENCE_STEP));
    const [above, below] = [step, negated(step)].map((change) =>
      expand(text, root, (other, own) => (other === node ? plus(own, change) : own)),
    );
    const perStep = { top: step.bottom, bottom: 2n * step.top };
    const derivative = difference(above, below).map((change) => times(change, perStep));
    if (node.type === 'number') return { text: node.text, derivative };
    return { text: String(toNumber(value)), derivative, irrational: true };
  });
  return [polynomial, sources];
}

function* exponentNodes(node: Node, inExponent: boolean): Generator<Node> {
  if (inExponent) yield node;
  if ('operand' in node) yield* exponentNodes(node.operand, inExponent);
  if ('left' in node) {
    yield* exponentNodes(node.left, inExponent);
    yield* exponentNodes(node.right, inExponent || node.type === '^');
  }
}

function assess(origin: Vec3, polynomial: Polynomial, sources: Source[]): ReadEquation {
  if (degreeOf(polynomial) === 0) {
    const holds = polynomial[CONSTANT].top === 0n ? 'everywhere' : 'nowhere';
    throw invalid(`the equation holds ${holds}, so it is no surface; give it a term in x, y or z`);
  }
  const changeOf = ({ derivative }: Source, error: number): Polynomial[] =>
    error > 0 ? [derivative.map((value) => times(value, fromNumber(error)))] : [];
  const lastBits = (source: Source): Polynomial[] =>
    changeOf(source, COMPUTED_ERROR * Math.abs(Number(source.text)));

  const typed = sources.filter(({ irrational }) => !irrational);
  const numerals = typed.map(({ text, derivative }): Numeral => ({
    text,
    terms: derivative.flatMap(({ top }, i) => (top === 0n ? [] : [i])),
  }));
  const hasMixedTerms = polynomial.slice(MIXED, LINEAR).some(({ top }) => top !== 0n);
  const { errors, digits } = roundingOf(numerals, hasMixedTerms);
  const float64 = sources
    .filter(({ text, irrational }) => irrational || (digits > 0 && isComputed(text)))
    .flatMap(lastBits);
  const rounding = typed.flatMap((source, i) => changeOf(source, errors[i]));
  return { origin, polynomial, rounding: [...rounding, ...float64], float64, digits };
}
