/**
 * Least squares on true distances to a quadric. A change δf of the equation moves a point's
 * distance by δf/|∇f|, both taken at its foot.
 */
import type { Control } from '../../base/control.js';
import type { Cloud } from '../../cloud/cloud.js';
import { forEachBlock } from '../../cloud/derive.js';
import { quadricDeviations } from '../../kernels/quadric.js';
import type { Gram } from '../../kernels/surface.js';
import { inner, multiply, zeroMatrix, zeros, type Matrix } from '../../math/matrix.js';
import { TERMS } from '../../quadric/coefficients.js';
import { levenberg, type Refined } from '../least-squares/levenberg.js';
import type { Family } from './family.js';

/** The error of a central difference is about its square. */
const DIFFERENCE_STEP = 1e-6;
/** Holds still the mixes of a step that change nothing, whose derivatives are only rounding. */
const LEAST_DAMPING = 1e-12;

/** The sum of squared distances and its normal equations: the distance, then the ten terms. */
export async function termGram(
  cloud: Cloud,
  coefficients: number[],
  control: Control,
): Promise<Gram> {
  const [a, b, c, d, e, f, g, h, k] = coefficients;
  const size = TERMS + 1;
  const sums = new Float64Array(size * size);
  const row = new Float64Array(size);
  let count = 0;
  await forEachBlock(cloud, control, 'fitting the quadric', (rows) => {
    const feet = new Float64Array(rows.length);
    const values = quadricDeviations({ origin: [0, 0, 0], coefficients }, rows, undefined, feet);
    for (let i = 0; i < values.length; i++) {
      if (Number.isNaN(values[i])) continue;
      count++;
      const x = feet[3 * i];
      const y = feet[3 * i + 1];
      const z = feet[3 * i + 2];
      const gx = 2 * a * x + d * y + e * z + g;
      const gy = 2 * b * y + d * x + f * z + h;
      const gz = 2 * c * z + e * x + f * y + k;
      // At an apex there is no gradient, and the point only adds its distance.
      const w = 1 / (Math.sqrt(gx * gx + gy * gy + gz * gz) || Infinity);
      row[0] = values[i];
      row[1] = (row[7] = w * x) * x;
      row[2] = (row[8] = w * y) * y;
      row[3] = (row[9] = w * z) * z;
      row[4] = row[7] * y;
      row[5] = row[7] * z;
      row[6] = row[8] * z;
      row[10] = w;
      for (let m = 0; m < size; m++) {
        for (let n = 0; n <= m; n++) sums[size * m + n] += row[m] * row[n];
      }
    }
  });
  const products = zeroMatrix(size).map((line, m) =>
    line.map((_, n) => sums[size * Math.max(m, n) + Math.min(m, n)]),
  );
  return { count, products };
}

/** How the coefficients change with each number of a step, beside the distance itself. */
function directions<Constraint>(family: Family<Constraint>, constraint: Constraint): Matrix {
  const nudged = (k: number, by: number): number[] =>
    family.coefficients(family.moved(constraint, zeros(family.freedom).with(k, by)));
  const changes = zeros(family.freedom).map((_, k) => {
    const [above, below] = [nudged(k, DIFFERENCE_STEP), nudged(k, -DIFFERENCE_STEP)];
    return [0, ...above.map((value, i) => (value - below[i]) / (2 * DIFFERENCE_STEP))];
  });
  return [zeros(TERMS + 1).with(0, 1), ...changes];
}

/** `cloud` lies about the origin and has size 1. */
export async function refineQuadric<Constraint>(
  cloud: Cloud,
  family: Family<Constraint>,
  start: Constraint,
  { maxSteps, ...control }: Control & { maxSteps: number },
): Promise<Refined<Constraint>> {
  const space = {
    units: zeros(family.freedom).fill(1),
    leastDamping: LEAST_DAMPING,
    moved: family.moved,
    rounding: () => 4 * Number.EPSILON,
    isPlausible: (constraint: Constraint) => family.coefficients(constraint).every(Number.isFinite),
  };
  const search = levenberg(space, start, maxSteps);
  let state = search.next();
  while (!state.done) {
    const { count, products } = await termGram(cloud, family.coefficients(state.value), control);
    const basis = directions(family, state.value);
    const reduced = basis.map((a) => basis.map((b) => inner(a, multiply(products, b))));
    state = search.next({ count, products: reduced });
  }
  return state.value;
}
