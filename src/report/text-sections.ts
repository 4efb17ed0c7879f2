import type { Sections } from '../api/types.js';
import { mean, rangeOf } from '../math/statistics.js';
import {
  addScaled,
  DEGREES_PER_RADIAN,
  norm,
  normalize,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { formatAngle, formatCount, formatDirection, formatLength, formatPoint } from './numbers.js';
import { formatFields, formatRows, rowsOf, type Field, type Row } from './table.js';
import {
  formatPointCount,
  formatTitle,
  formatWidth,
  formName,
  METHOD_NAMES,
  plainDigits,
  doubtField,
  stepFields,
} from './text-fit.js';
import { shapeStep } from './text-shape.js';

/** In degrees. */
const LEAN_STEP = 0.1;

function stepOf({ fit, sections }: Sections): number {
  const roundest = sections.reduce(
    (least, { form }) => Math.min(least, form.width),
    fit.form.width,
  );
  return shapeStep(fit.shape, roundest);
}

function lengthOf(value: number | null, step: number): string | undefined {
  return value === null ? undefined : formatLength(value, step);
}

export function sectionRows(result: Sections): Row[] {
  const step = stepOf(result);
  return rowsOf(result.sections, {
    station: ({ station }) => lengthOf(station, step),
    points: ({ points }) => formatCount(points),
    diameter: ({ diameter }) => lengthOf(diameter, step),
    roundness: ({ form }) => lengthOf(form.width, step),
    ovality: ({ ovality }) => lengthOf(ovality, step),
    coverage: ({ coverageDeg }) => `${Math.round(coverageDeg)}°`,
    rejected: ({ rejected }) => (rejected > 0 ? formatCount(rejected) : undefined),
  });
}

/** The direction of the straight line that the sections' centres follow best. */
function centresDirection({ sections, direction }: Sections): Vec3 {
  const middle = mean(sections.map(({ station }) => station));
  const slope = sections.reduce<Vec3>(
    (sum, { station, shape }) =>
      addScaled(sum, subtract(shape.center, sections[0].shape.center), station - middle),
    [0, 0, 0],
  );
  return norm(slope) > 0 ? normalize(slope) : direction;
}

function sizeFields(result: Sections, unit: string): Field[] {
  const step = stepOf(result);
  const diameters = result.sections.map(({ diameter }) => diameter);
  const [usual, least, most] = [mean(diameters), ...rangeOf(diameters)].map((diameter) =>
    formatLength(diameter, step),
  );
  if (diameters.length === 1) return [['diameter', usual + unit]];
  return [
    ['mean diameter', usual + unit],
    ['diameters', `${least} to ${most}${unit}`],
    ['taper, diameter per length', lengthOf(result.taper, step / result.length)],
  ];
}

/** The form errors. A part that was followed may be bent, so no one straight shape judges it. */
function formErrorFields(result: Sections, unit: string): Field[] {
  const { fit, sections, straightness } = result;
  const step = stepOf(result);
  const [, worst] = rangeOf(sections.map(({ form }) => form.width));
  const whole = fit.method === 'zone' ? formName(fit) : `form error as one ${fit.shape.type}`;
  return [
    [sections.length > 1 ? 'worst roundness' : 'roundness', formatLength(worst, step) + unit],
    [
      'straightness of centres',
      straightness === null ? undefined : formatLength(straightness, step) + unit,
    ],
    [whole, fit.robust ? undefined : formatWidth(fit.form.width, plainDigits(fit)) + unit],
  ];
}

/** What the sections say together. `unit` follows each length. */
export function trendFields(result: Sections, unit = ''): Field[] {
  const [x, y, z] = centresDirection(result);
  const lean = DEGREES_PER_RADIAN * Math.atan2(Math.hypot(x, y), Math.abs(z));
  return [
    ...sizeFields(result, unit),
    ['lean from z', result.fit.robust && formatAngle(lean, LEAN_STEP)],
    ...formErrorFields(result, unit),
  ];
}

/** That of a followed part at station 0 is that of its first stretch alone, so it is not shown. */
export function stationFields(result: Sections): Field[] {
  const step = stepOf(result);
  const [name, direction] = result.fit.robust
    ? ['direction of centres', centresDirection(result)]
    : ['direction', result.direction];
  return [
    ['station 0', formatPoint(result.origin, step)],
    [name, formatDirection(direction, step / result.length)],
    ['length', lengthOf(result.length, step)],
  ];
}

export function sectionFacts({ sections: { length }, fit }: Sections): string[] {
  const count = `${length} ${length === 1 ? 'section' : 'sections'}`;
  return [count, METHOD_NAMES[fit.method], formatPointCount(fit.points)];
}

export function formatSections(name: string, result: Sections): string {
  const fields: Field[] = [
    ...stationFields(result),
    ...stepFields(result.fit, result.filter),
    ...result.skipped.map(({ station, message }): Field => [
      'skipped',
      `station ${lengthOf(station, stepOf(result))}: ${message}`,
    ]),
  ];
  const title = formatTitle(name, ...sectionFacts(result));
  const lead = formatFields([doubtField(result.fit), ...trendFields(result)]);
  return `${title}\n${lead}\n\n${formatRows(sectionRows(result))}\n\n${formatFields(fields)}`;
}
