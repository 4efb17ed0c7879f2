/** What every method starts from: a shape's model, what is held, and the points' moments. */
import type { Shape } from '../base/result.js';
import { sumsOf } from '../kernels/surface.js';
import { momentsFromSums, type Moments } from '../math/moments.js';
import { isTilt, magnitudeOf, RADIUS, type Parameter, type Surface } from '../math/surface.js';
import { angleBetweenLines, normalize, type Vec3 } from '../math/vector.js';
import type { ShapeModel } from '../shapes/model.js';
import { NOMINAL_ANGLE } from '../shapes/proof/system.js';

export interface Held {
  radius?: number;
  /** The axis or normal, of any length. */
  axis?: Vec3;
  /** Keeps the axis or normal within `NOMINAL_ANGLE` of this direction, of any length. */
  nominalAxis?: Vec3;
  /** The form tolerance. The proof works longer where that may decide the verdict. */
  tolerance?: number;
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

/** A descent that runs into the limit about the nominal axis ends at least this near to it. */
const LIMIT_SHARE = 0.99;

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
    nominalAxis: held.nominalAxis && normalize(held.nominalAxis),
    tolerance: held.tolerance,
    start: held.start,
  };
}

/** Whether a step may go to this surface. */
export function isPlausible(problem: Problem, surface: Surface): boolean {
  const { model, size, nominalAxis, radius: held = 0 } = problem;
  if (nominalAxis && angleBetweenLines(nominalAxis, surface.frame[2]) > NOMINAL_ANGLE) return false;
  if (model.allows?.(surface, size) === false) return false;
  return (
    magnitudeOf(surface) < FARTHEST_CENTER * size + 2 * held &&
    Math.abs(surface.angle) < Math.PI / 2
  );
}

/** Whether it is the limit about the nominal axis, and not the points, that holds this surface. */
export function isAtLimit({ nominalAxis }: Problem, { frame }: Surface): boolean {
  return !!nominalAxis && angleBetweenLines(nominalAxis, frame[2]) > LIMIT_SHARE * NOMINAL_ANGLE;
}

/** The moments of some finite points, about their centroid. */
export function momentsOf(points: Float64Array): Moments {
  const anchor: Vec3 = [0, 0, 0];
  for (let k = 0; k < 3; k++) {
    let sum = 0;
    for (let at = k; at < points.length; at += 3) sum += points[at] - points[k];
    anchor[k] = points[k] + sum / (points.length / 3);
  }
  return momentsFromSums(anchor, sumsOf(points, anchor));
}
