/** Tells the coordinates from an index, a time, a grid or a normal, by their numbers alone. */
import { ZonefitError } from '../../base/errors.js';
import { median } from '../../math/statistics.js';
import { quoted } from '../format.js';
import { decimalsOf, followsSign, numberOf } from './fields.js';
import { ambiguous, assumed, countsUp, valuesOf, type Choice, type Table } from './sample.js';

interface Column {
  cells: string[];
  /** NaN where a cell holds no number. */
  values: number[];
  whole: boolean;
  /** The most digits after the mark. */
  decimals: number;
  min: number;
  max: number;
}

/** Fewer rows than this can count upwards by chance, and fewer than the second can rise so. */
const COUNTING_ROWS = 3;
const RISING_ROWS = 6;
/** A point with its colour and normal has one column less. */
export const WIDE = 10;
/** Columns of one quantity differ by less than this factor in their ranges and steps. */
const ALIKE = 4;
/** Two sets of the same points differ by less than this share of their size. */
const TWINS = 0.1;
/** Eastings and northings are this many times larger than a point number or height before them. */
const MAP_RATIO = 100;
/** How far from 1 the length of a normal with three decimals can be. */
const UNIT_SLACK = 2e-3;

/** A number in brackets or with a suffix, and one that shares its field with words. */
const WRAPPED = /^[^\p{L}\d]{0,3}\d+(?:[.,]\d+\D{0,6}$|°)/u;
const WITHIN_WORDS = /[\s(<=/][-+]?\d+\.\d+/;

export function notRows(what: string): ZonefitError {
  const mend = 'write x, y and z of one point to a line';
  return new ZonefitError('not-point-rows', `the table ${what}; ${mend}`);
}

function columnOf({ sample, dialect }: Table, k: number): Column {
  const cells = sample.map((fields) => fields[k] ?? '');
  const values = cells.map((cell) => numberOf(cell, dialect) ?? NaN);
  const finite = values.filter(Number.isFinite);
  const written = cells.filter((_, i) => Number.isFinite(values[i]));
  return {
    cells,
    values,
    whole: !written.some((cell) => /[.,e]/i.test(cell)),
    decimals: Math.max(...written.map(decimalsOf)),
    min: Math.min(...finite),
    max: Math.max(...finite),
  };
}

const range = ({ min, max }: Column): number => max - min;
const size = ({ min, max }: Column): number => Math.max(-min, max);

/** The typical difference between two columns' cells. */
function distance(a: Column, b: Column): number {
  return median(a.values.map((value, i) => Math.abs(value - b.values[i]) || 0));
}

/** The column that nearly repeats x, if each of the coordinates has one. */
export function twinOf(table: Table, picks: number[]): number | undefined {
  const others = table.numeric.filter((k) => !picks.includes(k));
  if (others.length < picks.length) return undefined;
  const [read, rest] = [picks, others].map((set) => set.map((k) => columnOf(table, k)));
  const slack = TWINS * TWINS * Math.max(...read.map(range));
  const gaps = read.map((column) => rest.map((other) => distance(column, other)));
  const least = gaps.map((row) => Math.min(...row));
  const twins = gaps.map((row, i) => others[row.indexOf(least[i])]);
  const near = least.every((gap) => gap < slack) && least.some(Boolean);
  return near && new Set(twins).size === picks.length ? twins[0] : undefined;
}

export function isUnitVector(values: number[]): boolean {
  return Math.abs(Math.hypot(...values) - 1) <= UNIT_SLACK;
}

function isNormal(columns: Column[], first: number): boolean {
  if (first + 3 > columns.length) return false;
  const [i, j, k] = columns.slice(first).map(({ values }) => values);
  return !i.some((_, row) => Math.abs(Math.hypot(i[row], j[row], k[row]) - 1) > UNIT_SLACK);
}

/** Whether the columns all hold one quantity, which changes as smoothly across as in a grid. */
function isGrid(columns: Column[]): boolean {
  if (columns.length < 4 || columns.some((_, k) => isNormal(columns, k))) return false;
  const steps = columns.slice(1).map((column, k) => distance(column, columns[k]));
  if (
    Math.max(...steps) > ALIKE * median(steps) ||
    hasSecondSet(columns, columns.length < WIDE ? 3 : Infinity)
  )
    return false;
  const ranges = columns.map(range);
  if (columns.length < WIDE && Math.max(...ranges) > ALIKE * Math.min(...ranges)) return false;
  return columns.every(({ whole }) => whole === columns[0].whole);
}

/** Whether three columns from `from` on span what the first three do. */
function hasSecondSet(columns: Column[], from: number): boolean {
  const slack = TWINS * Math.max(...columns.slice(0, 3).map(range));
  const spans = (a: Column, b: Column): boolean =>
    Math.abs(a.min - b.min) < slack && Math.abs(a.max - b.max) < slack;
  return columns
    .slice(0, -2)
    .some(
      (_, k) =>
        k >= from &&
        !isNormal(columns, k) &&
        [0, 1, 2].every((i) => spans(columns[i], columns[k + i])),
    );
}

function rises(values: number[]): boolean {
  return values.every((value, i) => i === 0 || value > values[i - 1]);
}

/** Whether the first column only rises, and is of another kind than the rest: whole, or far larger. */
function risesApart([first, ...others]: Column[]): boolean {
  const unlike = (other: Column): boolean =>
    (first.whole && !other.whole) || first.min > MAP_RATIO * size(other);
  return first.values.length >= RISING_ROWS && rises(first.values) && others.every(unlike);
}

function stepsEvenly(values: number[]): boolean {
  const step = values[1] - values[0];
  return values.every((value, i) => i === 0 || Math.abs(value - values[i - 1] - step) < step / 2);
}

export function byPosition(table: Table): Choice {
  const { rows, numeric, dialect } = table;
  const columns = numeric.map((k) => columnOf(table, k));

  for (let k = 0; k < (numeric[2] ?? rows[0].length); k++) {
    if (numeric.includes(k)) continue;
    const wrapped = rows.find(
      ({ [k]: cell = '' }) => WRAPPED.test(cell) || (numeric.length < 3 && WITHIN_WORDS.test(cell)),
    );
    if (wrapped) throw ambiguous(`column ${k + 1} holds ${quoted(wrapped[k])}, not a plain number`);
  }
  const parts = columns.slice(columns.length % 2 === 1 && rises(columns[0].values) ? 1 : 0);
  const halves = parts.every(({ whole, min }, i) => whole && (i % 2 === 0 || min >= 0));
  if (dialect.separator === ',' && [4, 6].includes(parts.length) && halves) {
    throw ambiguous('the commas may be decimal marks as well as separators');
  }
  // The first column of a grid may hold its y.
  const grid = rows.length > 1 && isGrid(columns.length >= WIDE ? columns.slice(1) : columns);
  if (grid && columns.length >= WIDE) {
    throw notRows('is a grid of heights, or has a column for each point (if not, give --columns)');
  }

  const choice = afterIndex(table, columns);
  if (rows.some((fields) => followsSign(fields, choice.picks[0], dialect))) {
    return assumed(choice.picks, 'the dash before them may be a minus sign');
  }
  const rest = columns.slice(numeric.indexOf(choice.picks[0]));
  const doubt = choice.warnings.length === 0 && rest.length > 3 && doubtOf(rest);
  return doubt ? assumed(choice.picks, doubt) : choice;
}

/** The first three columns after any that count. */
function afterIndex(table: Table, columns: Column[]): Choice {
  const { rows, numeric } = table;
  const picks = numeric.slice(0, 3);
  const first = valuesOf(table, numeric[0]);
  const wholes = columns.findIndex(({ whole }) => !whole);
  if (numeric.length > 3 && columns[0].whole) {
    const next = columns.slice(1, 4);
    const [decimals, integers] = [
      !next.some(({ whole }) => whole),
      next.every(({ whole }) => whole),
    ];
    const hasLabels = first.length < rows.length;
    const counted = countsUp(first) && (first.length >= COUNTING_ROWS || first[0] <= 1);
    if (counted || (rises(first) && !integers) || (hasLabels && decimals)) {
      // A second whole column before three more may be an index too.
      if (numeric.length > 4)
        return afterIndex({ ...table, numeric: numeric.slice(1) }, columns.slice(1));
      // The x of a large grid counts up too, but starts again.
      if (next[0].whole && !rises(columns[0].values.filter(Number.isFinite))) {
        throw ambiguous(`column ${numeric[0] + 1} may be an index or x`);
      }
      return { picks: numeric.slice(1), warnings: [] };
    }
    const cell = wholes === 2 && columns.length > 4 && !columns[3].whole && !columns[4].whole;
    if (cell && !isNormal(columns, 3)) {
      return assumed(
        numeric.slice(2, 5),
        'the two before them may be x and y, not a row and a column',
      );
    }
    if (decimals || (new Set(first).size === first.length && !integers)) {
      throw ambiguous(`column ${numeric[0] + 1} may be an index or x`);
    }
  }
  if (first.length < COUNTING_ROWS) return { picks, warnings: [] };
  if (numeric.length === 3 && ((columns[0].whole && countsUp(first)) || risesApart(columns))) {
    return assumed(picks, 'the first rises like an index, a time or an angle', 'polar-columns');
  }
  if (numeric.length > 3 && !columns[0].whole && risesApart(columns.slice(0, 4))) {
    return assumed(numeric.slice(1, 4), 'the one before them may be x, not a time');
  }
  if (numeric.length > 3 && stepsEvenly(first)) {
    return assumed(picks, 'the first rises evenly like a time or an angle', 'polar-columns');
  }
  return { picks, warnings: [] };
}

/** Why the first three of these columns may not be the point. */
function doubtOf(columns: Column[]): string | undefined {
  const [first, second, third, fourth] = columns;
  const rows = first.values.length;
  if (isNormal(columns, 0) && columns.length > 5 && !fourth.whole && !isNormal(columns, 3))
    return 'they look like a normal';
  const paired =
    columns.length > 5 &&
    distance(first, second) < TWINS * TWINS * Math.min(range(first), range(second));
  if (paired || hasSecondSet(columns, 3))
    return 'later ones look like a second set, nominal or measured';
  if (isNormal(columns, 3)) return undefined;
  if (rows <= 3 && !columns.some(({ whole }) => whole))
    return 'the table may have a column for each point';
  if (isGrid(columns) || isGrid(columns.slice(1))) return 'the table may be a grid of heights';

  const later = columns.slice(1).filter(({ whole }) => !whole).length;
  if (first.whole && later > 1) return 'the first is whole, like an index';
  if (MAP_RATIO * size(first) < Math.min(size(second), size(third)))
    return 'the first is small, like a point number';
  if (fourth.whole) return undefined;
  if (first.decimals + 1 < Math.min(second.decimals, third.decimals, fourth.decimals)) {
    return 'the first has few decimals, like a point number';
  }
  // Several points can share a time; in a grid, y comes round again.
  const never = [1, -1].some((way) =>
    first.values.every((value, i) => !(way * (value - first.values[i - 1]) < 0)),
  );
  const timed = never && range(first) > 0 && 2 * new Set(second.cells).size > rows;
  return timed && rows >= RISING_ROWS ? 'the first runs one way, like a time' : undefined;
}
