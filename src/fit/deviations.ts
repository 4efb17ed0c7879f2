import type { Shape } from '../base/result.js';
import { deviationsOf } from '../kernels/surface.js';
import { surfaceOf } from '../shapes/models.js';

/** Each row's orthogonal deviation from the shape, signed like `form.min`; NaN if it is not finite. */
export function deviationsFrom(shape: Shape, rows: Float64Array, out?: Float64Array): Float64Array {
  return deviationsOf(rows, surfaceOf(shape), out);
}
