/** Sets of quadrics that a fit can move within. */
import { inner, zeros } from '../../math/matrix.js';
import {
  addScaled,
  intoFrame,
  outOfFrame,
  scale,
  type Frame,
  type Vec3,
} from '../../math/vector.js';
import { aboutOrigin, LINEAR, polarWeights } from '../../quadric/coefficients.js';
import { frameFrom, type PrincipalForm } from '../../quadric/principal.js';

export interface Family<Constraint> {
  /** How many numbers a step has. Some mixes of them may change nothing. */
  freedom: number;
  moved(constraint: Constraint, step: number[]): Constraint;
  coefficients(constraint: Constraint): number[];
}

export const ALL_QUADRICS: Family<number[]> = {
  freedom: 10,
  moved: (coefficients, step) => unitLength(coefficients.map((value, k) => value + step[k])),
  coefficients: (coefficients) => coefficients,
};

export function unitLength(coefficients: number[]): number[] {
  const length = Math.sqrt(inner(coefficients, coefficients));
  return coefficients.map((value) => value / length);
}

/** The polynomial whose coefficients are given along `frame`, in x, y and z. */
export function outOfFrameForm(local: number[], frame: Frame): number[] {
  const [x, y, z] = [0, 1, 2].map((k) => frame.map((axis) => axis[k]) as Vec3);
  const term = (a: Vec3, b: Vec3): number => inner(local, polarWeights(a, b, 0, 0));
  const linear = outOfFrame(frame, local.slice(LINEAR, 9) as Vec3);
  const mixed = [term(x, y), term(x, z), term(y, z)].map((half) => 2 * half);
  return [term(x, x), term(y, y), term(z, z), ...mixed, ...linear, local[9]];
}

/** Quadrics of one kind: what is zero in the form stays zero, and what is equal stays equal. */
export const SAME_KIND: Family<PrincipalForm> = {
  freedom: 11,
  moved({ frame, center, squares, slopes, constant }, step) {
    const [a, b, c] = step;
    const first = addScaled(addScaled(frame[0], frame[1], a), frame[2], b);
    const second = addScaled(addScaled(frame[1], frame[0], -a), frame[2], c);
    const turned = frameFrom(first, second);
    // A left-handed frame stays so, since a slope may lie along its last direction.
    turned[2] = scale(turned[2], Math.sign(inner(turned[2], frame[2])));
    const middle = outOfFrame(frame, center.map((value, i) => value + step[3 + i]) as Vec3);
    return {
      frame: turned,
      center: intoFrame(turned, middle).map((value, i) => squares[i] && value) as Vec3,
      squares: squares.map((value) => value && value + step[6 + squares.indexOf(value)]) as Vec3,
      slopes: slopes.map((value) => value && value + step[9]) as Vec3,
      constant: constant || slopes.some(Boolean) ? constant + step[10] : 0,
    };
  },
  coefficients({ frame, center, squares, slopes, constant }) {
    const centered = [...squares, ...zeros(3), ...scale(slopes, 2), constant];
    return outOfFrameForm(aboutOrigin(centered, scale(center, -1)), frame);
  },
};
