import type { Control } from '../base/control.js';
import { usageError } from './failure.js';
import type { Flags, Options } from './flag-types.js';

/** What each file in commands/ exports as `command`. */
export interface Command<F extends Flags = Flags> {
  /** As the usage line writes them. Only an `EQUATION` may start with a minus. */
  operands: 'FILE' | 'FILE…' | 'EQUATION' | '';
  /** For the help, after the summary. Blank lines part the paragraphs. */
  description?: string;
  /** Whole command lines. */
  examples: string[];
  flags: F;
  /**
   * Gives the exit status, or throws a `ZonefitError`. The count of FILE operands has been checked;
   * an EQUATION's words come as they were given, and may be none. `options` holds only the flags
   * that were given, and `control` the progress bar and `--threads`.
   */
  run(operands: string[], options: Options<F>, control: Control): number | Promise<number>;
}

/** Infers the types of a command's options from its flags. */
export function defineCommand<F extends Flags>(command: Command<F>): Command<F> {
  return command;
}

export function checkOperands(name: string, { operands }: Command, given: string[]): void {
  if (operands === '' && given.length > 0) {
    throw usageError(
      `${name} takes only options, but got "${given[0]}"; see zonefit ${name} --help`,
    );
  }
  if (!operands.startsWith('FILE')) return;
  if (given.length === 0)
    throw usageError(`${name} needs a file; name one, or - for standard input`);
  if (given.includes('')) throw usageError('a file name is empty; check the quoting');
  if (operands === 'FILE' && given.length > 1) {
    throw usageError(`${name} takes one file, but got ${given.length}; run it once for each`);
  }
  if (given.indexOf('-') !== given.lastIndexOf('-')) {
    throw usageError('standard input can be read only once; give - once');
  }
}
