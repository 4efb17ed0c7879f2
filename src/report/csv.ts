/** CSV as in RFC 4180, with LF line ends. Numbers keep every digit, and text stays text. */
import { valuesOf } from '../shapes/models.js';
import { plainText } from './plain-text.js';

/** Null, undefined and NaN give an empty cell. */
export type Cell = string | number | boolean | null | undefined;

/** A spreadsheet takes a cell that starts so for a formula, in full-width characters too. */
const FORMULA = /^\s*[=+\-@＝＋－＠]/;
/** The semicolon is the separator wherever the comma is the decimal mark. */
const NEEDS_QUOTES = /[",;]|^\s|\s$/;

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return Number.isNaN(cell) ? '' : String(cell ?? '');
  const text = (FORMULA.test(cell) ? "'" : '') + plainText(cell);
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line, without its newline. */
export function csvRow(cells: readonly Cell[]): string {
  return cells.map(csvCell).join(',');
}

/** A heading line and the rows, without a final newline. */
export function csvTable(headings: readonly string[], rows: readonly (readonly Cell[])[]): string {
  return [headings, ...rows].map(csvRow).join('\n');
}

/** The same columns serve every shape: x, y, z is its point or centre, the axis may be a normal. */
export const SHAPE_HEADINGS = [
  'shape',
  ...['x', 'y', 'z'],
  ...['axis_x', 'axis_y', 'axis_z'],
  ...['radius', 'diameter', 'length', 'half_angle_deg'],
];

/** The cells under `SHAPE_HEADINGS`; those that the shape lacks are empty. */
export function shapeCells(shape: { type: string } | null | undefined): Cell[] {
  const { position, direction, radius, length, halfAngleDeg } = valuesOf(shape);
  const absent = [null, null, null];
  return [
    shape?.type,
    ...(position ?? absent),
    ...(direction ?? absent),
    radius,
    radius === undefined ? null : 2 * radius,
    length,
    halfAngleDeg,
  ];
}
