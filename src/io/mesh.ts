/** What the mesh formats share: each vertex counts once. */
import { checkpoint } from '../base/control.js';
import { arrayCloud } from '../cloud/cloud.js';
import { loadRows } from '../cloud/derive.js';
import type { Content, Reading } from './format.js';
import { readStretches } from './text/body.js';
import { PLAIN } from './text/fields.js';
import type { RowFormat } from './text/rows.js';

interface Vertices extends Pick<Content, 'cloud' | 'details'> {
  /** How many there were before equal ones were merged. */
  listed: number;
}

const ROWS_BETWEEN_CHECKS = 1 << 18;

/** The vertices on the lines that start with `keyword` and have at most `most` fields. */
export async function listedVertices(
  reading: Reading,
  keyword: string,
  most: number,
): Promise<Vertices> {
  // Some programs print numbers in their user's locale.
  const commas = new RegExp(`^[ \\t]{0,99}${keyword}([ \\t]+-?\\d+,\\d\\S*){3}`, 'im').test(
    reading.text,
  );
  const decimal = commas ? ',' : '.';
  const format: RowFormat = { ...PLAIN, decimal, picks: [1, 2, 3], least: 4, most, keyword };
  const from = { offset: reading.start, line: 1 };
  const { cloud } = await readStretches(reading, [{ from, end: reading.source.size, format }]);
  return distinctVertices(await loadRows(cloud, reading), reading);
}

/** The first of each set of equal rows, by open hashing. It overwrites `rows`. */
export async function distinctVertices(rows: Float64Array, reading: Reading): Promise<Vertices> {
  const count = rows.length / 3;
  const words = new Int32Array(rows.buffer, rows.byteOffset, 2 * rows.length);
  const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * count + 1)));
  const mask = table.length - 1;
  const same = (a: number, b: number): boolean => {
    for (let k = 0; k < 6; k++) if (words[6 * a + k] !== words[6 * b + k]) return false;
    return true;
  };
  let kept = 0;
  for (let row = 0; row < count; row++) {
    if (row % ROWS_BETWEEN_CHECKS === 0) await checkpoint(reading, 'merging vertices', row / count);
    // Adding zero makes -0 and 0 one vertex.
    for (let k = 0; k < 3; k++) rows[3 * kept + k] = rows[3 * row + k] + 0;
    let hash = 0;
    for (let k = 0; k < 6; k++) {
      hash = Math.imul(hash ^ words[6 * kept + k], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & mask;
    while (table[slot] !== 0 && !same(table[slot] - 1, kept)) slot = (slot + 1) & mask;
    if (table[slot] === 0) table[slot] = ++kept;
  }
  const details = { vertices: `${kept} distinct of ${count}` };
  return { cloud: arrayCloud(rows.slice(0, 3 * kept)), details, listed: count };
}
