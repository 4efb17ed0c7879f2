/** Points in records of one size. They are read from the source anew in each pass. */
import type { Warning } from '../base/result.js';
import { BLOCK_ROWS, sampleByPass, type Cloud } from '../cloud/cloud.js';
import { spreadRows } from '../cloud/rows.js';
import type { ColumnReader } from './columns.js';
import { checkCount, tooShort } from './format.js';
import { decodeField, type Field } from './scalars.js';
import { readAt, viewOf, type FileStamp, type Source } from './source.js';

export interface RecordShape {
  stride: number;
  littleEndian: boolean;
  /** x, y and, unless the points are flat, z. */
  fields: Field[];
  /** A bit that marks a record as no point. */
  withheld?: { offset: number; mask: number };
}

export interface RecordLayout extends RecordShape {
  start: number;
  count: number;
}

export interface RecordFile {
  file: FileStamp;
  layout: RecordLayout;
}

/** Read at once from a file: few enough bytes to stay in the processor's cache. */
const WINDOW_BYTES = 1 << 18;
/** A Blob answers slowly, so it is asked for whole blocks. */
const BLOB_WINDOW_BYTES = 1 << 23;

/** Reading one record by itself costs as much as reading on through this many bytes. */
const SEEK_BYTES = 4096;

/** Decodes the records in `bytes` to rows of `size` numbers. */
export function decodeRecords(
  bytes: Uint8Array,
  shape: RecordShape,
  out: Float64Array,
  size: number = 3,
): void {
  const { stride, fields, withheld } = shape;
  const view = viewOf(bytes);
  const count = bytes.length / stride;
  fields.forEach((field, k) => decodeField(view, shape, field, count, out.subarray(k), size));
  if (!withheld) return;
  for (let row = 0, at = withheld.offset; row < count; row++, at += stride) {
    if (bytes[at] & withheld.mask) out.fill(NaN, size * row, size * (row + 1));
  }
}

/** Reads blocks into one buffer of its own. */
export class RecordReader {
  private readonly rows: Float64Array;
  /** Absent where the records are already rows of little-endian doubles. */
  private readonly window?: Uint8Array;

  constructor(
    private readonly source: Source,
    private readonly layout: RecordLayout,
    private readonly size = 3,
  ) {
    const { count, stride, fields, littleEndian } = layout;
    const rows = Math.min(count, BLOCK_ROWS);
    this.rows = new Float64Array(size * rows);
    const packed = fields.filter(({ type, offset }, k) => type === 'float64' && offset === 8 * k);
    if (littleEndian && stride === 24 && packed.length === 3) return;
    const room = Math.ceil((source.gather ? WINDOW_BYTES : BLOB_WINDOW_BYTES) / stride);
    this.window = new Uint8Array(stride * Math.min(rows, room));
  }

  async block(index: number): Promise<Float64Array> {
    const { source, layout, window, size } = this;
    const { stride } = layout;
    const count = Math.min(BLOCK_ROWS, layout.count - index * BLOCK_ROWS);
    const start = layout.start + index * BLOCK_ROWS * stride;
    const rows = this.rows.subarray(0, size * count);
    if (!window) {
      await source.fill(new Uint8Array(rows.buffer, 0, rows.byteLength), start);
      return rows;
    }
    for (let done = 0; done < count; done += window.length / stride) {
      const bytes = window.subarray(0, (count - done) * stride);
      await source.fill(bytes, start + done * stride);
      decodeRecords(bytes, layout, rows.subarray(size * done), size);
    }
    return rows;
  }

  async *blocks(): AsyncGenerator<Float64Array> {
    for (let index = 0; index * BLOCK_ROWS < this.layout.count; index++)
      yield await this.block(index);
  }
}

/** Throws if the source is too short for the count. */
export function recordCloud(source: Source, layout: RecordLayout): Cloud {
  const { start, count, stride, fields } = layout;
  if (start + count * stride > source.size) throw tooShort(count, (source.size - start) / stride);

  const cloud: Cloud = {
    count,
    float32: fields.some(({ type }) => type === 'float32' || type === 'float16'),
    records: source.file && ({ file: source.file, layout } satisfies RecordFile),
    blocks: () => new RecordReader(source, layout).blocks(),
    sample(limit, control) {
      const dense = count * stride < SEEK_BYTES * limit || stride > SEEK_BYTES;
      if (dense || !source.gather) return sampleByPass(cloud, limit, control);
      const offsets = spreadRows(count, limit).map((row) => start + row * stride);
      const bytes = new Uint8Array(offsets.length * stride);
      const rows = new Float64Array(3 * offsets.length);
      source.gather(bytes, offsets);
      decodeRecords(bytes, layout, rows);
      return rows;
    },
  };
  return cloud;
}

/** Reads other fields of the same records. */
export function recordColumns(source: Source, layout: RecordLayout, fields: Field[]): ColumnReader {
  const shape = { ...layout, fields, withheld: undefined };
  return () => new RecordReader(source, shape, fields.length).blocks();
}

/** Writers pad a file to a page of memory at most. */
const MAX_PADDING_BYTES = 1 << 16;
const LINE_END_BYTES = [10, 13, 32];
/** The last is DOS's end of file. */
const PADDING_BYTES = [0, ...LINE_END_BYTES, 26];

async function isPadding(
  source: Source,
  from: number,
  end: number,
  zeros: boolean,
): Promise<boolean> {
  if (end - from > MAX_PADDING_BYTES) return false;
  const allowed = zeros ? PADDING_BYTES : LINE_END_BYTES;
  return (await readAt(source, from, end - from)).every((byte) => allowed.includes(byte));
}

/** Warns of bytes after the last record, but for line ends and, where writers pad with them, zeros. */
export async function checkEnd(
  source: Source,
  from: number,
  end: number = source.size,
  zeros: boolean = true,
): Promise<Warning[]> {
  if (await isPadding(source, from, end, zeros)) return [];
  const message =
    `${end - from === 1 ? '1 byte follows' : `${end - from} bytes follow`} the declared data, so ` +
    'points may be missing or wrong; copy or export the file again';
  return [{ code: 'trailing-data', message }];
}

/**
 * The declared count, unless further whole records fill the file up to `end`: a writer that is
 * stopped leaves the count too low.
 */
export async function recordsHeld(
  source: Source,
  { start, count, stride }: Pick<RecordLayout, 'start' | 'count' | 'stride'>,
  end: number,
  things?: string,
): Promise<{ count: number; warnings: Warning[] }> {
  const room = (end - start) / stride;
  const more =
    room > count && Number.isInteger(room) && !(await isPadding(source, end - stride, end, true));
  return more
    ? { count: room, warnings: checkCount(count, room, things) }
    : { count, warnings: [] };
}
