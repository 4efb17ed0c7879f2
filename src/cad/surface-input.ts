/** Checks the surfaces that callers pass, and puts them in one form. */
import { invalidOption, type Check } from '../base/checks.js';
import type { Vec3 } from '../math/vector.js';
import { differencedSurface } from './geometry/differenced.js';
import { restrict, smoothSpan, width, type Surface } from './geometry/parametric.js';
import { componentsOf, finiteNumbers, fromNurbs, invalidSurface } from './nurbs-input.js';
import type { SurfaceFunction, SurfaceInput } from './types.js';

/** A function has no knots to say where it changes, so it is checked on this many cells a side. */
const FUNCTION_CELLS = 160;

/** The range of u, and that of v. */
export type Rectangle = [[number, number], [number, number]];

export const rectangle: Check<Rectangle> = (value, name) => {
  const { u, v } = Object(value) as Record<string, unknown>;
  const sides = (Array.isArray(value) ? value : [u, v]).map(finiteNumbers);
  if (sides.length === 2 && sides.every((side) => side?.length === 2 && side[0] < side[1])) {
    return sides as Rectangle;
  }
  throw invalidOption(name, value, '{ u: [min, max], v: [min, max] }, each min below its max');
};

export function toSurface(input: SurfaceInput, domain?: Rectangle): Surface {
  if (typeof input === 'function') return fromFunction(input, domain);
  const surface = fromNurbs(input);
  if (!domain) return surface;
  const [u, v] = [surface.u, surface.v].map((span, k) => {
    const [min, max] = domain[k];
    if (span.closed ? max - min <= width(span) : min >= span.min && max <= span.max) {
      return restrict(span, min, max);
    }
    throw invalidOption(`domain.${'uv'[k]}`, domain[k], `a part of ${span.min} to ${span.max}`);
  });
  return { ...surface, u, v };
}

function fromFunction(evaluate: SurfaceFunction, domain?: Rectangle): Surface {
  const at = (u: number, v: number): Vec3 => {
    const point = componentsOf(evaluate(u, v));
    if (point?.length === 3) return point as Vec3;
    throw invalidSurface(
      `the function gives no finite [x, y, z] at u = ${u}, v = ${v}; mend it or narrow the domain`,
    );
  };
  const [u, v] = [0, 1].map((k) => {
    const [min, max] = domain?.[k] ?? [0, 1];
    return smoothSpan(min, max, FUNCTION_CELLS);
  });
  return differencedSurface(at, u, v);
}
