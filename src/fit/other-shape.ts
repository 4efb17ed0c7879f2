/** What to say where the points are not the shape that they were fitted with. */
import { attempt } from '../base/attempt.js';
import type { Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { FitResult, ShapeType, Warning } from '../base/result.js';
import { arrayCloud, type Cloud } from '../cloud/cloud.js';
import { sampleKept } from '../cloud/kept.js';
import { MODELS } from '../shapes/models.js';
import { fitCloud } from './fit-cloud.js';

/** Enough to tell one shape from another. */
const SAMPLE_POINTS = 1000;
/** Another shape is named if it leaves under this share of the deviations. */
const CLEARLY_BETTER = 0.5;
/** Warnings under which a shape does not count as fitting. */
const UNFIT = ['poor-fit', 'nearly-flat', 'not-planar', 'no-redundancy'];

/** The simplest other shape that fits the points clearly better, if there is one. */
async function shapeThatFits(
  cloud: Cloud,
  fitted: ShapeType,
  { signal }: Control,
): Promise<ShapeType | undefined> {
  const sample = arrayCloud(await sampleKept(cloud, SAMPLE_POINTS, { signal }));
  const fit = (shape: ShapeType): Promise<FitResult | ZonefitError> =>
    attempt(fitCloud(sample, { shape, method: 'least-squares' }, { signal }));
  const own = await fit(fitted);
  if (own instanceof ZonefitError) return undefined;
  const simplestFirst = Object.values(MODELS).sort(
    (a, b) => a.parameters.length - b.parameters.length,
  );
  for (const { type } of simplestFirst.filter(({ type }) => type !== fitted)) {
    const other = await fit(type);
    if (other instanceof ZonefitError || other.warnings.some(({ code }) => UNFIT.includes(code)))
      continue;
    if (other.form.rms < CLEARLY_BETTER * own.form.rms) return type;
  }
  return undefined;
}

/** The warnings of a poor fit, led by one statement of that and of the way on. */
export async function leadWithPoorFit(
  cloud: Cloud,
  { shape, form, warnings }: FitResult,
  control: Control,
): Promise<Warning[]> {
  const better = await shapeThatFits(cloud, shape.type, control);
  const spread = `they lie in a zone ${Number(form.width.toPrecision(3))} wide`;
  const message = better
    ? `the points are not one ${shape.type} (${spread}), but a ${better} fits them; use --shape ${better}`
    : `the points are not one ${shape.type}, or a very rough one (${spread}); find the shapes of a ` +
      'scene with detect, or fit one of them with --near x,y,z or --robust';
  return [{ code: 'poor-fit', message }, ...warnings.filter(({ code }) => code !== 'poor-fit')];
}
