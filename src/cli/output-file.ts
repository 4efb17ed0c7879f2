/** Files that the command writes: whole or not at all, and never over an input or each other. */
import {
  accessSync,
  constants,
  fstatSync,
  lstatSync,
  readlinkSync,
  realpathSync,
  rmSync,
  statSync,
  type BigIntStats,
} from 'node:fs';
import { open, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import type { Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import { encodeDeviations, type DeviationSource } from '../report/deviation-file.js';
import { aboutFile, fileLabel } from './failure.js';
import { clearProgress } from './terminal.js';

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

let temporaryCount = 0;

/** Where a write to `file` lands once links are followed, even one that leads to nothing yet. */
function destination(file: string): string {
  try {
    return realpathSync.native(file);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
  }
  const folder = realpathSync.native(path.dirname(file));
  const entry = path.join(folder, path.basename(file));
  const isLink = lstatSync(entry, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? destination(path.resolve(folder, readlinkSync(entry))) : entry;
}

/** The same for every name of one file, hard links included. */
function identity({ dev, ino }: BigIntStats): string {
  return `${dev}:${ino}`;
}

function inputIdentity(file: string): string | undefined {
  try {
    return identity(
      file === '-' ? fstatSync(0, { bigint: true }) : statSync(file, { bigint: true }),
    );
  } catch {
    // Reading it will say what is wrong.
    return undefined;
  }
}

/** Throws unless `file` can be written. Gives its identity, or its real path if it is new. */
function outputIdentity(file: string): string {
  const target = destination(file);
  accessSync(path.dirname(target), constants.W_OK);
  const existing = statSync(target, { bigint: true, throwIfNoEntry: false });
  if (!existing) return process.platform === 'linux' ? target : target.toLowerCase();
  if (!existing.isFile()) {
    throw new ZonefitError('bad-output', 'this is not an ordinary file; choose another name');
  }
  accessSync(target, constants.W_OK);
  return identity(existing);
}

/** Refuses, before any work, outputs that cannot be written or would replace what they must not. */
export async function checkOutputs(
  inputs: readonly string[],
  outputs: readonly (string | undefined)[],
): Promise<void> {
  const taken = new Map(
    inputs.map((file) => [inputIdentity(file), `the input (${fileLabel(file)})`]),
  );
  taken.set(identity(fstatSync(1, { bigint: true })), 'what goes to standard output');
  for (const file of outputs) {
    if (file === undefined) continue;
    await aboutFile(file, () => {
      const key = outputIdentity(file);
      if (taken.has(key)) {
        const message = `writing here would overwrite ${taken.get(key)}; choose another name`;
        throw new ZonefitError('output-clash', message);
      }
      taken.set(key, `another output (${file})`);
    });
  }
}

/**
 * Does the work, and removes `file` afterwards however that ends. Signals are caught only meanwhile:
 * at other times their default action is the promptest.
 */
async function removingAfter(file: string, work: () => Promise<void>): Promise<void> {
  const remove = (): void => {
    rmSync(file, { force: true });
    process.off('exit', remove);
    for (const signal of ENDING_SIGNALS) process.off(signal, interrupt);
  };
  const interrupt = (signal: NodeJS.Signals): void => {
    remove();
    clearProgress();
    process.kill(process.pid, signal);
  };
  process.on('exit', remove);
  for (const signal of ENDING_SIGNALS) process.on(signal, interrupt);
  try {
    await work();
  } finally {
    remove();
  }
}

/** Writes beside `file` and renames, so that it is never seen half written. Errors name `file`. */
export function writeAtomically(
  file: string,
  content: string | AsyncIterable<Uint8Array>,
): Promise<void> {
  return aboutFile(file, () => {
    const target = destination(file);
    const name = `.zonefit-${process.pid}-${Date.now()}-${temporaryCount++}.tmp`;
    const temporary = path.join(path.dirname(target), name);
    return removingAfter(temporary, async () => {
      const handle = await open(temporary, 'wx', statSync(target, { throwIfNoEntry: false })?.mode);
      try {
        await writeFile(handle, content);
        await handle.datasync();
      } finally {
        await handle.close();
      }
      await rename(temporary, target);
    });
  });
}

/** Writes `--deviations`, in the format that the file's extension names. */
export function writeDeviations(
  file: string,
  source: DeviationSource,
  control: Control,
): Promise<void> {
  const format = file.toLowerCase().endsWith('.csv') ? 'csv' : 'ply';
  return writeAtomically(file, encodeDeviations(source, format, control));
}
