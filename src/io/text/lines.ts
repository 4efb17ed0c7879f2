/** Finding one's way through text by lines, which end in LF, CRLF or CR. */
import { checkpoint } from '../../base/control.js';
import type { ZonefitError } from '../../base/errors.js';
import { MAX_LINE_BYTES, pastLimit, type Reading } from '../format.js';
import { readAt, type Source } from '../source.js';
import { decodeText } from './fields.js';

const [LF, CR, SPACE] = [10, 13, 32];

/** A first look for a line's end, and a stride through many lines. */
const NEAR_BYTES = 1 << 12;
const WINDOW_BYTES = 1 << 20;
const SPREAD_LINES = 32;
const SPREAD_BYTES = 1 << 10;

/** The start of a line. */
export interface Place {
  offset: number;
  /** From 1. */
  line: number;
}

export interface Line extends Place {
  text: string;
  /** False for a last line that has no line end. */
  ended: boolean;
  /** Where the next one starts. */
  next: Place;
}

function tooLong(): ZonefitError {
  return pastLimit('a line is longer than 1 MiB', 'write one point to a line');
}

/** Where the line that holds `from` ends, and where the next starts; -1 if it does not end. */
export function lineEnd(bytes: Uint8Array, from: number): [end: number, next: number] {
  for (let at = from; at < bytes.length; at++) {
    if (bytes[at] === LF) return [at, at + 1];
    if (bytes[at] === CR) return [at, at + (bytes[at + 1] === LF ? 2 : 1)];
  }
  return [-1, -1];
}

/** The whole lines in `bytes`, which lie at `start` of a source of `size` bytes. */
export function* linesIn(bytes: Uint8Array, start: Place, size: number): Generator<Line> {
  const reachesEnd = start.offset + bytes.length >= size;
  for (let at = 0, { line } = start; at < bytes.length; line++) {
    let [end, next] = lineEnd(bytes, at);
    if (!reachesEnd && (end < 0 || next === bytes.length)) {
      if (at === 0 && bytes.length > MAX_LINE_BYTES / 2) throw tooLong();
      return;
    }
    if (end < 0) end = next = bytes.length;
    const text = decodeText(bytes.subarray(at, end));
    const following = { offset: start.offset + next, line: line + 1 };
    yield { text, ended: next > end, offset: start.offset + at, line, next: following };
    at = next;
  }
}

/** The lines of the file's head. */
export function headLines({ head, start, source }: Reading): Generator<Line> {
  return linesIn(head.subarray(start), { offset: start, line: 1 }, source.size);
}

/** A line from each of some places spread over a file that is not small. They have no numbers. */
export async function spreadLines(source: Source): Promise<Line[]> {
  const lines: Line[] = [];
  const places = Math.min(SPREAD_LINES, Math.floor(source.size / SPREAD_BYTES));
  for (let place = 1; place < places; place++) {
    const offset = Math.floor((place * source.size) / places);
    const bytes = await readAt(source, offset, SPREAD_BYTES);
    // The first is only the end of a line.
    const [, line] = linesIn(bytes, { offset, line: 0 }, Infinity) as Iterable<Line | undefined>;
    if (line) lines.push(line);
  }
  return lines;
}

/** The last lines of the file. They have no numbers. */
export async function tailLines(source: Source): Promise<Line[]> {
  const offset = Math.max(0, source.size - SPREAD_BYTES);
  const bytes = await readAt(source, offset, SPREAD_BYTES);
  return [...linesIn(bytes, { offset, line: 0 }, source.size)].slice(1);
}

/** The first start of a line after `offset`, or `end`. */
export async function nextLineStart(source: Source, offset: number, end: number): Promise<number> {
  for (const length of [NEAR_BYTES, MAX_LINE_BYTES]) {
    const bytes = await readAt(source, offset, Math.min(length, end - offset));
    const [, next] = lineEnd(bytes, 0);
    if (next >= 0 && next < bytes.length) return offset + next;
    if (offset + bytes.length >= end) return end;
  }
  throw tooLong();
}

/** The place after `count` lines that are not blank, or the end of the file. */
export async function skipLines(reading: Reading, from: Place, count: number): Promise<Place> {
  const { source } = reading;
  let { offset, line } = from;
  for (let left = count; left > 0 && offset < source.size;) {
    await checkpoint(reading, 'counting lines', offset / source.size);
    const reach = Math.min(WINDOW_BYTES, NEAR_BYTES * left);
    const end = await nextLineStart(source, Math.min(offset + reach, source.size), source.size);
    const bytes = await readAt(source, offset, end - offset);
    let at = 0;
    for (let filled = false; at < bytes.length && left > 0; at++) {
      const byte = bytes[at];
      if (byte > SPACE) {
        filled = true;
      } else if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) {
        line++;
        if (filled) left--;
        filled = false;
      }
    }
    offset += at;
  }
  return { offset, line };
}
