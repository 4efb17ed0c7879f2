/** Each point's deviation from a shape, or from whatever result holds one. */
import { nonNegative, numberList, oneOf, position, type Check } from '../base/checks.js';
import type { Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { ImplicitQuadric, Shape } from '../base/result.js';
import { forEachBlock } from '../cloud/derive.js';
import { toCloud, type Points } from '../cloud/input.js';
import { signOf } from '../inspect/probe.js';
import { polarCloud } from '../inspect/turntable.js';
import { anyShape } from '../shapes/input.js';
import { deviationsFrom } from '../shapes/models.js';
import { CONTROL_OPTIONS } from './options/common.js';
import { checkOptions } from './options/option.js';
import type { Fit, Sections } from './types.js';

/** A shape, a result of `fit` or `sections`, or anything else that has a `shape`. */
export type DeviationSource = Shape | { shape?: Shape | { type: string } | null } | Sections;

/**
 * The orthogonal deviation of every row of `points`, signed like a fit's `form.min` and `form.max`,
 * and NaN for a non-finite row. A result's `polar`, `side` and `probeRadius` are applied again, so
 * pass the points as they went into the fit. No point is dropped or filtered.
 */
export async function deviations(
  points: Points,
  source: DeviationSource,
  options?: Control,
): Promise<Float64Array> {
  const control = checkOptions('deviations', options, CONTROL_OPTIONS);
  const { shape, quadric, side, probeRadius = 0, turntable } = asResult(source);
  const measure = await measureFor(shape, quadric);
  const sign = signOf(side && field(oneOf(['inner', 'outer'] as const), side, 'side'));
  const probe = field(nonNegative, probeRadius, 'probeRadius');

  let cloud = toCloud(points);
  if (turntable)
    cloud = polarCloud(cloud, field(nonNegative, turntable.nominalRadius, 'nominalRadius'));
  const values = new Float64Array(cloud.count);
  await forEachBlock(cloud, control, 'measuring deviations', (rows, firstRow) => {
    const out = values.subarray(firstRow, firstRow + rows.length / 3);
    measure(rows, out);
    if (sign < 0 || probe) for (let i = 0; i < out.length; i++) out[i] = sign * out[i] - probe;
  });
  return values;
}

function asResult(source: unknown): Partial<Fit<unknown>> {
  if (typeof source !== 'object' || source === null) return {};
  if ('then' in source) throw invalidShape('the result is a promise; await it first');
  if ('fits' in source || 'features' in source) {
    throw invalidShape('the result holds several shapes; pass one of its fits or features');
  }
  if ('fit' in source) return asResult(source.fit);
  return 'shape' in source ? source : { shape: source };
}

async function measureFor(
  shape: unknown,
  quadric: ImplicitQuadric | null | undefined,
): Promise<(rows: Float64Array, out: Float64Array) => void> {
  if (Object(shape).type === 'quadric') {
    const coefficients = quadric && field(numberList, quadric.coefficients, 'quadric.coefficients');
    if (!quadric || coefficients?.length !== 10) {
      throw invalidShape('a quadric is measured by its equation; pass the whole result of fit');
    }
    const origin = field(position, quadric.origin, 'quadric.origin');
    const { quadricDeviations } = await import('../kernels/quadric.js');
    return (rows, out) => quadricDeviations({ origin, coefficients }, rows, out);
  }
  const checked = field(anyShape, shape, 'the shape');
  return (rows, out) => deviationsFrom(checked, rows, out);
}

/** A shape's field, checked like an option. */
function field<T>(check: Check<T>, value: unknown, name: string): T {
  try {
    return check(value, name);
  } catch (error) {
    throw error instanceof ZonefitError ? invalidShape(error.message) : error;
  }
}

function invalidShape(message: string): ZonefitError {
  return new ZonefitError('invalid-shape', message);
}
