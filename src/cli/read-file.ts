import { readCloud, type FileCloud, type ReadOptions } from '../api/io.js';
import { aboutFile } from './failure.js';
import { withInput, type Input } from './input.js';

/** Reads a FILE operand and does the work on it. Any error names the file. */
export function withCloud<T>(
  file: string,
  options: ReadOptions,
  work: (cloud: FileCloud, input: Input) => Promise<T>,
): Promise<T> {
  return aboutFile(file, () =>
    withInput(file, async (input) =>
      work(await readCloud(input, { ...options, name: file }), input),
    ),
  );
}
