/** Cylindrical coordinates about a shape's axis. */
import type { Surface } from '../math/surface.js';
import { add, DEGREES_PER_RADIAN, frameAbout, type Vec3 } from '../math/vector.js';

export interface AxialCoordinates {
  /** In radians, from the frame's first direction; about z, that is x. */
  angles: Float64Array;
  /** Along the radius, outwards from the surface. */
  offsets: Float64Array;
  heights: Float64Array;
}

/** The coordinates of the listed rows, in the order of the list. */
export function axialCoordinates(
  { anchor, center, frame, radius, angle }: Surface,
  rows: Float64Array,
  list: Int32Array,
): AxialCoordinates {
  const [first, second, axis] = frame;
  const [point, slope] = [add(anchor, center), Math.tan(angle)];
  const [angles, offsets, heights] = [0, 1, 2].map(() => new Float64Array(list.length));
  for (let i = 0; i < list.length; i++) {
    const x = rows[3 * list[i]] - point[0];
    const y = rows[3 * list[i] + 1] - point[1];
    const z = rows[3 * list[i] + 2] - point[2];
    const u = x * first[0] + y * first[1] + z * first[2];
    const v = x * second[0] + y * second[1] + z * second[2];
    heights[i] = x * axis[0] + y * axis[1] + z * axis[2];
    angles[i] = Math.atan2(v, u);
    offsets[i] = Math.sqrt(u * u + v * v) - radius - slope * heights[i];
  }
  return { angles, offsets, heights };
}

/** How far each listed row lies from `point` along `axis`. */
export function heightsAlong(
  { point, axis }: { point: Vec3; axis: Vec3 },
  rows: Float64Array,
  list: Int32Array,
): Float64Array {
  const heights = new Float64Array(list.length);
  for (let i = 0; i < list.length; i++) {
    for (let k = 0; k < 3; k++) heights[i] += (rows[3 * list[i] + k] - point[k]) * axis[k];
  }
  return heights;
}

/** Moves the listed rows, which lie at `angles` about `axis`, outwards by `distance(i)`. */
export function moveOutwards(
  axis: Vec3,
  rows: Float64Array,
  list: Int32Array,
  angles: Float64Array,
  distance: (i: number) => number,
): void {
  const [first, second] = frameAbout(axis);
  for (let i = 0; i < list.length; i++) {
    const step = distance(i);
    const u = step * Math.cos(angles[i]);
    const v = step * Math.sin(angles[i]);
    for (let k = 0; k < 3; k++) rows[3 * list[i] + k] += u * first[k] + v * second[k];
  }
}

/** The direction of (x, y) in degrees, from 0 up to 360. */
export function bearingDeg(x: number, y: number): number {
  return (Math.atan2(y, x) * DEGREES_PER_RADIAN + 360) % 360;
}
