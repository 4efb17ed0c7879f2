/** Checks of the values that callers pass. Each check returns the value in its settled form. */
import { add, normalize, type Vec3 } from '../math/vector.js';
import { ZonefitError } from './errors.js';

export type Check<T> = (value: unknown, name: string) => T;

/** A bad value is quoted up to this many characters, so that the message stays one short line. */
const MAX_QUOTED = 60;

export function quote(value: unknown): string {
  const flat = (item: unknown): string => {
    if (typeof item === 'string') return JSON.stringify(item);
    if (typeof item === 'function') return 'a function';
    return typeof item === 'object' && item !== null ? 'an object' : String(item);
  };
  const text = isList(value)
    ? `[${Array.from(value).slice(0, MAX_QUOTED).map(flat).join(', ')}]`
    : flat(value);
  return text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text;
}

export function invalidOption(name: string, value: unknown, wanted: string): ZonefitError {
  return new ZonefitError('invalid-option', `${name} is ${quote(value)}; give ${wanted}`);
}

/** The error for options that are each valid, but mean nothing together. */
export function conflict(message: string): ZonefitError {
  return new ZonefitError('conflicting-options', message);
}

/** "a, b or c" */
export function alternatives(names: readonly string[]): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} or ${names.at(-1)}`;
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** The value as an array, if it is a list of numbers with no NaN among them. */
export function asNumbers(value: unknown): number[] | undefined {
  if (!isList(value)) return undefined;
  const items = Array.from(value);
  const isNumber = (item: unknown): item is number => typeof item === 'number' && !isNaN(item);
  return items.every(isNumber) ? items : undefined;
}

/** A finite number that passes `test`; `wanted` says in words which those are. */
export function numberWhere(wanted: string, test: (value: number) => boolean): Check<number> {
  return (value, name) => {
    // Adding zero turns -0, which JSON would not keep, into 0.
    if (typeof value === 'number' && Number.isFinite(value) && test(value)) return value + 0;
    throw invalidOption(name, value, wanted);
  };
}

export const positive = numberWhere('a number above 0', (value) => value > 0);
export const nonNegative = numberWhere('a number of 0 or more', (value) => value >= 0);
export const integer = numberWhere('a whole number', Number.isSafeInteger);
export const positiveInteger = numberWhere(
  'a whole number of 1 or more',
  (value) => Number.isSafeInteger(value) && value > 0,
);

export const flag: Check<boolean> = (value, name) => {
  if (typeof value === 'boolean') return value;
  throw invalidOption(name, value, 'true or false');
};

export function oneOf<T extends string>(choices: readonly T[]): Check<T> {
  return (value, name) => {
    if (choices.includes(value as T)) return value as T;
    throw invalidOption(name, value, alternatives(choices));
  };
}

export const numberList: Check<number[]> = (value, name) => {
  const numbers = asNumbers(value);
  if (numbers?.length && numbers.every(Number.isFinite)) return numbers;
  throw invalidOption(name, value, 'a list of one or more numbers');
};

export const position: Check<Vec3> = (value, name) => {
  const numbers = asNumbers(value);
  if (numbers?.length === 3 && numbers.every(Number.isFinite)) return numbers as Vec3;
  throw invalidOption(name, value, 'three numbers x, y, z');
};

/** Three numbers of any length but zero, as a unit vector. */
export const direction: Check<Vec3> = (value, name) => {
  const numbers = asNumbers(value);
  const unit = numbers?.length === 3 ? normalize(numbers as Vec3) : undefined;
  // Adding zero turns -0, which JSON would not keep, into 0.
  if (unit?.every(Number.isFinite)) return add(unit, [0, 0, 0]);
  throw invalidOption(name, value, 'a direction x, y, z that is not zero');
};
