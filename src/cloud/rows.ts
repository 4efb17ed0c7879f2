/** Flat xyz coordinates, and lists of row numbers that name some of them without a copy. */
import { seededRandom } from '../math/random.js';
import type { Vec3 } from '../math/vector.js';

export interface Box {
  min: Vec3;
  max: Vec3;
}

export function isFiniteRow(points: ArrayLike<number>, row: number): boolean {
  // A product with zero is zero for every finite number, and NaN for the rest.
  return points[3 * row] * 0 + points[3 * row + 1] * 0 + points[3 * row + 2] * 0 === 0;
}

/** The numbers below `count` that pass the test. */
export function rowsWhere(count: number, test: (row: number) => boolean): Int32Array {
  const rows = new Int32Array(count);
  let kept = 0;
  for (let row = 0; row < count; row++) if (test(row)) rows[kept++] = row;
  return rows.subarray(0, kept);
}

export function finiteRows(points: Float64Array): Int32Array {
  return rowsWhere(points.length / 3, (row) => isFiniteRow(points, row));
}

/**
 * Up to `limit` ascending row numbers, one from each equal stretch of `count` rows. The place
 * within a stretch is random, because a fixed stride can land on one generator of a scan.
 */
export function spreadRows(count: number, limit: number): Float64Array {
  const rows = new Float64Array(Math.min(count, limit));
  const random = seededRandom(1);
  for (let i = 0, start = 0; i < rows.length; i++) {
    const end = Math.floor(((i + 1) * count) / rows.length);
    rows[i] = start + Math.floor(random() * (end - start));
    start = end;
  }
  return rows;
}

/** Up to `limit` of the listed rows, spread over the list; the same list if they fit. */
export function thinned<Rows extends ArrayLike<number>>(
  rows: Rows,
  limit: number,
): Rows | Int32Array {
  if (rows.length <= limit) return rows;
  return Int32Array.from(spreadRows(rows.length, limit), (i) => rows[i]);
}

/** The listed rows of flat xyz coordinates. */
export function pickRows(points: ArrayLike<number>, rows: ArrayLike<number>): Float64Array {
  const picked = new Float64Array(3 * rows.length);
  for (let i = 0; i < rows.length; i++) {
    const at = 3 * rows[i];
    picked[3 * i] = points[at];
    picked[3 * i + 1] = points[at + 1];
    picked[3 * i + 2] = points[at + 2];
  }
  return picked;
}

/** The finite points; the same array if all are. */
export function finitePoints(points: Float64Array): Float64Array {
  const rows = finiteRows(points);
  return 3 * rows.length === points.length ? points : pickRows(points, rows);
}

/** Up to `limit` of the rows, spread over all of them; the same array if they fit. */
export function thinRows(points: Float64Array, limit: number): Float64Array {
  const count = points.length / 3;
  return count <= limit ? points : pickRows(points, spreadRows(count, limit));
}

/** The parts, one after another, in a new array. */
export function joinRows(parts: Float64Array[]): Float64Array {
  const joined = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** The box of the finite coordinates, widened by `margin`. */
export function boundsOf(points: Float64Array, margin: number = 0): Box {
  const min: Vec3 = [Infinity, Infinity, Infinity];
  const max: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at += 3) {
    for (let k = 0; k < 3; k++) {
      if (points[at + k] - margin < min[k]) min[k] = points[at + k] - margin;
      if (points[at + k] + margin > max[k]) max[k] = points[at + k] + margin;
    }
  }
  return { min, max };
}
