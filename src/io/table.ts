/** Points as rows of text: XYZ, CSV, TSV, ASC, TXT and PTS. */
import { ZonefitError } from '../base/errors.js';
import type { Warning } from '../base/result.js';
import { checkCount, quoted, type Content, type Reading } from './format.js';
import { readAt } from './source.js';
import { readStretches } from './text/body.js';
import { askedColumns, chooseColumns, type Table } from './text/columns.js';
import { findPattern, numericFields, type Pattern } from './text/dialect.js';
import { countOn, isSkipped, numberOf, splitFields, type Dialect } from './text/fields.js';
import { meaningOf, namesOn, namesPosition, withoutEmptyEnd } from './text/headings.js';
import { headLines, linesIn, type Line } from './text/lines.js';
import type { RowFormat } from './text/rows.js';

/** The layout is judged on this many lines, and on more where a long preamble fills them. */
const JUDGED_LINES = [100, 2000];
/** Only this much of a line is judged, which is some hundred columns. */
const JUDGED_CHARACTERS = 2000;
/** A preamble can have this many lines that look like rows, such as "Origin 0 0 0". */
const FALSE_ROWS = 5;
/** With this share of odd rows, extra columns are taken to come and go. */
const RAGGED_SHARE = 0.1;
/** Closing words, such as "END", are looked for in the last bytes. */
const TAIL_BYTES = 1024;

/** How a spreadsheet's last rows start, where they sum up the others. */
const SUMMARY =
  /^\W*(?:(?:grand )?total|sum|summe|mean|average|avg|mittelwert|min|max|std|stdev)[\s:.]*["\s,;|]/i;

const SEPARATOR_NAMES = { ' ': 'blanks', '\t': 'tab', ',': 'comma', ';': 'semicolon', '|': 'bar' };

export async function readTable(reading: Reading): Promise<Content> {
  const { lines, pattern } = judgeHead(reading);
  const { dialect } = pattern;
  const { first, table } = findTable(lines, pattern);
  const choice = reading.columns ? askedColumns(table, reading.columns) : chooseColumns(table);
  const { picks } = choice;

  // A damaged first row must not pass for a title.
  const heading = lines.slice(0, first).findLastIndex((line) => isHeading(line, dialect));
  let start = first;
  for (let i = first - 1; i > heading; i--) {
    if (heading >= 0 && holdsCoordinate(lines[i].text, dialect, picks)) start = i;
    if (looksLikeRow(lines[i].text, table, picks)) start = i;
  }
  const preamble = lines.slice(0, start);
  const counted = preamble.map(({ text }) => countOn(text)).findLast((n) => n !== undefined);
  const format: RowFormat = {
    ...dialect,
    picks,
    ...rowWidth(table, picks, reading.columns !== undefined),
    countLines: counted !== undefined,
  };
  const { end, warnings } = await endOfRows(reading, lines[start].offset);
  const { cloud, declared } = await readStretches(reading, [{ from: lines[start], end, format }]);

  const column = (k: number, i: number): string =>
    `${'xyz'[i]} = ${k + 1}${table.names?.[k] ? ` ${quoted(table.names[k])}` : ''}`;
  return {
    format: 'text',
    cloud,
    details: {
      separator: SEPARATOR_NAMES[dialect.separator],
      decimal: dialect.decimal === '.' ? 'point' : 'comma',
      columns: picks.map(column).join(', ') + (picks.length < 3 ? ', z = 0' : ''),
      firstRow: `line ${lines[start].line}`,
      ...(counted !== undefined && { countLine: String(counted + declared) }),
    },
    warnings: [
      ...choice.warnings,
      ...warnings,
      ...thousandsWarnings(table, picks),
      ...(counted === undefined ? [] : checkCount(counted + declared, cloud.count)),
    ],
  };
}

function judgeHead(reading: Reading): { lines: Line[]; pattern: Pattern } {
  const lines: Line[] = [];
  const judged: string[] = [];
  const head = headLines(reading);
  let pattern: Pattern | undefined;
  for (const limit of JUDGED_LINES) {
    for (let next; judged.length < limit && !(next = head.next()).done;) {
      const text = next.value.text.slice(0, JUDGED_CHARACTERS);
      if (text.trim()) lines.push({ ...next.value, text });
      if (!isSkipped(text)) judged.push(text);
    }
    pattern = findPattern(judged);
    if (judged.length < limit || (pattern && 2 * pattern.rows > limit)) break;
  }
  if (pattern) return { lines, pattern };
  const count = lines.map(({ text }) => countOn(text)).find(Boolean);
  if (count && judged.length === 1) checkCount(count, 0);
  const example = judged.length > 0 ? ` (the last one read is ${quoted(judged.at(-1) ?? '')})` : '';
  throw new ZonefitError(
    'no-points',
    `no line holds a point${example}; write two or three plain numbers to a line`,
  );
}

function isHeading({ text }: Line, dialect: Dialect): boolean {
  return namesOn(text, dialect).some(
    (names) => namesPosition(names) && numericFields(names, dialect).length === 0,
  );
}

/** The first typical row, and the table that starts there. */
function findTable(lines: Line[], { dialect, numeric }: Pattern): { first: number; table: Table } {
  const split = lines.map(({ text }) =>
    isSkipped(text, dialect.separator) ? [] : splitFields(text, dialect.separator),
  );
  const isNumber = (field = ''): boolean => numberOf(field, dialect) !== undefined;
  const typical = split.flatMap((fields, i) =>
    numeric.every((k) => isNumber(fields[k])) ? i : [],
  );
  let [first = 0] = typical;
  for (const [k, row] of typical.slice(0, FALSE_ROWS).entries()) {
    if (split[row].every(isNumber) || k + 1 === typical.length) break;
    const between = lines.slice(row + 1, typical[k + 1]);
    if (between.some((line) => isHeading(line, dialect))) first = typical[k + 1];
  }

  const rows = split.slice(first).filter((fields) => numericFields(fields, dialect).length > 1);
  if (rows.length === 0) rows.push(splitFields(lines[first].text, dialect.separator));
  const widths = rows.map((fields) => fields.length).sort((a, b) => a - b);
  const columns = Array.from({ length: widths[widths.length >> 1] }, (_, k) => k).filter((k) => {
    const filled = rows.map((fields) => fields[k]).filter(Boolean);
    return numeric.includes(k) || 2 * filled.filter(isNumber).length > filled.length;
  });
  const table = { dialect, rows, numeric: columns };
  return { first, table: { ...table, ...headingsOf(lines.slice(0, first), table) } };
}

/** The nearest line above the rows that names x and y, or else the last that fits their columns. */
function headingsOf(preamble: Line[], table: Table): Pick<Table, 'names' | 'looseNames'> {
  const { dialect, rows, numeric } = table;
  const [least, most] = [numeric[numeric.length - 1] + 1, withoutEmptyEnd(rows[0]).length];
  const wordy = (names: string[]): boolean => numericFields(names, dialect).length === 0;
  const fits = ({ length }: string[]): boolean =>
    length >= least && (dialect.separator !== ' ' || length <= most);
  const nearest = preamble.slice(-FALSE_ROWS * FALSE_ROWS).reverse();
  const readings = nearest.map(({ text }) => namesOn(text, dialect).filter(wordy));

  for (const ways of readings) {
    const naming = ways.filter(namesPosition);
    if (naming.length > 0)
      return naming.some(fits) ? { names: naming.find(fits) } : { looseNames: naming[0] };
  }
  // Between blanks, any title of as many words would fit.
  const names = readings
    .slice(0, 2)
    .flat()
    .findLast((way) => fits(way) && way.length <= rows[0].length);
  const known = names?.some((name) => meaningOf(name) !== undefined);
  return dialect.separator !== ' ' || known ? { names } : {};
}

function holdsCoordinate(text: string, dialect: Dialect, picks: number[]): boolean {
  if (isSkipped(text, dialect.separator) || countOn(text) !== undefined) return false;
  const numeric = numericFields(splitFields(text, dialect.separator), dialect);
  return picks.some((k) => numeric.includes(k));
}

function looksLikeRow(text: string, { dialect, rows }: Table, picks: number[]): boolean {
  if (isSkipped(text, dialect.separator) || countOn(text) !== undefined) return false;
  const fields = withoutEmptyEnd(splitFields(text, dialect.separator));
  const numeric = numericFields(fields, dialect);
  const numberLike = (field = ''): boolean => /^[-+.]?\d[\d.,eE+-]*\S?\d*$/.test(field);
  const parts = text
    .trim()
    .split(/[\s,;|]+/)
    .filter(Boolean);
  return (
    (parts.length > 1 && parts.every(numberLike)) ||
    (picks.filter((k) => numeric.includes(k)).length >= 2 && fields.length <= rows[0].length) ||
    (numeric.length >= 2 && numeric.length >= fields.length - 1 && numeric[0] === 0) ||
    (numeric.length >= 3 && numeric.length >= fields.length - 1)
  );
}

function rowWidth(table: Table, picks: number[], asked: boolean): { least: number; most: number } {
  const { dialect, rows, numeric, names } = table;
  const needed = Math.max(...picks) + 1;
  const usual = Math.max(needed, numeric[numeric.length - 1] + 1);
  const short = rows.filter((fields) => fields.length < usual).length;
  const ragged = short > 1 && short >= RAGGED_SHARE * rows.length;
  const widths = rows.map((fields) => fields.length).sort((a, b) => a - b);
  const cells =
    dialect.separator === ' ' ? 0 : Math.max(widths[widths.length >> 1], names?.length ?? 0);
  return {
    least: asked && ragged ? needed : usual,
    most: asked ? Infinity : Math.max(usual, cells),
  };
}

/** Where the rows end, before any closing lines that hold no digit or are a summary. */
async function endOfRows(
  { source }: Reading,
  start: number,
): Promise<{ end: number; warnings: Warning[] }> {
  const offset = Math.max(start, source.size - TAIL_BYTES);
  const tail = [...linesIn(await readAt(source, offset, TAIL_BYTES), { offset, line: 0 }, 0)];
  const numbered = tail.filter(({ text }) => /\d|nan|inf/i.test(text));
  const last = numbered.findLastIndex(({ text }) => !SUMMARY.test(text));
  if (last < 0) return { end: source.size, warnings: [] };
  const summary: Line | undefined = numbered[last + 1];
  const message = `the rows from ${quoted(summary?.text ?? '')} on were taken as a summary, not as points`;
  return {
    end: numbered[last].next.offset,
    warnings: summary ? [{ code: 'summary-rows', message }] : [],
  };
}

/** 1,234 beside 987 reads as well with the comma setting thousands apart. */
function thousandsWarnings({ dialect, rows }: Table, picks: number[]): Warning[] {
  if (dialect.decimal !== ',' || dialect.grouped) return [];
  const cells = rows.flatMap((fields) => picks.map((k) => fields[k] ?? ''));
  const grouped = cells.every((cell) => /^-?(?:0|[1-9]\d{0,2}(?:,\d{3})?)$/.test(cell));
  if (!grouped || !cells.some((cell) => /^-?\d{2,}$/.test(cell))) return [];
  const message =
    'commas were read as decimal marks; if they set thousands apart, export without them';
  return [{ code: 'decimal-comma-assumed', message }];
}
