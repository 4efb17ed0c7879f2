/** Which stem each point lies on, worked out afresh for each block so that no list of labels is held. */
import { tangentAt } from './curve.js';
import type { Measured } from './measure.js';
import { pointAtZ, Tubes } from './tubes.js';

const CELL = 0.5;

export interface Labels {
  /** Each row's stem, by its place in the list, or -1. */
  stems: Int32Array;
  /** Each row's deviation from that stem's curve, or NaN. */
  deviations: Float64Array;
}

export function labeller(found: Measured[]): (rows: Float64Array) => Labels {
  const parts = found.flatMap(({ stem, curve }, place) => {
    const { nodes, stretch } = curve;
    const [first, last] = [nodes[0], nodes[nodes.length - 1]];
    const ends = [
      [first, Math.max(stem.ground, first.point[2] - stretch)],
      [last, last.point[2] + stretch / 2],
    ] as const;
    const [foot, top] = ends.map(([end, z]) => {
      const { axis } = tangentAt(curve, end.point[2]);
      return { ...end, point: pointAtZ({ point: end.point, axis }, z) };
    });
    const chain = [foot, ...nodes.filter(({ point }) => point[2] > foot.point[2]), top];
    return chain.slice(1).map((above, k) => {
      const below = chain[k];
      const threshold = Math.max(below.threshold, above.threshold);
      const reach = Math.max(below.radius, above.radius) + threshold;
      const taper = (above.radius - below.radius) / (above.point[2] - below.point[2]);
      const { point: low, radius } = below;
      return { low, high: above.point, reach, place, radius, taper, threshold };
    });
  });
  const tubes = new Tubes(parts, CELL, CELL);
  return (rows) => {
    const stems = new Int32Array(rows.length / 3).fill(-1);
    const deviations = new Float64Array(rows.length / 3).fill(NaN);
    tubes.forEachInside(rows, ({ low, place, radius, taper, threshold }, row, distance) => {
      const deviation = distance - radius - taper * (rows[3 * row + 2] - low[2]);
      const size = Math.abs(deviation);
      if (size > threshold || size >= Math.abs(deviations[row])) return;
      stems[row] = place;
      deviations[row] = deviation;
    });
    return { stems, deviations };
  };
}
