/** What every method starts from: a shape's model, what is held, and the points' moments. */
import type { Shape } from '../base/result.js';
import { gramOf, type Gram } from '../kernels/surface.js';
import { momentsFrom, type Moments } from '../math/moments.js';
import {
  isTilt,
  magnitudeOf,
  RADIUS,
  SHIFT_Z,
  surfaceAbout,
  TILT_X,
  TILT_Y,
  VALUE,
  type Column,
  type Parameter,
  type Surface,
} from '../math/surface.js';
import { normalize, type Vec3 } from '../math/vector.js';
import type { ShapeModel } from '../shapes/model.js';
import type { Passes } from './passes.js';

export interface Held {
  radius?: number;
  /** The axis or normal, of any length. */
  axis?: Vec3;
  /** A shape near the answer, which takes the place of the search for a first guess. */
  start?: Shape;
}

export interface Problem extends Held {
  model: ShapeModel;
  /** The unknowns that are not held. */
  parameters: Parameter[];
  moments: Moments;
  /** The points' root mean square distance from their centroid, which tolerances are taken from. */
  size: number;
}

/** In sizes. Further off, a surface's curvature is lost in the rounding of its radius. */
const FARTHEST_CENTER = 1e7;

/** About the plane z = 0, these columns are z, −1, x and y. */
const MOMENT_COLUMNS: Column[] = [VALUE, SHIFT_Z, TILT_X, TILT_Y];

export function freeParameters(model: ShapeModel, { radius, axis }: Held): Parameter[] {
  return model.parameters.filter(
    (parameter) => !(axis && isTilt(parameter)) && !(radius !== undefined && parameter === RADIUS),
  );
}

export function problemOf(model: ShapeModel, held: Held, moments: Moments): Problem {
  return {
    model,
    parameters: freeParameters(model, held),
    moments,
    size: Math.hypot(...moments.sigmas),
    radius: held.radius,
    axis: held.axis && normalize(held.axis),
    start: held.start,
  };
}

/** Whether a step may go to this surface. */
export function isPlausible({ model, size, radius: held = 0 }: Problem, surface: Surface): boolean {
  if (model.allows?.(surface, size) === false) return false;
  return (
    magnitudeOf(surface) < FARTHEST_CENTER * size + 2 * held &&
    Math.abs(surface.angle) < Math.PI / 2
  );
}

/** The moments of some finite points, about their centroid. */
export function momentsOf(points: Float64Array): Moments {
  const anchor: Vec3 = [0, 0, 0];
  for (let k = 0; k < 3; k++) {
    let sum = 0;
    for (let at = k; at < points.length; at += 3) sum += points[at] - points[k];
    anchor[k] = points[k] + sum / (points.length / 3);
  }
  return fromGram(anchor, gramOf(points, surfaceAbout('flat', anchor), MOMENT_COLUMNS));
}

/** The moments of a whole cloud, which takes a pass. */
export async function momentsOfAll(passes: Passes, anchor: Vec3): Promise<Moments> {
  return fromGram(anchor, await passes.gram(surfaceAbout('flat', anchor), MOMENT_COLUMNS));
}

function fromGram(anchor: Vec3, { count, products }: Gram): Moments {
  const coordinates = [2, 3, 0];
  const mean = coordinates.map((column) => -products[1][column] / count) as Vec3;
  const covariance = coordinates.map((a, i) =>
    coordinates.map((b, j) => products[a][b] / count - mean[i] * mean[j]),
  );
  return momentsFrom(count, anchor, mean, covariance);
}
