/**
 * Standard output and standard error. Files and pipes are written synchronously, so that nothing is
 * lost at exit, a full disk is noticed, and start-up does not pay for Node's streams.
 */
import { fstatSync } from 'node:fs';
import type { Progress } from '../base/control.js';
import type { Warning } from '../base/result.js';
import { plainText } from '../report/plain-text.js';
import { writeAll } from './descriptors.js';
import { CommandError, fileLabel, toFailure } from './failure.js';
import { inFlagTerms } from '../report/flag-names.js';

const STDOUT = 1;
const STDERR = 2;
/** Work shorter than this shows no bar, in milliseconds. */
const BAR_DELAY = 250;
/** Between redraws of the bar, in milliseconds. */
const BAR_INTERVAL = 80;
const BAR_CELLS = 24;
const ERASE_LINE = '\r\u001b[K';

let outputClosed = false;
let barShown = false;

/** Node's own stream, where the descriptor is a terminal: only it encodes for a Windows console. */
function terminalAt(descriptor: number): NodeJS.WriteStream | undefined {
  if (!fstatSync(descriptor).isCharacterDevice()) return undefined;
  const stream = descriptor === STDOUT ? process.stdout : process.stderr;
  return stream.isTTY ? stream : undefined;
}

function write(descriptor: number, text: string): void {
  const terminal = terminalAt(descriptor);
  if (terminal) terminal.write(text);
  else writeAll(descriptor, Buffer.from(text));
}

/** Whether the reader of standard output has gone, as `head` does. */
export function isOutputClosed(): boolean {
  return outputClosed;
}

/** Prints the parts as lines. Text from outside must have passed `plainText`, as tables' has. */
export function print(...parts: string[]): void {
  if (outputClosed) return;
  clearProgress();
  try {
    write(STDOUT, `${parts.join('\n')}\n`);
  } catch (error) {
    const { code, message } = toFailure(error);
    outputClosed = ['EPIPE', 'ECONNRESET'].includes((error as NodeJS.ErrnoException).code ?? '');
    if (!outputClosed) throw new CommandError(code, `standard output: ${message}`);
  }
}

export function printJson(value: unknown): void {
  print(plainText(JSON.stringify(value)));
}

/** One line on standard error. */
export function printMessage(message: string): void {
  clearProgress();
  try {
    write(STDERR, `zonefit: ${plainText(message)}\n`);
  } catch {
    // There is nowhere left to say so, and the exit status still tells.
  }
}

export function printWarnings(warnings: readonly Warning[] | undefined, file?: string): void {
  const about = file === undefined ? '' : `${fileLabel(file)}: `;
  for (const warning of warnings ?? []) {
    printMessage(`${about}warning: ${inFlagTerms(warning)} [${warning.code}]`);
  }
}

/** Draws a bar on standard error, if that is a terminal. Anything printed erases it first. */
export function progressBar(): ((progress: Progress) => void) | undefined {
  const terminal = terminalAt(STDERR);
  if (!terminal || process.env.TERM === 'dumb') return undefined;
  let due = performance.now() + BAR_DELAY;
  return ({ stage, fraction }) => {
    if (performance.now() < due) return;
    due = performance.now() + BAR_INTERVAL;
    const done = Math.min(1, Math.max(0, fraction || 0));
    const bar = '#'.repeat(Math.round(done * BAR_CELLS)).padEnd(BAR_CELLS, '-');
    const line = `[${bar}] ${String(Math.floor(100 * done)).padStart(3)}% ${plainText(stage)}`;
    // A line that wraps cannot be erased.
    terminal.write(ERASE_LINE + line.slice(0, (terminal.columns || 80) - 1));
    barShown = true;
  };
}

export function clearProgress(): void {
  if (barShown) process.stderr.write(ERASE_LINE);
  barShown = false;
}
