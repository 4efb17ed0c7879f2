/** The distinct vertices of STL and OBJ meshes. */
import { checkpoint } from '../base/control.js';
import { arrayCloud, type Cloud } from '../cloud/cloud.js';
import { loadRows } from '../cloud/derive.js';
import { truncated, type Content, type Reading } from './format.js';
import { recordCloud } from './records.js';
import { byteText, readAt, viewOf } from './source.js';
import { declaredFloat32, readStretches } from './text/body.js';
import { PLAIN } from './text/fields.js';

/** A binary STL has 80 free bytes and a count; a facet has a normal, three corners and two bytes. */
const STL_HEADER_BYTES = 84;
const FACET_BYTES = 50;
const TAIL_BYTES = 4096;

const ROWS_BETWEEN_CHECKS = 1 << 18;

function facetCount({ head }: Reading): number {
  return head.length < STL_HEADER_BYTES ? Infinity : viewOf(head).getUint32(80, true);
}

/** A binary file may start with "solid" too, so its size decides. */
export function isBinaryStl(reading: Reading): boolean {
  return STL_HEADER_BYTES + FACET_BYTES * facetCount(reading) === reading.source.size;
}

export function isTextStl({ text, start, extension }: Reading): boolean {
  return (
    /^\s*solid\b/i.test(text.slice(start, 256)) &&
    (extension === 'stl' || /^\s{0,99}(facet|endsolid)/im.test(text))
  );
}

export function isObj({ text, extension }: Reading): boolean {
  return extension === 'obj' || /^(?:v[ \t]+[-+.\d]|mtllib )/m.test(text);
}

export async function readBinaryStl(reading: Reading): Promise<Content> {
  const { source } = reading;
  const count = facetCount(reading);
  if (STL_HEADER_BYTES + FACET_BYTES * count > source.size) {
    throw truncated('it is too short for the triangles that it declares');
  }
  const corners = new Float64Array(9 * count);
  for (let corner = 0; corner < 3; corner++) {
    const fields = [0, 4, 8].map(
      (at) => ({ type: 'float32', offset: 12 * (corner + 1) + at }) as const,
    );
    const layout = {
      start: STL_HEADER_BYTES,
      count,
      stride: FACET_BYTES,
      littleEndian: true,
      fields,
    };
    const rows = await loadRows(recordCloud(source, layout), reading);
    for (let i = 0; i < rows.length; i++) corners[3 * (i - (i % 3) + corner) + (i % 3)] = rows[i];
  }
  const cloud = { ...(await distinct(corners, reading)), float32: true };
  return {
    format: 'stl',
    cloud,
    details: { encoding: 'binary', vertices: counted(cloud, 3 * count) },
  };
}

export async function readTextStl(reading: Reading): Promise<Content> {
  const { source } = reading;
  const tail = await readAt(source, Math.max(0, source.size - TAIL_BYTES), TAIL_BYTES);
  const ending = byteText(tail).toLowerCase();
  if (ending.lastIndexOf('endsolid') <= ending.lastIndexOf('vertex ')) {
    throw truncated('it does not end with endsolid');
  }
  const { cloud, details } = await readVertices(reading, 'vertex', 4);
  return { format: 'stl', cloud: await declaredFloat32(cloud), details };
}

export async function readObj(reading: Reading): Promise<Content> {
  // A weight or a colour may follow the coordinates.
  return { format: 'obj', ...(await readVertices(reading, 'v', Infinity)) };
}

async function readVertices(
  reading: Reading,
  keyword: string,
  most: number,
): Promise<Pick<Content, 'cloud' | 'details'>> {
  const format = { ...PLAIN, picks: [1, 2, 3], least: 4, most, keyword };
  const from = { offset: reading.start, line: 1 };
  const listed = await readStretches(reading, [{ from, end: reading.source.size, format }]);
  const cloud = await distinct(await loadRows(listed.cloud, reading), reading);
  return { cloud, details: { vertices: counted(cloud, listed.cloud.count) } };
}

function counted({ count }: Cloud, listed: number): string {
  return `${count} distinct of ${listed}`;
}

/** The first of each set of equal rows, by open hashing. It overwrites `rows`. */
async function distinct(rows: Float64Array, reading: Reading): Promise<Cloud> {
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
  return arrayCloud(rows.slice(0, 3 * kept));
}
