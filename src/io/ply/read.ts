/** The vertices of a PLY file (Turk, 1994), as text or in either byte order. */
import { ZonefitError } from '../../base/errors.js';
import type { Warning } from '../../base/result.js';
import type { Cloud } from '../../cloud/cloud.js';
import { lazyColumns, namedAttributes, type ColumnReader } from '../columns.js';
import {
  checkCount,
  checkProfile,
  malformed,
  tooShort,
  truncated,
  type Content,
  type Reading,
} from '../format.js';
import { inBlocks, piecewiseCloud, valuesOf, type Pieces } from '../pieces.js';
import { checkEnd, recordCloud, recordColumns } from '../records.js';
import { SCALARS, type Field } from '../scalars.js';
import { readAt } from '../source.js';
import { declaredFloat32, readStretches } from '../text/body.js';
import { PLAIN } from '../text/fields.js';
import { skipLines, type Place } from '../text/lines.js';
import {
  bytesOf,
  endOf,
  hasLists,
  startsWithFace,
  stepThrough,
  walk,
  type Run,
} from './elements.js';
import { readPlyHeader, type Element, type PlyHeader } from './header.js';

const SHOWN_COMMENT_CHARACTERS = 200;

interface Body extends PlyHeader {
  vertex: Element;
  /** The elements with any records before it, and after it. */
  before: Element[];
  after: Element[];
  /** The properties x, y and, if there is one, z. */
  picks: number[];
}

interface Vertices {
  cloud: Cloud;
  warnings: Warning[];
  /** Reads other properties of the vertices. */
  columns(picks: number[]): ColumnReader;
}

const MISFIT = {
  code: 'count-mismatch',
  message:
    'the elements after the vertices do not fill the file as declared, so the count of vertices may be wrong too; copy or export it again',
};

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
    before: elements.slice(0, place).filter(hasRecords),
    after: elements.slice(place + 1).filter(hasRecords),
    picks: flat ? picks.slice(0, 2) : picks,
  };
  const { cloud, warnings, columns } = await (format === 'ascii' ? readText : readBinary)(
    reading,
    body,
  );
  const names = vertex.properties.map(({ name, countType }) => (countType ? '' : name));
  const details = {
    encoding: format,
    coordinates: vertex.properties[picks[0]].type + (flat ? ', z = 0' : ''),
    elements: elements.map(({ name, count }) => `${name} ${count}`).join(', '),
    ...(comments.length > 0 && {
      comments: comments.join(' | ').slice(0, SHOWN_COMMENT_CHARACTERS),
    }),
  };
  const attributes = namedAttributes(names, columns);
  return {
    format: 'ply',
    cloud: { ...cloud, attributes },
    details,
    warnings: [...warnings, ...checkProfile(names.filter(Boolean))],
    kind: kindOf(header, vertex),
  };
}

function hasRecords({ count, properties }: Element): boolean {
  return count > 0 && properties.length > 0;
}

/** A range image gives its size in `obj_info` lines. */
function kindOf({ elements, comments }: PlyHeader, vertex: Element): Content['kind'] {
  if (elements.some(({ name, count }) => /^(face|tristrips)$/.test(name) && count > 0))
    return 'mesh';
  const [columns, rows] = ['num_cols ', 'num_rows '].map((key) =>
    Number(comments.find((comment) => comment.startsWith(key))?.slice(key.length)),
  );
  return rows > 1 && columns * rows === vertex.count ? 'grid' : undefined;
}

function recordsIn(elements: Element[]): number {
  return elements.reduce((sum, { count }) => sum + count, 0);
}

async function readText(reading: Reading, body: Body): Promise<Vertices> {
  const { vertex, picks } = body;
  const { properties } = vertex;
  const { size } = reading.source;
  const from = await skipLines(reading, body.body, recordsIn(body.before));
  const rest = body.after.length > 0 ? await skipLines(reading, from, vertex.count) : undefined;

  // Writers leave out lists that end a row, so only those before a coordinate are followed.
  const allLists = properties.flatMap(({ countType }, k) => (countType ? [k] : []));
  const lists = allLists.filter((k) => k < Math.max(...picks));
  const least = allLists[lists.length] ?? properties.length;
  const most = allLists.length > lists.length ? Infinity : least;
  const format = { ...PLAIN, picks, lists, least, most };
  const stretches = [{ from, end: rest?.offset ?? size, format }];
  const { cloud } = await readStretches(reading, stretches);
  const warnings = checkCount(vertex.count, cloud.count);
  if (rest && !(await holdsLines(reading, rest, recordsIn(body.after)))) warnings.push(MISFIT);
  const float32 = properties[picks[0]].type === 'float32';
  return {
    cloud: float32 ? await declaredFloat32(cloud) : cloud,
    warnings,
    columns: (wanted) => {
      const followed = { ...format, lists: allLists.filter((k) => k < Math.max(...wanted)) };
      return lazyColumns(reading, [{ ...stretches[0], format: followed }], wanted);
    },
  };
}

/** Whether exactly `count` lines that are not blank follow. */
async function holdsLines(reading: Reading, from: Place, count: number): Promise<boolean> {
  const { source } = reading;
  const last = await skipLines(reading, from, count - 1);
  const { offset: end } = await skipLines(reading, last, 1);
  const hasLast = (await checkEnd(source, last.offset, end)).length > 0;
  return hasLast && (await checkEnd(source, end)).length === 0;
}

async function readBinary(reading: Reading, body: Body): Promise<Vertices> {
  const { source } = reading;
  const { vertex, after } = body;
  const littleEndian = body.format === 'binary_little_endian';
  const start = await endOf(reading, body.before, body.body.offset, littleEndian);
  if (start > source.size) throw truncated('it ends before its vertices');
  const read = hasLists(vertex) ? readListed : readFixed;
  const { end, ...vertices } = await read(reading, body, start, littleEndian);

  const last = await endOf(reading, after, end, littleEndian);
  const warnings = last > source.size ? [MISFIT] : await checkEnd(source, last, source.size, false);
  if (warnings.length === 0) return { ...vertices, warnings };
  // Faces that start where they should vouch for the vertices, whatever is wrong further on.
  const faces = after[0]?.name === 'face' && after[0].properties[0].countType && end < source.size;
  if (faces && !(await startsWithFace(reading, after[0], end, vertex.count, littleEndian))) {
    throw malformed(`the faces do not start after the ${vertex.count} vertices that are declared`);
  }
  if (last < source.size && wasCopiedAsText(reading)) {
    throw malformed(
      'each line feed among the points follows a carriage return, as after a copy in text mode',
    );
  }
  return { ...vertices, warnings };
}

function wasCopiedAsText({ text }: Reading): boolean {
  const body = text.slice(text.indexOf('end_header\r\n') + 'end_header\r\n'.length);
  return /\r\n./s.test(body) && !/[^\r]\n/.test(text);
}

type Placed = Omit<Vertices, 'warnings'> & { end: number };

function readFixed(
  { source }: Reading,
  { vertex, picks }: Body,
  start: number,
  littleEndian: boolean,
): Placed {
  const fieldsAt = (places: number[]): Field[] =>
    places.map((k) => ({ type: vertex.properties[k].type, offset: bytesOf(vertex, k) }));
  const [count, stride] = [vertex.count, bytesOf(vertex)];
  const layout = { start, count, stride, littleEndian, fields: fieldsAt(picks) };
  return {
    cloud: recordCloud(source, layout),
    columns: (wanted) => recordColumns(source, layout, fieldsAt(wanted)),
    end: start + count * stride,
  };
}

async function readListed(
  reading: Reading,
  { vertex, picks }: Body,
  start: number,
  littleEndian: boolean,
): Promise<Placed> {
  const runs = await walk(reading, vertex, start, littleEndian);
  const found = runs.reduce((sum, { count }) => sum + count, 0);
  if (found < vertex.count) throw tooShort(vertex.count, found);

  function piecesOf(wanted: number[], size: number): Pieces<Run, { points: Float64Array }> {
    async function run({ start, end, count }: Run): Promise<{ points: Float64Array }> {
      const points = new Float64Array(size * count);
      const bytes = await readAt(reading.source, start, end - start);
      stepThrough(bytes, vertex, littleEndian, count, (record, property, view, at) => {
        const { get } = SCALARS[vertex.properties[property].type];
        const k = wanted.indexOf(property);
        if (k >= 0) points[size * record + k] = get(view, at, littleEndian);
      });
      return { points };
    }
    return { task: { run }, count: runs.length, inputAt: (i) => runs[i], milliseconds: 0 };
  }
  const cloud = await piecewiseCloud(piecesOf(picks, 3), reading);
  return {
    cloud: { ...cloud, float32: vertex.properties[picks[0]].type === 'float32' },
    columns: (wanted) => () =>
      inBlocks(valuesOf(piecesOf(wanted, wanted.length)), found, wanted.length),
    end: runs.at(-1)?.end ?? start,
  };
}
