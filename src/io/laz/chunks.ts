/** Where the chunks of a LAZ file lie. Each can be decompressed by itself. */
import { ZonefitError } from '../../base/errors.js';
import { malformed, tooShort, truncated } from '../format.js';
import { recordsOf } from '../las/directory.js';
import type { LasHeader } from '../las/header.js';
import { readAt, viewOf, type Source } from '../source.js';
import { integerReader } from './integers.js';

export interface Chunk {
  start: number;
  length: number;
  count: number;
}

const LASZIP_RECORD = 22204;
/** Within that record: the chunk size, the number of items, and the six bytes of each item. */
const [CHUNK_SIZE_AT, ITEM_COUNT_AT, ITEMS_AT] = [12, 32, 34];
const [POINTWISE_CHUNKED, LAYERED_CHUNKED] = [2, 3];
/** As a chunk size, this says that the table gives each chunk's count. */
const VARIABLE = 2 ** 32 - 1;

/** Even identical points take more room than this, in any chunk larger than the usual ones. */
const MAX_POINTS_PER_BYTE = 200;
const USUAL_CHUNK_POINTS = 100_000;
const MAX_CHUNK_POINTS = 50_000_000;
/** Some writers end with a chunk that has no points. */
const MAX_EMPTY_CHUNK_BYTES = 19;
/** An entry of the table takes at most this many bytes. */
const ENTRY_BYTES = 12;

async function laszipRecord(source: Source, header: LasHeader): Promise<DataView> {
  const record = await (await recordsOf(source, header, 'laszip encoded'))(LASZIP_RECORD);
  if (record && record.length >= ITEMS_AT + 6) return viewOf(record);
  if (source.size < header.layout.start) throw truncated('it ends before its points');
  throw malformed('the points are compressed, but there is no LASzip record');
}

function checkCoding(record: DataView, { pointFormat }: LasHeader): void {
  const compressor = record.getUint16(0, true);
  const version = record.getUint16(ITEMS_AT + 4, true);
  const hasItems = record.getUint16(ITEM_COUNT_AT, true) > 0;
  const pointwise = compressor === POINTWISE_CHUNKED && pointFormat <= 3 && version === 2;
  const layered = compressor === LAYERED_CHUNKED && pointFormat >= 6 && version === 3;
  if (hasItems && (pointwise || layered)) return;
  throw new ZonefitError(
    'unsupported-format',
    `this LAZ coding (compressor ${compressor}, version ${version}, point format ${pointFormat}) ` +
      'is not read; convert it to LAS, as with: laszip -i in.laz -o out.las',
  );
}

/** The chunks that hold the declared points, and whether others follow. */
export async function findChunks(
  source: Source,
  header: LasHeader,
): Promise<{ chunks: Chunk[]; more: boolean }> {
  const { layout } = header;
  const record = await laszipRecord(source, header);
  checkCoding(record, header);
  const chunkSize = record.getUint32(CHUNK_SIZE_AT, true);

  const offsetAt = async (at: number): Promise<number> => {
    const view = viewOf(await readAt(source, at, 8));
    return view.byteLength < 8 ? Infinity : Number(view.getBigInt64(0, true));
  };
  let table = await offsetAt(layout.start);
  // A writer that cannot seek puts the table's offset at the end.
  if (table === -1) table = await offsetAt(source.size - 8);
  let start = layout.start + 8;
  if (!(table >= start && table + 8 <= source.size)) throw truncated('its chunk table is missing');
  const entries = viewOf(await readAt(source, table, 8)).getUint32(4, true);
  if (entries * layout.stride > table - start + layout.stride) {
    throw malformed('the chunk table lists more chunks than the file has room for');
  }

  const next = integerReader(await readAt(source, table + 8, ENTRY_BYTES * (entries + 1)));
  const chunks: Chunk[] = [];
  let left = layout.count;
  for (let i = 0; i < entries && left > 0; i++) {
    const count = Math.min(left, chunkSize === VARIABLE ? next(0) : chunkSize);
    const length = next(1);
    const most = Math.max(USUAL_CHUNK_POINTS, MAX_POINTS_PER_BYTE * length);
    const fits = start + length <= table && (count === 0 || length >= layout.stride);
    if (!fits || count > Math.min(most, MAX_CHUNK_POINTS)) {
      throw truncated(`chunk ${i + 1} cannot hold its ${count} points`);
    }
    if (count > 0) chunks.push({ start, length, count });
    start += length;
    left -= count;
  }
  if (left > 0) throw tooShort(layout.count, layout.count - left);
  return { chunks, more: table - start > MAX_EMPTY_CHUNK_BYTES };
}
