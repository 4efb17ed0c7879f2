/** Points in records of one size. They are read from the source anew in each pass. */
import { BLOCK_ROWS, sampleByPass, type Cloud } from '../cloud/cloud.js';
import { spreadRows } from '../cloud/rows.js';
import { tooShort } from './format.js';
import { decodeField, type Field } from './scalars.js';
import { viewOf, type FileStamp, type Source } from './source.js';

export interface RecordShape {
  stride: number;
  littleEndian: boolean;
  /** x, y and, unless the points are flat, z. */
  fields: Field[];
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

/** Decodes the records in `bytes` to xyz rows. */
export function decodeRecords(bytes: Uint8Array, shape: RecordShape, out: Float64Array): void {
  const view = viewOf(bytes);
  const count = bytes.length / shape.stride;
  shape.fields.forEach((field, k) => decodeField(view, shape, field, count, out.subarray(k)));
}

/** Reads blocks into one buffer of its own. */
export class RecordReader {
  private readonly rows: Float64Array;
  /** Absent where the records are already rows of little-endian doubles. */
  private readonly window?: Uint8Array;

  constructor(
    private readonly source: Source,
    private readonly layout: RecordLayout,
  ) {
    const { count, stride, fields, littleEndian } = layout;
    const rows = Math.min(count, BLOCK_ROWS);
    this.rows = new Float64Array(3 * rows);
    const packed = fields.filter(({ type, offset }, k) => type === 'float64' && offset === 8 * k);
    if (littleEndian && stride === 24 && packed.length === 3) return;
    const room = Math.ceil((source.gather ? WINDOW_BYTES : BLOB_WINDOW_BYTES) / stride);
    this.window = new Uint8Array(stride * Math.min(rows, room));
  }

  async block(index: number): Promise<Float64Array> {
    const { source, layout, window } = this;
    const { stride } = layout;
    const count = Math.min(BLOCK_ROWS, layout.count - index * BLOCK_ROWS);
    const start = layout.start + index * BLOCK_ROWS * stride;
    const rows = this.rows.subarray(0, 3 * count);
    if (!window) {
      await source.fill(new Uint8Array(rows.buffer, 0, rows.byteLength), start);
      return rows;
    }
    for (let done = 0; done < count; done += window.length / stride) {
      const bytes = window.subarray(0, (count - done) * stride);
      await source.fill(bytes, start + done * stride);
      decodeRecords(bytes, layout, rows.subarray(3 * done));
    }
    return rows;
  }
}

/** Throws if the source is too short for the count. */
export function recordCloud(source: Source, layout: RecordLayout): Cloud {
  const { start, count, stride, fields } = layout;
  if (start + count * stride > source.size) throw tooShort(count, (source.size - start) / stride);

  const cloud: Cloud = {
    count,
    float32: fields.some(({ type }) => type === 'float32'),
    records: source.file && ({ file: source.file, layout } satisfies RecordFile),
    async *blocks() {
      const reader = new RecordReader(source, layout);
      for (let index = 0; index * BLOCK_ROWS < count; index++) yield await reader.block(index);
    },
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
