/** The work of `zonefit fit` on one file, which may run on a worker thread. */
import { inspectFit } from '../api/fit.js';
import type { AnyFit, FitOptions } from '../api/types.js';
import type { Control } from '../base/control.js';
import { toFailure, type Failure } from './failure.js';
import { inspectFile, type Request } from './inspect-file.js';

export interface FileJob extends Request<FitOptions> {
  file: string;
  control: Control;
}

export async function fitFile(job: FileJob): Promise<{ result: AnyFit } | { failure: Failure }> {
  try {
    return { result: await inspectFile(job.file, 'fit', inspectFit, job, job.control) };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}
