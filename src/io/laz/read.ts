/** The points of a LAZ or COPC file. */
import { BLOCK_ROWS } from '../../cloud/cloud.js';
import type { Content, Reading } from '../format.js';
import { attributesOf, classField, type LasHeader } from '../las/header.js';
import { inBlocks, piecewiseCloud, valuesOf } from '../pieces.js';
import { readAt } from '../source.js';
import { findChunks, type Chunk } from './chunks.js';
import { decodeChunks, type Batch, type Decoded } from './decode.js';

const POINTS_PER_MILLISECOND = 2000;

/** Writers round the stated bounds; a point further out, in steps or shares of them, is suspect. */
const BOUNDS_STEPS = 2;
const BOUNDS_SHARE = 0.01;

const ASTRAY = {
  code: 'outside-bounds',
  message:
    'some points lie outside the bounds in the header, so the file may be damaged; copy or export it again',
};
const MORE = {
  code: 'count-mismatch',
  message:
    'the compressed data goes on after the points that the file declares, and only those were read; export it again',
};

export async function readLaz(
  reading: Reading,
  header: LasHeader,
): Promise<Pick<Content, 'cloud' | 'warnings'>> {
  const { layout, pointFormat } = header;
  const { chunks, more: moreChunks } =
    layout.count > 0 ? await findChunks(reading.source, header) : { chunks: [], more: false };
  const groups = grouped(chunks);

  async function inputAt(index: number): Promise<Batch> {
    const group = groups[index];
    const [{ start }, last] = [group[0], group[group.length - 1]];
    const bytes = await readAt(reading.source, start, last.start + last.length - start);
    const chunks = group.map((chunk) => ({ ...chunk, start: chunk.start - start }));
    return { bytes, chunks, pointFormat, shape: layout, classField: classField(header) };
  }

  // LAZ has no checksum, but damage sends the points astray.
  let [astray, more] = [false, moreChunks];
  // Nearly every use needs the classes, which take a byte a point.
  const classes: Uint8Array[] = [];
  const check = (decoded: Decoded): void => {
    astray ||= leavesBounds(decoded.points, header);
    more ||= decoded.more;
    classes.push(decoded.classes);
  };
  const task = { name: 'laz', run: decodeChunks } as const;
  const milliseconds = layout.count / POINTS_PER_MILLISECOND;
  const pieces = { task, count: groups.length, inputAt, milliseconds, check };
  const cloud = await piecewiseCloud(pieces, reading);

  const attributes = attributesOf(header, (fields, attribute) => {
    if (attribute === 'classification') return () => inBlocks(classes, cloud.count, 1);
    const shape = { ...layout, fields, withheld: undefined };
    const withFields = async (index: number): Promise<Batch> => ({
      ...(await inputAt(index)),
      shape,
      attribute,
    });
    return (control) =>
      inBlocks(valuesOf({ ...pieces, inputAt: withFields }, control), cloud.count, fields.length);
  });
  const warnings = [...(astray ? [ASTRAY] : []), ...(more ? [MORE] : [])];
  return { cloud: { ...cloud, attributes }, warnings };
}

/** COPC has many small chunks, which are decoded some at a time. */
function grouped(chunks: Chunk[]): Chunk[][] {
  const groups: Chunk[][] = [];
  let count = Infinity;
  for (const chunk of chunks) {
    if (2 * count >= BLOCK_ROWS) [count, groups[groups.length]] = [0, []];
    groups[groups.length - 1].push(chunk);
    count += chunk.count;
  }
  return groups;
}

function leavesBounds(points: Float64Array, { bounds, layout }: LasHeader): boolean {
  return layout.fields.some(({ scale = 1 }, k) => {
    const [min, max] = [bounds.min[k], bounds.max[k]];
    // Some writers leave the bounds at zero.
    if (min === 0 && max === 0) return false;
    const margin = BOUNDS_STEPS * Math.abs(scale) + BOUNDS_SHARE * (max - min);
    for (let at = k; at < points.length; at += 3) {
      if (points[at] < min - margin || points[at] > max + margin) return true;
    }
    return false;
  });
}
