/** Standard errors from the covariance s²(JᵀJ)⁻¹, with the deviations taken as independent noise. */
import type { StandardErrors } from '../../base/result.js';
import { gramOf } from '../../kernels/surface.js';
import { inverseColumns, symmetricEigen } from '../../math/matrix.js';
import { sigmaAlong, sigmasAcross } from '../../math/moments.js';
import {
  ANGLE,
  isTilt,
  localPoint,
  MAJOR_RADIUS,
  parameterUnit,
  RADIUS,
  SHIFT_Z,
  VALUE,
  type Parameter,
  type Surface,
} from '../../math/surface.js';
import { add, DEGREES_PER_RADIAN } from '../../math/vector.js';
import type { Problem } from '../problem.js';

/** Keeps JᵀJ invertible, so that what the points leave open gets a huge error in place of none. */
const LEAST_INFORMATION = 1e-15;

/**
 * At the reported `surface`. JᵀJ is scaled up from the sample, and `count` and `rms` are of all
 * points. Undefined if there are no more points than unknowns.
 */
export function standardErrorsOf(
  problem: Problem,
  sample: Float64Array,
  surface: Surface,
  count: number,
  rms: number,
): StandardErrors | undefined {
  const { parameters, size, model } = problem;
  if (model.enclosed) return lineErrors(problem, surface, count);
  if (count <= parameters.length) return undefined;

  const gram = gramOf(sample, surface, [VALUE, ...parameters]);
  const units = parameters.map((parameter) => parameterUnit(parameter, size));
  const information = units.map((a, i) =>
    units.map(
      (b, j) =>
        (gram.products[i + 1][j + 1] * a * b) / gram.count + (i === j ? LEAST_INFORMATION : 0),
    ),
  );
  const inverse = inverseColumns(information);
  if (!inverse) return undefined;

  const sigma = rms / Math.sqrt(count - parameters.length);
  const largest = (chosen: (parameter: Parameter) => boolean): number | undefined => {
    const picked = parameters.flatMap((parameter, k) => (chosen(parameter) ? [k] : []));
    if (picked.length === 0) return undefined;
    const { values } = symmetricEigen(picked.map((i) => picked.map((j) => inverse[i][j])));
    return sigma * units[picked[0]] * Math.sqrt(Math.max(...values.map(Math.abs)));
  };
  const radius = largest((parameter) => parameter === RADIUS);
  const axis = largest(isTilt);
  const angle = largest((parameter) => parameter === ANGLE);
  const majorRadius = largest((parameter) => parameter === MAJOR_RADIUS);
  return {
    ...(radius !== undefined && { radius }),
    ...(axis !== undefined && { axisDeg: axis * DEGREES_PER_RADIAN }),
    position: largest((parameter) => parameter <= SHIFT_Z) ?? 0,
    ...(angle !== undefined && { halfAngleDeg: angle * DEGREES_PER_RADIAN }),
    ...(majorRadius !== undefined && { majorRadius }),
  };
}

/** A distance from a line has two components; the noisier is an ordinary regression on height. */
function lineErrors(
  { moments, axis }: Problem,
  surface: Surface,
  count: number,
): StandardErrors | undefined {
  const freedom = count - (axis ? 1 : 2);
  if (freedom <= 0) return undefined;
  const sigma = sigmasAcross(moments, surface.frame[2])[1] / Math.sqrt(freedom);
  if (axis) return { position: sigma };
  const tilt = sigma / sigmaAlong(moments, surface.frame[2]);
  const [, , lever] = localPoint(surface, add(moments.anchor, moments.mean));
  return { axisDeg: tilt * DEGREES_PER_RADIAN, position: Math.hypot(sigma, tilt * lever) };
}
