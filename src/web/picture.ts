/** Chooses the points to draw, and measures them. */
import type { Control } from '../base/control.js';
import type { Cloud } from '../cloud/cloud.js';
import { forEachBlock } from '../cloud/derive.js';
import { isFiniteRow, spreadRows } from '../cloud/rows.js';
import { momentsOf } from '../fit/problem.js';
import type { Picture } from './messages.js';

/** More than a screen shows apart, and few enough to draw at once without a graphics card. */
const MAX_DRAWN = 150_000;
/** Of the points' size: the step of the differences that give the surface's normal. */
const NUDGE = 1e-6;

export interface Measures {
  /** Rows that must be drawn. */
  contacts?: readonly number[];
  /** Of these points, which are those rows of the cloud. */
  deviations?(points: Float64Array, rows: number[]): Float64Array;
  labels?: Int32Array;
}

export async function pictureOf(
  cloud: Cloud,
  measures: Measures,
  control: Control,
): Promise<Picture> {
  const contacts = [...(measures.contacts ?? [])].sort((a, b) => a - b);
  const lists = [Array.from(spreadRows(cloud.count, MAX_DRAWN)), contacts].map((wanted) => ({
    wanted,
    next: 0,
    rows: [] as number[],
    coordinates: [] as number[],
  }));
  await forEachBlock(cloud, control, 'drawing', (block, first) => {
    for (const list of lists) {
      for (; list.wanted[list.next] < first + block.length / 3; list.next++) {
        const row = list.wanted[list.next] - first;
        if (!isFiniteRow(block, row)) continue;
        list.rows.push(first + row);
        list.coordinates.push(block[3 * row], block[3 * row + 1], block[3 * row + 2]);
      }
    }
  });
  const rows = lists.flatMap((list) => list.rows);
  const points = Float64Array.from(lists.flatMap((list) => list.coordinates));

  const spread = rows.length > 0 ? momentsOf(points) : undefined;
  const origin = spread?.anchor ?? [0, 0, 0];
  const step = NUDGE * Math.hypot(...(spread?.sigmas ?? []));
  const deviations = measures.deviations?.(points, rows) ?? new Float64Array(rows.length).fill(NaN);
  const offsets = new Float32Array(points.length);
  for (let k = 0; k < 3 && measures.deviations; k++) {
    const nudged = measures.deviations(
      points.map((value, i) => (i % 3 === k ? value + step : value)),
      rows,
    );
    deviations.forEach(
      (value, i) => (offsets[3 * i + k] = (value * (nudged[i] - value)) / step || 0),
    );
  }
  return {
    origin,
    total: cloud.count,
    positions: Float32Array.from(points, (value, i) => value - origin[i % 3]),
    deviations: Float32Array.from(deviations),
    offsets,
    labels: Int32Array.from(rows, (row) => measures.labels?.[row] ?? -1),
    contacts: lists[1].rows.length,
  };
}
