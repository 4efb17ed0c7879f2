/**
 * From coefficients to geometry. It gives the answers of Said's cylinder and cone algorithms, but
 * by eigen-decomposition, so that it has no branch on a coefficient being exactly zero.
 */
import { ZonefitError } from '../base/errors.js';
import type { Cone, Cylinder, Line, Plane, Sphere } from '../base/result.js';
import {
  add,
  addScaled,
  canonicalSign,
  DEGREES_PER_RADIAN,
  dot,
  normalize,
  outOfFrame,
  scale,
  type Vec3,
} from '../math/vector.js';
import { CONSTANT, largest, LINEAR } from './coefficients.js';
import { kindOf, type QuadricKind } from './kinds.js';
import { principalForm, rankOf, type PrincipalForm } from './principal.js';
import { relativeErrors, termwise } from './uncertainty.js';

/** A quadric's kind, and those of the fields that the kind has. */
export interface QuadricGeometry {
  kind: QuadricKind;
  /** For a circular cylinder or cone, a sphere, a plane (single or doubled) and a line. */
  shape?: Cylinder | Cone | Sphere | Plane | Line;
  /** Of a cylinder or a pair of planes, the centre that is nearest to the origin. */
  center?: Vec3;
  apex?: Vec3;
  vertex?: Vec3;
  /** A cylinder's rulings, a cone's or hyperboloid's axis, or the way that a paraboloid opens. */
  axis?: Vec3;
  /** The principal directions; `axis`, if there is one, is the last. */
  axes?: Vec3[];
  /** Along `axes`, in order; so are the next two. */
  semiAxes?: number[];
  halfAnglesDeg?: number[];
  /** Negative for the parabola of a saddle that opens against `axis`. */
  focalLengths?: number[];
  planes?: Plane[];
}

/**
 * The quadric with these ten coefficients, each good to `epsilon` times the largest of its degree.
 * A cylinder's or cone's `point` is the one on its axis nearest to the origin, and a cone's `axis`
 * leads from the apex towards that point.
 */
export function extractQuadric(coefficients: number[], epsilon: number): QuadricGeometry {
  const size = largest(coefficients, 0, LINEAR) || largest(coefficients, LINEAR, CONSTANT);
  if (size === 0 || !coefficients.every(Number.isFinite)) {
    throw new ZonefitError(
      'invalid-quadric',
      'the coefficients describe no surface; give finite numbers with a term in x, y or z',
    );
  }
  const unit = 2 ** Math.floor(Math.log2(size));
  const scaled = coefficients.map((value) => value / unit);
  return geometryOf(principalForm(scaled, termwise(relativeErrors(scaled, epsilon))), [0, 0, 0]);
}

/** The geometry of a form whose coordinates are taken from `origin`. */
export function geometryOf(form: PrincipalForm, origin: Vec3): QuadricGeometry {
  const { frame, squares, constant } = form;
  const kind = kindOf(form);
  const center = add(origin, outOfFrame(frame, form.center));
  const semiAxis = (i: number): number => Math.sqrt(Math.abs(constant / squares[i]));
  const axesIn = (order: number[]): Vec3[] => order.map((i) => canonicalSign(frame[i]));
  const axis = canonicalSign(frame[2]);

  switch (kind) {
    case 'sphere':
      return { kind, shape: { type: 'sphere', center, radius: semiAxis(0) } };
    case 'circular-cylinder':
      return { kind, shape: { type: 'cylinder', point: center, axis, radius: semiAxis(0) } };
    case 'circular-cone':
      return { kind, shape: coneOf(form, origin) };
    case 'line':
      return { kind, shape: { type: 'line', point: center, axis } };
    case 'plane':
    case 'coincident-planes':
      return { kind, shape: planesOf(form, origin)[0] };
    case 'parallel-planes':
      return { kind, center, planes: planesOf(form, origin) };
    case 'intersecting-planes':
      return { kind, center, axis, planes: planesOf(form, origin) };
    case 'point':
      return { kind, center };
    case 'ellipsoid':
      return { kind, center, axes: axesIn([2, 1, 0]), semiAxes: [2, 1, 0].map(semiAxis) };
    case 'elliptic-cylinder':
    case 'hyperbolic-cylinder': {
      // The major axis comes first, or the one that pierces the surface.
      const order = Math.sign(squares[1]) * constant < 0 ? [1, 0] : [0, 1];
      return { kind, center, axis, axes: axesIn([...order, 2]), semiAxes: order.map(semiAxis) };
    }
    case 'hyperboloid-one-sheet':
    case 'hyperboloid-two-sheets': {
      const order = oddAxisLast(squares);
      const axes = axesIn(order);
      return { kind, center, axis: axes[2], axes, semiAxes: order.map(semiAxis) };
    }
    case 'elliptic-cone': {
      const order = oddAxisLast(squares);
      const axes = axesIn(order);
      const halfAnglesDeg = order.slice(0, 2).map((i) => halfAngleDeg(squares, i, order[2]));
      return { kind, center, apex: [...center], axis: axes[2], axes, halfAnglesDeg };
    }
    case 'elliptic-paraboloid':
    case 'hyperbolic-paraboloid':
    case 'parabolic-cylinder':
      return { kind, ...parabolicGeometry(form, center) };
    default:
      return { kind };
  }
}

/** The two axes whose squares agree in sign, the wider first, and then the third. */
function oddAxisLast(squares: Vec3): number[] {
  const [first, second, third] = squares.map(Math.sign);
  return first === second ? [1, 0, 2] : first === third ? [2, 0, 1] : [2, 1, 0];
}

function halfAngleDeg(squares: Vec3, across: number, along: number): number {
  return Math.atan(Math.sqrt(-squares[along] / squares[across])) * DEGREES_PER_RADIAN;
}

function coneOf({ frame, center, squares }: PrincipalForm, origin: Vec3): Cone {
  const [across, , along] = oddAxisLast(squares);
  const height = -center[along];
  const axis = height === 0 ? canonicalSign(frame[along]) : scale(frame[along], Math.sign(height));
  return {
    type: 'cone',
    point: add(origin, outOfFrame(frame, center.with(along, 0) as Vec3)),
    axis: add(axis, [0, 0, 0]),
    radius: Math.abs(height) * Math.sqrt(-squares[along] / squares[across]),
    halfAngleDeg: halfAngleDeg(squares, across, along),
    apex: add(origin, outOfFrame(frame, center)),
  };
}

function parabolicGeometry(form: PrincipalForm, center: Vec3): Omit<QuadricGeometry, 'kind'> {
  const { frame, squares, slopes, constant } = form;
  const rank = rankOf(form);
  const vertex = addScaled(center, frame[rank], -constant / (2 * slopes[rank]));
  const widest = rank - 1;
  const sense = -Math.sign(slopes[rank]) * Math.sign(squares[widest]);
  const opening = addScaled([0, 0, 0], frame[rank], sense);
  const focalLength = (i: number): number => (-sense * slopes[rank]) / (2 * squares[i]);
  const axes =
    rank === 1
      ? [canonicalSign(frame[0]), opening, canonicalSign(frame[2])]
      : [canonicalSign(frame[1]), canonicalSign(frame[0]), opening];
  const focalLengths = (rank === 1 ? [0] : [1, 0]).map(focalLength);
  return { vertex, axis: [...axes[2]], axes, focalLengths };
}

/** The one or two planes of a form that consists of planes. */
function planesOf(form: PrincipalForm, origin: Vec3): Plane[] {
  const { frame, squares, slopes, constant } = form;
  const center = add(origin, outOfFrame(frame, form.center));
  const plane = (direction: Vec3, offset: number): Plane => ({
    type: 'plane',
    point: addScaled(center, direction, offset),
    normal: canonicalSign(normalize(direction)),
  });
  if (squares[0] === 0) return [plane(frame[0], -constant / (2 * slopes[0]))];
  if (squares[1] !== 0) {
    const lean = Math.sqrt(-squares[1] / squares[0]);
    return [lean, -lean].map((factor) => plane(addScaled(frame[0], frame[1], factor), 0));
  }
  if (constant === 0) return [plane(frame[0], 0)];
  const offset = Math.sqrt(-constant / squares[0]) * dot(frame[0], canonicalSign(frame[0]));
  return [plane(frame[0], -offset), plane(frame[0], offset)];
}
