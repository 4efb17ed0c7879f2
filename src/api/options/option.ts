/**
 * An option's record. The library's checks, the command's flags and help, and a report's settings
 * all derive from it. A call's table of records says which options it takes.
 */
import {
  alternatives,
  conflict,
  flag,
  invalidOption,
  isList,
  oneOf,
  quote,
  type Check,
} from '../../base/checks.js';
import { ZonefitError } from '../../base/errors.js';

export interface Option<T = unknown> {
  check: Check<T>;
  /** How its flag is written. Without a type, only programs can give it. */
  type?: 'switch' | 'number' | 'numbers' | 'vector' | 'box' | 'choice' | 'choices' | 'text';
  /** What the help calls its value. */
  value?: string;
  help?: string;
  choices?: readonly string[];
  /** The shapes that take it, unless all do. */
  shapes?: readonly string[];
  /** The options that it only qualifies. */
  needs?: readonly string[];
}

/** Records by their option's name: `probeRadius` is `--probe-radius`. */
export type OptionTable = Record<string, Option>;

/** The options that were given, each in its settled form. */
export type Checked<Table> = {
  [Name in keyof Table]?: Table[Name] extends Option<infer T> ? T : never;
};

export function switchOption(help: string): Option<boolean> {
  return { type: 'switch', check: flag, help };
}

export function numberOption(value: string, check: Check<number>, help: string): Option<number> {
  return { type: 'number', value, check, help };
}

export function choiceOption<const T extends string>(
  choices: readonly T[],
  help: string,
  value: string = 'NAME',
): Option<T> {
  return { type: 'choice', value, choices, check: oneOf(choices), help };
}

/** Options that belong to reading, which callers are likely to hand to a fit. */
const READING_OPTIONS = ['columns', 'name', 'class', 'scan'];

/**
 * The options that were given, each through its check. `undefined` and `null` count as not given.
 * A name with no record is an error, since a misspelt option must not pass for an applied one.
 */
export function checkOptions<Table extends OptionTable>(
  caller: string,
  options: unknown,
  table: Table,
): Checked<Table> {
  if (options === undefined || options === null) return {};
  if (typeof options !== 'object' || isList(options)) {
    throw invalidOption(`the options argument of ${caller}`, options, 'an object');
  }
  const checked: Record<string, unknown> = {};
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || value === null) continue;
    if (!Object.hasOwn(table, name)) throw unknownOption(caller, name, Object.keys(table));
    checked[name] = table[name].check(value, name);
  }
  return checked as Checked<Table>;
}

function unknownOption(caller: string, name: string, known: string[]): ZonefitError {
  const mend = READING_OPTIONS.includes(name)
    ? 'give it to readCloud'
    : `its options are ${known.join(', ')}`;
  return new ZonefitError('unknown-option', `${caller} has no option ${quote(name)}; ${mend}`);
}

/** Throws for an option that was given with a shape, or without an option, that it does not go with. */
export function checkApplies(
  table: OptionTable,
  settings: Record<string, unknown>,
  shape?: string,
): void {
  const given = Object.keys(settings).filter((name) => settings[name] !== false);
  for (const name of given) {
    const { shapes } = table[name];
    if (!shape || !shapes || shapes.includes(shape)) continue;
    throw conflict(`${name} does not apply to a ${shape}; it is for shape ${alternatives(shapes)}`);
  }
  for (const name of given) {
    const needed = table[name].needs?.find((other) => !given.includes(other));
    if (!needed) continue;
    throw conflict(`${name} applies only with ${needed}; add ${needed}, or leave out ${name}`);
  }
}
