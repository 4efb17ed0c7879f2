/** The entry `zonefit/quadric`. */
import { ZonefitError } from '../base/errors.js';
import type { ImplicitQuadric, Shape } from '../base/result.js';
import { classify, type Classification } from '../quadric/classify.js';
import {
  lineDistance,
  pointDistance,
  type LineDistance,
  type PointDistance,
  type QueryLine,
} from '../quadric/distance.js';
import type { Equation } from '../quadric/equation.js';
import type { QuadricOptions } from '../quadric/locate.js';
import { anyShape } from '../shapes/input.js';
import { quadricOf } from '../shapes/models.js';
import { QUADRIC_OPTIONS } from './options/geometry.js';
import { checkOptions } from './options/option.js';

export type { FootFamily } from '../quadric/distance.js';
export type { QuadricKind } from '../quadric/kinds.js';
export type { Classification, Equation, LineDistance, PointDistance, QuadricOptions, QueryLine };

/**
 * The kind of a quadric and its geometric parameters. Without `epsilon`, the coefficients are taken
 * to be as precise as their digits show.
 */
export function classifyQuadric(equation: Equation, options?: QuadricOptions): Classification {
  return classify(equation, checkOptions('classifyQuadric', options, QUADRIC_OPTIONS).epsilon);
}

/** The distance from a point to a conic (two coordinates) or a quadric (three). */
export function distanceToPoint(
  equation: Equation,
  point: ArrayLike<number>,
  options?: QuadricOptions,
): PointDistance {
  const { epsilon } = checkOptions('distanceToPoint', options, QUADRIC_OPTIONS);
  return pointDistance(equation, point, epsilon);
}

/** The distance from a line to a conic (two coordinates) or a quadric (three). */
export function distanceToLine(
  equation: Equation,
  line: QueryLine,
  options?: QuadricOptions,
): LineDistance {
  const { epsilon } = checkOptions('distanceToLine', options, QUADRIC_OPTIONS);
  return lineDistance(equation, line, epsilon);
}

/**
 * The shape's equation, about its own point or centre. A circle gives its cylinder, and a line a
 * cylinder of radius 0.
 */
export function shapeToQuadric(shape: Shape): ImplicitQuadric {
  const quadric = quadricOf(anyShape(shape, 'the shape'));
  if (quadric) return quadric;
  throw new ZonefitError(
    'invalid-shape',
    `a ${shape.type} is no quadric; measure against it with deviations`,
  );
}
