/** Checks of the options that callers pass. Each check returns the value in its settled form. */
import type { Box } from '../cloud/rows.js';
import { add, normalize, type Vec3 } from '../math/vector.js';
import { ZonefitError } from './errors.js';

export type Check<T> = (value: unknown, name: string) => T;

export type Checked<Checks> = {
  [Name in keyof Checks]?: Checks[Name] extends Check<infer T> ? T : never;
};

/** A bad value is quoted up to this many characters, so that the message stays one short line. */
const MAX_QUOTED = 60;

/** Options that belong to reading, which callers are likely to hand to a fit. */
const READING_OPTIONS = ['columns', 'name'];

function quote(value: unknown): string {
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

function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** The value as an array, if it is a list of numbers with no NaN among them. */
function asNumbers(value: unknown): number[] | undefined {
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

/** `{ min, max }` or the same six numbers in a row. An infinite face leaves that side open. */
export const box: Check<Box> = (value, name) => {
  const corners = isList(value)
    ? [Array.from(value).slice(0, 3), Array.from(value).slice(3)]
    : [(value as Partial<Box>).min, (value as Partial<Box>).max];
  const [min, max] = corners.map(asNumbers);
  if (min?.length !== 3 || max?.length !== 3) {
    throw invalidOption(name, value, 'xmin, ymin, zmin, xmax, ymax, zmax, or { min, max }');
  }
  if (min.some((low, k) => low > max[k])) {
    throw invalidOption(name, [...min, ...max], 'the low corner first, then the high one');
  }
  return { min: min as Vec3, max: max as Vec3 };
};

const abortSignal: Check<AbortSignal> = (value, name) => {
  if (typeof value === 'object' && value !== null && 'aborted' in value) {
    return value as AbortSignal;
  }
  throw invalidOption(name, value, "an AbortController's signal");
};

const callback: Check<(argument: unknown) => void> = (value, name) => {
  if (typeof value === 'function') return value as (argument: unknown) => void;
  throw invalidOption(name, value, 'a function');
};

/** The checks of the options in `Control`, which every long call takes. */
export const CONTROL_CHECKS = {
  signal: abortSignal,
  onProgress: callback,
  threads: positiveInteger,
};

/**
 * The options that were given, each through its check. `undefined` and `null` count as not given.
 * A name with no check is an error, since a misspelt option must not pass for an applied one.
 */
export function checkOptions<Checks extends Record<string, Check<unknown>>>(
  caller: string,
  options: unknown,
  checks: Checks,
): Checked<Checks> {
  if (options === undefined || options === null) return {};
  if (typeof options !== 'object' || isList(options)) {
    throw invalidOption(`the options argument of ${caller}`, options, 'an object');
  }
  const checked: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || value === null) continue;
    if (!Object.hasOwn(checks, name)) throw unknownOption(caller, name, Object.keys(checks));
    checked[name] = checks[name](value, name);
  }
  return checked as Checked<Checks>;
}

function unknownOption(caller: string, name: string, known: string[]): ZonefitError {
  const mend = READING_OPTIONS.includes(name)
    ? 'give it to readCloud'
    : `its options are ${known.join(', ')}`;
  return new ZonefitError('unknown-option', `${caller} has no option ${quote(name)}; ${mend}`);
}
