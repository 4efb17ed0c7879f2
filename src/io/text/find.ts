/** Finds where a table's rows start among the first lines of a file, and the names above them. */
import { ZonefitError } from '../../base/errors.js';
import { checkCount, quoted } from '../format.js';
import { findPattern, type Pattern } from './dialect.js';
import {
  commentOn,
  countOn,
  fieldsOf,
  isBlank,
  isWhole,
  numberOf,
  numericFields,
  splitFields,
  tagAt,
  type Dialect,
} from './fields.js';
import { headingOf, namesOn, namesPosition, withoutEmptyEnd } from './headings.js';
import { roleOf } from './labels.js';
import type { Line } from './lines.js';
import type { Table } from './sample.js';

/** The layout is judged on this many lines, and on more where a long preamble fills them. */
const JUDGED_LINES = [100, 2000];
/** Only this much of a line is judged, which is some hundred columns. */
const JUDGED_CHARACTERS = 2000;
/** A preamble can have this many lines that look like rows, such as "Origin 0 0 0". */
const FALSE_ROWS = 5;
/** Headings are looked for this many lines above the rows. */
const HEADING_LINES = 25;

export interface Found {
  /** The judged lines that are not empty, and which of them is the first typical row. */
  lines: Line[];
  first: number;
  table: Table;
  /** How many fields each row has, odd rows too. */
  widths: number[];
  hashLabels: boolean;
  numbered: boolean;
}

/** `later` are lines from all over the file. */
export function findTable(head: Iterator<Line>, later: Line[]): Found {
  const { lines, pattern, hashLabels } = judgeHead(head);
  const { dialect, numeric } = pattern;
  const split = ({ text }: Line): string[] =>
    isRowLike(text, hashLabels, dialect.separator)
      ? fieldsOf(text.slice(0, JUDGED_CHARACTERS), dialect)
      : [];
  const isNumber = (field = ''): boolean => numberOf(field, dialect) !== undefined;
  const isTypical = (fields: string[]): boolean => numeric.every((k) => isNumber(fields[k]));
  const fields = lines.map(split);
  const isRow = (row: string[]): boolean =>
    numericFields(row, dialect).length > 1 && roleOf(row.slice(0, 1)) !== 'summary';
  const numbered = isNumbering(fields.filter(isRow));
  if (numbered) fields[fields.findIndex(isRow)] = [];

  const typical = fields.flatMap((row, i) => (isTypical(row) ? i : []));
  let [first = 0] = typical;
  for (const [k, row] of typical.slice(0, FALSE_ROWS).entries()) {
    if (fields[row].every(isNumber) || k + 1 === typical.length) break;
    if (lines.slice(0, row).some(({ text }) => isHeading(text, dialect))) break;
    if (lines.slice(row + 1, typical[k + 1]).some(({ text }) => isHeading(text, dialect)))
      first = typical[k + 1];
  }

  const all = fields.slice(first).filter(isRow);
  // Between blanks, a label of another length moves the numbers out of their columns.
  const rows = all.filter(
    (row) => dialect.separator !== ' ' || numeric.slice(1, 4).every((k) => isNumber(row[k])),
  );
  if (rows.length === 0) rows.push(fieldsOf(lines[first].text, dialect));
  const beyond = later.filter(({ offset }) => offset > lines[lines.length - 1].offset);
  const sample = [...rows, ...beyond.map(split).filter(isTypical)];
  const table = { dialect, rows, sample, numeric: numericColumns(rows, pattern) };
  const names = lettersIn(table) ?? headingsOf(lines.slice(0, first), table);
  return {
    lines,
    first,
    table: { ...table, ...names },
    widths: all.map(({ length }) => length),
    hashLabels,
    numbered,
  };
}

function isRowLike(text: string, hashLabels: boolean, separator?: string): boolean {
  return (
    !isBlank(text) &&
    (commentOn(text, separator) === undefined || (hashLabels && /^\s*"?#\d/.test(text)))
  );
}

function judgeHead(head: Iterator<Line>): { lines: Line[]; pattern: Pattern; hashLabels: boolean } {
  const lines: Line[] = [];
  const judged: string[] = [];
  let pattern: Pattern | undefined;
  for (const limit of JUDGED_LINES) {
    for (let next; judged.length < limit && !(next = head.next()).done;) {
      const { text } = next.value;
      if (text.trim()) lines.push(next.value);
      if (isRowLike(text, false)) judged.push(text.slice(0, JUDGED_CHARACTERS));
    }
    pattern = findPattern(judged);
    if (judged.length < limit || (pattern && 2 * pattern.rows > limit)) break;
  }
  if (pattern) return { lines, pattern, hashLabels: false };

  const first = lines.slice(0, JUDGED_LINES[0]);
  pattern = findPattern(
    first.flatMap(({ text }) => (isRowLike(text, true) ? text.slice(0, JUDGED_CHARACTERS) : [])),
  );
  if (pattern) return { lines: first, pattern, hashLabels: true };
  const count = lines.map(({ text }) => countOn(text)).find(Boolean);
  if (count && judged.length === 1) checkCount(count, 0);
  const example = judged.length > 0 ? ` (the last one read is ${quoted(judged.at(-1) ?? '')})` : '';
  throw new ZonefitError(
    'no-points',
    `no line holds a point${example}; write two or three plain numbers to a line`,
  );
}

/** Whether the first row numbers the columns from 0, above rows that have decimals. */
function isNumbering([first, ...others]: string[][]): boolean {
  if (others.length < 2) return false;
  const numbers = first.slice(first[0] ? 0 : 1);
  const decimal = others.filter((fields) => !fields.every((field) => isWhole(field)));
  return numbers.every((field, k) => field === String(k)) && 2 * decimal.length > others.length;
}

export function isHeading(text: string, dialect: Dialect): boolean {
  return namesOn(text.slice(0, JUDGED_CHARACTERS), dialect).some(
    (names) => namesPosition(names) && numericFields(names, dialect).length === 0,
  );
}

export function usualWidth(rows: string[][]): number {
  return rows.map((fields) => fields.length).sort((a, b) => a - b)[rows.length >> 1];
}

/** The typical row's numbers, and columns that are mostly numbers where they are filled. */
function numericColumns(rows: string[][], { dialect, numeric }: Pattern): number[] {
  // Between blanks a column cannot be empty, so the fields after the numbers are no columns.
  const width = dialect.separator === ' ' ? numeric[numeric.length - 1] + 1 : usualWidth(rows);
  const columns = Array.from({ length: width }, (_, k) => k);
  // What stands beyond an empty column is a note beside the table.
  const gap = columns.find((k) => k > numeric[numeric.length - 1] && !rows.some((row) => row[k]));
  return columns.slice(0, gap).filter((k) => {
    const filled = rows.map((fields) => fields[k]).filter(Boolean);
    return numeric.includes(k) || 2 * numericFields(filled, dialect).length > filled.length;
  });
}

/** Rows such as "X 1.5 Y 2" name their own columns. */
function lettersIn({ rows, numeric }: Table): Pick<Table, 'names' | 'tagged'> | undefined {
  const [row] = rows;
  const isTag = (k: number): boolean =>
    numeric.includes(k) &&
    !numeric.includes(k - 1) &&
    k > 0 &&
    /^\p{L}+[=:]?$/u.test(tagAt(row, k));
  const names = withoutEmptyEnd(row.map((_, k) => (isTag(k) ? tagAt(row, k) : '')));
  return namesPosition(names) ? { names, tagged: true } : undefined;
}

/** The nearest line above the rows that names x and y, or else the last that fits their columns. */
function headingsOf(preamble: Line[], table: Table): Pick<Table, 'names' | 'looseNames'> {
  const { dialect, rows, numeric } = table;
  const [least, most] = [numeric[numeric.length - 1] + 1, withoutEmptyEnd(rows[0]).length];
  const wordy = (names: string[]): boolean => numericFields(names, dialect).length === 0;
  const fits = ({ length }: string[]): boolean =>
    length >= least && (dialect.separator !== ' ' || length <= most);
  const nearest = preamble
    .slice(-HEADING_LINES)
    .map(({ text }) => text.slice(0, JUDGED_CHARACTERS))
    .join('\n')
    // A spreadsheet's cell can hold line breaks.
    .replace(/(?<=^|[\n,;\t])"[^"]*"(?=$|[\n,;\t])/g, (cell) => cell.replaceAll('\n', ' '))
    .split('\n')
    .reverse();
  const readings = nearest.map((text) => namesOn(text, dialect).filter(wordy));

  for (const [i, ways] of readings.entries()) {
    const naming = ways.filter(namesPosition);
    if (naming.length === 0) continue;
    const names = naming.find(fits);
    if (!names) return { looseNames: naming[0] };
    return { names: withNeighbours(names, nearest[i + 1], nearest[i - 1], dialect) };
  }
  // Between blanks, any title of as many words would fit.
  const names = readings
    .slice(0, 2)
    .flat()
    .findLast((way) => fits(way) && way.length <= rows[0].length);
  const known = names?.some((name) => headingOf(name).meaning !== undefined);
  return dialect.separator !== ' ' || known ? { names } : {};
}

/** Names with the sets from merged cells above them, and with the units from a row below. */
function withNeighbours(names: string[], above = '', below = '', { separator }: Dialect): string[] {
  const sets = separator === ' ' ? [] : splitFields(above, separator);
  const grouped = sets.filter(Boolean).length > 1 && sets.some((cell) => headingOf(cell).set);
  const cells = splitFields(commentOn(below) ?? below, separator);
  const units = cells.map((cell) => headingOf(`(${cell.replace(/[[\]()]/g, '')})`).unit);
  // Between blanks, the label's column has no cell in a row of units.
  const shift = separator === ' ' ? names.length - units.length : 0;
  return names.map((name, k) => {
    const set = grouped ? sets.slice(0, k + 1).findLast(Boolean) : undefined;
    const unit = units[k - shift];
    return `${set ? `${set} ` : ''}${name}${unit ? ` [${unit}]` : ''}`;
  });
}
