/** Lines that read as points, but whose place among the others shows that they may be none. */
import type { Warning } from '../../base/result.js';
import { median, rangeOf } from '../../math/statistics.js';
import { quoted } from '../format.js';
import { decimalsOf, fieldsOf, isWhole } from './fields.js';
import { roleOf, stemOf } from './labels.js';
import type { Line } from './lines.js';
import { labelsOf, readRow, type RowFormat } from './row.js';
import { isUnitVector } from './unnamed.js';

/** Fewer rows than this do not show what is usual. */
const USUAL_ROWS = 4;
/** Titles and summaries are looked for in so many rows at each end. */
const END_ROWS = 6;
/** A point, its nominal and its direction can each have a line. */
const PERIODS = [2, 3];
/** Two rows are the same point if they are this much nearer than other neighbours. */
const TWINS = 0.02;

export interface PointLine extends Line {
  fields: string[];
  values: number[];
  /** The words before the coordinates. */
  label: string;
}

export function pointLines(lines: Line[], format: RowFormat): PointLine[] {
  return lines.flatMap((line) => {
    const { kind, values } = readRow(line.text, format);
    if (kind !== 'point' || !values) return [];
    const fields = fieldsOf(line.text, format);
    return { ...line, fields, values, label: labelsOf(fields, format, false).join(' ') };
  });
}

/** The rows but for those at the ends. */
function middleOf(rows: PointLine[]): PointLine[] {
  const ends = Math.min(END_ROWS, Math.floor(rows.length / 5));
  return rows.slice(Math.max(1, ends), rows.length - ends);
}

const isWord = (label: string): boolean => /^\D+$/.test(label);

/** A title such as "Date 2024 5 1" can have the form of a row. It is then unlike the others, and far off. */
export function startsWithTitle(rows: PointLine[], { picks }: RowFormat): boolean {
  const others = middleOf(rows);
  if (others.length < USUAL_ROWS) return false;
  const traitsOf = ({ fields, values, label }: PointLine): boolean[] => [
    values.some(Boolean) && picks.every((k) => isWhole(fields[k])),
    isWord(label),
    picks.every((k) => fields[k] === String(k)),
  ];
  const usual = others.map(traitsOf);
  if (!traitsOf(rows[0]).some((has, i) => has && !usual.some((traits) => traits[i]))) return false;
  const ranges = picks.map((_, i) => rangeOf(others.map(({ values }) => values[i])));
  const { values } = rows[0];
  const outside = ranges.map(([min, max], i) => Math.max(0, min - values[i], values[i] - max));
  return Math.hypot(...outside) > Math.hypot(...ranges.map(([min, max]) => max - min));
}

/** `rows` are the first points, and `last` those that end the file. */
export function strayWarnings(rows: PointLine[], last: PointLine[], format: RowFormat): Warning[] {
  const doubt = (message: string): Warning[] => [{ code: 'doubtful-row', message }];
  const cited = ({ line, text }: PointLine): string => `line ${line}, ${quoted(text.trim())},`;
  if (startsWithTitle(rows, format)) {
    return doubt(
      `${cited(rows[0])} was read as a point, but lies far from the others; remove it if it is a title`,
    );
  }
  const nominal = rows.filter(
    ({ label }) => /^\D{2,}$/.test(label) && roleOf([label]) === 'nominal',
  );
  if (nominal.length > 0 && 2 * nominal.length < rows.length) {
    return doubt(
      `${cited(nominal[0])} was read as a point, but may be nominal or a deviation; remove it if so`,
    );
  }
  const turns = turnsOf(rows);
  if (turns) {
    return doubt(
      `${cited(rows[0])} and ${cited(rows[1])} were both read as points, but ${turns}; keep only the measured points`,
    );
  }
  const others = middleOf(rows);
  const end = last.at(-1);
  if (!end || others.length < USUAL_ROWS) return [];
  const text = quoted(end.text.trim());
  if (endsWithSummary(others, last) || endsApart(others, last)) {
    return doubt(
      `the last row, ${text}, was read as a point, but is named or set apart from the others; remove it if it is a result or summary`,
    );
  }
  // A copy that broke off can end within a number.
  const k = end.fields.length - 1;
  const [fewest, most] = rangeOf(others.map(({ fields }) => decimalsOf(fields[k] ?? '')));
  const cut = format.picks.includes(k) && fewest === most && decimalsOf(end.fields[k]) < fewest;
  return cut && !end.ended
    ? doubt(
        `the last row, ${text}, has fewer digits than the others and no line end; copy the file again if it is truncated`,
      )
    : [];
}

/** Whether the other rows are numbered in one series, and the last few have names of their own. */
function endsWithSummary(others: PointLine[], last: PointLine[]): boolean {
  const series = stemOf(others[0].label);
  const inSeries = ({ label }: PointLine): boolean => !isWord(label) && stemOf(label) === series;
  const ending = last.slice(last.findLastIndex(inSeries) + 1);
  // A list of bare numbers often closes on control points such as CP1.
  const isOwn = ({ label }: PointLine): boolean => isWord(label) || (series !== '' && label !== '');
  return others.every(inSeries) && ending.length <= END_ROWS && ending.some(isOwn);
}

/** Whether the other rows follow line on line, and the last few come after a gap. */
function endsApart(others: PointLine[], last: PointLine[]): boolean {
  const hasGap = (rows: PointLine[]): boolean =>
    rows.some(({ line }, i) => i > 0 && line > rows[i - 1].line + 1);
  return others.length > 2 * END_ROWS && !hasGap(others) && hasGap(last.slice(-USUAL_ROWS));
}

/** How rows of different kinds take turns, if they do. */
function turnsOf(rows: PointLine[]): string | undefined {
  for (const period of PERIODS) {
    if (rows.length < USUAL_ROWS * period) break;
    const kinds = Array.from({ length: period }, (_, k) => rows.filter((_, i) => i % period === k));
    const stems = kinds.map((kind) => new Set(kind.map(({ label }) => stemOf(label))));
    if (stems.every(({ size }) => size === 1) && stems.some(([stem]) => !stems[0].has(stem))) {
      return 'their labels take turns, as if they held different things';
    }
    const units = kinds.map((kind) => kind.filter(({ values }) => isUnitVector(values)).length);
    if (units.includes(0) && units.some((count, k) => count === kinds[k].length)) {
      return `one row in ${period} is a unit vector, like a normal`;
    }
  }
  const steps = rows
    .slice(1)
    .map((row, i) => Math.hypot(...row.values.map((value, k) => value - rows[i].values[k])));
  const [within, between] = [0, 1].map((k) => steps.filter((_, i) => i % 2 === k));
  return between.length >= USUAL_ROWS &&
    median(within) > 0 &&
    Math.max(...within) < TWINS * median(between)
    ? 'the rows come in close pairs, like nominal and measured points'
    : undefined;
}
