/** Every method on the same points. */
import { attempt } from '../base/attempt.js';
import { ZonefitError } from '../base/errors.js';
import { arrayCloud } from '../cloud/cloud.js';
import type { Points } from '../cloud/input.js';
import { evaluate, type Inspection } from './evaluate.js';
import { compareSettings } from './options/fit.js';
import { methodsFor } from './options/shapes.js';
import { fitMeasured, gather, refine } from './prepare.js';
import type { CompareOptions, Comparison } from './types.js';

/** Points of a first, untimed fit, which pays for loading the kernels and the LP solver. */
const WARM_UP_POINTS = 200;

/** The deviations are those from the minimum zone. */
export async function inspectCompare(
  points: Points,
  options?: CompareOptions,
): Promise<Inspection<Comparison>> {
  const job = await refine(await gather(points, compareSettings(options)));
  const sample = arrayCloud(await job.cloud.sample(WARM_UP_POINTS, job.settings));
  const unwatched = { ...job.settings, onProgress: undefined };
  await attempt(fitMeasured({ ...job, cloud: sample, settings: unwatched }, 'zone'));

  const fits: Inspection<Comparison['fits'][number]>[] = [];
  const skipped: Comparison['skipped'] = [];
  for (const method of methodsFor(job.settings)) {
    const started = performance.now();
    const outcome = await attempt(evaluate(job, method));
    if (!(outcome instanceof ZonefitError)) {
      fits.push({ ...outcome, result: { ...outcome.result, timeMs: performance.now() - started } });
    } else if (method === 'circumscribed' || method === 'inscribed') {
      skipped.push({ method, code: outcome.code, message: outcome.message });
    } else {
      throw outcome;
    }
  }

  const [zone, leastSquares] = fits.map(({ result }) => result.form.width);
  const overstatement = zone > 0 ? leastSquares / zone - 1 : null;
  return { ...fits[0], result: { fits: fits.map(({ result }) => result), overstatement, skipped } };
}
