/** The CSV tables of fits and sections. Their columns are the same for every shape and option. */
import type { AnyFit, Comparison, Sections } from '../api/types.js';
import type { Warning } from '../base/result.js';
import { valuesOf } from '../shapes/models.js';
import { csvTable, SHAPE_HEADINGS, shapeCells, type Cell } from './csv.js';
import { droppedCount } from './text-fit.js';

/** Later columns follow these, and in a comparison its time too, so that no column moves. */
const FIRST_HEADINGS = [
  ...['file', 'method', 'points', 'dropped'],
  ...['width', 'lower_bound', 'min', 'max', 'rms', 'tolerance', 'verdict'],
  ...SHAPE_HEADINGS,
  ...['warnings', 'error'],
];

export const FIT_HEADINGS = [...FIRST_HEADINGS, 'major_radius'];

const SECTION_HEADINGS = [
  ...['file', 'station', 'points', 'diameter', 'roundness', 'ovality', 'coverage_deg'],
  ...['x', 'y', 'z', 'taper', 'straightness', 'warnings', 'error'],
];

function warningCodes(warnings: readonly Warning[]): string {
  return warnings.map(({ code }) => code).join(' ');
}

/** A row that has only its first cells, and the error. */
function failedRow(headings: readonly string[], first: Cell[], message: string): Cell[] {
  return headings.map((heading, k) => (heading === 'error' ? message : first[k]));
}

export function fitCells(file: string, fit: AnyFit, ...time: number[]): Cell[] {
  const { width, lowerBound, min, max, rms } = fit.form;
  return [
    ...[file, fit.method, fit.points, droppedCount(fit)],
    ...[width, lowerBound, min, max, rms, fit.tolerance, fit.verdict],
    ...shapeCells(fit.shape),
    ...[warningCodes(fit.warnings), null, ...time, valuesOf(fit.shape).majorRadius],
  ];
}

export function failedFitCells(file: string, message: string): Cell[] {
  return failedRow(FIT_HEADINGS, [file], message);
}

export function comparisonCsv(file: string, { fits, skipped }: Comparison): string {
  const headings = FIT_HEADINGS.toSpliced(FIRST_HEADINGS.length, 0, 'time_ms');
  return csvTable(headings, [
    ...fits.map((fit) => fitCells(file, fit, fit.timeMs)),
    ...skipped.map(({ method, message }) => failedRow(headings, [file, method], message)),
  ]);
}

/** One row a slice, by station. The whole part's taper and straightness stand in each. */
export function sectionsCsv(file: string, result: Sections): string {
  const { sections, skipped, taper, straightness } = result;
  const measured = sections.map((section): Cell[] => [
    ...[file, section.station, section.points, section.diameter, section.form.width],
    ...[section.ovality, section.coverageDeg, ...section.shape.center, taper, straightness],
    ...[warningCodes(section.warnings), null],
  ]);
  const failed = skipped.map(({ station, points, message }) =>
    failedRow(SECTION_HEADINGS, [file, station, points], message),
  );
  const rows = [...measured, ...failed].sort((a, b) => Number(a[1]) - Number(b[1]));
  return csvTable(SECTION_HEADINGS, rows);
}
