/** What a table's points themselves show to be amiss. */
import type { Warning } from '../../base/result.js';
import { mean, rangeOf } from '../../math/statistics.js';

/** A degree is some 100 km, so heights in metres span far more than the degrees of any site. */
const HEIGHT_RATIO = 100;
/** And a site is small beside its distance from the equator or Greenwich. */
const SITE_RATIO = 300;
/** What grids and loggers write where they have no value. */
const NO_DATA = [-9999, -99999, -32768, -32767];
const HUGE = 1e30;
/** A summary is looked for in so many last rows, below at least as many others. */
const SUMMARY_ROWS = 5;
/** A printed mean is within this share of its column's range. */
const ROUNDING = 1e-3;

/** `sample` has rows from all over the table, and `whole` says that it has them all. */
export function valueWarnings(sample: Float64Array, whole: boolean): Warning[] {
  const columns = [0, 1, 2].map((k) => sample.filter((_, at) => at % 3 === k));
  const warnings: Warning[] = [];

  const ranges = columns.map((values) => rangeOf(values.filter(Number.isFinite)));
  const [across, along, up] = ranges.map(([min, max]) => max - min);
  const [x, y] = ranges.map(([min, max]) => Math.max(-min, max));
  const site = Math.max(across, along);
  const onGlobe = Math.max(x, y) <= 180 && Math.min(x, y) <= 90;
  if (onGlobe && site > 0 && up > HEIGHT_RATIO * site && Math.max(x, y) > SITE_RATIO * site) {
    const message =
      'x and y look like degrees of latitude and longitude beside a height; if so, project the points first';
    warnings.push({ code: 'degrees-suspected', message });
  }

  const marker = sample.find((value) => NO_DATA.includes(value) || Math.abs(value) >= HUGE);
  // Between its neighbours, such a value is a coordinate like any other.
  if (
    marker !== undefined &&
    !sample.some((value) => value !== marker && Math.abs(value / marker - 1) < 1 / 2)
  ) {
    const message = `${marker} was read as a coordinate, but often stands for no data; if so, remove those rows or use --crop`;
    warnings.push({ code: 'doubtful-row', message });
  }

  const count = sample.length / 3;
  for (let row = Math.max(SUMMARY_ROWS, count - SUMMARY_ROWS); whole && row < count; row++) {
    const sumsUp = (share: number): boolean =>
      columns.every((values) => {
        const above = values.subarray(0, row);
        const [min, max] = rangeOf(above);
        return Math.abs(values[row] - share * mean(above)) <= ROUNDING * (max - min);
      });
    if (!sumsUp(1) && !sumsUp(row)) continue;
    const message = `point ${row + 1} is the mean or sum of those above it; remove its line if it is a summary`;
    return [...warnings, { code: 'doubtful-row', message }];
  }
  return warnings;
}
