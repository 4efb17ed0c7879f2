/** The simplest quadric that explains a sample as well as any, given its noise. */
import type { Control } from '../../base/control.js';
import { arrayCloud } from '../../cloud/cloud.js';
import { submatrix } from '../../math/factor.js';
import { inner, symmetricEigen } from '../../math/matrix.js';
import { pointAt, scale, type Frame } from '../../math/vector.js';
import { aboutOrigin, TERMS } from '../../quadric/coefficients.js';
import { kindOf, type QuadricKind } from '../../quadric/kinds.js';
import { principalForm, type PrincipalForm } from '../../quadric/principal.js';
import { EXACT, type Uncertainty } from '../../quadric/uncertainty.js';
import { quadricOf } from '../../shapes/models.js';
import { leastSquaresShape } from '../least-squares/in-memory.js';
import type { Refined } from '../least-squares/levenberg.js';
import { momentsOf } from '../problem.js';
import { heightField, taubinQuadric } from './direct.js';
import { ALL_QUADRICS, SAME_KIND, unitLength } from './family.js';
import { refineQuadric, termGram } from './refine.js';

export const UNKNOWNS = 9;

/** The shapes that have fits of their own, by rising number of unknowns. */
export const SIMPLE_KINDS = {
  plane: 'plane',
  sphere: 'sphere',
  cylinder: 'circular-cylinder',
  cone: 'circular-cone',
} as const satisfies Record<string, QuadricKind>;

export type Choice = { simple: keyof typeof SIMPLE_KINDS } | { form: PrincipalForm };

/** A likelihood-ratio statistic that noise passes less than once in 10,000, with up to 6 unknowns. */
const CHANCE = 28;
/** Real noise is never quite independent, so a gain under this factor counts for nothing. */
const LEAST_GAIN = 1.01;
/** With fewer spare points, the noise is judged as if there were this many. */
const LEAST_FREEDOM = 3;

/** In standard errors: the precisions that the extractor is asked with, the loosest first. */
const PRECISIONS = [5, 2];
/** Smaller variances are the rounding of their sums. */
const LEAST_INFORMATION = 1e-14;

/** Points thicker than this share of their breadth are no plane, whatever their heights say. */
const FLAT_SHARE = 0.2;

const MAX_STEPS = 100;

/** No surface: a fit that comes to one of these has gone astray. */
const COLLAPSED = /^(imaginary|point|line|coincident)/;

/** `points` lie about the origin with size 1, and are known to `rounding`. */
export async function chooseQuadric(
  points: Float64Array,
  rounding: number,
  { signal }: Control,
): Promise<Choice> {
  const cloud = arrayCloud(points);
  const settings = { signal, maxSteps: MAX_STEPS };
  const list = Array.from({ length: cloud.count }, (_, i) => pointAt(points, i));
  const freedom = Math.max(LEAST_FREEDOM, cloud.count - UNKNOWNS);
  const allowance = Math.max(LEAST_GAIN, Math.exp(CHANCE / (2 * freedom)));
  const asGood = (rms: number, best: number): boolean => rms <= allowance * best + rounding;

  // Two parallel planes always fit a noisy plane better than one, so that test is on heights.
  const { axes, sigmas } = momentsOf(points);
  const field = heightField(list, axes.toReversed() as Frame);
  const isFlat = sigmas[0] < FLAT_SHARE * sigmas[1] || field.rms <= rounding;
  if (isFlat && asGood(leastSquaresShape(points, 'plane')?.rms ?? 0, field.rms))
    return { simple: 'plane' };

  const simple = (['sphere', 'cylinder', 'cone'] as const).flatMap(
    (type) => leastSquaresShape(points, type) ?? [],
  );
  const nearest = simple.toSorted((a, b) => a.rms - b.rms).slice(0, 1);
  const starts = nearest
    .flatMap(({ shape }) => quadricOf(shape) ?? [])
    .map(({ origin, coefficients }) => aboutOrigin(coefficients, scale(origin, -1)));
  const fits: Refined<number[]>[] = [];
  for (const start of [taubinQuadric(list), field.coefficients, ...starts].map(unitLength)) {
    if (!start.every(Number.isFinite)) continue;
    fits.push(await refineQuadric(cloud, ALL_QUADRICS, start, settings));
  }
  const [best] = fits.filter(({ rms }) => rms >= 0).sort((a, b) => a.rms - b.rms);
  const enough = simple.find(({ rms }) => !best || asGood(rms, best.rms));
  if (enough || !best) return { simple: enough?.shape.type ?? 'plane' };

  // The extractor says what the noise cannot tell from zero; a fit of that kind must then agree.
  const sigma = Math.max(best.rms, rounding) * Math.sqrt(cloud.count / freedom);
  const error = await standardError(points, best.surface, sigma);
  for (const precision of PRECISIONS) {
    const form = principalForm(best.surface, (weights) => precision * error(weights));
    if (COLLAPSED.test(kindOf(form))) continue;
    const held = await refineQuadric(cloud, SAME_KIND, form, settings);
    if (asGood(held.rms, best.rms)) return { form: held.surface };
  }
  return { form: principalForm(best.surface, EXACT) };
}

/** Of any weighted sum of the coefficients, from their covariance σ²(JᵀJ)⁻¹. */
async function standardError(
  points: Float64Array,
  coefficients: number[],
  sigma: number,
): Promise<Uncertainty> {
  const { products } = await termGram(arrayCloud(points), coefficients, {});
  const information = submatrix(products, 1, TERMS + 1);
  const largest = Math.max(...information.map((row, i) => row[i]));
  // Scaling the equation changes no distance, so that direction is taken as known.
  const { values, vectors } = symmetricEigen(
    information.map((row, i) =>
      row.map((value, j) => value + largest * coefficients[i] * coefficients[j]),
    ),
  );
  const spreads = values.map(
    (value) => sigma / Math.sqrt(Math.max(value, LEAST_INFORMATION * largest)),
  );
  return (weights) =>
    Math.hypot(...vectors.map((vector, k) => inner(vector, weights) * spreads[k]));
}
