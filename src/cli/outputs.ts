/** `--deviations`, `--export` and `--report`. Their code is loaded only when they are asked for. */
import { createReadStream } from 'node:fs';
import path from 'node:path';
import type { Control } from '../base/control.js';
import type { FileCloud } from '../io/read.js';
import type { ExportOptions } from '../report/export/index.js';
import { deviationSource, type Subject } from '../report/subject.js';
import { fileLabel } from './failure.js';
import type { Input } from './input.js';
import { printWarnings } from './terminal.js';

const HASHED_BYTES = 1 << 20;

export interface Outputs {
  report?: string;
  deviations?: string;
  export?: string;
}

export type Labels = Omit<ExportOptions, 'format'>;

export interface Origin {
  file: string;
  input: Input;
  cloud: FileCloud;
  labels: Labels;
  /** Those of the call and of reading, as they were given. */
  options: object;
}

/** Refuses, before any work, outputs that could not or must not be written. */
export async function prepareOutputs(inputs: string[], outputs: Outputs[]): Promise<void> {
  const files = outputs.flatMap((output) => Object.values(output) as string[]);
  if (files.some(Boolean)) await (await import('./output-file.js')).checkOutputs(inputs, files);
}

export async function writeOutputs(
  { deviations, report, export: geometry }: Outputs,
  { file, input, cloud, labels, options }: Origin,
  subject: Subject,
  control: Control,
): Promise<void> {
  if (!deviations && !report && !geometry) return;
  const { writeAtomically, writeDeviations } = await import('./output-file.js');
  if (deviations) await writeDeviations(deviations, deviationSource(subject), control);
  // These files go to other people, who have no use for the folders of this machine.
  const name = path.basename(fileLabel(file));
  const { title, unit = cloud.unitMetres } = labels;
  if (geometry) {
    const { exportGeometry } = await import('../report/export/index.js');
    const extension = geometry.toLowerCase().split('.').at(-1);
    const format = extension === 'obj' || extension === 'dxf' ? extension : 'step';
    const exported = await exportGeometry(subject.result, { format, unit, title: title ?? name });
    await writeAtomically(geometry, exported.text);
    printWarnings(exported.warnings, geometry);
  }
  if (!report) return;
  const { renderReport } = await import('../report/html/report.js');
  const { version } = await import('./version.js');
  const sha256 = await sha256Of(input);
  const from = { name, format: cloud.format, sha256, version: version(), title, unit, options };
  await writeAtomically(report, await renderReport(subject, from, control));
}

async function sha256Of(input: Input): Promise<string> {
  const hash = (await import('node:crypto')).createHash('sha256');
  if (typeof input !== 'string') return hash.update(input).digest('hex');
  for await (const piece of createReadStream(input, { start: 0, highWaterMark: HASHED_BYTES })) {
    hash.update(piece as Buffer);
  }
  return hash.digest('hex');
}
