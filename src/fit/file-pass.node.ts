/** A worker's share of a pass: it reads one block of a file by itself, and reduces it. */
import { RecordReader, type RecordFile } from '../io/records.js';
import { fileSource } from '../io/system.node.js';
import { runJob, type BlockJob } from './passes.js';

let last: { key: string; reader: RecordReader } | undefined;

export async function passOverBlock(input: {
  recipe: RecordFile;
  block: number;
  job: BlockJob;
}): Promise<unknown> {
  const key = JSON.stringify(input.recipe);
  if (last?.key !== key) {
    last = { key, reader: new RecordReader(fileSource(input.recipe.file), input.recipe.layout) };
  }
  return runJob(await last.reader.block(input.block), input.job);
}
