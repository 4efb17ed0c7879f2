import { statSync } from 'node:fs';
import path from 'node:path';
import { FIT_OPTIONS, fitSettings } from '../../api/options/fit.js';
import type { Control } from '../../base/control.js';
import { inOrder, threadsFor } from '../../base/threads/in-order.js';
import { failedFitCells, FIT_HEADINGS, fitCells } from '../../report/csv-results.js';
import { csvRow } from '../../report/csv.js';
import { formatFit } from '../../report/text-fit.js';
import { defineCommand } from '../command.js';
import { EXIT, fileLabel, usageError } from '../failure.js';
import { fitFile, type FileJob } from '../fit-file.js';
import { flagsOf } from '../flags.js';
import { FILE_FLAGS, requestOf } from '../inspect-file.js';
import { prepareOutputs, type Outputs } from '../outputs.js';
import { isOutputClosed, print, printJson, printMessage, printWarnings } from '../terminal.js';

/** In an output's path, this stands for each input's name without its extension. */
const NAME_MARK = '{name}';

/** About how long a file takes on one thread, whatever its size, and for each of its bytes. */
const FILE_MILLISECONDS = 4;
const BYTE_MILLISECONDS = 5e-6;

export const command = defineCommand({
  operands: 'FILE…',
  description: `A bad file does not stop the rest. With several files, put ${NAME_MARK} in the path
    of each output file.`,
  examples: [
    'zonefit fit shaft.ply --tolerance 0.02',
    'zonefit fit bore.csv --shape circle --side inner --probe-radius 1.5',
    'zonefit fit parts/*.ply --csv',
  ],
  flags: { ...flagsOf(FIT_OPTIONS), ...FILE_FLAGS },
  async run(files, flags, control) {
    const { json, csv } = flags;
    const request = requestOf(flags);
    fitSettings(request.options);
    const outputs = files.map((file) => outputsFor(file, request.outputs, files.length));
    await prepareOutputs(files, outputs);
    const writes = Object.keys(request.outputs).length > 0;
    const threads = writes ? 1 : await batchThreads(files, control);
    const jobAt = (i: number): FileJob => ({
      ...request,
      file: files[i],
      outputs: outputs[i],
      control: threads > 1 ? { threads: 1 } : control,
    });

    let [index, printed, status] = [0, 0, EXIT.done as number];
    if (csv) print(csvRow(FIT_HEADINGS));
    for await (const outcome of inOrder(
      { name: 'file', run: fitFile },
      files.length,
      jobAt,
      threads,
    )) {
      const file = files[index++];
      if ('failure' in outcome) {
        printMessage(outcome.failure.message);
        if (csv) print(csvRow(failedFitCells(file, outcome.failure.message)));
        status = EXIT.failed;
        continue;
      }
      const { result } = outcome;
      if (json) printJson(files.length > 1 ? { file, ...result } : result);
      else if (csv) print(csvRow(fitCells(file, result)));
      else print((printed++ > 0 ? '\n' : '') + formatFit(fileLabel(file), result));
      printWarnings(result.warnings, file);
      if ((result.verdict ?? 'pass') !== 'pass') status = Math.max(status, EXIT.notPassed);
      if (isOutputClosed() && index < files.length) return EXIT.closedPipe;
    }
    return status;
  },
});

function outputsFor(file: string, outputs: Outputs, count: number): Outputs {
  const name = file === '-' ? 'stdin' : path.parse(file.replace(/\.gz$/i, '')).name;
  const named = (pattern: string): string => {
    if (count === 1 || pattern.includes(NAME_MARK)) {
      return pattern.replaceAll(NAME_MARK, () => name);
    }
    throw usageError(`${count} files cannot share "${pattern}"; put ${NAME_MARK} in that path`);
  };
  return Object.fromEntries(Object.entries(outputs).map(([kind, path]) => [kind, named(path)]));
}

/** Standard input and pipes stay on the main thread. */
async function batchThreads(files: string[], control: Control): Promise<number> {
  let milliseconds = 0;
  for (const file of files.length > 1 ? files : []) {
    try {
      const stats = statSync(file);
      if (stats.isFIFO() || file === '/dev/stdin') return 1;
      milliseconds += FILE_MILLISECONDS + BYTE_MILLISECONDS * stats.size;
    } catch {
      // Reading it will say what is wrong.
      if (file === '-') return 1;
    }
  }
  return threadsFor(control, files.length, milliseconds);
}
