/**
 * Splits a command's arguments into operands and typed options. Unlike `parseArgs` and commander,
 * this takes a leading minus in a value (`--axis -1,0,0`) and in an equation (`-x^2 + y = 1`).
 */
import { flagName } from '../report/flag-names.js';
import type { Command } from './command.js';
import { usageError } from './failure.js';
import type { Flags, Options } from './flag-types.js';
import { suggest } from './suggest.js';

export interface Arguments {
  operands: string[];
  options: Options<Flags>;
}

export function asksForHelp(args: readonly string[]): boolean {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.slice(0, end).some((arg) => arg === '--help' || arg === '-h');
}

export function parseArguments(name: string, command: Command, args: readonly string[]): Arguments {
  const keys = new Map(Object.keys(command.flags).map((key) => [flagName(key), key]));
  const optionPattern = command.operands === 'EQUATION' ? /^--/ : /^-./;
  const operands: string[] = [];
  const options: Options<Flags> = {};

  for (let i = 0; i < args.length; i++) {
    if (args[i] === '--') {
      operands.push(...args.slice(i + 1));
      break;
    }
    if (!optionPattern.test(args[i])) {
      operands.push(args[i]);
      continue;
    }

    const [typed, inline] = args[i].split(/=(.*)/s) as [string, string?];
    const key = keys.get(typed);
    if (key === undefined) throw unknownOption(name, typed, [...keys.keys()]);
    const flag = command.flags[key];
    if (!flag.value && inline !== undefined) {
      throw usageError(`${typed} takes no value; leave out "=${inline}"`);
    }
    const text = flag.value ? (inline ?? args[++i]) : '';
    if (text === undefined || (inline === undefined && text.startsWith('--'))) {
      throw usageError(`${typed} needs a value; write ${typed} ${flag.value}`);
    }

    // The last of a repeated option counts, so that it can override an alias's.
    const value = flag.parse(text, typed);
    options[key] = key in options && flag.merge ? flag.merge(options[key], value) : value;
  }

  if (options.json && options.csv) throw usageError('--json and --csv clash; choose one');
  return { operands, options };
}

function unknownOption(name: string, typed: string, known: string[]): Error {
  const meant = suggest(typed, known);
  const mend = meant ? `did you mean ${meant}?` : `it takes ${known.join(', ')}`;
  return usageError(`${name} has no option ${typed}; ${mend}`);
}
