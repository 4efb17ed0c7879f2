/**
 * Decodes whole lines of text to points. Ordinary rows are read straight from their bytes; any
 * other line is read again as a string, which also finds what is wrong with a broken one.
 */
import { readDecimal } from './decimal.js';
import { decodeText } from './fields.js';
import { readRow, type Row, type RowFormat } from './row.js';

export type { RowFormat };

/** A line that is no plain point. */
export interface Note extends Row {
  text: string;
  /** How many lines, and how many points, come before it. */
  line: number;
  row: number;
  afterBlank: boolean;
  last: boolean;
}

export interface Rows {
  points: Float64Array;
  lines: number;
  /** Outside a table, only a broken row is noted, and ends the reading. */
  notes: Note[];
}

const [TAB, LF, CR, SPACE, QUOTE] = [9, 10, 13, 32, 34];

/** Grows to the largest piece seen. */
let scratch = new Float64Array(3 << 10);

/** `bytes` must end with a line end. */
export function decodeRows({ bytes, format }: { bytes: Uint8Array; format: RowFormat }): Rows {
  const reader = new RowReader(bytes, format);
  reader.readAll();
  const points = scratch.slice(0, reader.filled);
  if (!format.instead) {
    if (format.transform) transformRows(points, format.transform);
    if (format.table?.sizes) convertRows(points, format.table.sizes);
  }
  return { points, lines: reader.lines, notes: reader.notes };
}

class RowReader {
  filled = 0;
  lines = 0;
  readonly notes: Note[] = [];
  private width = 0;
  private blankLine = -2;
  /** For each field up to the last picked, its coordinate or -1. */
  private readonly slots: Int8Array;
  private readonly separator: number;
  private readonly mark: number;
  /** The first byte of the keyword, or -1. */
  private readonly initial: number;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly format: RowFormat,
  ) {
    this.slots = new Int8Array(Math.max(...format.picks) + 1).fill(-1);
    format.picks.forEach((field, k) => (this.slots[field] = k));
    this.separator = format.separator.charCodeAt(0);
    this.mark = format.decimal === format.separator ? -1 : format.decimal.charCodeAt(0);
    this.initial = format.keyword?.charCodeAt(0) ?? -1;
  }

  readAll(): void {
    const { bytes } = this;
    const { lists, instead, table, letters } = this.format;
    const plain = !lists?.length && !instead && !letters && !table?.numbered;
    for (let at = 0; at < bytes.length; this.lines++) {
      if (this.filled === scratch.length) {
        const larger = new Float64Array(2 * scratch.length);
        larger.set(scratch);
        scratch = larger;
      }
      scratch[this.filled + 1] = scratch[this.filled + 2] = 0;
      let end = this.initial >= 0 ? this.keywordRow(at) : plain ? this.plainRow(at, 0) : -1;
      if (end < 0) {
        end = this.lineEnd(at);
        if (end === at) this.blankLine = this.lines;
        else if (!this.anyLine(at, end)) return;
      }
      at = end + (bytes[end] === CR && end + 1 < bytes.length && bytes[end + 1] === LF ? 2 : 1);
    }
  }

  private lineEnd(at: number): number {
    const { bytes } = this;
    while (bytes[at] !== LF && bytes[at] !== CR) at++;
    return at;
  }

  private keywordRow(at: number): number {
    const { bytes } = this;
    const keyword = this.format.keyword ?? '';
    while (bytes[at] === SPACE || bytes[at] === TAB) at++;
    for (let i = 0; i < keyword.length; i++, at++) {
      if ((bytes[at] | 32) !== keyword.charCodeAt(i)) return this.lineEnd(at);
    }
    return bytes[at] > SPACE ? this.lineEnd(at) : this.plainRow(at, 1);
  }

  /** Returns where the line ends, or -1 if it is not plainly a good row. */
  private plainRow(at: number, field: number): number {
    const { bytes, slots, separator, mark } = this;
    const out = scratch;
    const blanks = separator === SPACE;
    const padding = separator === TAB ? SPACE : TAB;
    let byte = bytes[at];
    for (; ; field++) {
      while (byte === SPACE || byte === padding) byte = bytes[++at];
      if (blanks && (byte === LF || byte === CR)) break;
      if (field < slots.length && slots[field] >= 0) {
        at = readDecimal(bytes, at, mark, out, this.filled + slots[field]);
        if (at < 0 || (blanks && bytes[at] > SPACE)) return -1;
        byte = bytes[at];
        if (blanks) continue;
        while (byte === SPACE || byte === padding) byte = bytes[++at];
      } else {
        // A comment can only start with a sign or punctuation, and so can few labels.
        if (
          byte === QUOTE ||
          (this.format.table
            ? byte > 57 || byte < 43 || byte === 47
            : field === 0 && !isAlphanumeric(byte))
        )
          return -1;
        if (blanks) {
          if (byte < SPACE) return -1;
          while (byte > SPACE) byte = bytes[++at];
          continue;
        }
        while (byte !== separator && byte !== LF && byte !== CR) byte = bytes[++at];
      }
      if (byte !== separator) {
        if (byte !== LF && byte !== CR) return -1;
        field++;
        break;
      }
      byte = bytes[++at];
    }
    if (field < this.format.least || field > this.format.most) return -1;
    if (this.format.table?.blocks && field !== this.width) return -1;
    this.filled += 3;
    return at;
  }

  /** Returns whether to go on. */
  private anyLine(at: number, end: number): boolean {
    const { format, bytes, lines } = this;
    const text = decodeText(bytes.subarray(at, end));
    let row = readRow(text, format);
    let noted = format.table ? row.kind !== 'point' : row.kind === 'other';
    // A centre is a summary where it ends its table, and may be a point where rows go on.
    if (
      row.kind === 'centre' &&
      row.values &&
      readRow(this.lineAfter(end), format).kind === 'point'
    ) {
      row = { ...row, kind: 'point' };
    }
    if (row.kind === 'point' && format.table?.blocks) {
      noted = row.width !== this.width;
      this.width = row.width ?? 0;
    }
    if (noted) {
      const place = { line: lines, row: this.filled / 3, afterBlank: this.blankLine === lines - 1 };
      this.notes.push({ ...row, ...place, text, last: end + 2 >= bytes.length });
    }
    if (row.kind === 'point') {
      scratch.set(row.values ?? [], this.filled);
      this.filled += 3;
    }
    return !noted || format.table !== undefined;
  }

  private lineAfter(end: number): string {
    const { bytes } = this;
    const at = end + (bytes[end] === CR && bytes[end + 1] === LF ? 2 : 1);
    return at < bytes.length ? decodeText(bytes.subarray(at, this.lineEnd(at))) : '';
  }
}

function convertRows(points: Float64Array, sizes: number[]): void {
  for (const [k, size] of sizes.entries()) {
    if (size === sizes[0]) continue;
    for (let at = k; at < points.length; at += 3) points[at] = (points[at] * size) / sizes[0];
  }
}

function isAlphanumeric(byte: number): boolean {
  return (byte - 48) >>> 0 <= 9 || ((byte | 32) - 97) >>> 0 <= 25;
}

function transformRows(points: Float64Array, matrix: number[]): void {
  for (let at = 0; at < points.length; at += 3) {
    const x = points[at];
    const y = points[at + 1];
    const z = points[at + 2];
    const missing = x === 0 && y === 0 && z === 0;
    for (let k = 0; k < 3; k++) {
      const value = x * matrix[k] + y * matrix[4 + k] + z * matrix[8 + k] + matrix[12 + k];
      points[at + k] = missing ? NaN : value;
    }
  }
}
