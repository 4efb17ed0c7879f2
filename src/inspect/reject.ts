/** Repeated rejection of the points that lie far from the least-squares shape. */
import type { Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { FitResult, Warning } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { maskCloud } from '../cloud/derive.js';
import { sampleKept } from '../cloud/kept.js';
import { roundingOf } from '../robust/mad.js';

/** Normal noise cut at two standard deviations, the slowest useful case, settles in some 50. */
const MAX_ROUNDS = 200;

/** Rows that are enough to tell the size of the coordinates. */
const SCALE_SAMPLE = 64;

/** Two rounds whose rms agree this closely, on as many points, kept the same points. */
const SAME_RMS = 1e-9;

/** Past these shares, what is dropped is no longer a few strays: a warning, then an error. */
const DOUBTFUL_SHARE = 0.1;
const MAX_SHARE = 0.5;

export interface LeastSquares<S> {
  fit(cloud: Cloud): Promise<FitResult<S>>;
  deviations(result: FitResult<S>, rows: Float64Array): Float64Array;
}

/**
 * The cloud without the points beyond `sigmas` times the rms deviation of those that stay. Each
 * round judges every point afresh, so one that only a stray had pushed out comes back.
 */
export async function rejectBeyond<S>(
  cloud: Cloud,
  sigmas: number,
  leastSquares: LeastSquares<S>,
  control: Control,
): Promise<{ cloud: Cloud; warnings: Warning[] }> {
  const floor = roundingOf(await sampleKept(cloud, SCALE_SAMPLE, control));

  let kept = cloud;
  let result = await leastSquares.fit(cloud);
  const total = result.points;
  const earlier: FitResult<S>[] = [];
  while (earlier.length < MAX_ROUNDS && !earlier.some((other) => sameRound(other, result))) {
    const reference = result;
    const limit = Math.max(sigmas * reference.form.rms, floor);
    const select = (rows: Float64Array): ((row: number) => boolean) => {
      const deviations = leastSquares.deviations(reference, rows);
      return (row) => Math.abs(deviations[row]) <= limit;
    };
    kept = await maskCloud(cloud, 'rejected', select, control);
    const rejected = kept.masked?.rejected ?? 0;
    if (rejected === 0) break;
    if (rejected > MAX_SHARE * total) {
      throw new ZonefitError(
        'too-many-rejected',
        `rejecting beyond ${sigmas} standard deviations drops more than half of the points; ` +
          'raise rejectSigma (3 is usual), or use robust for clutter',
      );
    }
    earlier.push(reference);
    result = await leastSquares.fit(kept);
  }

  const rejected = kept.masked?.rejected ?? 0;
  if (rejected <= DOUBTFUL_SHARE * total) return { cloud: kept, warnings: [] };
  const message =
    `${rejected} of ${total} points were rejected, which may be form error rather than strays; ` +
    'raise rejectSigma to keep them';
  return { cloud: kept, warnings: [{ code: 'many-rejected', message }] };
}

function sameRound<S>(a: FitResult<S>, b: FitResult<S>): boolean {
  return a.points === b.points && Math.abs(a.form.rms - b.form.rms) <= SAME_RMS * a.form.rms;
}
