import type { FitResult, Verdict } from '../base/result.js';

/**
 * A measured width proves a pass. A zone fit fails only when no zone at all could pass, which
 * takes the lower bound; the other methods define the width, so theirs decides both ways.
 */
export function judge(
  { method, form }: Pick<FitResult, 'method' | 'form'>,
  tolerance: number,
): Verdict {
  if (form.width <= tolerance) return 'pass';
  if (method !== 'zone') return 'fail';
  return form.lowerBound !== null && form.lowerBound > tolerance ? 'fail' : 'undecided';
}
