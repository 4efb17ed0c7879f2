/** The caller's limits on what may be reported. */
import type { Shape } from '../base/result.js';
import { angleBetweenLines, DEGREES_PER_RADIAN, type Vec3 } from '../math/vector.js';
import type { RobustControls } from '../robust/types.js';
import { directionOf } from './geometry.js';

export interface Limits extends RobustControls {
  radius?: number;
  /** Held, unless `axisAngle` is given. */
  axis?: Vec3;
}

/** A shape is near a held radius within this share of it, and near a held axis within this angle. */
const NEAR_RADIUS = 0.15;
const NEAR_AXIS_DEG = 10;

export function heldBy({ radius, axis, axisAngle }: Limits): { radius?: number; axis?: Vec3 } {
  return { radius, axis: axisAngle === undefined ? axis : undefined };
}

export function isAllowed(shape: Shape, limits: Limits): boolean {
  const { radius, minRadius = 0, maxRadius = Infinity, axis, axisAngle = NEAR_AXIS_DEG } = limits;
  const direction = directionOf(shape);
  if (axis && direction && angleBetweenLines(axis, direction) * DEGREES_PER_RADIAN > axisAngle) {
    return false;
  }
  if (!('radius' in shape)) return true;
  const isNear = radius === undefined || Math.abs(shape.radius - radius) <= NEAR_RADIUS * radius;
  return isNear && shape.radius >= minRadius && shape.radius <= maxRadius;
}
