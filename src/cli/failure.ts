/** How the command fails: one line on standard error, and an exit status. */
import { ZonefitError } from '../base/errors.js';
import { asMemoryError } from '../base/memory.js';
import { inFlagTerms } from '../report/flag-names.js';

export const EXIT = {
  done: 0,
  notPassed: 1,
  failed: 2,
  /** What a shell reports for a program that SIGPIPE ended. */
  closedPipe: 141,
} as const;

/** An error as plain data, which can cross threads and go into JSON. */
export interface Failure {
  code: string;
  message: string;
}

const SYSTEM_CAUSES: Record<string, string> = {
  ENOENT: 'no such file or folder; check the path',
  ENOTDIR: 'part of the path is not a folder; check the path',
  EISDIR: 'this is a folder; name a file',
  EACCES: 'permission is denied; check the permissions',
  EPERM: 'permission is denied; check the permissions',
  EROFS: 'the file system is read-only; write elsewhere',
  ENOSPC: 'the disk is full; free some space or write elsewhere',
  EDQUOT: 'the disk quota is used up; free some space or write elsewhere',
  EFBIG: 'the file would be too large; write elsewhere',
  ELOOP: 'the links in the path form a loop; check the path',
  ENAMETOOLONG: 'the name is too long; shorten it',
};

/** An error whose message is already in the command's words. */
export class CommandError extends ZonefitError {}

export function usageError(message: string): ZonefitError {
  return new CommandError('usage', message);
}

export function toFailure(thrown: unknown): Failure {
  const error = asMemoryError(thrown) ?? thrown;
  if (error instanceof CommandError) return { code: error.code, message: error.message };
  if (error instanceof ZonefitError) return { code: error.code, message: inFlagTerms(error) };
  const { code, syscall, message, stack } = Object(error) as NodeJS.ErrnoException;
  if (code && syscall) return { code: 'system', message: SYSTEM_CAUSES[code] ?? message };
  const cause = process.env.ZONEFIT_DEBUG ? stack : message;
  return {
    code: 'internal',
    message: `internal error (${cause ?? String(error)}); please report it, with the command`,
  };
}

/** What messages and tables call a FILE operand. */
export function fileLabel(file: string): string {
  return file === '-' ? 'standard input' : file;
}

/** Does the work, and names the file in any error that comes of it. */
export async function aboutFile<T>(file: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof CommandError) throw error;
    const { code, message } = toFailure(error);
    throw new CommandError(code, `${fileLabel(file)}: ${message}`, { cause: error });
  }
}
