/** The distinct vertices of an STL mesh, binary or text. */
import { ZonefitError } from '../base/errors.js';
import { loadRows } from '../cloud/derive.js';
import { malformed, truncated, type Content, type Reading } from './format.js';
import { distinctVertices, listedVertices } from './mesh.js';
import { checkEnd, recordCloud, recordsHeld } from './records.js';
import { byteText, readAt, viewOf } from './source.js';
import { declaredFloat32 } from './text/body.js';
import { isBinary } from './unread.js';

/** A binary file has 80 free bytes and a count; a facet has a normal, three corners and two bytes. */
const HEADER_BYTES = 84;
const FACET_BYTES = 50;
const TAIL_BYTES = 4096;

function facetCount({ head }: Reading): number {
  return head.length < HEADER_BYTES ? Infinity : viewOf(head).getUint32(80, true);
}

/** A binary file may start with "solid" too, so its size decides, or else its name. */
export function isBinaryStl(reading: Reading): boolean {
  const { source, extension, text } = reading;
  const exact = HEADER_BYTES + FACET_BYTES * facetCount(reading) === source.size;
  return exact || (extension === 'stl' && isBinary(text));
}

export function isTextStl({ text, start, extension }: Reading): boolean {
  const opening = /^\s*(solid|facet normal)/i.test(text.slice(start, 256));
  return opening && (extension === 'stl' || /^\s{0,99}(facet|endsolid)/im.test(text));
}

export async function readBinaryStl(reading: Reading): Promise<Content> {
  const { source } = reading;
  const facets = { start: HEADER_BYTES, count: facetCount(reading), stride: FACET_BYTES };
  if (HEADER_BYTES + FACET_BYTES * facets.count > source.size) {
    throw truncated('it is too short for the triangles that it declares');
  }
  const { count, warnings } = await recordsHeld(source, facets, source.size, 'triangles');
  warnings.push(...(await checkEnd(source, HEADER_BYTES + FACET_BYTES * count)));
  const corners = new Float64Array(9 * count);
  for (let corner = 0; corner < 3; corner++) {
    const fields = [0, 4, 8].map(
      (at) => ({ type: 'float32', offset: 12 * (corner + 1) + at }) as const,
    );
    const layout = { ...facets, count, littleEndian: true, fields };
    const rows = await loadRows(recordCloud(source, layout), reading);
    for (let i = 0; i < rows.length; i++) corners[3 * (i - (i % 3) + corner) + (i % 3)] = rows[i];
  }
  const { cloud, details } = await distinctVertices(corners, reading);
  return {
    format: 'stl',
    cloud: { ...cloud, float32: true },
    details: { encoding: 'binary', ...details },
    warnings,
  };
}

export async function readTextStl(reading: Reading): Promise<Content> {
  const { source } = reading;
  const tail = byteText(await readAt(source, Math.max(0, source.size - TAIL_BYTES), TAIL_BYTES));
  const afterLastVertex = tail.split(/^[ \t]*vertex[ \t]/im).at(-1) ?? '';
  if (!/end[ \t_]*solid/i.test(afterLastVertex)) {
    throw truncated('it does not end with endsolid');
  }
  if (/(loop|[\d.])[ \t]{1,99}vertex[ \t]{1,99}[-+.\d]/i.test(reading.text)) {
    const cause = 'the vertices of this STL are not on lines of their own';
    throw new ZonefitError('unsupported-format', `${cause}; export it as binary STL`);
  }
  const { cloud, details, listed } = await listedVertices(reading, 'vertex', 4);
  if (listed % 3 !== 0) throw malformed(`its ${listed} vertices do not make whole triangles`);
  return { format: 'stl', cloud: await declaredFloat32(cloud), details };
}
