/** The work of `zonefit fit` on one file, which may run on a worker thread. */
import { inspectFit } from '../api/fit.js';
import type { AnyFit, FitOptions } from '../api/types.js';
import type { Control } from '../base/control.js';
import { toFailure, type Failure } from './failure.js';
import { writeOutputs, type Outputs } from './outputs.js';
import { withCloud } from './read-file.js';

export interface FileJob {
  file: string;
  columns?: string;
  options: FitOptions;
  outputs: Outputs;
  control: Control;
}

export type Outcome = { result: AnyFit } | { failure: Failure };

export async function fitFile({
  file,
  columns,
  options,
  outputs,
  control,
}: FileJob): Promise<Outcome> {
  try {
    return await withCloud(file, { columns, ...control }, async (cloud, input) => {
      const inspection = await inspectFit(cloud, { ...options, ...control });
      await writeOutputs(outputs, { file, input, cloud }, { kind: 'fit', ...inspection }, control);
      return { result: inspection.result };
    });
  } catch (error) {
    return { failure: toFailure(error) };
  }
}
