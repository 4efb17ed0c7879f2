/** Curves and surfaces as recognition sees them, whatever they were made from. */
import { add, addScaled, cross, dot, norm, scale, subtract, type Vec3 } from '../../math/vector.js';

/** Ends this near, relative to the size, are one point. Files round to 7 digits or more. */
const COINCIDENT = 1e-6;

/** Tangents that span less than this share of the larger one's square give no reliable normal. */
const SINGULAR = 1e-10;

/** The range of one parameter. */
export interface Span {
  min: number;
  max: number;
  /** Ascending, from `min` to `max`. The geometry is smooth between neighbours. */
  knots: number[];
  /** How many samples it takes to follow the geometry from one knot to the next. */
  order: number;
  /** `min` and `max` give the same points, and the parameter wraps round. */
  closed: boolean;
  /** The geometry goes on beyond this range, which is only a window on it. */
  endless?: boolean;
  /** The parameter is an angle, in radians. */
  angular?: boolean;
}

export interface Curve {
  span: Span;
  point(t: number): Vec3;
  /** The point and its first two derivatives. */
  jet(t: number): [Vec3, Vec3, Vec3];
}

export interface SurfaceJet {
  point: Vec3;
  du: Vec3;
  dv: Vec3;
  duu: Vec3;
  duv: Vec3;
  dvv: Vec3;
}

/** Its normal is du × dv. */
export interface Surface {
  u: Span;
  v: Span;
  point(u: number, v: number): Vec3;
  jet(u: number, v: number): SurfaceJet;
}

export type UV = [number, number];

export interface Ball {
  center: Vec3;
  radius: number;
}

export function smoothSpan(min: number, max: number, order: number): Span {
  return { min, max, knots: [min, max], order, closed: false };
}

export function fullTurn(): Span {
  return { ...smoothSpan(0, 2 * Math.PI, 16), closed: true, angular: true };
}

export function width({ min, max }: Span): number {
  return max - min;
}

/** The value a given fraction of the way along the span. */
export function along(span: Span, fraction: number): number {
  return span.min + fraction * width(span);
}

/** `value` less whole periods, from 0 up to `period`. */
export function modulo(value: number, period: number): number {
  return value - period * Math.floor(value / period);
}

/** Brings a parameter into its span: round a closed one, else to the nearer end. */
export function settle(span: Span, t: number): number {
  if (t >= span.min && t <= span.max) return t;
  if (span.closed) return span.min + modulo(t - span.min, width(span));
  return t < span.min ? span.min : span.max;
}

/** A part of the span, which may cross the seam of a closed one. */
export function restrict(span: Span, min: number, max: number): Span {
  const knots = span.closed
    ? span.knots.slice(1).map((knot) => min + modulo(knot - min, width(span)))
    : span.knots;
  const inner = knots.filter((knot) => knot > min && knot < max).sort((a, b) => a - b);
  return {
    min,
    max,
    knots: [min, ...inner, max],
    order: span.order,
    closed: span.closed && max - min > width(span) * (1 - COINCIDENT),
    angular: span.angular,
  };
}

/**
 * Ascending parameters that take in every knot and cut the span into at least `least` cells. Each
 * knot interval, however short, gets `order` cells, or as few as two to stay near `most` in all.
 */
export function divide(span: Span, least: number, most: number): number[] {
  const { knots } = span;
  const each = Math.min(span.order, Math.max(2, Math.floor(most / (knots.length - 1))));
  const nodes = [span.min];
  for (let k = 1; k < knots.length; k++) {
    const step = knots[k] - knots[k - 1];
    const cells = Math.max(each, Math.ceil((least * step) / width(span)) || 1);
    for (let i = 1; i < cells; i++) nodes.push(knots[k - 1] + (step * i) / cells);
    nodes.push(knots[k]);
  }
  return nodes;
}

/** At most `count` items, evenly picked, with the first and the last. */
export function evenlyPicked<T>(items: T[], count: number): T[] {
  if (items.length <= count) return items;
  const stride = (items.length - 1) / (count - 1);
  return Array.from({ length: count }, (_, i) => items[Math.round(i * stride)]);
}

export function distance(a: Vec3, b: Vec3): number {
  return norm(subtract(a, b));
}

/** The part of an offset that is square to a unit axis. */
export function across(offset: Vec3, axis: Vec3): Vec3 {
  return addScaled(offset, axis, -dot(offset, axis));
}

/** The ball through the corners of the points' bounding box. */
export function ballAround(points: Vec3[]): Ball {
  const low: Vec3 = [Infinity, Infinity, Infinity];
  const high: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (const point of points) {
    for (let k = 0; k < 3; k++) {
      low[k] = Math.min(low[k], point[k]);
      high[k] = Math.max(high[k], point[k]);
    }
  }
  return { center: scale(add(low, high), 0.5), radius: distance(low, high) / 2 };
}

export function coincide(a: Vec3, b: Vec3, size: number): boolean {
  return distance(a, b) <= COINCIDENT * size;
}

/** Irregular fractions of a span, at which no symmetry of the geometry can fake a coincidence. */
export const STATIONS = [0, 0.137, 0.382, 0.618, 0.823, 1];

/** Whether the path ends where it began. */
export function returnsToStart(span: Span, point: (t: number) => Vec3): boolean {
  const points = STATIONS.map((fraction) => point(along(span, fraction)));
  return coincide(points[0], points[points.length - 1], ballAround(points).radius);
}

/** Marks the parameters in which the surface is closed. Files' own flags are often unset. */
export function markSeams(surface: Surface): Surface {
  const { u, v } = surface;
  const inner = STATIONS.slice(1, -1);
  u.closed = inner.every((f) => returnsToStart(u, (t) => surface.point(t, along(v, f))));
  v.closed = inner.every((f) => returnsToStart(v, (t) => surface.point(along(u, f), t)));
  return surface;
}

/** Whether these tangents of the surface give no normal, as at a pole. */
export function isSingular({ u, v }: Surface, du: Vec3, dv: Vec3): boolean {
  const [acrossU, acrossV] = [scale(du, width(u)), scale(dv, width(v))];
  return !(norm(cross(acrossU, acrossV)) > SINGULAR * Math.max(norm(acrossU), norm(acrossV)) ** 2);
}

/** The same points with u and v exchanged, and so with the opposite normal. */
export function transposed(surface: Surface): Surface {
  return {
    u: surface.v,
    v: surface.u,
    point: (u, v) => surface.point(v, u),
    jet(u, v) {
      const { point, du, dv, duu, duv, dvv } = surface.jet(v, u);
      return { point, du: dv, dv: du, duu: dvv, duv, dvv: duu };
    },
  };
}
