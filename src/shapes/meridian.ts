/**
 * Every surface is a line or a circle, its meridian, turned about an axis. That gives each its
 * normal and its coordinates (u, v), one point at a time:
 *
 *     axial               u is the angle about the axis, and v the height along it
 *     central, toroidal   u is the same, and v the angle round the meridian from its outermost point
 *     flat                u and v are x and y
 *
 * Angles are radians, and u starts at the frame's first direction.
 */
import { localPoint, type Surface } from '../math/surface.js';
import { add, outOfFrame, type Vec3 } from '../math/vector.js';

/** Whether v is an angle. */
export function hasRoundMeridian({ kind }: Surface): boolean {
  return kind === 'central' || kind === 'toroidal';
}

/** The (u, v) of a point; angles are from −π to π. */
export function unrolled(surface: Surface, point: Vec3): [number, number] {
  const [x, y, z] = localPoint(surface, point);
  if (surface.kind === 'flat') return [x, y];
  const outward = Math.sqrt(x * x + y * y) - surface.majorRadius;
  return [Math.atan2(y, x), hasRoundMeridian(surface) ? Math.atan2(z, outward) : z];
}

/** The distance from the axis and the height of the meridian at v. */
export function meridianAt(surface: Surface, v: number): [number, number] {
  const { radius, angle, majorRadius } = surface;
  return hasRoundMeridian(surface)
    ? [majorRadius + radius * Math.cos(v), radius * Math.sin(v)]
    : [radius + v * Math.tan(angle), v];
}

export function surfacePoint(surface: Surface, u: number, v: number): Vec3 {
  const [rho, z] = meridianAt(surface, v);
  const local: Vec3 =
    surface.kind === 'flat' ? [u, v, 0] : [rho * Math.cos(u), rho * Math.sin(u), z];
  return add(surface.anchor, add(surface.center, outOfFrame(surface.frame, local)));
}

/** The way that a point's deviation grows. On the axis or centre line it has no outward part. */
export function normalAt(surface: Surface, point: Vec3): Vec3 {
  if (surface.kind === 'flat') return surface.frame[2];
  const [x, y, z] = localPoint(surface, point);
  const rho = Math.sqrt(x * x + y * y);
  const [outward, upward] = hasRoundMeridian(surface)
    ? [rho - surface.majorRadius, z]
    : [Math.cos(surface.angle), -Math.sin(surface.angle)];
  const length = Math.sqrt(outward * outward + upward * upward) || 1;
  const across = outward / length / (rho || 1);
  return outOfFrame(surface.frame, [across * x, across * y, upward / length]);
}
