/** Running out of memory, as an error that names its cause. */
import { ZonefitError } from './errors.js';

/** Engines have no class for these failures, only their words. */
const NO_ADDRESS_SPACE =
  /WebAssembly\.(Instance|instantiate|Memory)\(\).*(allocate|out of memory)/i;
const NO_MEMORY =
  /allocation failed|out of memory|unable to grow|maximum memory size|invalid (typed )?array (buffer )?length/i;

/** The error to report, if this one is a failed allocation. */
export function asMemoryError(cause: unknown): ZonefitError | undefined {
  if (!(cause instanceof Error) || cause instanceof ZonefitError) return undefined;
  const message = NO_ADDRESS_SPACE.test(cause.message)
    ? 'WebAssembly cannot reserve its memory, which takes 10 GB of address space but little real ' +
      'memory; lift the limit (ulimit -v), or set NODE_OPTIONS=--disable-wasm-trap-handler'
    : NO_MEMORY.test(cause.message) &&
      'there is not enough memory; free some, raise its limit, or thin or split the scan';
  return message ? new ZonefitError('out-of-memory', message, { cause }) : undefined;
}

/** Throws the error again, with its cause named if it is a failed allocation. */
export function rethrow(error: unknown): never {
  throw asMemoryError(error) ?? error;
}

/** The work's result, with the cause named if it fails to allocate. */
export function allocating<T>(work: () => T): T {
  try {
    return work();
  } catch (error) {
    return rethrow(error);
  }
}
