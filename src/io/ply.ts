/** The vertices of a PLY file (Turk, 1994), as text or in either byte order. */
import { checkpoint } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import { BLOCK_ROWS } from '../cloud/cloud.js';
import {
  checkCount,
  malformed,
  tooShort,
  truncated,
  type Content,
  type Reading,
} from './format.js';
import { piecewiseCloud } from './pieces.js';
import { readPlyHeader, type Element, type PlyHeader } from './ply-header.js';
import { recordCloud } from './records.js';
import { SCALARS } from './scalars.js';
import { readAt, viewOf } from './source.js';
import { declaredFloat32, readStretches } from './text/body.js';
import { PLAIN } from './text/fields.js';
import { skipLines } from './text/lines.js';

/** The longest record with lists that is read. */
const WINDOW_BYTES = 1 << 22;
/** Writers end a binary body with a line end or two. */
const SLACK_BYTES = 4;
const SHOWN_COMMENT_CHARACTERS = 200;

interface Body extends PlyHeader {
  vertex: Element;
  /** The elements before it, and whether it is the last that has any records. */
  before: Element[];
  isLast: boolean;
  /** The properties x, y and, if there is one, z. */
  picks: number[];
}

type Vertices = Pick<Content, 'cloud' | 'warnings'>;

export async function readPly(reading: Reading): Promise<Content> {
  const header = readPlyHeader(reading);
  const { elements, format, comments } = header;
  const place = elements.findIndex(({ name }) => name === 'vertex');
  const vertex: Element | undefined = elements[place];
  const picks = ['x', 'y', 'z'].map(
    (axis) =>
      vertex?.properties.findIndex(({ name, countType }) => name === axis && !countType) ?? -1,
  );
  if (!vertex || picks[0] < 0 || picks[1] < 0) {
    const cause = 'the PLY header declares no vertex element with x and y';
    throw new ZonefitError('no-points', `${cause}; export the points with their coordinates`);
  }
  const flat = picks[2] < 0;
  const body: Body = {
    ...header,
    vertex,
    before: elements.slice(0, place),
    isLast: elements.slice(place + 1).every(({ count }) => count === 0),
    picks: flat ? picks.slice(0, 2) : picks,
  };
  const vertices = await (format === 'ascii' ? readText : readBinary)(reading, body);
  const details = {
    encoding: format,
    coordinates: vertex.properties[picks[0]].type + (flat ? ', z = 0' : ''),
    elements: elements.map(({ name, count }) => `${name} ${count}`).join(', '),
    ...(comments.length > 0 && {
      comments: comments.join(' | ').slice(0, SHOWN_COMMENT_CHARACTERS),
    }),
  };
  return { format: 'ply', ...vertices, details };
}

async function readText(reading: Reading, body: Body): Promise<Vertices> {
  const { vertex, picks } = body;
  const { properties } = vertex;
  const skipped = body.before.reduce((sum, { count }) => sum + count, 0);
  const from = await skipLines(reading, body.body, skipped);
  const { offset: end } = body.isLast
    ? { offset: reading.source.size }
    : await skipLines(reading, from, vertex.count);

  // Writers leave out lists that end a row, so only those before a coordinate are followed.
  const allLists = properties.flatMap(({ countType }, k) => (countType ? [k] : []));
  const lists = allLists.filter((k) => k < Math.max(...picks));
  const least = allLists[lists.length] ?? properties.length;
  const most = allLists.length > lists.length ? Infinity : least;
  const format = { ...PLAIN, picks, lists, least, most };
  const { cloud } = await readStretches(reading, [{ from, end, format }]);
  const warnings = checkCount(vertex.count, cloud.count);
  const float32 = properties[picks[0]].type === 'float32';
  return { cloud: float32 ? await declaredFloat32(cloud) : cloud, warnings };
}

async function readBinary(reading: Reading, body: Body): Promise<Vertices> {
  const { source } = reading;
  const { vertex, picks } = body;
  const { count, properties } = vertex;
  const littleEndian = body.format === 'binary_little_endian';
  let start = body.body.offset;
  for (const element of body.before) {
    start = hasLists(element)
      ? ((await walk(reading, element, start, littleEndian)).at(-1)?.end ?? start)
      : start + element.count * bytesOf(element);
  }
  if (hasLists(vertex)) return readListed(reading, body, start);

  const stride = bytesOf(vertex);
  const fields = picks.map((k) => ({ type: properties[k].type, offset: bytesOf(vertex, k) }));
  const cloud = recordCloud(source, { start, count, stride, littleEndian, fields });
  const spare = source.size - start - count * stride;
  if (!body.isLast || spare <= SLACK_BYTES) return { cloud };
  const message =
    `${spare} bytes follow the declared points and were not read; ` +
    'if the header is wrong, export the file again';
  return { cloud, warnings: [{ code: 'trailing-data', message }] };
}

function hasLists({ properties }: Element): boolean {
  return properties.some(({ countType }) => countType);
}

/** Of the first `end` properties, with every list empty. */
function bytesOf({ properties }: Element, end?: number): number {
  return properties
    .slice(0, end)
    .reduce((sum, { type, countType }) => sum + SCALARS[countType ?? type].bytes, 0);
}

interface Run {
  start: number;
  end: number;
  count: number;
}

/** Steps through whole records of varying length. Returns how many there were, and their bytes. */
function stepThrough(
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
      if (!Number.isInteger(items) || items < 0) throw malformed('a list has no valid length');
      at += first.bytes + items * SCALARS[type].bytes;
    }
    if (at > bytes.length) break;
  }
  return { count, length };
}

/** Cuts an element with lists into runs of whole records. */
async function walk(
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
    if (count === 0) {
      if (bytes.length === WINDOW_BYTES) throw malformed('a list is longer than 4 MiB');
      if (element.name === 'vertex') throw tooShort(element.count, element.count - left);
      throw truncated('it ends before its vertices');
    }
    runs.push({ start, end: start + length, count });
    start += length;
    left -= count;
  }
  return runs;
}

async function readListed(reading: Reading, body: Body, start: number): Promise<Vertices> {
  const { vertex, picks } = body;
  const littleEndian = body.format === 'binary_little_endian';
  const runs = await walk(reading, vertex, start, littleEndian);
  const run = async ({ start, end, count }: Run): Promise<{ points: Float64Array }> => {
    const points = new Float64Array(3 * count);
    const bytes = await readAt(reading.source, start, end - start);
    stepThrough(bytes, vertex, littleEndian, count, (record, property, view, at) => {
      const { get } = SCALARS[vertex.properties[property].type];
      const k = picks.indexOf(property);
      if (k >= 0) points[3 * record + k] = get(view, at, littleEndian);
    });
    return { points };
  };
  const pieces = {
    task: { run },
    count: runs.length,
    inputAt: (i: number) => runs[i],
    milliseconds: 0,
  };
  const cloud = await piecewiseCloud(pieces, reading);
  return { cloud: { ...cloud, float32: vertex.properties[picks[0]].type === 'float32' } };
}
