import { collectBeforeExit } from '../base/threads/awake.node.js';
import { asksForHelp, parseArguments } from './arguments.js';
import { checkOperands } from './command.js';
import { COMMANDS } from './commands/index.js';
import { EXIT, toFailure, usageError } from './failure.js';
import { suggest } from './suggest.js';
import { clearProgress, print, printMessage, progressBar } from './terminal.js';

const NAMES = Object.keys(COMMANDS);

async function main([name, ...args]: string[]): Promise<number> {
  if (name === undefined) {
    throw usageError(`no command was given; choose from ${NAMES.join(', ')}, or see --help`);
  }
  if (name === '--version' || name === '-V' || name === '-v') {
    print((await import('./version.js')).version());
    return EXIT.done;
  }
  if (name === 'help' || asksForHelp([name])) {
    if (NAMES.includes(args[0])) return main([args[0], '--help']);
    print((await import('./help.js')).mainHelp(COMMANDS));
    return EXIT.done;
  }
  if (!NAMES.includes(name)) {
    const meant = suggest(name, NAMES);
    const mend = meant ? `did you mean ${meant}?` : `start with one of ${NAMES.join(', ')}`;
    throw usageError(`"${name}" is not a command; ${mend}`);
  }

  const { summary, load } = COMMANDS[name];
  const { command } = await load();
  if (asksForHelp(args)) {
    print((await import('./help.js')).commandHelp(name, summary, command));
    return EXIT.done;
  }
  const { operands, options } = parseArguments(name, command, args);
  checkOperands(name, command, operands);
  const threads = options.threads as number | undefined;
  return command.run(operands, options, { onProgress: progressBar(), threads });
}

function fail(error: unknown): number {
  printMessage(toFailure(error).message);
  return EXIT.failed;
}

// Node's own status for a stray exception is 1, which a script would read as a failed part.
process.on('uncaughtException', (error) => process.exit(fail(error)));
void main(process.argv.slice(2))
  .catch(fail)
  .then((status) => {
    process.exitCode = status;
    clearProgress();
    return collectBeforeExit();
  });
