/** The centre line that sections are cut along, and the points' places on it. */
import { mean, rangeOf } from '../../math/statistics.js';
import type { Surface } from '../../math/surface.js';
import { addScaled, canonicalSign, dot, type Vec3 } from '../../math/vector.js';
import { heightsAlong } from '../axial.js';

/** The centre line at one station, and the part's radius there. */
export interface Place {
  point: Vec3;
  axis: Vec3;
  radius: number;
}

export interface Spine {
  length: number;
  at(station: number): Place;
  /** By row; NaN for a row that takes no part. */
  stations: Float64Array;
}

/**
 * The axis of a cylinder or cone, with the stations of the listed rows. They run from the first
 * point to the last, or from the first ring to the last where there are rings.
 */
export function straightSpine(
  { anchor, frame, radius, angle }: Surface,
  rows: Float64Array,
  list: Int32Array,
  rings: Int32Array[] | null,
): Spine {
  // A cone's own axis points to its wide end, which would count a stem's height downwards.
  const axis = canonicalSign(frame[2]);
  const slope = Math.tan(angle) * Math.sign(dot(axis, frame[2]));
  const line = { point: anchor, axis };
  const heights = heightsAlong(line, rows, list);
  const [low, high] = rangeOf(
    rings?.map((ring) => mean(heightsAlong(line, rows, ring))) ?? heights,
  );

  const stations = new Float64Array(rows.length / 3).fill(NaN);
  list.forEach((row, i) => (stations[row] = heights[i] - low));
  return {
    length: high - low,
    stations,
    at: (station) => ({
      point: addScaled(anchor, axis, low + station),
      axis,
      radius: radius + slope * (low + station),
    }),
  };
}
