/**
 * The steps before a fit, in their order: turntable readings, crop, clutter, rejection, filter.
 * A step that was not asked for costs nothing.
 */
import { throwIfCancelled } from '../base/control.js';
import type { FitResult, Method, Shape, ShapeType, Warning } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { cropCloud } from '../cloud/derive.js';
import { toCloud, type Points } from '../cloud/input.js';
import { fitCloud } from '../fit/fit-cloud.js';
import type { Held } from '../fit/problem.js';
import { filterCloud } from '../inspect/filter.js';
import { probeOffset } from '../inspect/probe.js';
import { rejectBeyond } from '../inspect/reject.js';
import { checkReadings, isOneTrace, polarCloud } from '../inspect/turntable.js';
import type { Vec3 } from '../math/vector.js';
import type { InlierOptions } from '../robust/types.js';
import { deviationsFrom } from '../shapes/models.js';
import type { Settings } from './options/fit.js';
import type { Fit } from './types.js';

/** Points on their way to a fit, with what the steps so far have to report. */
export interface Job {
  cloud: Cloud;
  settings: Settings & { shape: ShapeType };
  records: Pick<Fit, 'robust' | 'rejectSigma' | 'filter'>;
  warnings: Warning[];
  /** A shape near the answer, where a step has found one. */
  start?: Shape;
}

/** The input as points in space, inside `crop`, and the shape that they are to be fitted with. */
export async function gather(points: Points, settings: Settings): Promise<Job> {
  throwIfCancelled(settings);
  let cloud = toCloud(points);
  let { shape = 'cylinder', axis } = settings;
  let oneTurn = false;
  const warnings: Warning[] = [];

  if (settings.polar) {
    const readings = await checkReadings(cloud, settings.nominalRadius, settings);
    warnings.push(...readings.warnings);
    oneTurn = readings.oneTurn;
    cloud = polarCloud(cloud, settings.nominalRadius ?? 0);
  }
  if (settings.crop) cloud = await cropCloud(cloud, settings.crop, settings);
  if (settings.polar && (settings.shape ?? 'circle') === 'circle') {
    if (oneTurn || (await isOneTrace(cloud, settings))) {
      shape = 'circle';
    } else if (shape === 'circle') {
      const message =
        'readings at several heights were fitted as one circle; use shape cylinder, or sections';
      warnings.push({ code: 'several-heights', message });
    }
    if (shape === 'circle') axis ??= [0, 0, 1];
  }
  return { cloud, settings: { ...settings, shape, axis }, records: {}, warnings };
}

/** The job after those of `robust`, `rejectSigma` and `upr` that its settings ask for. */
export async function refine(job: Job): Promise<Job> {
  const { robust, rejectSigma, upr } = job.settings;
  if (robust && !job.records.robust) job = await withoutClutter(job);
  if (rejectSigma) job = await withoutStrays(job, rejectSigma);
  if (upr) job = await filtered(job, upr);
  return job;
}

/** One fit of the job's points as they were measured, before any probe compensation. */
export function fitMeasured({ cloud, settings, start }: Job, method: Method): Promise<FitResult> {
  return fitCloud(cloud, { shape: settings.shape, method, start, ...held(settings) }, settings);
}

/** The same fit as it is reported, with the warnings of every step. */
export async function fitReported(job: Job, method: Method): Promise<FitResult> {
  const result = await fitMeasured(job, method);
  const own = job.records.robust
    ? (await import('../robust/inliers.js')).judgeInliers(result, inlierOptions(job))
    : result.warnings;
  return { ...result, warnings: [...job.warnings, ...own] };
}

function held(settings: Settings): Held {
  const { nominalAxis, tolerance } = settings;
  const radius = measuredRadius(settings.radius, settings);
  return { radius, axis: heldAxis(settings), nominalAxis, tolerance };
}

/** With `axisAngle`, `axis` only steers the search. */
export function heldAxis({ axis, axisAngle }: Settings): Vec3 | undefined {
  return axisAngle === undefined ? axis : undefined;
}

/** What the search for inliers is to look for, in the radii of the points as measured. */
export function inlierOptions({ settings }: Job): InlierOptions {
  const { shape, axis, axisAngle, threshold, minPoints, seed, near } = settings;
  const [radius, minRadius, maxRadius] = [
    settings.radius,
    settings.minRadius,
    settings.maxRadius,
  ].map((value) => measuredRadius(value, settings));
  return { shape, radius, axis, axisAngle, threshold, minRadius, maxRadius, minPoints, seed, near };
}

function measuredRadius(radius: number | undefined, settings: Settings): number | undefined {
  return radius === undefined ? undefined : Math.max(0, radius - probeOffset(settings));
}

async function withoutClutter(job: Job): Promise<Job> {
  const { findInliers } = await import('../robust/inliers.js');
  const { cloud, start, robust, warnings } = await findInliers(
    job.cloud,
    inlierOptions(job),
    job.settings,
  );
  // Clean points are fitted just as they would be without the search.
  const isClean = !cloud.masked?.outliers;
  return after(job, { cloud, start: isClean ? undefined : start, records: { robust }, warnings });
}

async function withoutStrays(job: Job, rejectSigma: number): Promise<Job> {
  const { cloud, warnings } = await rejectBeyond(
    job.cloud,
    rejectSigma,
    {
      fit: (kept) => fitMeasured({ ...job, cloud: kept }, 'least-squares'),
      deviations: ({ shape }, rows) => deviationsFrom(shape, rows),
    },
    job.settings,
  );
  return after(job, { cloud, records: { rejectSigma }, warnings });
}

async function filtered(job: Job, upr: number): Promise<Job> {
  const { shape } = await fitMeasured(job, 'least-squares');
  const { polar } = job.settings;
  const { cloud, filter, warnings } = await filterCloud(
    job.cloud,
    shape,
    { upr, polar },
    job.settings,
  );
  return after(job, { cloud, records: { filter }, warnings });
}

function after(job: Job, step: Omit<Job, 'settings'>): Job {
  return {
    ...job,
    ...step,
    records: { ...job.records, ...step.records },
    warnings: [...job.warnings, ...step.warnings],
  };
}
