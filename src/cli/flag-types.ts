/** The kinds of value that a flag takes. Whether a value makes sense is the library's to judge. */
import type { Box } from '../cloud/rows.js';
import type { Vec3 } from '../math/vector.js';
import { usageError } from './failure.js';

export interface Flag<T = unknown> {
  /** How the help writes the value. A switch has none. */
  value?: string;
  help: string;
  /** `name` is the flag as it was typed, for messages. */
  parse(text: string, name: string): T;
  /** Joins the values of a flag that may be given more than once. */
  merge?(earlier: T, later: T): T;
}

/** Flags by their name in camel case: `probeRadius` is `--probe-radius`. */
export type Flags = Record<string, Flag>;
export type Options<F extends Flags> = { [K in keyof F]?: ReturnType<F[K]['parse']> };

const DECIMAL = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;

/** A finite decimal number, or undefined. `Number` alone would take '' and '0x10' too. */
function decimal(text: string): number | undefined {
  const typed = text.trim().replaceAll('−', '-');
  return DECIMAL.test(typed) && Number.isFinite(Number(typed)) ? Number(typed) : undefined;
}

/** Numbers between commas. `form` shows what is wanted, and `counts` how many may be given. */
export function parseNumbers(
  text: string,
  name: string,
  form: string,
  counts?: readonly number[],
): number[] {
  const numbers = text.split(',').map(decimal);
  if (numbers.every((value) => value !== undefined) && (counts?.includes(numbers.length) ?? true)) {
    return numbers;
  }
  const many = counts ? `${counts.join(' or ')} numbers` : 'numbers';
  throw usageError(`${name} got "${text}"; give ${many} between commas, as ${form}`);
}

export function switchFlag(help: string): Flag<boolean> {
  return { help, parse: () => true };
}

export function textFlag(value: string, help: string): Flag<string> {
  return { value, help, parse: (text) => text };
}

export function numberFlag(value: string, help: string): Flag<number> {
  const parse = (text: string, name: string): number => {
    const number = decimal(text);
    if (number !== undefined) return number;
    throw usageError(`${name} got "${text}"; give a plain number, with a point for decimals`);
  };
  return { value, help, parse };
}

export function numbersFlag(value: string, help: string, counts?: number[]): Flag<number[]> {
  return { value, help, parse: (text, name) => parseNumbers(text, name, value, counts) };
}

/** Two opposite corners; a colon may stand between them. */
export function boxFlag(help: string): Flag<Box> {
  const value = 'x0,y0,z0,x1,y1,z1';
  const parse = (text: string, name: string): Box => {
    const numbers = parseNumbers(text.replace(/^((?:[^,]*,){2}[^,]*):/, '$1,'), name, value, [6]);
    return { min: numbers.slice(0, 3) as Vec3, max: numbers.slice(3) as Vec3 };
  };
  return { value, help, parse };
}

export function choiceFlag<const T extends string>(
  value: string,
  choices: readonly T[],
  help: string,
): Flag<T> {
  const parse = (text: string, name: string): T => {
    const choice = choices.find((known) => known === text.trim().toLowerCase());
    if (choice) return choice;
    throw usageError(`${name} got "${text}"; choose from ${choices.join(', ')}`);
  };
  return { value, help, parse };
}

/** Several values of another flag, between commas or by repeating it. */
export function listFlag<T>(item: Flag<T>): Flag<T[]> {
  return {
    value: `${item.value},…`,
    help: item.help,
    parse: (text, name) => text.split(',').map((part) => item.parse(part, name)),
    merge: (earlier, later) => [...earlier, ...later],
  };
}

/** The path of a file to write, which must end in one of `extensions`. */
export function outputFlag(extensions: readonly string[], help: string): Flag<string> {
  const parse = (text: string, name: string): string => {
    if (extensions.some((extension) => text.toLowerCase().endsWith(extension))) return text;
    throw usageError(`${name} got "${text}"; name a file that ends in ${extensions.join(' or ')}`);
  };
  return { value: `FILE${extensions.join('|')}`, help, parse };
}
