/** The public header block of ASPRS LAS 1.0 to 1.4. */
import type { AttributeName, Attributes } from '../../cloud/cloud.js';
import type { ColumnReader } from '../columns.js';
import { malformed, truncated } from '../format.js';
import type { RecordLayout } from '../records.js';
import type { Field } from '../scalars.js';
import { viewOf } from '../source.js';

export interface LasHeader {
  version: string;
  pointFormat: number;
  compressed: boolean;
  /** Where the variable-length records start, and how many there are. */
  headerBytes: number;
  recordCount: number;
  layout: RecordLayout;
  extended: { start: number; count: number };
  prefersWkt: boolean;
  /** Where waveforms or extended records start, if there are any. */
  pointsEnd: number;
  /** As the writer states them. */
  bounds: { min: number[]; max: number[] };
}

/** Byte offsets. */
const AT = {
  encoding: 6,
  version: 24,
  headerBytes: 94,
  pointStart: 96,
  recordCount: 100,
  pointFormat: 104,
  pointBytes: 105,
  legacyCount: 107,
  scale: 131,
  offset: 155,
  bounds: 179,
  waveformStart: 227,
  extendedStart: 235,
  extendedCount: 243,
  count: 247,
};
const SHORTEST_HEADER = 227;
const LAS_13_HEADER = 235;
const WKT_BIT = 16;
const LAS_14_HEADER = 375;

/** The standard fields of point formats 0 to 10. */
export const POINT_BYTES = [20, 28, 26, 34, 57, 63, 30, 36, 38, 59, 67];

/** From this point format on, the class has a byte of its own, after the flags. */
export const FIRST_EXTENDED_FORMAT = 6;
const [INTENSITY_AT, FLAGS_AT] = [12, 15];
/** Where red, green and blue start, by point format. */
const COLOR_AT: Record<number, number> = { 2: 20, 3: 28, 5: 28, 7: 30, 8: 30, 10: 30 };

/** LASzip sets one of the two top bits of the point format. */
const COMPRESSED_BITS = 0xc0;

export function readLasHeader(head: Uint8Array): LasHeader {
  const view = viewOf(head);
  const headerBytes =
    head.length < SHORTEST_HEADER ? Infinity : view.getUint16(AT.headerBytes, true);
  if (head.length < headerBytes) throw truncated('its LAS header stops early');
  const [major, minor] = head.subarray(AT.version);
  const pointFormat = head[AT.pointFormat] & ~COMPRESSED_BITS;
  const stride = view.getUint16(AT.pointBytes, true);
  const start = view.getUint32(AT.pointStart, true);
  if (major !== 1 || headerBytes < SHORTEST_HEADER || start < headerBytes) {
    throw malformed(`the header is not that of LAS 1.0 to 1.4 (version ${major}.${minor})`);
  }
  if (!(stride >= POINT_BYTES[pointFormat])) {
    throw malformed(`LAS has no point format ${pointFormat} of ${stride} bytes`);
  }

  const long = minor >= 4 && headerBytes >= LAS_14_HEADER;
  const count =
    (long && Number(view.getBigUint64(AT.count, true))) || view.getUint32(AT.legacyCount, true);
  const triple = (at: number, step = 8): number[] =>
    [0, 1, 2].map((k) => view.getFloat64(at + step * k, true));
  const [scales, shifts] = [triple(AT.scale), triple(AT.offset)];
  if (![...scales, ...shifts].every(Number.isFinite) || scales.includes(0)) {
    throw malformed('the LAS scale or offset is zero or not a number');
  }
  const fields = scales.map(
    (scale, k) => ({ type: 'int32', offset: 4 * k, scale, shift: shifts[k] }) as const,
  );
  const offsetAt = (at: number): number => Number(view.getBigUint64(at, true)) || Infinity;
  const extended = long
    ? { start: offsetAt(AT.extendedStart), count: view.getUint32(AT.extendedCount, true) }
    : { start: Infinity, count: 0 };
  const waveforms =
    minor >= 3 && headerBytes >= LAS_13_HEADER ? offsetAt(AT.waveformStart) : Infinity;
  // LAS 1.0 has no flags.
  const mask = pointFormat >= FIRST_EXTENDED_FORMAT ? 0x04 : minor > 0 ? 0x80 : 0;
  return {
    version: `${major}.${minor}`,
    pointFormat,
    compressed: (head[AT.pointFormat] & COMPRESSED_BITS) !== 0,
    headerBytes,
    recordCount: view.getUint32(AT.recordCount, true),
    layout: {
      start,
      count,
      stride,
      littleEndian: true,
      fields,
      withheld: { offset: FLAGS_AT, mask },
    },
    extended,
    prefersWkt: (head[AT.encoding] & WKT_BIT) !== 0,
    pointsEnd: Math.min(...[extended.start, waveforms].filter((end) => end >= start)),
    bounds: { max: triple(AT.bounds, 16), min: triple(AT.bounds + 8, 16) },
  };
}

export function classField({ pointFormat, version }: LasHeader): Field {
  return pointFormat >= FIRST_EXTENDED_FORMAT
    ? { type: 'uint8', offset: FLAGS_AT + 1 }
    : { type: 'uint8', offset: FLAGS_AT, mask: version === '1.0' ? 0xff : 0x1f };
}

/** The attributes of the file's point format, each through `reader`. */
export function attributesOf(
  header: LasHeader,
  reader: (fields: Field[], name: AttributeName) => ColumnReader,
): Attributes {
  const words = (...offsets: number[]): Field[] =>
    offsets.map((offset) => ({ type: 'uint16', offset }));
  const red = COLOR_AT[header.pointFormat];
  return {
    classification: reader([classField(header)], 'classification'),
    intensity: reader(words(INTENSITY_AT), 'intensity'),
    ...(red && { color: reader(words(red, red + 2, red + 4), 'color') }),
  };
}
