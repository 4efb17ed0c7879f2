/** The options of `readCloud` and `cloudInfo`. */
import { asNumbers, invalidOption, positiveInteger, type Check } from '../../base/checks.js';
import { CONTROL_OPTIONS, crop } from './common.js';
import { numberOption, type Option } from './option.js';

const columns: Check<(string | number)[]> = (value, name) => {
  const given: unknown[] =
    typeof value === 'string' ? value.split(',') : Array.isArray(value) ? value : [];
  const list = given
    .map((item) => String(item).trim())
    .map((item) => (/^[-+\d.]+$/.test(item) ? Number(item) : item));
  const valid = list.every((item) =>
    typeof item === 'string' ? item !== '' : Number.isSafeInteger(item) && item > 0,
  );
  if (valid && [2, 3].includes(list.length)) return list;
  throw invalidOption(name, value, 'two or three column names, or numbers from 1');
};

/** The largest class that LAS can store. */
const MAX_CLASS = 255;

const classes: Check<number[]> = (value, name) => {
  const list =
    typeof value === 'string'
      ? value.split(',').map((item) => (item.trim() ? Number(item) : NaN))
      : value;
  const codes = asNumbers(typeof list === 'number' ? [list] : list);
  if (
    codes?.length &&
    codes.every((code) => Number.isInteger(code) && code >= 0 && code <= MAX_CLASS)
  )
    return codes;
  throw invalidOption(name, value, `one or more whole numbers from 0 to ${MAX_CLASS}`);
};

const text: Check<string> = (value, name) => {
  if (typeof value === 'string') return value;
  throw invalidOption(name, value, 'text');
};

/** Those that every command which reads points takes. */
export const FILE_OPTIONS = {
  columns: {
    type: 'text',
    value: 'A,B[,C]',
    check: columns,
    help: 'The text columns to read, by name or number from 1.',
  },
  class: {
    type: 'numbers',
    value: 'N,…',
    check: classes,
    help: 'Keep only these LAS classes, such as 2 for the ground.',
  },
  scan: numberOption('N', positiveInteger, 'Keep only this scan, from 1, of an E57 or PTX file.'),
} satisfies Record<string, Option>;

export const READ_OPTIONS = { ...FILE_OPTIONS, name: { check: text }, ...CONTROL_OPTIONS };

export const INFO_OPTIONS = { crop, ...CONTROL_OPTIONS };
