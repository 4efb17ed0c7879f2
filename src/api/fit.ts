/** One shape, by one method. */
import type { ImplicitQuadric } from '../base/result.js';
import type { Points } from '../cloud/input.js';
import { leadWithPoorFit } from '../fit/other-shape.js';
import { rejectBeyond } from '../inspect/reject.js';
import { judge } from '../inspect/verdict.js';
import { deviationsFrom } from '../shapes/models.js';
import { evaluate, type Inspection } from './evaluate.js';
import { chosenMethod, fitSettings } from './options/fit.js';
import { gather, refine, type Job } from './prepare.js';
import type { AnyFit, FitOptions } from './types.js';

export async function inspectFit(
  points: Points,
  options?: FitOptions,
): Promise<Inspection<AnyFit>> {
  const { shape, ...settings } = fitSettings(options);
  if (shape === 'quadric') return inspectQuadric(await gather(points, settings));
  const job = await refine(await gather(points, { ...settings, shape }));
  const inspection = await evaluate(job, chosenMethod(settings));
  const { result } = inspection;
  if (!job.records.robust && result.warnings.some(({ code }) => code === 'poor-fit')) {
    result.warnings = await leadWithPoorFit(job.cloud, result, settings);
  }
  return inspection;
}

async function inspectQuadric(job: Job): Promise<Inspection<AnyFit>> {
  const { fitGeneralQuadric } = await import('../fit/general/fit-quadric.js');
  const { quadricDeviations } = await import('../kernels/quadric.js');
  const { settings } = job;
  const { rejectSigma, tolerance } = settings;
  const leastSquares = {
    fit: (kept: Job['cloud']) => fitGeneralQuadric(kept, settings),
    deviations: ({ shape, quadric }: AnyFit, rows: Float64Array, out?: Float64Array) =>
      shape.type === 'quadric'
        ? quadricDeviations(quadric as ImplicitQuadric, rows, out)
        : deviationsFrom(shape, rows, out),
  };
  const { cloud, warnings } = rejectSigma
    ? await rejectBeyond<AnyFit['shape']>(job.cloud, rejectSigma, leastSquares, settings)
    : job;
  const result: AnyFit = {
    ...(await leastSquares.fit(cloud)),
    ...(rejectSigma && { rejectSigma }),
  };
  result.warnings.unshift(...warnings);
  if (tolerance !== undefined)
    Object.assign(result, { tolerance, verdict: judge(result, tolerance) });
  return { result, cloud, deviations: (rows, out) => leastSquares.deviations(result, rows, out) };
}
