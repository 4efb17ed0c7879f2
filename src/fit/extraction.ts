/** From a converged surface, through its quadric and the extractor, to the shape that is reported. */
import type { Shape } from '../base/result.js';
import type { Measurement } from '../kernels/surface.js';
import {
  ANGLE,
  moved,
  RADIUS,
  SHIFT_X,
  SHIFT_Y,
  slid,
  TILT_X,
  type Parameter,
  type Surface,
} from '../math/surface.js';
import { add, canonicalSign, dot, frameAbout, intoFrame, scale, subtract } from '../math/vector.js';
import { aboutOrigin } from '../quadric/coefficients.js';
import { extractQuadric } from '../quadric/extract.js';
import { surfaceOf } from '../shapes/models.js';
import type { Problem } from './problem.js';

/** Each coefficient is a sum of a few products, and good to some roundings. */
const PRECISION = 8 * Number.EPSILON;

/** A cone points to its wide end, a held direction stays as given, and any other has a fixed sign. */
export function oriented({ axis: held }: Problem, surface: Surface): Surface {
  const { frame, angle } = surface;
  const wanted =
    angle !== 0 ? scale(frame[2], Math.sign(angle)) : (held ?? canonicalSign(frame[2]));
  // Adding zero turns -0, which JSON would not keep, into 0.
  return { ...surface, frame: frameAbout(add(wanted, [0, 0, 0])), angle: Math.abs(angle) };
}

/** What a fit produces: its implicit quadric, about the points' centroid and in units near their size. */
interface FittedQuadric {
  coefficients: number[];
  unit: number;
}

function fittedQuadric({ model, size }: Problem, surface: Surface): FittedQuadric | undefined {
  // A power of two scales without rounding.
  const unit = 2 ** Math.round(Math.log2(size));
  const own = model.quadric?.({ ...surface, radius: surface.radius / unit });
  return own && { coefficients: aboutOrigin(own, scale(surface.center, -1 / unit)), unit };
}

/** The surface whose axis, position, radius and half-angle the extractor reads from the fit's quadric. */
export function extracted(problem: Problem, fitted: Surface): Surface {
  // Level with the centroid, no term of the equation has to cancel the length of a rod.
  const surface = oriented(problem, slid(fitted, -dot(fitted.center, fitted.frame[2])));
  const quadric = fittedQuadric(problem, surface);
  const shape = quadric && extractQuadric(quadric.coefficients, PRECISION).shape;
  const read = shape && surfaceOf(shape);
  // A torus has no quadric, and a cone may have flattened until its equation is that of a plane.
  if (!quadric || read?.kind !== surface.kind) return surface;

  // An equation gives the axis no sense, and holds both halves of a cone.
  const sense = dot(read.frame[2], surface.frame[2]) < 0 ? -1 : 1;
  const free = (parameter: Parameter): boolean => problem.parameters.includes(parameter);
  return {
    ...surface,
    center: scale(read.anchor, quadric.unit),
    ...(free(TILT_X) && { frame: frameAbout(add(scale(read.frame[2], sense), [0, 0, 0])) }),
    ...(free(RADIUS) && { radius: (read.angle ? sense : 1) * quadric.unit * read.radius }),
    ...(free(ANGLE) && { angle: read.angle }),
  };
}

/** The shape, with its point moved to mid-length or to the centroid. */
export function shapeOf(problem: Problem, surface: Surface, { bottom, top }: Measurement): Shape {
  const { model, moments } = problem;
  const [x, y, z] = intoFrame(surface.frame, subtract(moments.mean, surface.center));
  let placed = surface;
  if (model.placed === 'foot') placed = moved(surface, [SHIFT_X, SHIFT_Y], [x, y]);
  else if (model.placed === 'centroid') placed = slid(surface, z);
  else if (model.placed === 'mid-length') placed = slid(surface, (bottom + top) / 2);
  // Mid-length can lie past the apex of a cone that is nearly a plane.
  if (placed.radius < 0)
    placed = { ...slid(placed, -placed.radius / Math.tan(placed.angle)), radius: 0 };
  return model.toShape(placed, top - bottom);
}
