export type Vec3 = [number, number, number];

/** Three orthonormal, right-handed directions. The last is the axis or normal. */
export type Frame = [Vec3, Vec3, Vec3];

export const TURN = 2 * Math.PI;
export const DEGREES_PER_RADIAN = 180 / Math.PI;

/** Components this close in size count as tied, so that rounding does not flip a direction. */
const SIGN_TIE = 1e-6;

export function add(a: Vec3, b: Vec3): Vec3 {
  return [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
}

export function subtract(a: Vec3, b: Vec3): Vec3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

export function scale(a: Vec3, factor: number): Vec3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

/** a + factor·b */
export function addScaled(a: Vec3, b: Vec3, factor: number): Vec3 {
  return [a[0] + b[0] * factor, a[1] + b[1] * factor, a[2] + b[2] * factor];
}

export function dot(a: Vec3, b: Vec3): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vec3, b: Vec3): Vec3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function norm(a: Vec3): number {
  const squared = dot(a, a);
  // Math.hypot is slow, so it serves only where the squares leave float64's range.
  return squared > 1e-280 && squared < 1e280 ? Math.sqrt(squared) : Math.hypot(a[0], a[1], a[2]);
}

export function normalize(a: Vec3): Vec3 {
  const length = norm(a);
  return [a[0] / length, a[1] / length, a[2] / length];
}

/** The angle between two undirected lines, from 0 to π/2. */
export function angleBetweenLines(a: Vec3, b: Vec3): number {
  return Math.atan2(norm(cross(a, b)), Math.abs(dot(a, b)));
}

/** The direction or its opposite, whichever has its largest component positive. */
export function canonicalSign(direction: Vec3): Vec3 {
  const largest = Math.max(...direction.map(Math.abs));
  const leader = direction.find((value) => Math.abs(value) >= largest * (1 - SIGN_TIE)) ?? 0;
  // Adding zero turns -0, which JSON would not keep, into 0.
  return add(scale(direction, leader < 0 ? -1 : 1), [0, 0, 0]);
}

/** A frame whose last direction is the unit vector `axis`; about z it is x, y, z. */
export function frameAbout(axis: Vec3): Frame {
  const seed: Vec3 = Math.abs(axis[0]) < 0.9 ? [1, 0, 0] : [0, 1, 0];
  const first = normalize(addScaled(seed, axis, -dot(seed, axis)));
  return [first, cross(axis, first), axis];
}

/** The components of `vector` along the frame's directions. */
export function intoFrame(frame: Frame, vector: Vec3): Vec3 {
  return [dot(frame[0], vector), dot(frame[1], vector), dot(frame[2], vector)];
}

/** The vector that has these components along the frame's directions. */
export function outOfFrame(frame: Frame, local: Vec3): Vec3 {
  return addScaled(addScaled(scale(frame[0], local[0]), frame[1], local[1]), frame[2], local[2]);
}

/** Row `index` of flat xyz coordinates. */
export function pointAt(points: ArrayLike<number>, index: number): Vec3 {
  return [points[3 * index], points[3 * index + 1], points[3 * index + 2]];
}
