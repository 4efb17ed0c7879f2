/** What a table's points themselves show to be amiss. */
import type { Warning } from '../../base/result.js';
import { mean, rangeOf } from '../../math/statistics.js';
import { decimalsOf } from './fields.js';

/** A degree is some 100 km, so heights in metres span far more than the degrees of any site. */
const HEIGHT_RATIO = 100;
/** And a site is small beside its distance from the equator or Greenwich. */
const SITE_RATIO = 300;
/** Degrees need six decimals to place a point, and some more than its height has. */
const DEGREE_DECIMALS = 6;
const MORE_DECIMALS = 3;
const DIGIT_ROWS = 20;
/** With such digits, a site this many times larger is still suspect. */
const FINE_RATIO = 5;
/** What grids and loggers write where they have no value. */
const NO_DATA = new Set([
  -32768,
  -32767,
  ...[-999, -9999, -99999, -999999, 9999, 99999, 999999].flatMap((whole) =>
    ['', '9', '99', '999', '9999'].map((part) => Number(`${whole}.${part}`)),
  ),
]);
const HUGE = 1e30;
/** A summary is looked for in so many last rows, below at least as many others. */
const SUMMARY_ROWS = 5;
/** A printed mean is within this share of its column's range. */
const ROUNDING = 1e-3;

/** `sample` has rows from all over the table, and `whole` says that it has them all. */
export function valueWarnings(sample: Float64Array, whole: boolean): Warning[] {
  const count = sample.length / 3;
  const columns = [0, 1, 2].map(() => new Float64Array(count));
  for (let at = 0; at < sample.length; at++) columns[at % 3][Math.floor(at / 3)] = sample[at];
  const warnings: Warning[] = [];

  if (looksGeographic(columns)) {
    const message =
      'x and y look like degrees of latitude and longitude; if so, project the points first';
    warnings.push({ code: 'degrees-suspected', message });
  }

  const marker = sample.find((value) => Math.abs(value) >= HUGE || NO_DATA.has(value));
  // Between its neighbours, such a value is a coordinate like any other.
  if (
    marker !== undefined &&
    !sample.some((value) => value !== marker && Math.abs(value / marker - 1) < 1 / 2)
  ) {
    const message = `${marker} was read as a coordinate, but often stands for no data; if so, remove those rows or use --crop`;
    warnings.push({ code: 'doubtful-row', message });
  }

  const row = whole ? summaryRow(columns) : undefined;
  if (row !== undefined) {
    const message = `point ${row + 1} is the mean, sum or bound of those above it; remove its line if it is a summary`;
    warnings.push({ code: 'doubtful-row', message });
  }
  return warnings;
}

function summaryRow(columns: Float64Array[]): number | undefined {
  const count = columns[0].length;
  const first = Math.max(SUMMARY_ROWS, count - SUMMARY_ROWS);
  const ranges = columns.map((values) => rangeOf(values.subarray(0, first)));
  const sums = columns.map((values) => first * mean(values.subarray(0, first)));
  const holds = (row: number, summary: (k: number) => number): boolean =>
    ranges.every(
      ([min, max], k) => Math.abs(columns[k][row] - summary(k)) <= ROUNDING * (max - min),
    );
  for (let row = first; row < count; row++) {
    // One corner of the bounds can be a point, but the other right after it is not.
    const bounds = [0, 1].some(
      (end) => holds(row, (k) => ranges[k][end]) && holds(row + 1, (k) => ranges[k][1 - end]),
    );
    if (bounds || holds(row, (k) => sums[k] / row) || holds(row, (k) => sums[k])) return row;
    for (const [k, { [row]: value }] of columns.entries()) {
      sums[k] += value;
      ranges[k] = [Math.min(ranges[k][0], value), Math.max(ranges[k][1], value)];
    }
  }
  return undefined;
}

function looksGeographic(columns: Float64Array[]): boolean {
  const ranges = columns.map((values) => rangeOf(values.filter(Number.isFinite)));
  const [across, along, up] = ranges.map(([min, max]) => max - min);
  const [x, y] = ranges.map(([min, max]) => Math.max(-min, max));
  const [site, far] = [Math.max(across, along), Math.max(x, y)];
  if (!(far <= 180 && Math.min(x, y) <= 90 && site > 0)) return false;
  if (!(FINE_RATIO * far > SITE_RATIO * site)) return false;
  const [xDigits, yDigits, zDigits] = columns.map((values) =>
    Math.max(...values.slice(0, DIGIT_ROWS).map((value) => decimalsOf(String(value)))),
  );
  const digits = Math.min(xDigits, yDigits);
  // A computed profile has all of a double's digits.
  const fine =
    digits >= Math.max(DEGREE_DECIMALS, zDigits + MORE_DECIMALS) && digits <= 2 * DEGREE_DECIMALS;
  const ratio = fine ? FINE_RATIO : 1;
  const [remote, tall] = [ratio * far > SITE_RATIO * site, ratio * up > HEIGHT_RATIO * site];
  return (remote && tall) || (fine && far > SITE_RATIO * site);
}
