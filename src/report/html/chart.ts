/** Ways to lay points out flat: a surface unrolled, or a view along one direction. */
import type { Shape } from '../../base/result.js';
import { cross, DEGREES_PER_RADIAN, frameAbout, type Frame, type Vec3 } from '../../math/vector.js';

/**
 * With x, y, z a point's coordinates in `frame` about `origin`, its place (u, v) is
 *
 *     round   its angle about z, and z
 *     ball    its longitude and latitude
 *     view    x and y
 */
export interface Chart {
  kind: 'round' | 'ball' | 'view';
  origin: Vec3;
  frame: Frame;
  /** What u and v are, for the axes. */
  labels: [string, string];
  /** Whether u and v must be drawn to one scale. */
  toScale?: boolean;
}

export const [X, Y, Z] = frameAbout([0, 0, 1]);

export function viewChart(origin: Vec3, right: Vec3, up: Vec3, labels: [string, string]): Chart {
  return { kind: 'view', origin, frame: [right, up, cross(right, up)], labels, toScale: true };
}

/** The shape's surface laid flat. A line has none, and is seen from its end. */
export function surfaceChart(shape: Shape): Chart {
  const origin = 'center' in shape ? shape.center : shape.point;
  if (shape.type === 'sphere') {
    return { kind: 'ball', origin, frame: [X, Y, Z], labels: ['Longitude', 'Latitude'] };
  }
  const frame = frameAbout('axis' in shape ? shape.axis : shape.normal);
  if (shape.type === 'plane' || shape.type === 'line') {
    return viewChart(origin, frame[0], frame[1], ['u', 'v']);
  }
  return { kind: 'round', origin, frame, labels: ['Angle', 'Height'] };
}

/** Writes each row's u and v to `places`, in pairs. Angles are degrees, and u runs from 0 to 360. */
export function placeRows(chart: Chart, rows: Float64Array, places: Float64Array): void {
  const { kind, origin, frame } = chart;
  const [a, b, c] = frame;
  for (let i = 0; i < rows.length / 3; i++) {
    const dx = rows[3 * i] - origin[0];
    const dy = rows[3 * i + 1] - origin[1];
    const dz = rows[3 * i + 2] - origin[2];
    let u = dx * a[0] + dy * a[1] + dz * a[2];
    let v = dx * b[0] + dy * b[1] + dz * b[2];
    if (kind !== 'view' && !Number.isNaN(u)) {
      const z = dx * c[0] + dy * c[1] + dz * c[2];
      const angle = Math.atan2(v, u) * DEGREES_PER_RADIAN;
      v = kind === 'ball' ? Math.atan2(z, Math.sqrt(u * u + v * v)) * DEGREES_PER_RADIAN : z;
      u = angle < 0 ? angle + 360 : angle;
    }
    places[2 * i] = u;
    places[2 * i + 1] = v;
  }
}
