/** From a converged surface to the shape that is reported. */
import type { Shape } from '../base/result.js';
import type { Measurement } from '../kernels/surface.js';
import { moved, SHIFT_X, SHIFT_Y, slid, type Surface } from '../math/surface.js';
import {
  add,
  addScaled,
  canonicalSign,
  dot,
  frameAbout,
  intoFrame,
  outOfFrame,
  scale,
  subtract,
} from '../math/vector.js';
import { extractQuadric } from '../quadric/extract.js';
import { surfaceOf } from '../shapes/models.js';
import type { Problem } from './problem.js';

/** The coefficients of a surface in its own frame are good to their last digits. */
const LOCAL_PRECISION = 1e-15;

/** A cone points to its wide end, a held direction stays as given, and any other has a fixed sign. */
export function oriented({ axis: held }: Problem, surface: Surface): Surface {
  const { frame, angle } = surface;
  const wanted =
    angle !== 0 ? scale(frame[2], Math.sign(angle)) : (held ?? canonicalSign(frame[2]));
  // Adding zero turns -0, which JSON would not keep, into 0.
  return { ...surface, frame: frameAbout(add(wanted, [0, 0, 0])), angle: Math.abs(angle) };
}

/** The geometry that the extractor reads from the surface's quadric, oriented. */
export function extracted(problem: Problem, fitted: Surface): Surface {
  const surface = oriented(problem, fitted);
  const unit = 2 ** Math.round(Math.log2(Math.abs(surface.radius) || problem.size));
  const coefficients = problem.model.localQuadric?.(surface, unit);
  const shape = coefficients && extractQuadric(coefficients, LOCAL_PRECISION).shape;
  // Planes and lines have no quadric of their own, and a cone may have flattened into a plane.
  if (!shape || !('radius' in shape)) return surface;

  const local = surfaceOf(shape);
  const axis = outOfFrame(surface.frame, local.frame[2]);
  // The equation holds both halves of a cone; the points lie on the half that the axis leads to.
  const sense = Math.sign(dot(axis, surface.frame[2]));
  return {
    ...surface,
    center: addScaled(surface.center, outOfFrame(surface.frame, local.anchor), unit),
    frame: frameAbout(add(scale(axis, sense), [0, 0, 0])),
    radius: problem.radius ?? sense * unit * local.radius,
    angle: local.angle,
  };
}

/** The shape, with its point moved to mid-length or to the centroid. */
export function shapeOf(problem: Problem, surface: Surface, { bottom, top }: Measurement): Shape {
  const { model, moments } = problem;
  const [x, y, z] = intoFrame(surface.frame, subtract(moments.mean, surface.center));
  let placed = surface;
  if (surface.kind === 'flat') placed = moved(surface, [SHIFT_X, SHIFT_Y], [x, y]);
  else if (model.placed === 'centroid') placed = slid(surface, z);
  else if (model.placed === 'mid-length') placed = slid(surface, (bottom + top) / 2);
  // Mid-length can lie past the apex of a cone that is nearly a plane.
  if (placed.radius < 0)
    placed = { ...slid(placed, -placed.radius / Math.tan(placed.angle)), radius: 0 };
  return model.toShape(placed, top - bottom);
}
