import {
  addScaled,
  cross,
  dot,
  frameAbout,
  intoFrame,
  norm,
  normalize,
  subtract,
  type Frame,
  type Vec3,
} from './vector.js';

/**
 * Any shape while it is being fitted. With x, y, z a point's coordinates in `frame`
 * about the centre, its deviation is
 *
 *     axial     (√(x² + y²) − radius)·cos angle − z·sin angle     cylinder, cone, circle, line
 *     central   √(x² + y² + z²) − radius                          sphere
 *     toroidal  √((√(x² + y²) − majorRadius)² + z²) − radius      torus
 *     flat      z                                                 plane
 */
export interface Surface {
  kind: 'axial' | 'central' | 'toroidal' | 'flat';
  /** A fixed point near the data. Taking it off first keeps the digits of survey coordinates. */
  anchor: Vec3;
  /** From the anchor. */
  center: Vec3;
  frame: Frame;
  radius: number;
  /** A cone's half-angle in radians; 0 for the others. */
  angle: number;
  /** Of a torus's centre line; 0 for the others. */
  majorRadius: number;
}

/** The columns of a constraint row: a point's value, then its derivative by each parameter. */
export const VALUE = 0;
export const SHIFT_X = 1;
export const SHIFT_Y = 2;
export const SHIFT_Z = 3;
export const TILT_X = 4;
export const TILT_Y = 5;
export const RADIUS = 6;
export const ANGLE = 7;
export const MAJOR_RADIUS = 8;

export type Parameter = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;
export type Column = typeof VALUE | Parameter;

export function isTilt(parameter: Parameter): boolean {
  return parameter === TILT_X || parameter === TILT_Y;
}

/** What a parameter is measured in, so that one unit moves a surface of this size by about one. */
export function parameterUnit(parameter: Parameter, size: number): number {
  return isTilt(parameter) || parameter === ANGLE ? 1 / size : 1;
}

export function surfaceAbout(
  kind: Surface['kind'],
  anchor: Vec3,
  axis: Vec3 = [0, 0, 1],
  radius = 0,
  angle = 0,
): Surface {
  return {
    kind,
    anchor,
    center: [0, 0, 0],
    frame: frameAbout(axis),
    radius,
    angle,
    majorRadius: 0,
  };
}

/** The surface after each of `parameters` by the matching entry of `step`. */
export function moved(surface: Surface, parameters: readonly Parameter[], step: number[]): Surface {
  const [first, , axis] = surface.frame;
  let { center, frame, radius, angle, majorRadius } = surface;
  let leaning = axis;
  parameters.forEach((parameter, k) => {
    if (parameter === RADIUS) radius += step[k];
    else if (parameter === ANGLE) angle += step[k];
    else if (parameter === MAJOR_RADIUS) majorRadius = Math.max(0, majorRadius + step[k]);
    else if (isTilt(parameter)) leaning = addScaled(leaning, frame[parameter - TILT_X], step[k]);
    else center = addScaled(center, frame[parameter - SHIFT_X], step[k]);
  });
  if (leaning !== axis) {
    // The frame turns as little as it can, so a parameter means the same from one step to the next.
    const tilted = normalize(leaning);
    const across = normalize(addScaled(first, tilted, -dot(first, tilted)));
    frame = [across, cross(tilted, across), tilted];
  }
  return { kind: surface.kind, anchor: surface.anchor, center, frame, radius, angle, majorRadius };
}

/** The same surface, with its centre `distance` further along the axis if it is free to slide. */
export function slid(surface: Surface, distance: number): Surface {
  if (surface.kind !== 'axial') return surface;
  return moved(surface, [SHIFT_Z, RADIUS], [distance, distance * Math.tan(surface.angle)]);
}

/** The parameter that changes every deviation alike. */
export function offsetParameter({ kind }: Surface): Parameter {
  return kind === 'flat' ? SHIFT_Z : RADIUS;
}

/** The parallel surface on which the deviation is `distance`. */
export function offset(surface: Surface, distance: number): Surface {
  return moved(surface, [offsetParameter(surface)], [distance / Math.cos(surface.angle)]);
}

/** A point's coordinates in the surface's frame. */
export function localPoint({ anchor, center, frame }: Surface, point: Vec3): Vec3 {
  return intoFrame(frame, subtract(subtract(point, anchor), center));
}

/** The sum of the lengths that place the surface, which its rounding grows with. */
export function magnitudeOf({ center, radius, majorRadius }: Surface): number {
  return norm(center) + Math.abs(radius) + majorRadius;
}

/** The rounding error of one deviation, for points within `size` of the anchor. */
export function roundingOf(surface: Surface, size: number): number {
  return 2 * Number.EPSILON * (size + magnitudeOf(surface));
}

/** The kernels' one formula: ρ = √(x² + y² + round·z²), and deviation = radial·(ρ − radius) + axial·z. */
export function weightsOf({
  kind,
  angle,
}: Surface): [radial: number, axial: number, round: number] {
  if (kind === 'flat') return [0, 1, 0];
  return [Math.cos(angle), -Math.sin(angle), Number(kind !== 'axial')];
}
