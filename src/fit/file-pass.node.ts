/** A worker's share of a pass: it reads one block of a file by itself, and reduces it. */
import { RecordReader, type RecordFile } from '../io/records.js';
import { fileSource } from '../io/system.node.js';
import { runJob, type BlockJob } from './passes.js';

let last: { key: string; reader: RecordReader } | undefined;

export async function passOverBlock(input: {
  records: RecordFile;
  block: number;
  job: BlockJob;
}): Promise<unknown> {
  const key = JSON.stringify(input.records);
  if (last?.key !== key) {
    last = { key, reader: new RecordReader(fileSource(input.records.file), input.records.layout) };
  }
  return runJob(await last.reader.block(input.block), input.job);
}
