/** Chooses the columns that hold x, y and z, and refuses to guess where that could mislead. */
import { ZonefitError } from '../../base/errors.js';
import type { Warning } from '../../base/result.js';
import { quoted } from '../format.js';
import { numberOf, type Dialect } from './fields.js';
import { meaningOf, wordsOf, type Meaning } from './headings.js';

/** The first rows of a table. */
export interface Table {
  dialect: Dialect;
  rows: string[][];
  /** The columns that hold numbers. */
  numeric: number[];
  /** One for each column, where the file has them. */
  names?: string[];
  /** Names that could not be matched to the columns one by one. */
  looseNames?: string[];
}

export interface Choice {
  picks: number[];
  warnings: Warning[];
}

/** Fewer rows than this can count upwards by chance. */
const TELLING_ROWS = 3;

function ambiguous(cause: string): ZonefitError {
  const mend = 'name x, y and z with --columns, as in --columns 2,3,4';
  return new ZonefitError('ambiguous-columns', `the columns are ambiguous: ${cause}; ${mend}`);
}

function assumed(picks: number[], doubt: string, code = 'columns-assumed'): Choice {
  const read = `columns ${picks.map((k) => k + 1).join(', ')} were read as the coordinates`;
  return { picks, warnings: [{ code, message: `${read}, but ${doubt}; choose with --columns` }] };
}

/** The columns that the caller named or numbered. */
export function askedColumns({ names, rows }: Table, asked: (string | number)[]): Choice {
  const width = Math.max(...rows.map((fields) => fields.length));
  const picks = asked.map((column) => {
    const found = typeof column === 'number' ? [column - 1] : columnsNamed(names ?? [], column);
    if (found.length === 1 && found[0] < width) return found[0];
    const known = names ? `, named ${names.slice(0, 20).map(quoted).join(', ')}` : ' and no names';
    throw new ZonefitError(
      'unknown-column',
      `there is ${found.length > 1 ? 'more than one' : 'no'} column ${quoted(String(column))}: ` +
        `the file has ${width} columns${known}; give --columns their numbers, from 1`,
    );
  });
  if (new Set(picks).size < picks.length) {
    throw new ZonefitError('unknown-column', '--columns names one column twice; name each once');
  }
  return { picks, warnings: [] };
}

function columnsNamed(names: string[], wanted: string): number[] {
  const readings = [
    (name: string) => name,
    (name: string) => name.toLowerCase().replace(/\s/g, ''),
    (name: string) => wordsOf(name).join(' ') + name.replace(/\D/g, ''),
  ];
  for (const read of readings) {
    const found = names.flatMap((name, k) => (read(name) === read(wanted) ? [k] : []));
    if (found.length > 0) return found;
  }
  return [];
}

export function chooseColumns(table: Table): Choice {
  const { names, looseNames } = table;
  const labels = names ?? looseNames ?? [];
  const [x, y, z] = (['x', 'y', 'z'] as const).map((axis) => columnMeaning(labels, axis));
  const named = x !== undefined && y !== undefined;
  if (!named && labels.some((name) => meaningOf(name)?.meaning === 'degrees')) {
    throw new ZonefitError(
      'geographic-coordinates',
      'latitude and longitude are no lengths; project the points first, or insist with --columns',
    );
  }
  if (!names) {
    const choice = byPosition(table);
    if (!named) return choice;
    // The names still give the order, as in "Point ID Northing Easting Height".
    const places = z === undefined ? [x, y] : [x, y, z];
    const others = labels.slice(0, Math.max(...places)).filter((_, k) => !places.includes(k));
    const leading = table.numeric.indexOf(choice.picks[0]);
    const inOrder = others.length === Math.min(...places) && (leading > 0 || others.length === 0);
    if (places.length !== choice.picks.length || (!inOrder && table.numeric.length > 3)) {
      throw ambiguous('the headings do not match the columns one by one');
    }
    const order = places.toSorted((a, b) => a - b);
    return { ...choice, picks: places.map((place) => choice.picks[order.indexOf(place)]) };
  }

  const rest = table.numeric.filter(
    (k) => k !== x && k !== y && meaningOf(names[k] ?? '')?.meaning !== 'index',
  );
  if (named && z !== undefined) return { picks: [x, y, z], warnings: [] };
  if (named) {
    const others = rest.filter((k) => !countsUp(valuesOf(table, k)));
    if (others.length === 0) return { picks: [x, y], warnings: [] };
    return assumed([x, y], `column ${quoted(names[others[0]] ?? '')} may be z`);
  }
  const angle = columnMeaning(names, 'angle');
  const values = rest.filter((k) => k !== angle && k !== z);
  if (angle !== undefined && values.length > 0) {
    const picks = z === undefined ? [angle, values[0]] : [angle, values[0], z];
    return assumed(picks, 'they look like turntable readings, for --polar', 'polar-columns');
  }
  if (z !== undefined && (x ?? y) !== undefined && rest.length === 1) {
    return { picks: table.numeric.filter((k) => k === (x ?? y) || k === z), warnings: [] };
  }
  const numeric = table.numeric.filter((k) => k === x || k === y || rest.includes(k));
  const choice = byPosition({ ...table, numeric: numeric.length > 1 ? numeric : table.numeric });
  if (choice.picks.at(-1) === numeric.at(-1)) return choice;
  throw ambiguous(`none is named x, y or z (${names.slice(0, 8).map(quoted).join(', ')})`);
}

/** The one column that best has this meaning. */
function columnMeaning(names: string[], meaning: Meaning): number | undefined {
  const ranks = names.map(meaningOf).map((one) => (one?.meaning === meaning ? one.rank : Infinity));
  const best = ranks.reduce((a, b) => Math.min(a, b), Infinity);
  if (best === Infinity) return undefined;
  const [first, last] = [ranks.indexOf(best), ranks.lastIndexOf(best)];
  if (first === last) return first;
  throw ambiguous(`${quoted(names[first])} and ${quoted(names[last])} could both be ${meaning}`);
}

function valuesOf({ rows, dialect }: Table, column: number): number[] {
  return rows.flatMap((fields) => numberOf(fields[column] ?? '', dialect) ?? []);
}

function countsUp(values: number[]): boolean {
  return values.every((value, i) => Number.isInteger(value) && (!i || value === values[i - 1] + 1));
}

function byPosition(table: Table): Choice {
  const { rows, numeric, dialect } = table;
  const cells = (column: number): string[] => rows.map((fields) => fields[column] ?? '');
  const isWhole = (column: number): boolean => !cells(column).some((cell) => /[.,e]/i.test(cell));
  const picks = numeric.slice(0, 3);

  const reach = picks.length < 3 ? rows[0].length : picks[2];
  for (let k = 0; k < reach; k++) {
    if (numeric.includes(k)) continue;
    const wrapped = cells(k).find((cell) => /^[^\p{L}\d]{0,3}\d+[.,]\d+\D{0,6}$/u.test(cell));
    if (wrapped) throw ambiguous(`column ${k + 1} holds ${quoted(wrapped)}, not a plain number`);
  }
  const halves = numeric.every(
    (k, i) => isWhole(k) && (i % 2 === 0 || !cells(k).join().includes('-')),
  );
  if (dialect.separator === ',' && [4, 6].includes(numeric.length) && halves) {
    throw ambiguous('the commas may be decimal marks as well as separators');
  }

  const first = valuesOf(table, numeric[0]);
  const rises = first.every((value, i) => i === 0 || value > first[i - 1]);
  if (numeric.length > 3 && isWhole(numeric[0])) {
    const next = numeric.slice(1, 4);
    const decimals = !next.some(isWhole);
    const hasLabels = first.length < rows.length;
    const counted = countsUp(first) && (first.length >= TELLING_ROWS || first[0] <= 1);
    if (counted || (rises && !next.every(isWhole)) || (hasLabels && decimals)) {
      // A second whole column before three more may be an index too.
      return numeric.length > 4
        ? byPosition({ ...table, numeric: numeric.slice(1) })
        : { picks: next, warnings: [] };
    }
    const distinct = new Set(first).size === first.length;
    if (decimals || (distinct && !next.every(isWhole))) {
      throw ambiguous(`column ${numeric[0] + 1} may be an index or x`);
    }
  }
  if (first.length < TELLING_ROWS) return { picks, warnings: [] };
  if (numeric.length === 3 && isWhole(numeric[0]) && countsUp(first)) {
    return assumed(picks, 'the first counts up like an index or an angle', 'polar-columns');
  }
  if (numeric.length > 3 && rises && stepsEvenly(first)) {
    return assumed(picks, 'the first rises evenly like a time or an angle', 'polar-columns');
  }
  return { picks, warnings: [] };
}

function stepsEvenly(values: number[]): boolean {
  const step = values[1] - values[0];
  return values.every((value, i) => i === 0 || Math.abs(value - values[i - 1] - step) < step / 2);
}
