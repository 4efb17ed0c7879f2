/** What one line is. Every line of text gets its meaning here; the kernel only speeds up plain rows. */
import { quoted } from '../format.js';
import {
  commentOn,
  countOn,
  fieldsOf,
  followsSign,
  isBlank,
  isWhole,
  numberOf,
  tagAt,
  unitAt,
  type Dialect,
} from './fields.js';
import { roleOf, type Role } from './labels.js';
import { sizeOf } from './units.js';

export interface RowFormat extends Dialect {
  /** The fields, from 0, that hold x, y and, unless the points are flat, z. */
  picks: number[];
  /** A row has at least `least` fields, and a further number after `most` means a slip. */
  least: number;
  most: number;
  /** Only lines that start with this word are rows. */
  keyword?: string;
  /** Fields that stand for a count and as many items, all of which `picks` counts as one. */
  lists?: number[];
  /** A 4 × 4 matrix by rows, which multiplies [x, y, z, 1] from the right. 0 0 0 is then no point. */
  transform?: number[];
  /** Fields to give in place of the coordinates; NaN where a row lacks one. */
  instead?: number[];
  table?: TableRules;
}

/** What a table allows that a format with a header does not. */
export interface TableRules {
  /** The field after a typical row's last number. */
  numbersEnd: number;
  /** Whether rows start with a name or number, and so may end with a code. */
  listed: boolean;
  /** Whether rows are only numbers, and each count line may start rows of another width. */
  blocks: boolean;
  /** Roles that labels do not have here, as where every point is a centre. */
  ordinary: Role[];
  /** Whether a field after the numbers can hold a row's label. */
  labelLast: boolean;
  /** Whether #12 names a point. */
  hashLabels: boolean;
  /** Whether the heading is 0, 1, 2, as pandas writes it. */
  numbered: boolean;
  /** The letter in the field before each coordinate. */
  tags?: string[];
  /** The size of each coordinate's unit. All are converted to the first. */
  sizes?: number[];
}

export interface Row {
  kind: 'point' | 'blank' | 'comment' | 'numbering' | 'other' | Role;
  /** The point that the line holds, even where it is a comment or a summary. */
  values?: number[];
  /** Why it holds none. */
  cause?: string;
  /** How many fields a point's row has, and whether the kernel would read it alike. */
  width?: number;
  plain?: boolean;
}

export function readRow(line: string, format: RowFormat): Row {
  const { table } = format;
  if (isBlank(line)) return { kind: 'blank' };
  const comment = commentOn(line, format.separator);
  if (comment !== undefined && !(table?.hashLabels && /^\s*"?#\d/.test(line))) {
    return { kind: 'comment', values: table && pointOf(fieldsOf(comment, format), format).values };
  }

  const fields = fieldsOf(line, format);
  if (format.keyword && fields[0].toLowerCase() !== format.keyword) return { kind: 'comment' };
  for (const list of format.lists ?? []) {
    const items = countOn(fields[list] ?? '');
    if (items === undefined) return other(`column ${list + 1} is no list's length`);
    fields.splice(list + 1, items);
  }
  let row = pointOf(fields, format);
  if (row.cause === WRONG_WIDTH) {
    const wanted = fields.length < format.least ? format.least : format.most;
    row = other(`${quoted(line.trim())} should have ${wanted} columns, not ${fields.length}`);
  }
  if (!table) return row;
  if (table.numbered && format.picks.every((k) => fields[k] === String(k - (fields[0] ? 0 : 1)))) {
    return { kind: 'numbering' };
  }
  if (!row.values) row = realigned(fields, format, table) ?? row;
  const role = roleOf(labelsOf(fields, format, table.labelLast));
  return role && !table.ordinary.includes(role) ? { ...row, kind: role } : row;
}

const WRONG_WIDTH = 'width';

function other(cause: string): Row {
  return { kind: 'other', cause };
}

/** The words before a row's coordinates, and maybe those after them. */
export function labelsOf(
  fields: string[],
  format: Dialect & { picks: number[] },
  labelLast: boolean,
): string[] {
  const isText = (field: string): boolean =>
    numberOf(field, format) === undefined && /\p{L}/u.test(field);
  if (format.letters) return fields.slice(-1);
  // A summary's name can push the numbers along, so the label goes on as far as the words do.
  const from = Math.min(...format.picks);
  const end = fields.findIndex((field, k) => k >= from && !isText(field));
  // What stands beyond an empty cell is a note beside the table.
  const stop = labelLast ? fields.indexOf('', Math.max(...format.picks)) : end;
  return (stop < 0 ? fields : fields.slice(0, stop)).filter(isText);
}

function pointOf(fields: string[], format: RowFormat): Row {
  const { picks, table } = format;
  if (fields.length < format.least || hasSlipped(fields, format)) return other(WRONG_WIDTH);
  let plain = true;
  const values: number[] = [];
  for (const [i, k] of picks.entries()) {
    let value = numberOf(fields[k], format);
    if (value === undefined) {
      const found = fields[k] ? `holds ${quoted(fields[k])}, not a number` : 'is empty';
      return other(`column ${k + 1} ${found}`);
    }
    if (table && k > Math.min(...picks) && followsSign(fields, k, format)) {
      return other(`a minus sign stands apart from ${quoted(fields[k])}`);
    }
    if (table?.tags && tagAt(fields, k).toLowerCase() !== table.tags[i]) {
      return other(
        `${quoted(tagAt(fields, k))} stands where the other rows have ${quoted(table.tags[i])}`,
      );
    }
    const size = table?.sizes && sizeOf(unitAt(fields, k));
    if (size && table.sizes && size !== table.sizes[i]) {
      value = (value * size) / table.sizes[i];
      plain = false;
    }
    values.push(value);
  }
  const instead = format.instead?.map((k) => numberOf(fields[k] ?? '', format) ?? NaN);
  return { kind: 'point', values: instead ?? values, width: fields.length, plain };
}

/** Whether a row has more numbers than the others, so that they may stand in the wrong columns. */
function hasSlipped(fields: string[], format: RowFormat): boolean {
  const { most, table, picks } = format;
  if (fields.length <= most) return false;
  const isNumber = (k: number): boolean => numberOf(fields[k] ?? '', format) !== undefined;
  if (!table) return isNumber(most);
  // A label that holds a separator pushes its own number into the first coordinate's place.
  const pushed = isWhole(fields[Math.min(...picks)]);
  if (pushed && isNumber(table.numbersEnd)) return true;
  const coded = table.listed && isWhole(fields[most]) && !isNumber(most + 1);
  return isNumber(most) && !coded;
}

/** Between blanks, a label of more or fewer words than the others moves the numbers. */
function realigned(fields: string[], format: RowFormat, table: TableRules): Row | undefined {
  const first = Math.min(...format.picks);
  if (format.separator !== ' ' || format.letters || first === 0) return undefined;
  const isNumber = (field: string): boolean => numberOf(field, format) !== undefined;
  const at = fields.findIndex((field) => isNumber(field) && !isWhole(field));
  if (at < 1 || at === first || fields.slice(0, at).every(isNumber)) return undefined;
  const row = pointOf([...Array<string>(first).fill(''), ...fields.slice(at)], format);
  // A whole number before the decimals may itself be x, and one after them a code.
  const sure = !isNumber(fields[at - 1]) || !isWhole(fields[at + table.numbersEnd - first - 1]);
  return row.values && sure ? { ...row, plain: false } : undefined;
}
