/** The CSV tables of fits and sections. Their columns are the same for every shape and option. */
import type { AnyFit, Comparison, Sections } from '../api/types.js';
import type { Warning } from '../base/result.js';
import { csvTable, SHAPE_HEADINGS, shapeCells, type Cell } from './csv.js';
import { droppedCount } from './text-fit.js';

export const FIT_HEADINGS = [
  ...['file', 'method', 'points', 'dropped'],
  ...['width', 'lower_bound', 'min', 'max', 'rms', 'tolerance', 'verdict'],
  ...SHAPE_HEADINGS,
  ...['warnings', 'error'],
];

const SECTION_HEADINGS = [
  ...['file', 'station', 'points', 'diameter', 'roundness', 'ovality', 'coverage_deg'],
  ...['x', 'y', 'z', 'taper', 'straightness', 'warnings', 'error'],
];

function warningCodes(warnings: readonly Warning[]): string {
  return warnings.map(({ code }) => code).join(' ');
}

/** A row that has only its first cells, and the error in the last. */
function failedRow(headings: readonly string[], first: Cell[], message: string): Cell[] {
  return [...first, ...new Array<Cell>(headings.length - first.length - 1).fill(null), message];
}

export function fitCells(file: string, fit: AnyFit): Cell[] {
  const { width, lowerBound, min, max, rms } = fit.form;
  return [
    ...[file, fit.method, fit.points, droppedCount(fit)],
    ...[width, lowerBound, min, max, rms, fit.tolerance, fit.verdict],
    ...shapeCells(fit.shape),
    ...[warningCodes(fit.warnings), null],
  ];
}

export function failedFitCells(file: string, message: string): Cell[] {
  return failedRow(FIT_HEADINGS, [file], message);
}

export function comparisonCsv(file: string, { fits, skipped }: Comparison): string {
  return csvTable(
    [...FIT_HEADINGS, 'time_ms'],
    [
      ...fits.map((fit) => [...fitCells(file, fit), fit.timeMs]),
      ...skipped.map(({ method, message }) => [
        ...failedRow(FIT_HEADINGS, [file, method], message),
        null,
      ]),
    ],
  );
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
