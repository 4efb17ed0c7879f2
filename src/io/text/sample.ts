/** The rows on which a table's columns are judged, and the words for a doubtful choice. */
import { ZonefitError } from '../../base/errors.js';
import type { Warning } from '../../base/result.js';
import { numberOf, type Dialect } from './fields.js';

export interface Table {
  dialect: Dialect;
  /** The first rows, one after another. */
  rows: string[][];
  /** Those, and then some from all over the file, in order. */
  sample: string[][];
  /** The columns that hold numbers. */
  numeric: number[];
  /** One for each column, where the file has them. */
  names?: string[];
  /** Names that could not be matched to the columns one by one. */
  looseNames?: string[];
  /** Whether each row has the names itself, each in the field before its number. */
  tagged?: boolean;
}

export interface Choice {
  picks: number[];
  warnings: Warning[];
}

export function ambiguous(cause: string): ZonefitError {
  const mend = 'name x, y and z with --columns, as in --columns 2,3,4';
  return new ZonefitError('ambiguous-columns', `the columns are ambiguous: ${cause}; ${mend}`);
}

export function assumed(picks: number[], doubt: string, code = 'columns-assumed'): Choice {
  const read = `columns ${picks.map((k) => k + 1).join(', ')} were read as the coordinates`;
  return { picks, warnings: [{ code, message: `${read}, but ${doubt}; choose with --columns` }] };
}

/** A column's finite numbers. */
export function valuesOf(table: Table, column: number, rows = table.rows): number[] {
  return rows
    .map((fields) => numberOf(fields[column] ?? '', table.dialect) ?? NaN)
    .filter(Number.isFinite);
}

export function countsUp(values: number[]): boolean {
  return values.every((value, i) => Number.isInteger(value) && (!i || value === values[i - 1] + 1));
}
