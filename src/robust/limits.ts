/** The caller's limits on what may be reported. */
import type { FitResult, Shape, Warning } from '../base/result.js';
import { angleBetweenLines, DEGREES_PER_RADIAN, type Vec3 } from '../math/vector.js';
import { valuesOf } from '../shapes/models.js';
import type { Limits } from './types.js';

/** A shape is near a held radius within this share of it, and near a held axis within this angle. */
const NEAR_RADIUS = 0.15;
const NEAR_AXIS_DEG = 10;

export function heldBy({ radius, axis, axisAngle }: Limits): { radius?: number; axis?: Vec3 } {
  return { radius, axis: axisAngle === undefined ? axis : undefined };
}

export function isAllowed(shape: Shape, limits: Limits): boolean {
  const { radius, minRadius = 0, maxRadius = Infinity, axis, axisAngle = NEAR_AXIS_DEG } = limits;
  const { direction } = valuesOf(shape);
  if (axis && direction && angleBetweenLines(axis, direction) * DEGREES_PER_RADIAN > axisAngle) {
    return false;
  }
  if (!('radius' in shape)) return true;
  const isNear = radius === undefined || Math.abs(shape.radius - radius) <= NEAR_RADIUS * radius;
  return isNear && shape.radius >= minRadius && shape.radius <= maxRadius;
}

/** Of the radius: with more scatter, the wall of a pole no longer shows. */
const ROUGH_SHARE = 0.2;

export function roughness({ shape, form }: FitResult): Warning[] {
  const share = form.rms / (valuesOf(shape).radius ?? Infinity);
  if (!(share > ROUGH_SHARE)) return [];
  const message = `the points scatter by ${Math.round(100 * share)}% of the radius, so that is only a rough guide`;
  return [{ code: 'rough-surface', message }];
}

/** The warnings that a threshold and a scan's falling density raise of themselves. */
export const SCAN_DOUBTS = ['poor-fit', 'uneven-sampling'];
