/** The Point Cloud Library's PCD: text, binary, or compressed with each field's values together. */
import { ZonefitError } from '../base/errors.js';
import { arrayCloud, type Cloud } from '../cloud/cloud.js';
import {
  checkCount,
  malformed,
  quoted,
  truncated,
  unended,
  type Content,
  type Reading,
} from './format.js';
import { inflateLzf, MAX_LZF_RATIO } from './lzf.js';
import { recordCloud, type RecordLayout } from './records.js';
import { decodeField, isScalar, SCALARS } from './scalars.js';
import { readAt, viewOf } from './source.js';
import { declaredFloat32, readStretches } from './text/body.js';
import { countOn, PLAIN } from './text/fields.js';
import { headLines, type Place } from './text/lines.js';

const TYPE_NAMES = new Map([
  ['f', 'float'],
  ['i', 'int'],
  ['u', 'uint'],
]);

export function isPcd({ text, start }: Reading): boolean {
  const opening = text.slice(start, start + 4096);
  return (
    /^# \.PCD/.test(opening) ||
    (/^(FIELDS|COLUMNS) /m.test(opening) && /^(POINTS|WIDTH) /m.test(opening))
  );
}

function readHeader(reading: Reading): { entries: Map<string, string[]>; body: Place } {
  const entries = new Map<string, string[]>();
  for (const { text, next } of headLines(reading)) {
    const [key, ...values] = text.trim().toLowerCase().split(/\s+/);
    entries.set(key, values);
    if (key === 'data') return { entries, body: next };
  }
  throw unended('PCD', reading);
}

export async function readPcd(reading: Reading): Promise<Content> {
  const { entries, body } = readHeader(reading);
  const names = entries.get('fields') ?? entries.get('columns') ?? [];
  const wholeNumbers = (key: string, fallback: string[]): number[] =>
    (entries.get(key) ?? fallback).map((text) => countOn(text) ?? NaN);
  const sizes = wholeNumbers(
    'size',
    names.map(() => '4'),
  );
  const counts = wholeNumbers(
    'count',
    names.map(() => '1'),
  );
  const types = entries.get('type') ?? names.map(() => 'f');
  const [[width], [height]] = [wholeNumbers('width', []), wholeNumbers('height', ['1'])];
  const [count = width * height] = wholeNumbers('points', []);
  const matching = [sizes, counts, types].every(({ length }) => length === names.length);
  if (!matching || ![count, ...sizes, ...counts].every(Number.isSafeInteger)) {
    throw malformed('the FIELDS, SIZE, TYPE, COUNT and POINTS of the PCD header do not agree');
  }

  const picks = ['x', 'y', 'z'].map((axis) => names.indexOf(axis));
  if (picks[2] < 0) picks.pop();
  if (picks.some((k) => k < 0 || counts[k] !== 1)) {
    const cause = 'the PCD header declares no fields x and y';
    throw new ZonefitError('no-points', `${cause}; export the points with their coordinates`);
  }
  const sumBefore = (values: number[], end = values.length): number =>
    values.slice(0, end).reduce((sum, value) => sum + value, 0);
  const bytes = sizes.map((size, k) => size * counts[k]);
  const fields = picks.map((k) => {
    const type = `${TYPE_NAMES.get(types[k])}${8 * sizes[k]}`;
    if (!isScalar(type)) throw malformed(`the PCD field ${names[k]} has no known type`);
    return { type, offset: sumBefore(bytes, k) };
  });
  const layout = {
    start: body.offset,
    count,
    stride: sumBefore(bytes),
    littleEndian: true,
    fields,
  };

  const [encoding = ''] = entries.get('data') ?? [];
  const details = {
    encoding,
    coordinates: fields[0].type,
    ...(height > 1 && { organised: `${width} × ${height}` }),
  };
  if (encoding === 'binary') {
    return { format: 'pcd', cloud: recordCloud(reading.source, layout), details };
  }
  if (encoding === 'binary_compressed') {
    return { format: 'pcd', cloud: await readCompressed(reading, layout), details };
  }
  if (encoding !== 'ascii') throw malformed(`the PCD encoding ${quoted(encoding)} is unknown`);

  // Padding, named _, is declared but not printed.
  const printed = counts.map((values, k) => (names[k] === '_' ? 0 : values));
  const format = {
    ...PLAIN,
    picks: picks.map((k) => sumBefore(printed, k)),
    least: sumBefore(printed),
    most: sumBefore(counts),
  };
  if (format.least > reading.source.size) throw truncated('it is shorter than one row');
  const { cloud } = await readStretches(reading, [
    { from: body, end: reading.source.size, format },
  ]);
  const warnings = checkCount(count, cloud.count);
  const float32 = fields[0].type === 'float32';
  return {
    format: 'pcd',
    cloud: float32 ? await declaredFloat32(cloud) : cloud,
    details,
    warnings,
  };
}

async function readCompressed({ source }: Reading, layout: RecordLayout): Promise<Cloud> {
  const { start, count, stride, fields } = layout;
  if (count === 0) return arrayCloud(new Float64Array());
  const sizes = viewOf(await readAt(source, start, 8));
  if (sizes.byteLength < 8 || start + 8 + sizes.getUint32(0, true) > source.size) {
    throw truncated('its compressed points stop early');
  }
  const [packed, size] = [sizes.getUint32(0, true), sizes.getUint32(4, true)];
  if (size !== count * stride || size > MAX_LZF_RATIO * packed) {
    throw malformed(`the compressed data cannot hold the ${count} points that are declared`);
  }
  const view = viewOf(inflateLzf(await readAt(source, start + 8, packed), size));
  const points = new Float64Array(3 * count);
  fields.forEach(({ type, offset }, k) => {
    const column = { stride: SCALARS[type].bytes, littleEndian: true };
    decodeField(view, column, { type, offset: offset * count }, count, points.subarray(k));
  });
  return { ...arrayCloud(points), float32: fields[0].type === 'float32' };
}
