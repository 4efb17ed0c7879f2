/**
 * Decodes whole lines of text to points. The kernel reads plain rows straight from their bytes. Any
 * other line is read as a string, which also finds what it is, or what is wrong with it.
 */
import { CHECKED, mostCoordinates, TextKernel } from '../../kernels/text.js';
import { decodeText } from './fields.js';
import { lineEnd } from './lines.js';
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
  /** The input, handed back to hold another piece. */
  bytes: Uint8Array;
}

const [LF, CR] = [10, 13];

/** The most line breaks that one cell is given. */
const MOST_BREAKS = 20;

/** Fewer bytes are read sooner than the kernel starts. */
const KERNEL_BYTES = 1 << 11;

/** `bytes` must end with a line end. */
export function decodeRows({ bytes, format }: { bytes: Uint8Array; format: RowFormat }): Rows {
  const { table, instead } = format;
  const kernel = bytes.length < KERNEL_BYTES ? undefined : kernelFor(bytes, format);
  const out = kernel?.points ?? new Float64Array(mostCoordinates(bytes.length));
  const progress = { at: 0, lines: 0, filled: 0 };
  const notes: Note[] = [];
  const needed = Math.max(...(instead ?? [0])) + 1;
  // In blocks, the kernel takes only rows as wide as the last, so that each change is noted.
  let [least, most] = table?.blocks ? [Infinity, Infinity] : [format.least, format.most];

  for (; ; progress.lines++) {
    kernel?.read(progress, Math.max(least, needed), most);
    const { at, lines, filled } = progress;
    if (at >= bytes.length) break;
    const [text, next, breaks] = recordAt(bytes, at, format);
    progress.at = next;
    progress.lines += breaks;
    const row = readRow(text, format);
    let noted = table ? row.kind !== 'point' && text !== '' : row.kind === 'other';
    // A centre is a summary where it ends its table, and may be a point where rows go on.
    if (
      row.kind === 'centre' &&
      row.values &&
      readRow(lineAt(bytes, next)[0], format).kind === 'point'
    ) {
      row.kind = 'point';
    }
    if (row.kind === 'point') {
      const { values = [], width = 0 } = row;
      for (let k = 0; k < 3; k++) out[progress.filled++] = values[k] ?? 0;
      if (row.plain && !noted) kernel?.passLabel();
      if (table?.blocks && width !== least) [least, most, noted] = [width, width, true];
    }
    if (!noted) continue;
    const place = { line: lines, row: filled / 3, afterBlank: followsBlank(bytes, at) };
    notes.push({ ...row, ...place, text, last: next === bytes.length });
    if (!table) break;
  }

  const points = out.slice(0, progress.filled);
  if (format.transform && !instead) transformRows(points, format.transform);
  if (table?.sizes && !instead) convertRows(points, table.sizes);
  return { points, lines: progress.lines, notes, bytes };
}

/** Undefined for a format whose rows are never plain. */
function kernelFor(bytes: Uint8Array, format: RowFormat): TextKernel | undefined {
  const { picks, instead, table, separator } = format;
  const numbered = table?.numbered ?? false;
  if (format.lists?.length || format.letters || format.units || (numbered && instead))
    return undefined;
  const slots = new Uint8Array(Math.max(...picks, ...(instead ?? [])) + 1);
  for (const field of picks) slots[field] = CHECKED;
  (instead ?? picks).forEach((field, k) => (slots[field] = k + 1));
  return new TextKernel(bytes, {
    ...format,
    slots,
    numbered,
    coded: separator === ' ' && !table?.blocks,
  });
}

/** A line, joined with the next few if a quoted cell runs on into them, and how many those are. */
function recordAt(
  bytes: Uint8Array,
  at: number,
  format: RowFormat,
): [text: string, next: number, breaks: number] {
  const [line, afterLine] = lineAt(bytes, at);
  if (format.table && endsInQuotes(line) && /(?:^|[\s,;|])"/.test(line)) {
    for (
      let [text, next, breaks] = [line, afterLine, 1];
      breaks <= MOST_BREAKS && next < bytes.length;
      breaks++
    ) {
      const [more, afterMore] = lineAt(bytes, next);
      // A stray quote must not swallow points.
      if (readRow(more, format).values) break;
      [text, next] = [`${text} ${more}`, afterMore];
      if (!endsInQuotes(text)) return [text, next, breaks];
    }
  }
  return [line, afterLine, 0];
}

/** The line that starts at `at`, and where the next starts. */
function lineAt(bytes: Uint8Array, at: number): [text: string, next: number] {
  const [end, next] = lineEnd(bytes, at);
  return [end > at ? decodeText(bytes.subarray(at, end)) : '', next];
}

function endsInQuotes(text: string): boolean {
  return text.split('"').length % 2 === 0;
}

function followsBlank(bytes: Uint8Array, at: number): boolean {
  const end = at - (bytes[at - 1] === LF && bytes[at - 2] === CR ? 2 : 1);
  return end === 0 || bytes[end - 1] === LF || bytes[end - 1] === CR;
}

function convertRows(points: Float64Array, sizes: number[]): void {
  for (const [k, size] of sizes.entries()) {
    if (size === sizes[0]) continue;
    for (let at = k; at < points.length; at += 3) points[at] = (points[at] * size) / sizes[0];
  }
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
