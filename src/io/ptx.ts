/**
 * Leica's PTX: scans one after another. Each has its columns and rows, the scanner's position and
 * three axes, a 4 × 4 transform, and then a line for every cell, with 0 0 0 where nothing came back.
 */
import type { Scan } from '../cloud/cloud.js';
import type { Vec3 } from '../math/vector.js';
import { lazyColumns } from './columns.js';
import { checkCount, malformed, truncated, type Content, type Reading } from './format.js';
import { readAt } from './source.js';
import { readStretches, type Stretch } from './text/body.js';
import { numberOf, PLAIN, splitFields } from './text/fields.js';
import { headLines, linesIn, skipLines, type Line, type Place } from './text/lines.js';

/** How many numbers each line of a scan's header has. */
const HEADER_WIDTHS = [1, 1, 3, 3, 3, 3, 4, 4, 4, 4];
const HEADER_BYTES = 4096;
/** A zero of the matrix may have been computed in float32. */
const ZERO = 1e-6;

function firstLines(lines: Iterable<Line>): Line[] {
  const found: Line[] = [];
  for (const line of lines) {
    if (line.text.trim() && found.push(line) === HEADER_WIDTHS.length) break;
  }
  return found;
}

function numbersOn({ text }: Line, index: number): number[] | undefined {
  const numbers = splitFields(text, ' ').map((field) => numberOf(field, PLAIN) ?? NaN);
  const valid = index < 2 ? Number.isSafeInteger(numbers[0]) && numbers[0] >= 0 : true;
  const complete = numbers.length === HEADER_WIDTHS[index] && numbers.every(Number.isFinite);
  return valid && complete ? numbers : undefined;
}

export function isPtx(reading: Reading): boolean {
  if (!/^\s*\d+\s*[\r\n]\s*\d+\s*[\r\n]/.test(reading.text.slice(reading.start, 64))) return false;
  const lines = firstLines(headLines(reading));
  return reading.extension === 'ptx' || (lines.length > 6 && lines.every(numbersOn));
}

export async function readPtx(reading: Reading): Promise<Content> {
  const { source } = reading;
  const stretches: Stretch[] = [];
  const scans: Scan[] = [];
  let [cells, widest] = [0, 0];
  for (let place: Place = { offset: reading.start, line: 1 }; ;) {
    const bytes = await readAt(source, place.offset, HEADER_BYTES);
    const lines = firstLines(linesIn(bytes, place, source.size));
    if (lines.length === 0 && place.offset + bytes.length === source.size) break;
    const header = lines.map((line, i) => {
      const numbers = numbersOn(line, i);
      if (numbers) return numbers;
      if (i === 0 && scans.length > 0 && splitFields(line.text, ' ').length >= 3) {
        throw malformed(
          `scan ${scans.length} goes on at line ${line.line}, after the cells that it declares`,
        );
      }
      if (line.next.offset === source.size) throw truncated('the header of a scan stops early');
      throw malformed(`line ${line.line} does not fit the header of a PTX scan`);
    });
    if (lines.length < HEADER_WIDTHS.length) throw truncated('the header of a scan stops early');

    const from = lines[lines.length - 1].next;
    const count = header[0][0] * header[1][0];
    const rows = [...linesIn(bytes.subarray(from.offset - place.offset), from, source.size)]
      .filter(({ text }) => text.trim())
      .slice(0, count);
    const width = Math.max(3, rows[0] ? splitFields(rows[0].text, ' ').length : 0);
    const transform = transformOf(header.slice(-4), lines[6].line);
    place = await skipLines(reading, from, count);
    // Some scanners leave the colour off a cell with no return.
    const format = { ...PLAIN, picks: [0, 1, 2], least: Math.min(width, 4), most: 7, transform };
    stretches.push({ from, end: place.offset, format });
    // Points that were moved before export have no transform, but may keep the position.
    const position = header[2].some(Boolean) ? header[2] : transform.slice(12, 15);
    scans.push({ first: cells, count, position: position.map((value) => value + 0) as Vec3 });
    cells += count;
    widest = Math.max(widest, ...rows.map(({ text }) => splitFields(text, ' ').length));
  }
  const { cloud } = await readStretches(reading, stretches);
  checkCount(cells, cloud.count);
  const attributes = {
    ...(widest >= 4 && { intensity: lazyColumns(reading, stretches, [3]) }),
    ...(widest === 7 && { color: lazyColumns(reading, stretches, [4, 5, 6]) }),
  };
  const details = { scans: `${scans.length}, transforms applied` };
  return { format: 'ptx', cloud: { ...cloud, scans, attributes }, details };
}

/** The translation belongs in the last row, but some programs write the matrix by columns. */
function transformOf(rows: number[][], line: number): number[] {
  const columns = rows.map((_, k) => rows.map((row) => row[k]));
  const isPadding = (numbers: number[]): boolean =>
    numbers.slice(0, 3).every((value) => Math.abs(value) < ZERO);
  if (isPadding(columns[3])) return rows.flat();
  if (isPadding(rows[3])) return columns.flat();
  throw malformed(`the matrix from line ${line} on is no rotation and translation`);
}
