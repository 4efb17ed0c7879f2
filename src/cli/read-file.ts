import type { Control } from '../base/control.js';
import { readCloud, type FileCloud } from '../io/read.js';
import { aboutFile } from './failure.js';
import { withInput, type Input } from './input.js';

/** Reads a FILE operand and does the work on it. Any error names the file. */
export function withCloud<T>(
  file: string,
  options: Control & { columns?: string },
  work: (cloud: FileCloud, input: Input) => Promise<T>,
): Promise<T> {
  return aboutFile(file, () =>
    withInput(file, async (input) =>
      work(await readCloud(input, { ...options, name: file }), input),
    ),
  );
}
