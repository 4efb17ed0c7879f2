/** Points that cannot determine the shape, each with its error. */
import { ZonefitError } from '../base/errors.js';
import { sigmaAlong, sigmasAcross } from '../math/moments.js';
import { isTilt, RADIUS } from '../math/surface.js';
import { isRound, type ShapeModel } from '../shapes/model.js';
import { freeParameters, type Held, type Problem } from './problem.js';

/** Under this share of their size, the points' extent in a direction is taken as rounding. */
const FLAT_SHARE = 1e-6;

/** Fourth powers of lengths must stay within float64. */
const SMALLEST_SIZE = 1e-70;
const LARGEST_SIZE = 1e70;

const FLOAT32_EPSILON = 2 ** -23;

/** The fewest points that determine the shape. */
export function pointsNeeded(model: ShapeModel, held: Held): number {
  const unknowns = freeParameters(model, held).length;
  // A point fixes two unknowns of a line, and one of a surface.
  if (model.enclosed) return 2;
  return Math.max(unknowns, !held.axis ? model.span + 1 : isRound(model) ? 3 : 2);
}

export function tooFew(model: ShapeModel, held: Held, count: number): ZonefitError | null {
  const needed = pointsNeeded(model, held);
  if (count >= needed) return null;
  return new ZonefitError(
    'too-few-points',
    `a ${model.type} needs at least ${needed} points, and there ` +
      `${count === 1 ? 'is 1 usable point' : `are ${count} usable points`}; give more`,
  );
}

/** About the spacing of the numbers that the coordinates were stored in. */
export function coordinateStep({ moments, size }: Problem, float32 = false): number {
  const largest = Math.max(...moments.anchor.map(Math.abs)) + size;
  return largest * (float32 ? FLOAT32_EPSILON : Number.EPSILON);
}

export function degeneracy(
  problem: Problem,
  float32 = false,
  name: string = problem.model.type,
): ZonefitError | null {
  const { model, moments, size, axis } = problem;
  const step = coordinateStep(problem, float32);
  const flat = FLAT_SHARE * size + step / 2;
  const coarse = float32 && step > FLAT_SHARE * size ? ' (as far as float32 shows)' : '';
  const refuse = (code: string, cause: string, mend: string): ZonefitError =>
    new ZonefitError(code, `${cause}${coarse}, so they determine no ${name}; ${mend}`);

  if (size <= step / 2) {
    return refuse('identical-points', 'the points are all the same', 'check the columns read');
  }
  if (!(size > SMALLEST_SIZE && size < LARGEST_SIZE)) {
    return new ZonefitError(
      'out-of-range',
      `the points spread over ${size.toExponential(0)}, beyond what float64 can fit; ` +
        'rescale them, or crop stray ones away',
    );
  }
  if (axis && isRound(model) && sigmasAcross(moments, axis)[0] <= flat) {
    const cause = 'seen along the held axis, the points lie on one line';
    return refuse('collinear-points', cause, 'check the axis');
  }
  if (!axis && model.span >= 2 && moments.sigmas[1] <= flat) {
    return refuse('collinear-points', 'the points lie on one line', 'use shape line');
  }
  const thinnest = axis ? sigmaAlong(moments, axis) : moments.sigmas[0];
  // About a held axis, one ring fixes a cylinder, but no shape whose radius varies along it.
  const varies = problem.parameters.some((parameter) => parameter > RADIUS);
  const needsDepth = axis ? varies : model.span === 3;
  if (needsDepth && thinnest <= flat) {
    const tilts = problem.parameters.some(isTilt) && !varies;
    const mend = `use shape circle or plane${tilts ? ', or hold the axis' : ''}`;
    return refuse('coplanar-points', 'the points lie in one plane', mend);
  }
  return null;
}
