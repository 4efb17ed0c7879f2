/** Stretches of text rows as one cloud, for every format that has them. */
import { ZonefitError } from '../../base/errors.js';
import type { Cloud } from '../../cloud/cloud.js';
import type { Reading } from '../format.js';
import { piecewiseCloud } from '../pieces.js';
import { nextLineStart, type Place } from './lines.js';
import { decodeRows, type Note, type RowFormat, type Rows } from './rows.js';

export interface Stretch {
  from: Place;
  end: number;
  format: RowFormat;
}

const PIECE_BYTES = 1 << 20;
const BYTES_PER_MILLISECOND = 500_000;
const LF = 10;

/** Enough values to tell whether all were printed from float32. */
const FLOAT32_SAMPLE = 32;

export function brokenRow(
  { line, cause, last }: Note,
  mend = 'mend or remove the line',
): ZonefitError {
  const hint = last ? ', or copy the file again if it is truncated' : '';
  return new ZonefitError('broken-row', `line ${line}: ${cause}; ${mend}${hint}`);
}

function refuse(note: Note): never {
  throw brokenRow(note);
}

/** `onNote` is told, in order, of each line of a table that is no plain point. */
export async function readStretches(
  reading: Reading,
  stretches: Stretch[],
  onNote: (note: Note) => void = refuse,
): Promise<{ cloud: Cloud }> {
  const { source } = reading;
  const pieces: { start: number; end: number; stretch: Stretch }[] = [];
  for (const stretch of stretches) {
    for (let start = stretch.from.offset; start < stretch.end;) {
      const end = await nextLineStart(source, start + PIECE_BYTES, stretch.end);
      pieces.push({ start, end, stretch });
      start = end;
    }
  }

  // Fresh memory costs more than reading into it, so pieces use that of those before them.
  const spare: ArrayBufferLike[] = [];
  async function inputAt(index: number): Promise<{ bytes: Uint8Array; format: RowFormat }> {
    const { start, end, stretch } = pieces[index];
    const length = end - start + 1;
    const buffer = spare.pop();
    const room = new Uint8Array(
      buffer && buffer.byteLength >= length ? buffer : new ArrayBuffer(length + (length >> 6)),
      0,
      length,
    ).fill(LF, -1);
    await source.fill(room.subarray(0, -1), start);
    // After a last CR the added LF makes one line end, not two.
    return { bytes: room.at(-2) === LF ? room.subarray(0, -1) : room, format: stretch.format };
  }

  let [done, line, row] = [0, 0, 0];
  function check({ notes, lines, points, bytes }: Rows): void {
    spare.push(bytes.buffer);
    const { start, end, stretch } = pieces[done++];
    if (start === stretch.from.offset) line = stretch.from.line;
    for (const note of notes) {
      onNote({
        ...note,
        line: line + note.line,
        row: row + note.row,
        last: note.last && end === source.size,
      });
    }
    line += lines;
    row += points.length / 3;
  }

  const task = { name: 'text', run: decodeRows } as const;
  const milliseconds = source.size / BYTES_PER_MILLISECOND;
  const count = pieces.length;
  const cloud = await piecewiseCloud({ task, count, inputAt, milliseconds, check }, reading);
  spare.length = 0;
  return { cloud };
}

/**
 * Up to three other fields of stretches that have been read, as a cloud's x, y and z, row for row
 * with the points. A row that lacks a field has NaN.
 */
export async function readFields(
  reading: Reading,
  stretches: Stretch[],
  fields: number[],
): Promise<Cloud> {
  const others = stretches.map((one) => ({ ...one, format: { ...one.format, instead: fields } }));
  return (await readStretches(reading, others, () => {})).cloud;
}

/**
 * The cloud of a text file whose header declares float32. Its digits are kept, and it counts as
 * float32 only if they say no more than float32 can.
 */
export async function declaredFloat32(cloud: Cloud): Promise<Cloud> {
  const printedFromFloat32 = (value: number): boolean => {
    const digits = value.toExponential().replace(/e.*|\D/g, '').length;
    return !Number.isFinite(value) || Number(Math.fround(value).toPrecision(digits)) === value;
  };
  const sample = await cloud.sample(FLOAT32_SAMPLE);
  return { ...cloud, float32: sample.every(printedFromFloat32) };
}
