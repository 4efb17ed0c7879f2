/**
 * The layout of a text table, decided from some of its lines and nothing else: the dialect, the
 * first row, the columns and their units, and what a row may look like.
 */
import type { Warning } from '../../base/result.js';
import { askedColumns, chooseColumns, geographic } from './columns.js';
import { COORDINATES, countOn, fieldsOf, isWhole, numericFields, tagAt, unitAt } from './fields.js';
import { findTable, isHeading, usualWidth, type Found } from './find.js';
import { headingOf, withoutEmptyEnd, withoutRemarks, wordsOf } from './headings.js';
import { isMeasured, roleOf, type Role } from './labels.js';
import type { Line } from './lines.js';
import { labelsOf, readRow, type RowFormat, type TableRules } from './row.js';
import type { Table } from './sample.js';
import { pointLines, startsWithTitle, strayWarnings } from './strays.js';
import { transposedRows } from './transposed.js';
import { DEGREES, sizeOf, unitWarnings } from './units.js';

/** With this share of odd rows, extra columns are taken to come and go. */
const RAGGED_SHARE = 0.1;
/** Nominal and measured rows each make up this share at least, and are otherwise just names. */
const SET_SHARE = 0.1;
/** What follows the coordinates in a PTS file, by how many columns do. Three may be a normal. */
const PTS_COLUMNS: Partial<Record<number, string[]>> = {
  1: ['intensity'],
  4: ['intensity', 'r', 'g', 'b'],
};

export interface Layout {
  table: Table;
  format: RowFormat & { table: TableRules };
  /** The lines above the first row that are not empty. */
  preamble: Line[];
  firstRow: Line;
  /** Each coordinate's, where the file names them. */
  units: (string | undefined)[];
  /** For each field, the name in lower case of the further numbers that it holds, or nothing. */
  further: string[];
  warnings: Warning[];
}

/** A table with a line for each axis. */
export interface Transposed {
  table: Table;
  axes: Line[];
}

/** `head` gives the file's first lines, `later` some from all over it, and `tail` its last. */
export function layoutOf(
  head: Iterator<Line>,
  later: Line[] = [],
  columns?: (string | number)[],
  tail: Line[] = [],
): Layout | Transposed {
  const found = findTable(head, later);
  const { table, lines } = found;
  const axes = columns ? undefined : transposedRows(found);
  if (axes) return { table, axes };

  const choice = columns ? askedColumns(table, columns) : chooseColumns(table);
  const { picks } = choice;
  const units = picks.map((k) => unitOf(table, k));
  if (!columns && units[0] === DEGREES && units[1] === DEGREES) throw geographic();
  const rules = rulesOf(found, picks, units);
  const format = {
    ...table.dialect,
    picks,
    ...widthOf(found, picks, rules, !!columns),
    table: rules,
  };
  let start = startOf(found, format);
  let points = pointLines(lines.slice(start), format);
  // A far row that also has another form than the rest is a title. The ledger warns of it.
  if (
    start < found.first &&
    COORDINATES.test(lines[start].text) &&
    points[0]?.line === lines[start].line &&
    startsWithTitle(points, format)
  ) {
    [start, points] = [start + 1, points.slice(1)];
  }
  return {
    table,
    format,
    preamble: lines.slice(0, start),
    firstRow: lines[start],
    units,
    further: furtherNames(table, picks, rules),
    warnings: [
      ...choice.warnings,
      ...unitWarnings(
        units,
        picks.map((k) => table.names?.[k] ?? ''),
        !!columns || choice.warnings.length > 0,
      ),
      ...thousandsWarnings(table, picks),
      ...strayWarnings(points, pointLines(tail, format), format),
    ],
  };
}

function unitOf({ rows, names, dialect }: Table, k: number): string | undefined {
  const inCells = rows.map((fields) => unitAt(fields, k));
  // A unit in a field of its own must be there in every row, or it is a code.
  const own = dialect.units
    ? inCells.find(Boolean)
    : inCells.every(Boolean)
      ? inCells[0]
      : undefined;
  return own ?? headingOf(names?.[k] ?? '').unit;
}

function rulesOf(found: Found, picks: number[], units: Layout['units']): TableRules {
  const { table, lines, first, hashLabels, numbered } = found;
  const { dialect, rows, sample, numeric, tagged } = table;
  const numbersEnd = Math.max(...picks, ...numeric) + 1;
  const width = usualWidth(rows.map(withoutEmptyEnd));
  // In a list, a word after the numbers is the point's code.
  const listed = Math.min(...picks) > 0;
  const labelLast = !listed && width <= numbersEnd;

  const labelsIn = (last: boolean): string[][] =>
    sample.map((fields) => labelsOf(fields, { ...dialect, picks }, last));
  const all = labelsIn(true);
  const shareOf = (isOfSet: (labels: string[]) => boolean): number =>
    all.filter(isOfSet).length / all.length;
  const [measured, nominal] = [
    shareOf(isMeasured),
    shareOf((labels) => roleOf(labels) === 'nominal'),
  ];
  const paired = Math.min(measured, nominal) >= SET_SHARE || measured > 1 - SET_SHARE;
  const roles = labelsIn(labelLast || paired).map(roleOf);
  const isUsual = (role: Role): boolean =>
    2 * roles.filter((one) => one === role).length >= sample.length;
  const ordinary: Role[] = (['summary', 'centre'] as const).filter(isUsual);
  if (!paired) ordinary.push('nominal');

  const counted = lines.slice(0, first).some(({ text }) => countOn(text) !== undefined);
  const [size] = units.map(sizeOf);
  return {
    numbersEnd,
    listed,
    blocks:
      counted &&
      dialect.separator === ' ' &&
      width === numeric.length &&
      picks[0] === 0 &&
      !table.names,
    ordinary,
    labelLast: labelLast || paired,
    hashLabels,
    numbered,
    ...(tagged && { tags: picks.map((k) => tagAt(rows[0], k).toLowerCase()) }),
    ...(size > 0 && { sizes: units.map((unit) => sizeOf(unit) || size) }),
  };
}

function widthOf(
  { table: { dialect, rows, names }, widths }: Found,
  picks: number[],
  { numbersEnd, listed, blocks }: TableRules,
  asked: boolean,
): { least: number; most: number } {
  const needed = Math.max(...picks) + 1;
  if (blocks) return { least: needed, most: Infinity };
  const short = widths.filter((width) => width < numbersEnd).length;
  const ragged = short > 1 && short >= RAGGED_SHARE * widths.length;
  const blanks = dialect.separator === ' ';
  const cells = blanks ? 0 : Math.max(usualWidth(rows), names?.length ?? 0);
  const labelled = blanks && numericFields(rows[0], dialect)[0] > 0;
  return {
    least: (asked || listed) && ragged ? needed : numbersEnd,
    most: asked && !labelled ? Infinity : Math.max(numbersEnd, cells),
  };
}

/** The first line that is a row. An odd or damaged one must not pass for a title. */
function startOf({ lines, first, table }: Found, format: RowFormat): number {
  const heading = lines.slice(0, first).findLastIndex(({ text }) => isHeading(text, format));
  const start = lines.slice(heading + 1, first).findIndex(({ text }) => {
    const { kind } = readRow(text, format);
    if (kind !== 'other') return kind === 'point';
    return countOn(text) === undefined && looksLikeRow(text, table, format, heading >= 0);
  });
  return start < 0 ? first : heading + 1 + start;
}

function looksLikeRow(
  text: string,
  { rows }: Table,
  format: RowFormat,
  underHeading: boolean,
): boolean {
  const fields = withoutEmptyEnd(fieldsOf(text, format));
  const numeric = numericFields(fields, format);
  const coordinates = format.picks.filter((k) => numeric.includes(k)).length;
  const parts = text.split(/[\s,;|]+/).filter(Boolean);
  return (
    (underHeading && coordinates > 0) ||
    (parts.length > 1 && parts.every((part) => /^[-+.]?\d[\d.,eE+-]*\S?\d*$/.test(part))) ||
    (coordinates >= 2 && fields.length <= rows[0].length) ||
    (numeric.length >= 2 && numeric.length >= fields.length - 1 && numeric[0] === 0) ||
    (numeric.length >= 3 && numeric.length >= fields.length - 1)
  );
}

function furtherNames(
  { names, numeric }: Table,
  picks: number[],
  { blocks }: TableRules,
): string[] {
  if (blocks && picks.length === 3) return ['', '', '', ...(PTS_COLUMNS[numeric.length - 3] ?? [])];
  return (names ?? []).map((name, k) =>
    numeric.includes(k) && !picks.includes(k) ? wordsOf(withoutRemarks(name)).join('_') : '',
  );
}

/** 1,234 beside 987 reads as well with the mark setting thousands apart. */
function thousandsWarnings({ dialect, sample }: Table, picks: number[]): Warning[] {
  const { decimal, separator } = dialect;
  const columns = picks.map((k) => sample.map((fields) => fields[k] ?? ''));
  const mayBeGrouped = /^-?(?:0|[1-9]\d{0,2}(?:[.,]\d{3})?)$/;
  if (dialect.grouped || !columns.flat().every((cell) => mayBeGrouped.test(cell))) return [];
  const mixes = (cells: string[]): boolean =>
    cells.some((cell) => /^-?\d{2,}$/.test(cell)) && !cells.every((cell) => isWhole(cell));
  // Points set thousands apart only where commas are decimal marks, and so no separators.
  const european = decimal === ',' || separator === ';';
  if (european ? !mixes(columns.flat()) : separator === ',' || !columns.some(mixes)) return [];
  const marks = decimal === ',' ? 'commas' : 'points';
  const message = `${marks} were read as decimal marks; if they set thousands apart, export without them`;
  return [{ code: decimal === ',' ? 'decimal-comma-assumed' : 'decimal-point-assumed', message }];
}
