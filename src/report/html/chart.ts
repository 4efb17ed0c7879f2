/** Ways to lay points out flat: a surface unrolled, or a view along one direction. */
import type { Shape } from '../../base/result.js';
import { surfaceAbout, type Surface } from '../../math/surface.js';
import { cross, DEGREES_PER_RADIAN, frameAbout, pointAt, type Vec3 } from '../../math/vector.js';
import { unrolled } from '../../shapes/meridian.js';
import { MODELS, surfaceOf } from '../../shapes/models.js';

export interface Chart {
  /** A place on the chart is the (u, v) of this surface, with angles in degrees. A view has a plane. */
  surface: Surface;
  /** Whether u is an angle, and whether v is. */
  angles: [boolean, boolean];
  /** What u and v are, for the axes. */
  labels: [string, string];
  /** Whether u and v must be drawn to one scale. */
  toScale?: boolean;
}

export const [X, Y, Z] = frameAbout([0, 0, 1]);

export function viewChart(origin: Vec3, right: Vec3, up: Vec3, labels: [string, string]): Chart {
  const surface: Surface = {
    ...surfaceAbout('flat', origin),
    frame: [right, up, cross(right, up)],
  };
  return { surface, angles: [false, false], labels, toScale: true };
}

/** The shape's surface laid flat. A line has none, and is seen from its end. */
export function surfaceChart(shape: Shape): Chart {
  const surface = surfaceOf(shape);
  const { layout, labels } = MODELS[shape.type].map;
  if (layout === 'face' || layout === 'end') {
    return viewChart(surface.anchor, surface.frame[0], surface.frame[1], labels);
  }
  return { surface, angles: [true, layout === 'angles'], labels };
}

/** Writes each row's u and v to `places`, in pairs. An angle u runs from 0 to 360. */
export function placeRows(
  { surface, angles }: Chart,
  rows: Float64Array,
  places: Float64Array,
): void {
  const [perU, perV] = angles.map((isAngle) => (isAngle ? DEGREES_PER_RADIAN : 1));
  for (let i = 0; i < rows.length / 3; i++) {
    const [u, v] = unrolled(surface, pointAt(rows, i));
    places[2 * i] = perU * u + (angles[0] && u < 0 ? 360 : 0);
    places[2 * i + 1] = perV * v;
  }
}
