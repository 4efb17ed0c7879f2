/** The fit of a prepared job and the steps after it: side, probe, set-up, spectrum, verdict. */
import type { Method } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { formFromSide, offsetCloud, offsetShape, probeOffset, signOf } from '../inspect/probe.js';
import { spectrumOf } from '../inspect/spectrum.js';
import { turntableSetUp } from '../inspect/turntable.js';
import { judge } from '../inspect/verdict.js';
import { trimOf } from '../shapes/extent.js';
import { deviationsFrom, MODELS, quadricOf } from '../shapes/models.js';
import { fitReported, heldAxis, type Job } from './prepare.js';
import type { Fit } from './types.js';

/** A result, with the points that it was measured on. */
export interface Inspection<Result = Fit> {
  result: Result;
  /** The input's rows after every step. Those that were left out are NaN. */
  cloud: Cloud;
  /** The deviations of rows of `cloud`, signed like `form.min` and `form.max`. */
  deviations(rows: Float64Array, out?: Float64Array): Float64Array;
}

export async function evaluate(job: Job, method: Method): Promise<Inspection> {
  const { settings } = job;
  const { side, probeRadius, radius, tolerance } = settings;
  const measured = await fitReported(job, method);
  const result: Fit = { ...measured, ...job.records };

  const axis = heldAxis(settings);
  if (radius || axis) result.held = { ...(radius && { radius }), ...(axis && { axis }) };

  let { cloud } = job;
  if (side) {
    result.side = side;
    result.form = formFromSide(measured.form, side);
  }
  if (probeRadius) {
    // Taking the probe off and putting it on again may have changed a held radius's last digit.
    const shape = {
      ...offsetShape(measured.shape, probeOffset(settings)),
      ...(radius && { radius }),
    };
    result.shape = shape;
    result.quadric = quadricOf(shape);
    result.probeRadius = probeRadius;
    result.warnings = result.warnings.map(({ code, message }) => ({
      code,
      message:
        code === 'ambiguous' ? `${message} (these diameters are of the ball's centres)` : message,
    }));
    cloud = offsetCloud(cloud, shape, probeOffset(settings));
  }

  const extent = await trimOf(result.shape, cloud, settings);
  if (extent) result.extent = extent;
  if (settings.polar) result.turntable = turntableSetUp(result.shape, settings.nominalRadius ?? 0);
  if (MODELS[measured.shape.type].map.layout === 'ring') {
    const spectrum = await spectrumOf(job.cloud, measured.shape, settings);
    if (spectrum) result.spectrum = spectrum;
  }
  if (tolerance !== undefined) {
    result.tolerance = tolerance;
    result.verdict ??= judge(result, tolerance);
  }

  const deviations = (rows: Float64Array, out?: Float64Array): Float64Array => {
    const values = deviationsFrom(result.shape, rows, out);
    if (signOf(side) < 0) for (let i = 0; i < rows.length / 3; i++) values[i] = 0 - values[i];
    return values;
  };
  return { result, cloud, deviations };
}
