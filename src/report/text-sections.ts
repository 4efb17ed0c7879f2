import type { Sections } from '../api/types.js';
import { formatCount, formatDirection, formatLength, formatPoint } from './numbers.js';
import { formatFields, formatRows, rowsOf, type Field, type Row } from './table.js';
import {
  formatPointCount,
  formatTitle,
  formatWidth,
  formName,
  METHOD_NAMES,
  stepFields,
} from './text-fit.js';
import { shapeStep } from './text-shape.js';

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

/** Taper, straightness and the whole part's width. */
export function trendFields(result: Sections): Field[] {
  const { fit, taper, straightness, length } = result;
  const step = stepOf(result);
  return [
    ['taper of diameter', lengthOf(taper, step / length)],
    ['straightness', lengthOf(straightness, step)],
    [fit.method === 'zone' ? formName(fit) : 'width', formatWidth(fit.form.width)],
  ];
}

export function stationFields(result: Sections): Field[] {
  const step = stepOf(result);
  return [
    ['station 0', formatPoint(result.origin, step)],
    ['direction', formatDirection(result.direction)],
    ['length', lengthOf(result.length, step)],
  ];
}

export function sectionFacts({ sections: { length }, fit }: Sections): string[] {
  const count = `${length} ${length === 1 ? 'section' : 'sections'}`;
  return [count, METHOD_NAMES[fit.method], formatPointCount(fit.points)];
}

export function formatSections(name: string, result: Sections): string {
  const fields: Field[] = [
    ...trendFields(result),
    ...stationFields(result),
    ...stepFields(result.fit, result.filter),
    ...result.skipped.map(({ station, message }): Field => [
      'skipped',
      `station ${lengthOf(station, stepOf(result))}: ${message}`,
    ]),
  ];
  const title = formatTitle(name, ...sectionFacts(result));
  return `${title}\n${formatRows(sectionRows(result))}\n\n${formatFields(fields)}`;
}
