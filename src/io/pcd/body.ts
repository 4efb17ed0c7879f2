/** The three encodings of a PCD body. */
import type { Warning } from '../../base/result.js';
import { arrayCloud, type Cloud } from '../../cloud/cloud.js';
import { lazyColumns, type ColumnReader } from '../columns.js';
import { checkCount, malformed, truncated, type Reading } from '../format.js';
import { inBlocks } from '../pieces.js';
import {
  checkEnd,
  recordCloud,
  recordColumns,
  recordsHeld,
  type RecordLayout,
} from '../records.js';
import { decodeField, SCALARS, type Field } from '../scalars.js';
import { readAt, viewOf } from '../source.js';
import { declaredFloat32, readStretches } from '../text/body.js';
import { PLAIN } from '../text/fields.js';
import type { Place } from '../text/lines.js';
import { inflateLzf, MAX_LZF_RATIO } from './lzf.js';

/** What the header says of each field, in order. */
interface Fields {
  names: string[];
  counts: number[];
  /** Throws for a type that is not known. */
  fieldAt(place: number): Field;
  picks: number[];
}

interface Body {
  cloud: Cloud;
  warnings: Warning[];
  /** Reads other fields, which must have a known type. */
  columns(picks: number[]): ColumnReader;
}

export function sumBefore(values: number[], end: number = values.length): number {
  return values.slice(0, end).reduce((sum, value) => sum + value, 0);
}

async function readText(
  reading: Reading,
  layout: RecordLayout,
  { names, counts, picks }: Fields,
  from: Place,
): Promise<Body> {
  // Padding, named _, is declared but not printed.
  const printed = counts.map((values, k) => (names[k] === '_' ? 0 : values));
  const columnsOf = (wanted: number[]): number[] => wanted.map((k) => sumBefore(printed, k));
  const format = {
    ...PLAIN,
    picks: columnsOf(picks),
    least: sumBefore(printed),
    most: sumBefore(counts),
  };
  if (format.least > reading.source.size) throw truncated('it is shorter than one row');
  const stretches = [{ from, end: reading.source.size, format }];
  const { cloud } = await readStretches(reading, stretches);
  return {
    warnings: checkCount(layout.count, cloud.count),
    cloud: layout.fields[0].type === 'float32' ? await declaredFloat32(cloud) : cloud,
    columns: (wanted) => lazyColumns(reading, stretches, columnsOf(wanted)),
  };
}

async function readBinary(
  { source }: Reading,
  declared: RecordLayout,
  { fieldAt }: Fields,
): Promise<Body> {
  const { count, warnings } = await recordsHeld(source, declared, source.size);
  const layout = { ...declared, count };
  const cloud = recordCloud(source, layout);
  warnings.push(...(await checkEnd(source, layout.start + count * layout.stride)));
  const columns = (wanted: number[]): ColumnReader =>
    recordColumns(source, layout, wanted.map(fieldAt));
  return { cloud, warnings, columns };
}

async function readCompressed(
  { source }: Reading,
  layout: RecordLayout,
  { fieldAt, picks }: Fields,
): Promise<Body> {
  const { start, count, stride, fields } = layout;
  const sizes = viewOf(count > 0 ? await readAt(source, start, 8) : new Uint8Array(8));
  if (
    sizes.byteLength < 8 ||
    start + sizes.getUint32(0, true) > source.size - (count > 0 ? 8 : 0)
  ) {
    throw truncated('its compressed points stop early');
  }
  const [packed, size] = [sizes.getUint32(0, true), sizes.getUint32(4, true)];
  if (size !== count * stride || size > MAX_LZF_RATIO * packed) {
    throw malformed(`the compressed data does not hold the ${count} points that are declared`);
  }

  async function decode(wanted: number[], step: number): Promise<Float64Array> {
    const stored = await readAt(source, start + 8, packed);
    // Some writers store as it is what LZF would not shorten.
    const bytes = inflateLzf(stored, size) ?? (packed === size ? stored : undefined);
    if (!bytes) throw malformed('the compressed points do not decompress');
    const values = new Float64Array(step * count);
    wanted.forEach((field, k) => {
      const { type, offset } = fieldAt(field);
      const column = { stride: SCALARS[type].bytes, littleEndian: true };
      decodeField(
        viewOf(bytes),
        column,
        { type, offset: offset * count },
        count,
        values.subarray(k),
        step,
      );
    });
    return values;
  }
  return {
    cloud: { ...arrayCloud(await decode(picks, 3)), float32: fields[0].type === 'float32' },
    warnings: await checkEnd(source, start + 8 + packed),
    columns: (wanted) =>
      async function* () {
        yield* inBlocks([await decode(wanted, wanted.length)], count, wanted.length);
      },
  };
}

export const BODY_READERS = new Map([
  ['ascii', readText],
  ['binary', readBinary],
  ['binary_compressed', readCompressed],
]);
