/** A worker's share of a pass: it reads one block of a file or of shared memory, and reduces it. */
import { BLOCK_ROWS } from '../cloud/cloud.js';
import { RecordReader, type RecordFile } from '../io/records.js';
import { fileSource } from '../io/system.node.js';
import { runJob, type BlockJob } from './passes.js';

let last: { key: string; reader: RecordReader } | undefined;

export async function passOverBlock({
  records,
  block,
  job,
}: {
  records: RecordFile | Float64Array;
  block: number;
  job: BlockJob;
}): Promise<unknown> {
  if (records instanceof Float64Array) {
    return runJob(records.subarray(3 * BLOCK_ROWS * block, 3 * BLOCK_ROWS * (block + 1)), job);
  }
  const key = JSON.stringify(records);
  if (last?.key !== key)
    last = { key, reader: new RecordReader(fileSource(records.file), records.layout) };
  return runJob(await last.reader.block(block), job);
}
