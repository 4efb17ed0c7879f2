import { ZonefitError } from '../base/errors.js';
import { arrayCloud, type Cloud } from './cloud.js';

/** A mesh or point cloud as loaders.gl returns it. */
export interface Mesh {
  attributes: Record<string, { value: ArrayLike<number>; size?: number }>;
}

/** Flat xyz coordinates, a list of triples (or pairs, at z = 0), a mesh, or a cloud. */
export type Points = Float64Array | Float32Array | readonly ArrayLike<number>[] | Mesh | Cloud;

const ACCEPTED =
  'pass a flat xyz Float64Array or Float32Array, an array of [x, y, z], a loaders.gl mesh, ' +
  'or the result of readCloud';

/** The one adapter from what callers hold to what fits read. */
export function toCloud(points: Points): Cloud {
  const input: unknown = points;
  if (Array.isArray(input)) return typeof input[0] === 'number' ? fromFlat(input) : fromRows(input);
  if (ArrayBuffer.isView(input)) return fromFlat(input);
  if (typeof input === 'object' && input !== null) {
    if ('blocks' in input && 'sample' in input && 'count' in input) return input as Cloud;
    if ('attributes' in input) return fromMesh(input as Mesh);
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
  return arrayCloud(flat);
}

function fromRows(rows: readonly unknown[]): Cloud {
  const flat = new Float64Array(3 * rows.length);
  const width = (rows[0] as ArrayLike<unknown> | undefined)?.length;
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i] as ArrayLike<unknown> | undefined;
    if (!row || row.length !== width || (width !== 2 && width !== 3)) {
      throw invalid(
        `point ${i} is not [x, y, z]; give three numbers for each point, or two for all`,
      );
    }
    for (let k = 0; k < width; k++) flat[3 * i + k] = coordinate(row[k], i);
  }
  return arrayCloud(flat);
}

function fromMesh({ attributes }: Mesh): Cloud {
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
