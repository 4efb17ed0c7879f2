import type { ImplicitQuadric, Shape } from '../base/result.js';
import { shapeToQuadric as toQuadric } from '../quadric/implicit.js';
import { anyShape } from '../shapes/input.js';

/**
 * The shape's equation, about its own point or centre. A circle gives its cylinder, and a line a
 * cylinder of radius 0.
 */
export function shapeToQuadric(shape: Shape): ImplicitQuadric {
  return toQuadric(anyShape(shape, 'the shape'));
}
