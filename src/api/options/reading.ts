/** The options of `readCloud` and `cloudInfo`. */
import { invalidOption, type Check } from '../../base/checks.js';
import { CONTROL_OPTIONS, crop } from './common.js';
import type { Option } from './option.js';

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
} satisfies Record<string, Option>;

export const READ_OPTIONS = { ...FILE_OPTIONS, name: { check: text }, ...CONTROL_OPTIONS };

export const INFO_OPTIONS = { crop, ...CONTROL_OPTIONS };
