/** Kernels for the fitted surfaces. Each is a stateless loop over one chunk of points. */
export { combine, gram, outside } from './surface/columns';
export { deviations, measure, sift } from './surface/deviations';
export { distanceRows, hyperboloidRows } from './surface/rows';
export { sums } from './surface/sums';
export { torusRows } from './surface/torus';

/** The first byte that the caller may use. */
export function heapBase(): usize {
  return __heap_base;
}
