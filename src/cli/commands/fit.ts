import { statSync } from 'node:fs';
import path from 'node:path';
import { fitSettings } from '../../api/settings.js';
import type { Control } from '../../base/control.js';
import { inOrder, threadsFor } from '../../base/threads/in-order.js';
import { failedFitCells, FIT_HEADINGS, fitCells } from '../../report/csv-results.js';
import { csvRow } from '../../report/csv.js';
import { formatFit } from '../../report/text-fit.js';
import { defineCommand } from '../command.js';
import { EXIT, fileLabel, usageError } from '../failure.js';
import { fitFile, type FileJob } from '../fit-file.js';
import { choiceFlag } from '../flag-types.js';
import { csv, deviations, json, radius, report } from '../flags.js';
import { method, SHAPES, STEP_FLAGS, tolerance } from '../inspection-flags.js';
import { prepareOutputs, type Outputs } from '../outputs.js';
import { isOutputClosed, print, printJson, printMessage, printWarnings } from '../terminal.js';

/** In an output's path, this stands for each input's name without its extension. */
const NAME_MARK = '{name}';

/** About how long a file takes on one thread, whatever its size, and for each of its bytes. */
const FILE_MILLISECONDS = 4;
const BYTE_MILLISECONDS = 5e-6;

export const command = defineCommand({
  operands: 'FILE…',
  description: `A bad file does not stop the rest. With several files, put ${NAME_MARK} in the paths
    of --report and --deviations.`,
  examples: [
    'zonefit fit shaft.ply --tolerance 0.02',
    'zonefit fit bore.csv --shape circle --side inner --probe-radius 1.5',
    'zonefit fit parts/*.ply --csv',
  ],
  flags: {
    shape: choiceFlag(
      'NAME',
      [...SHAPES, 'quadric'],
      'cylinder (default), cone, sphere, circle, plane, line or quadric.',
    ),
    ...{ method, tolerance, radius, ...STEP_FLAGS, json, csv, report, deviations },
  },
  async run(files, { json, csv, report, deviations, columns, ...options }, control) {
    fitSettings(options);
    const outputs = files.map((file) => outputsFor(file, { report, deviations }, files.length));
    await prepareOutputs(files, outputs);
    const threads = report || deviations ? 1 : await batchThreads(files, control);
    const jobAt = (i: number): FileJob => ({
      file: files[i],
      columns,
      options,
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

function outputsFor(file: string, { report, deviations }: Outputs, count: number): Outputs {
  const name = file === '-' ? 'stdin' : path.parse(file.replace(/\.gz$/i, '')).name;
  const named = (pattern?: string): string | undefined => {
    if (pattern === undefined || count === 1 || pattern.includes(NAME_MARK)) {
      return pattern?.replaceAll(NAME_MARK, () => name);
    }
    throw usageError(`${count} files cannot share "${pattern}"; put ${NAME_MARK} in that path`);
  };
  return { report: named(report), deviations: named(deviations) };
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
