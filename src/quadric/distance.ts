/** Distances from a point or a line to a conic or quadric. */
import { ZonefitError } from '../base/errors.js';
import type { Warning } from '../base/result.js';
import {
  add,
  addScaled,
  dot,
  intoFrame,
  norm,
  normalize,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { kindAt } from './classify.js';
import { diagonalOf, toLocal, toWorld, type Diagonal } from './diagonal.js';
import { dependsOnZ, readEquation, type Equation } from './equation.js';
import { hasRealPoints, kindInWords, type QuadricKind } from './kinds.js';
import { feetOfLine } from './line-feet.js';
import { locate } from './locate.js';
import { feetOfPoint, type FamilyType, type Foot } from './point-feet.js';
import { ARITHMETIC } from './principal.js';

/** Stationary points that are not isolated: a curve or surface of them, all equally far. */
export interface FootFamily {
  type: FamilyType;
  distance: number;
  /** One of them. */
  point: number[];
}

/** Points have two coordinates for a conic, and three for a quadric. */
export interface PointDistance {
  distance: number;
  /** On the curve or surface. */
  closest: number[];
  /** Every isolated stationary point, nearest first. A cone's apex counts as one. */
  feet: number[][];
  /** The distance of each of `feet`. */
  footDistances: number[];
  families: FootFamily[];
  /** Null where the distance grows without bound. */
  farthest: { distance: number; point: number[] } | null;
  warnings: Warning[];
}

export interface LineDistance extends Omit<PointDistance, 'closest'> {
  /** Null, with a distance of 0, for a line that closes in on the surface but never meets it. */
  closest: number[] | null;
  closestOnLine: number[] | null;
}

export interface QueryLine {
  point: ArrayLike<number>;
  direction: ArrayLike<number>;
}

const BOUNDED: QuadricKind[] = ['sphere', 'ellipsoid', 'point'];
const BOUNDED_SECTION: QuadricKind[] = ['circular-cylinder', 'elliptic-cylinder', 'line'];

/** The largest coordinate whose square, times a coefficient, stays inside float64's range. */
const MAX_COORDINATE = 1e100;

export function pointDistance(
  equation: Equation,
  point: ArrayLike<number>,
  epsilon?: number,
): PointDistance {
  const p = readVector(point, 'the point');
  const { surface, warnings } = prepare(equation, point.length, epsilon);
  const feet = feetOfPoint(surface, toLocal(surface, p), slackAt(surface, p));
  return { ...summarize(surface, feet, point.length, point.length === 2), warnings };
}

export function lineDistance(equation: Equation, line: QueryLine, epsilon?: number): LineDistance {
  const { p, d, dimensions } = readLine(line);
  const { surface, warnings } = prepare(equation, dimensions, epsilon);
  const local = intoFrame(surface.frame, d);
  const found = feetOfLine(surface, toLocal(surface, p), local, slackAt(surface, p));
  const inSection = dimensions === 2 || found.alongRulings === true;
  const { distance, closest, ...rest } = summarize(surface, found.feet, dimensions, inSection);

  if (found.asymptotic || found.feet.length === 0) {
    const message = 'the line is an asymptote: it comes ever nearer, but has no closest point';
    warnings.push({ code: 'asymptote', message });
    return { distance: 0, closest: null, closestOnLine: null, ...rest, warnings };
  }
  const along = dot(subtract(readVector(closest, 'the closest point'), p), d);
  const onLine = distance === 0 ? closest : add(addScaled(p, d, along), [0, 0, 0]);
  return { distance, closest, closestOnLine: onLine.slice(0, dimensions), ...rest, warnings };
}

function readVector(value: unknown, name: string): Vec3 {
  const count = typeof value === 'object' ? (value as ArrayLike<number> | null)?.length : 0;
  const numbers = count === 2 || count === 3 ? Array.from(value as ArrayLike<number>) : [NaN];
  if (numbers.every((x) => Number.isFinite(x) && Math.abs(x) <= MAX_COORDINATE)) {
    return [numbers[0], numbers[1], numbers[2] ?? 0];
  }
  throw new ZonefitError(
    'invalid-query',
    `${name} is not [x, y] or [x, y, z]; give two or three numbers, each below ${MAX_COORDINATE}`,
  );
}

function readLine(line: QueryLine): { p: Vec3; d: Vec3; dimensions: number } {
  const invalid = (message: string): ZonefitError => new ZonefitError('invalid-query', message);
  // A fitted line, cylinder or cone calls its direction `axis`.
  const { point, axis, direction = axis } = Object(line) as QueryLine & { axis: Vec3 };
  if (!point || !direction) throw invalid('the line is incomplete; give { point, direction }');
  const p = readVector(point, "the line's point");
  const d = readVector(direction, "the line's direction");
  if (point.length !== direction.length) {
    throw invalid(
      "the line's point and direction differ in length; give both x, y or both x, y, z",
    );
  }
  if (norm(d) === 0) throw invalid("the line's direction is zero; give one that is not");
  return { p, d: normalize(d), dimensions: point.length };
}

/** How far rounding may have moved a point, relative to the surface's origin. */
function slackAt({ origin }: Diagonal, p: Vec3): number {
  return ARITHMETIC * norm(subtract(p, origin)) + Number.EPSILON * norm(origin);
}

/** The surface as written, so that the feet satisfy the equation, unless `epsilon` says otherwise. */
function prepare(
  equation: Equation,
  dimensions: number,
  epsilon?: number,
): { surface: Diagonal; warnings: Warning[] } {
  const read = readEquation(equation);
  if (dimensions === 2 && dependsOnZ(read)) {
    throw new ZonefitError(
      'invalid-query',
      'two coordinates mean a conic, but the equation has z; give three coordinates',
    );
  }
  const surface = diagonalOf(locate(read, epsilon ?? 'float64'));
  const rounded = epsilon === undefined ? kindAt(read, 'digits') : surface.kind;
  const hint = `within its rounding it is ${kindInWords(rounded)}; set epsilon to measure to that`;
  if (!hasRealPoints(surface.kind)) {
    throw new ZonefitError(
      'no-real-points',
      `no real point satisfies the equation; ${hasRealPoints(rounded) ? hint : 'check its signs'}`,
    );
  }
  if (rounded === surface.kind) return { surface, warnings: [] };
  const message = `the equation was taken as written, as ${kindInWords(surface.kind)}, but ${hint}`;
  return { surface, warnings: [{ code: 'kind-depends-on-precision', message }] };
}

/** `inSection` says that only a cylinder's cross-section matters. */
function summarize(
  surface: Diagonal,
  feet: Foot[],
  dimensions: number,
  inSection: boolean,
): Omit<PointDistance, 'warnings'> {
  const sorted = feet.toSorted((a, b) => a.distance - b.distance);
  const pointOf = ({ y }: Foot): number[] => toWorld(surface, y).slice(0, dimensions);
  const isolated = sorted.filter(({ family }) => !family);
  const isBounded =
    BOUNDED.includes(surface.kind) || (inSection && BOUNDED_SECTION.includes(surface.kind));
  const last = sorted.at(-1);
  return {
    distance: sorted[0]?.distance ?? 0,
    closest: sorted.length > 0 ? pointOf(sorted[0]) : [],
    feet: isolated.map(pointOf),
    footDistances: isolated.map(({ distance }) => distance),
    families: sorted.flatMap((foot) =>
      foot.family ? [{ type: foot.family, distance: foot.distance, point: pointOf(foot) }] : [],
    ),
    farthest: isBounded && last ? { distance: last.distance, point: pointOf(last) } : null,
  };
}
