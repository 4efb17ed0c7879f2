/** The Point Cloud Library's PCD: text, binary, or compressed with each field's values together. */
import { ZonefitError } from '../../base/errors.js';
import type { Vec3 } from '../../math/vector.js';
import { namedAttributes, type ColumnReader } from '../columns.js';
import { checkProfile, malformed, quoted, unended, type Content, type Reading } from '../format.js';
import { isScalar, type Field } from '../scalars.js';
import { countOn } from '../text/fields.js';
import { headLines, type Place } from '../text/lines.js';
import { BODY_READERS, sumBefore } from './body.js';

const TYPE_NAMES = new Map([
  ['f', 'float'],
  ['i', 'int'],
  ['u', 'uint'],
]);

const PACKED_COLORS = ['rgb', 'rgba'];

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
  const bytes = sizes.map((size, k) => size * counts[k]);
  const places = names.map((name, k): Field | undefined => {
    // A colour is four bytes, whatever type it is given.
    const type =
      PACKED_COLORS.includes(name) && sizes[k] === 4
        ? 'uint32'
        : `${TYPE_NAMES.get(types[k])}${8 * sizes[k]}`;
    return isScalar(type) ? { type, offset: sumBefore(bytes, k) } : undefined;
  });
  const fieldAt = (k: number): Field => {
    if (places[k]) return places[k];
    throw malformed(`the PCD field ${names[k]} has no known type`);
  };
  const fields = picks.map(fieldAt);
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
  const read = BODY_READERS.get(encoding);
  if (!read) throw malformed(`the PCD encoding ${quoted(encoding)} is unknown`);
  const { cloud, warnings, columns } = await read(
    reading,
    layout,
    { names, counts, fieldAt, picks },
    body,
  );
  if (width * height !== count && width * height !== cloud.count && width > 0) {
    const message = `the header declares ${width} × ${height} points and also ${count}; ${cloud.count} were read`;
    warnings.push({ code: 'count-mismatch', message });
  }

  warnings.push(...checkProfile(names));

  const usable = names.map((name, k) => (places[k] && counts[k] === 1 ? name : ''));
  const packed = usable.findIndex((name) => PACKED_COLORS.includes(name));
  const attributes = {
    ...namedAttributes(usable, columns),
    ...(packed >= 0 && { color: unpacked(columns([packed])) }),
  };
  const position = viewpoint(entries.get('viewpoint'), height > 1);
  const scans = position && [{ first: 0, count: cloud.count, position }];
  const kind = height > 1 ? 'grid' : undefined;
  return { format: 'pcd', cloud: { ...cloud, attributes, scans }, details, warnings, kind };
}

/** PCL writes the origin where it knows no better, so that counts only for a scanner's own grid. */
function viewpoint(words: string[] = [], organised: boolean): Vec3 | undefined {
  const position = words.slice(0, 3).map((word) => Number(word) + 0);
  const valid = position.length === 3 && position.every(Number.isFinite);
  return valid && (organised || position.some(Boolean)) ? (position as Vec3) : undefined;
}

/** Red, green and blue from the low three bytes. Older text prints the four as a float. */
function unpacked(packed: ColumnReader): ColumnReader {
  const float = new Float32Array(1);
  const bits = new Uint32Array(float.buffer);
  return async function* (control) {
    for await (const values of packed(control)) {
      const colors = new Float64Array(3 * values.length);
      values.forEach((value, row) => {
        float[0] = value;
        const word = Number.isInteger(value) && value >= 0 && value < 2 ** 32 ? value : bits[0];
        for (let k = 0; k < 3; k++) colors[3 * row + k] = (word >> (16 - 8 * k)) & 255;
      });
      yield colors;
    }
  };
}
