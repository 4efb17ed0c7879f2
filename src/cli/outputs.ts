/** `--deviations` and `--report`. Their code is loaded only when they are asked for. */
import { createReadStream } from 'node:fs';
import path from 'node:path';
import type { Control } from '../base/control.js';
import type { FileCloud } from '../io/read.js';
import { deviationSource, type Subject } from '../report/subject.js';
import { fileLabel } from './failure.js';
import type { Input } from './input.js';

const HASHED_BYTES = 1 << 20;

export interface Outputs {
  report?: string;
  deviations?: string;
}

export interface Origin {
  file: string;
  input: Input;
  cloud: FileCloud;
}

/** Refuses, before any work, outputs that could not or must not be written. */
export async function prepareOutputs(inputs: string[], outputs: Outputs[]): Promise<void> {
  const files = outputs.flatMap((output) => Object.values(output) as string[]);
  if (files.some(Boolean)) await (await import('./output-file.js')).checkOutputs(inputs, files);
}

export async function writeOutputs(
  { deviations, report }: Outputs,
  { file, input, cloud }: Origin,
  subject: Subject,
  control: Control,
): Promise<void> {
  if (!deviations && !report) return;
  const { writeAtomically, writeDeviations } = await import('./output-file.js');
  if (deviations) await writeDeviations(deviations, deviationSource(subject), control);
  if (!report) return;
  const { renderReport } = await import('../report/html/report.js');
  const { version } = await import('./version.js');
  // A report goes to other people, who have no use for the folders of this machine.
  const name = path.basename(fileLabel(file));
  const from = { name, format: cloud.format, sha256: await sha256Of(input), version: version() };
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
