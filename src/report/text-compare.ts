import type { Comparison } from '../api/types.js';
import type { Warning } from '../base/result.js';
import { valuesOf } from '../shapes/models.js';
import { formatNumber } from './numbers.js';
import { formatFields, formatRows, rowsOf, type Field, type Row } from './table.js';
import {
  formatBound,
  formatPointCount,
  formatTitle,
  formatWidth,
  METHOD_NAMES,
  doubtField,
  stepFields,
} from './text-fit.js';
import { diameterOf, optionalLength, shapeStep } from './text-shape.js';

/** Percentages and times differ from run to run, or part to part, by more than this shows. */
const SUMMARY_DIGITS = 3;

export function methodRows({ fits }: Comparison, digits?: number): Row[] {
  const step = shapeStep(fits[0].shape, fits[0].form.width);
  return rowsOf(fits, {
    method: ({ method }) => METHOD_NAMES[method],
    width: ({ form }) => formatWidth(form.width, digits),
    radius: ({ shape }) => optionalLength(valuesOf(shape).radius, step),
    diameter: ({ shape }) => optionalLength(diameterOf(shape), step),
    ms: ({ timeMs }) => formatNumber(timeMs, SUMMARY_DIGITS),
    verdict: ({ verdict }) => verdict,
  });
}

export function formatOverstatement({ overstatement }: Comparison): string | undefined {
  return overstatement === null
    ? undefined
    : `${formatNumber(100 * overstatement, SUMMARY_DIGITS)}%`;
}

export function skippedFields({ skipped }: Comparison): Field[] {
  return skipped.map(({ method, message }) => [`no ${method}`, message]);
}

/** Each warning code once. */
export function comparisonWarnings({ fits }: Comparison): Warning[] {
  const all = fits.flatMap(({ warnings }) => warnings);
  return all.filter(({ code }, i) => all.findIndex((other) => other.code === code) === i);
}

export function formatComparison(name: string, comparison: Comparison): string {
  const [first] = comparison.fits;
  const excess = formatOverstatement(comparison);
  const { lowerBound } = first.form;
  const fields: Field[] = [
    ['least squares', excess && `overstates the width by ${excess}`],
    ['lower bound', lowerBound === null ? 'none proven' : formatBound(lowerBound)],
    ['tolerance', first.tolerance?.toString()],
    ...stepFields(first),
    ...skippedFields(comparison),
  ];
  const title = formatTitle(name, first.shape.type, formatPointCount(first.points));
  const lead = [title, formatFields([doubtField(first)])].filter(Boolean).join('\n');
  return `${lead}\n${formatRows(methodRows(comparison))}\n\n${formatFields(fields)}`;
}
