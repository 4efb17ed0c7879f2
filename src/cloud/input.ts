import { ZonefitError } from '../base/errors.js';
import { arrayCloud, type Cloud } from './cloud.js';

/** A mesh or point cloud as loaders.gl returns it. */
export interface Mesh {
  attributes: Record<string, { value: ArrayLike<number>; size?: number }>;
}

/** A `BufferAttribute` of three.js, plain or interleaved. */
export interface Attribute {
  array: ArrayLike<number>;
  count: number;
  itemSize: number;
  getX(index: number): number;
  getY(index: number): number;
  getZ(index: number): number;
}

/** A `BufferGeometry` of three.js. */
export interface Geometry {
  attributes: { position?: Attribute };
}

type Point = ArrayLike<number> | { x: number; y: number; z?: number };

/** Flat xyz coordinates, a list of points (at z = 0 if they are pairs), a mesh, or a cloud. */
export type Points =
  Float64Array | Float32Array | readonly Point[] | Mesh | Geometry | Attribute | Cloud;

const ACCEPTED =
  'pass a flat xyz Float64Array or Float32Array, an array of [x, y, z] or { x, y, z }, a three.js ' +
  'geometry or attribute, a loaders.gl mesh, or the result of readCloud';

/** The one adapter from what callers hold to what fits read. */
export function toCloud(points: Points): Cloud {
  const input: unknown = points;
  if (Array.isArray(input)) return typeof input[0] === 'number' ? fromFlat(input) : fromRows(input);
  if (ArrayBuffer.isView(input)) return fromFlat(input);
  if (typeof input === 'object' && input !== null) {
    if ('blocks' in input && 'sample' in input && 'count' in input) return input as Cloud;
    if ('attributes' in input) return fromMesh(input as Mesh & Geometry);
    if ('getZ' in input) return fromAttribute(input as Attribute);
    if ('then' in input) throw invalid('the points are a promise; await it first');
  }
  const kind = input === null ? 'null' : typeof input;
  throw invalid(`the points are of type ${kind}; ${ACCEPTED}`);
}

function invalid(message: string): ZonefitError {
  return new ZonefitError('invalid-points', message);
}

function fromFlat(values: unknown): Cloud {
  let flat: Float64Array | Float32Array;
  if (values instanceof Float64Array || values instanceof Float32Array) {
    flat = values;
  } else if (
    Array.isArray(values) ||
    values instanceof Int32Array ||
    values instanceof Int16Array
  ) {
    flat = Float64Array.from(values as ArrayLike<unknown>, (value, i) => coordinate(value, i / 3));
  } else {
    throw invalid(`the points are not coordinates (a file's bytes go to readCloud); ${ACCEPTED}`);
  }
  if (flat.length % 3 !== 0) {
    throw invalid(`${flat.length} numbers are not whole points; give x, y and z for each`);
  }
  // Workers can read shared memory in place.
  const shared =
    flat instanceof Float64Array && flat.buffer[Symbol.toStringTag] === 'SharedArrayBuffer';
  return { ...arrayCloud(flat), ...(shared && { records: flat }) };
}

function asList(point: unknown): ArrayLike<unknown> | undefined {
  const { x, y, z } = Object(point) as Record<string, unknown>;
  if (x === undefined) return point as ArrayLike<unknown> | undefined;
  return z === undefined ? [x, y] : [x, y, z];
}

function fromRows(rows: readonly unknown[]): Cloud {
  const flat = new Float64Array(3 * rows.length);
  const width = asList(rows[0])?.length;
  for (let i = 0; i < rows.length; i++) {
    const row = asList(rows[i]);
    if (!row || row.length !== width || (width !== 2 && width !== 3)) {
      throw invalid(
        `point ${i} is not [x, y, z] or { x, y, z }; give three numbers for each point, or two for all`,
      );
    }
    for (let k = 0; k < width; k++) flat[3 * i + k] = coordinate(row[k], i);
  }
  return arrayCloud(flat);
}

function fromAttribute(attribute: Attribute): Cloud {
  const { array, count, itemSize } = attribute;
  if (itemSize < 3)
    throw invalid(`the attribute has ${itemSize} numbers a vertex; pass the positions`);
  const isFloat = array instanceof Float32Array || array instanceof Float64Array;
  if (isFloat && array.length === 3 * count && !('data' in attribute)) return arrayCloud(array);
  // The getters know the stride, and undo any normalising.
  const flat =
    array instanceof Float32Array ? new Float32Array(3 * count) : new Float64Array(3 * count);
  for (let i = 0; i < count; i++) {
    flat[3 * i] = attribute.getX(i);
    flat[3 * i + 1] = attribute.getY(i);
    flat[3 * i + 2] = attribute.getZ(i);
  }
  return arrayCloud(flat);
}

function fromMesh({ attributes }: Mesh & Geometry): Cloud {
  if (typeof attributes?.position?.getZ === 'function') return fromAttribute(attributes.position);
  const position = attributes?.POSITION;
  if (!position?.value || (position.size ?? 3) !== 3) {
    throw invalid(`the mesh has no POSITION attribute of size 3; ${ACCEPTED}`);
  }
  return fromFlat(position.value);
}

function coordinate(value: unknown, row: number): number {
  if (typeof value === 'number') return value;
  throw invalid(`point ${Math.floor(row)} holds a ${typeof value}; convert it to a number`);
}
