/** What the commands that measure a file share: read it, measure it, and write the output files. */
import { checkOptions, type Checked } from '../api/options/option.js';
import { LABEL_OPTIONS } from '../api/options/output.js';
import { FILE_OPTIONS } from '../api/options/reading.js';
import { conflict } from '../base/checks.js';
import type { Control } from '../base/control.js';
import type { FileCloud } from '../io/read.js';
import type { Subject } from '../report/subject.js';
import type { Options } from './flag-types.js';
import { csv, flagsOf, json, OUTPUT_FLAGS } from './flags.js';
import { writeOutputs, type Labels, type Outputs } from './outputs.js';
import { withCloud } from './read-file.js';

/** The flags that they take beside the options of their library call. */
export const FILE_FLAGS = {
  ...flagsOf(FILE_OPTIONS),
  json,
  csv,
  ...OUTPUT_FLAGS,
  ...flagsOf(LABEL_OPTIONS),
};

/** The given flags, sorted by what they are for. */
export interface Request<CallOptions> {
  options: CallOptions;
  reading: Checked<typeof FILE_OPTIONS>;
  outputs: Outputs;
  labels: Labels;
}

export function requestOf<Given extends Options<typeof FILE_FLAGS>>(
  given: Given,
): Request<Omit<Given, keyof typeof FILE_FLAGS>> {
  const those = <T>(test: (name: string) => boolean): T =>
    Object.fromEntries(Object.entries(given).filter(([name]) => test(name))) as T;
  const labels = those<Labels>((name) => name in LABEL_OPTIONS);
  const [label] = Object.keys(checkOptions('the command', labels, LABEL_OPTIONS));
  if (label && !given.report && !given.export)
    throw conflict(`--${label} only labels --report and --export; add one, or leave it out`);
  return {
    labels,
    options: those((name) => !(name in FILE_FLAGS)),
    reading: those((name) => name in FILE_OPTIONS),
    outputs: those((name) => name in OUTPUT_FLAGS),
  };
}

export function inspectFile<CallOptions, Inspected extends Omit<Subject, 'kind'>>(
  file: string,
  kind: Subject['kind'],
  inspect: (cloud: FileCloud, options: CallOptions) => Promise<Inspected>,
  { options, reading, outputs, labels }: Request<CallOptions>,
  control: Control,
): Promise<Inspected['result']> {
  return withCloud(file, { ...reading, ...control }, async (cloud, input) => {
    const inspected = await inspect(cloud, { ...options, ...control });
    const subject = { kind, ...(inspected as object) } as Subject;
    const origin = { file, input, cloud, labels, options: { ...options, ...reading } };
    await writeOutputs(outputs, origin, subject, control);
    return inspected.result;
  });
}
