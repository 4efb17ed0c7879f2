/** A trimmed patch of any shape, as triangles and as curves. It is a rectangle in meridian.ts's (u, v). */
import type { Shape } from '../base/result.js';
import type { Surface } from '../math/surface.js';
import {
  add,
  addScaled,
  cross,
  DEGREES_PER_RADIAN,
  normalize,
  outOfFrame,
  subtract,
  TURN,
  type Frame,
  type Vec3,
} from '../math/vector.js';
import type { Trim } from './extent.js';
import { hasRoundMeridian, meridianAt, surfacePoint, unrolled } from './meridian.js';
import { MODELS, surfaceOf, valuesOf } from './models.js';

export type Interval = [number, number];

export interface Patch {
  shape: Shape;
  surface: Surface;
  u: Interval;
  v: Interval;
}

/** It starts at the frame's first direction, and turns by `sweep` radians about its last. */
export interface Arc {
  center: Vec3;
  frame: Frame;
  radius: number;
  sweep: number;
}

/** An arc, or the corners of a polyline. */
export type Curve = Arc | Vec3[];

export interface Mesh {
  vertices: Vec3[];
  /** Three vertices each, anticlockwise as seen from the side of positive deviations. */
  triangles: [number, number, number][];
}

/** Chords to a full turn. They lie inside the arc by 0.12% of its radius. */
const CHORDS = 64;
/** A radius under this share of the surface's own is rounding: the point is a pole or an apex. */
const POLE_SHARE = 1e-9;

/** The shape, whole round its axis and as long as it says, but for what `trim` cuts off. */
export function patchOf(shape: Shape, { corners, start, end, sweepDeg }: Trim = {}): Patch {
  const surface = surfaceOf(shape);
  const { radius, majorRadius, angle, frame } = surface;
  if (corners) {
    const side = normalize(subtract(corners[1], corners[0]));
    surface.frame = [side, cross(frame[2], side), frame[2]];
    const [a, b] = [corners[0], corners[2]].map((corner) => unrolled(surface, corner));
    const [u, v] = [0, 1].map((k): Interval => [Math.min(a[k], b[k]), Math.max(a[k], b[k])]);
    return { shape, surface, u, v };
  }
  if (hasRoundMeridian(surface)) {
    // A sphere's meridian, and that of a tube which overlaps itself, ends on the axis.
    const top = Math.acos(Math.max(-1, -majorRadius / radius));
    const isBend = start && sweepDeg !== undefined && sweepDeg < 360;
    const from = isBend ? unrolled(surface, start)[0] : 0;
    const u: Interval = isBend ? [from, from + sweepDeg / DEGREES_PER_RADIAN] : [0, TURN];
    return { shape, surface, u, v: [-top, top] };
  }
  const half = (valuesOf(shape).length ?? 0) / 2;
  const [low, high] =
    start && end ? [start, end].map((at) => unrolled(surface, at)[1]) : [-half, half];
  const apex = angle > 0 ? -radius / Math.tan(angle) : -Infinity;
  return { shape, surface, u: [0, TURN], v: [Math.max(low, apex), high] };
}

/** False for a circle or a line, and for a cylinder of no length. */
export function hasArea({ shape, v }: Patch): boolean {
  return v[1] > v[0] && MODELS[shape.type].map.layout !== 'end';
}

/** Whether an interval of angles ends where it starts. */
function isFullTurn([from, to]: Interval): boolean {
  return to - from >= TURN;
}

/** Whether the patch closes on itself as u grows, and as v does. */
export function closureOf({ surface, u, v }: Patch): [boolean, boolean] {
  return [surface.kind !== 'flat' && isFullTurn(u), hasRoundMeridian(surface) && isFullTurn(v)];
}

/** Whether the surface meets its axis at v. */
export function isPole(surface: Surface, v: number): boolean {
  return surface.kind !== 'flat' && meridianAt(surface, v)[0] <= POLE_SHARE * surface.radius;
}

/** The frame turned by `angle` about its last direction. */
function turned(frame: Frame, angle: number): Frame {
  const first = outOfFrame(frame, [Math.cos(angle), Math.sin(angle), 0]);
  return [first, cross(frame[2], first), frame[2]];
}

function axisPoint({ anchor, center, frame }: Surface, height: number): Vec3 {
  return add(anchor, addScaled(center, frame[2], height));
}

/** The curve along which u grows, at this v. */
export function parallelOf({ surface, u }: Patch, v: number): Curve {
  if (surface.kind === 'flat') return u.map((at) => surfacePoint(surface, at, v));
  const [radius, height] = meridianAt(surface, v);
  const frame = turned(surface.frame, u[0]);
  return { center: axisPoint(surface, height), frame, radius, sweep: u[1] - u[0] };
}

/** The curve along which v grows, at this u. */
export function meridianOf({ surface, v }: Patch, u: number): Curve {
  if (!hasRoundMeridian(surface)) return v.map((at) => surfacePoint(surface, u, at));
  const [outward, , axis] = turned(surface.frame, u);
  return {
    center: addScaled(axisPoint(surface, 0), outward, surface.majorRadius),
    frame: turned([outward, axis, cross(outward, axis)], v[0]),
    radius: surface.radius,
    sweep: v[1] - v[0],
  };
}

/** The axis between its ends, or the centre line of a tube. Planes, spheres and circles have none. */
export function centerLineOf(patch: Patch): Curve | undefined {
  const { surface, v } = patch;
  if (surface.majorRadius > 0)
    return parallelOf({ ...patch, surface: { ...surface, radius: 0 } }, 0);
  const hasAxis = surface.kind === 'axial' && v[1] > v[0];
  return hasAxis ? v.map((height) => axisPoint(surface, height)) : undefined;
}

/** `count` equal steps through the interval, with both of its ends. */
function steps([from, to]: Interval, count: number): number[] {
  return Array.from({ length: count + 1 }, (_, i) =>
    i < count ? from + (i * (to - from)) / count : to,
  );
}

function angleSteps(angles: Interval, perTurn: number): number[] {
  return steps(angles, Math.max(1, Math.ceil((perTurn * (angles[1] - angles[0])) / TURN)));
}

/** Its edges, and on a round surface a curve at each quarter turn. */
export function outlineOf(patch: Patch): Curve[] {
  const { surface, u, v } = patch;
  if (!hasArea(patch)) return [centerLineOf(patch) ?? parallelOf(patch, 0)];
  if (surface.kind === 'flat') {
    const corner = (i: number, j: number): Vec3 => surfacePoint(surface, u[i], v[j]);
    return [[corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1), corner(0, 0)]];
  }
  const quarters = (angles: Interval): number[] =>
    angleSteps(angles, 4).slice(isFullTurn(angles) ? 1 : 0);
  return [
    ...(hasRoundMeridian(surface) ? quarters(v) : v)
      .filter((at) => !isPole(surface, at))
      .map((at) => parallelOf(patch, at)),
    ...quarters(u).map((at) => meridianOf(patch, at)),
  ];
}

export function pointsOf(curve: Curve): Vec3[] {
  if (Array.isArray(curve)) return curve;
  const { center, frame, radius, sweep } = curve;
  return angleSteps([0, sweep], CHORDS).map((at) =>
    addScaled(center, turned(frame, at)[0], radius),
  );
}

/** Triangles that share their vertices across seams and at poles. A circle or a line has none. */
export function meshOf(patch: Patch): Mesh {
  const { surface, u, v } = patch;
  const mesh: Mesh = { vertices: [], triangles: [] };
  if (!hasArea(patch)) return mesh;
  const [isTurned, isRound] = [surface.kind !== 'flat', hasRoundMeridian(surface)];
  const us = isTurned ? angleSteps(u, CHORDS) : u;
  const [isRing, isTube] = closureOf(patch);
  const rows = (isRound ? angleSteps(v, CHORDS) : v).slice(Number(isTube)).map((at) => {
    const first = mesh.vertices.length;
    const count = isPole(surface, at) ? 1 : us.length - Number(isRing);
    for (const angle of us.slice(0, count)) mesh.vertices.push(surfacePoint(surface, angle, at));
    return us.map((_, i) => first + (i % count));
  });
  if (isTube) rows.push(rows[0]);
  for (let j = 1; j < rows.length; j++) {
    for (let i = 1; i < us.length; i++) {
      const [a, b, c, d] = [rows[j - 1][i - 1], rows[j - 1][i], rows[j][i], rows[j][i - 1]];
      if (a !== b) mesh.triangles.push([a, b, c]);
      if (c !== d) mesh.triangles.push([a, c, d]);
    }
  }
  return mesh;
}
