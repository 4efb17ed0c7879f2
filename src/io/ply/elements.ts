/** Finding one's way through the elements of a binary PLY body. */
import { checkpoint } from '../../base/control.js';
import { BLOCK_ROWS } from '../../cloud/cloud.js';
import type { Reading } from '../format.js';
import { SCALARS } from '../scalars.js';
import { readAt, viewOf } from '../source.js';
import type { Element } from './header.js';

/** The longest record with lists that is read. */
const WINDOW_BYTES = 1 << 22;
/** Enough for any one face. */
const NEAR_BYTES = 1 << 12;

export function hasLists({ properties }: Element): boolean {
  return properties.some(({ countType }) => countType);
}

/** Of the first `end` properties, with every list empty. */
export function bytesOf({ properties }: Element, end?: number): number {
  return properties
    .slice(0, end)
    .reduce((sum, { type, countType }) => sum + SCALARS[countType ?? type].bytes, 0);
}

export interface Run {
  start: number;
  end: number;
  count: number;
}

/** Steps through whole records of varying length. Returns how many there were, and their bytes. */
export function stepThrough(
  bytes: Uint8Array,
  { properties }: Element,
  littleEndian: boolean,
  limit: number,
  visit?: (record: number, property: number, view: DataView, at: number) => void,
): { count: number; length: number } {
  const view = viewOf(bytes);
  let [count, length] = [0, 0];
  for (let at = 0; count < limit; count++, length = at) {
    for (let k = 0; k < properties.length; k++) {
      const { type, countType } = properties[k];
      const first = SCALARS[countType ?? type];
      if (at + first.bytes > bytes.length) return { count, length };
      visit?.(count, k, view, at);
      const items = countType ? first.get(view, at, littleEndian) : 0;
      if (!Number.isInteger(items) || items < 0) return { count, length };
      at += first.bytes + items * SCALARS[type].bytes;
    }
    if (at > bytes.length) break;
  }
  return { count, length };
}

/** Cuts an element with lists into runs of whole records, as far as they make sense. */
export async function walk(
  reading: Reading,
  element: Element,
  from: number,
  littleEndian: boolean,
): Promise<Run[]> {
  const { source } = reading;
  const runs: Run[] = [];
  for (let start = from, left = element.count; left > 0;) {
    await checkpoint(reading, 'reading', start / source.size);
    const bytes = await readAt(source, start, WINDOW_BYTES);
    const { count, length } = stepThrough(bytes, element, littleEndian, Math.min(left, BLOCK_ROWS));
    if (count === 0) break;
    runs.push({ start, end: start + length, count });
    start += length;
    left -= count;
  }
  return runs;
}

/** Where the elements end if they start at `from`: past the end of the file, if they do not fit. */
export async function endOf(
  reading: Reading,
  elements: Element[],
  from: number,
  littleEndian: boolean,
): Promise<number> {
  const { source } = reading;
  let end = from;
  for (const element of elements) {
    if (!hasLists(element) || element.count === 0) {
      end += element.count * bytesOf(element);
      continue;
    }
    // A mesh of triangles alone need not be walked.
    const first = stepThrough(await readAt(source, end, NEAR_BYTES), element, littleEndian, 1);
    const uniform = first.count > 0 && end + first.length * element.count === source.size;
    if (uniform && element === elements.at(-1)) return source.size;
    const runs = await walk(reading, element, end, littleEndian);
    if (runs.reduce((sum, { count }) => sum + count, 0) < element.count) return Infinity;
    end = runs[runs.length - 1].end;
  }
  return end;
}

/** Whether the element's first record, at `from`, could be a face of these vertices. */
export async function startsWithFace(
  { source }: Reading,
  { properties: [list] }: Element,
  from: number,
  vertices: number,
  littleEndian: boolean,
): Promise<boolean> {
  const view = viewOf(await readAt(source, from, NEAR_BYTES));
  if (!list?.countType) return false;
  const [length, item] = [SCALARS[list.countType], SCALARS[list.type]];
  const corners = view.byteLength < length.bytes ? 0 : length.get(view, 0, littleEndian);
  if (!(corners >= 3 && length.bytes + corners * item.bytes <= view.byteLength)) return false;
  const indices = Array.from({ length: corners }, (_, k) =>
    item.get(view, length.bytes + k * item.bytes, littleEndian),
  );
  return new Set(indices).size >= 3 && indices.every((index) => index >= 0 && index < vertices);
}
