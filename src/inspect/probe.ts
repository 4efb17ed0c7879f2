/**
 * The material side, and compensation for the probe ball. The centres of a ball that touches a
 * cylinder, cone, sphere, circle or plane lie on a parallel shape of the same kind. So the fit is
 * made on the centres and then moved, which changes no deviation and no bound.
 */
import { ZonefitError } from '../base/errors.js';
import type { Form, Line, Shape } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { editCloud } from '../cloud/derive.js';
import {
  addScaled,
  DEGREES_PER_RADIAN,
  dot,
  norm,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { axialOf } from './axial.js';
import type { Side } from './records.js';

/** A shape with two sides. */
export type Surface = Exclude<Shape, Line>;

/** The factor that turns an outward deviation into one away from the material. */
export function signOf(side: Side | undefined): 1 | -1 {
  return side === 'inner' ? -1 : 1;
}

/** How far outwards the part's surface lies from the centres of the ball. */
export function probeOffset({ side, probeRadius }: { side?: Side; probeRadius?: number }): number {
  return -signOf(side) * (probeRadius ?? 0);
}

export function formFromSide(form: Form, side: Side | undefined): Form {
  // Subtracting from zero gives 0 where negating would give -0.
  return side === 'inner' ? { ...form, min: 0 - form.max, max: 0 - form.min } : form;
}

/** The parallel shape, `distance` further out. */
export function offsetShape<S extends Surface>(shape: S, distance: number): S {
  if (shape.type === 'plane') {
    return { ...shape, point: addScaled(shape.point, shape.normal, distance) };
  }
  const angle = shape.type === 'cone' ? shape.halfAngleDeg / DEGREES_PER_RADIAN : 0;
  const radius = shape.radius + distance * Math.cos(angle);
  if (!(radius > 0)) {
    throw new ZonefitError(
      'probe-too-large',
      `a probe of radius ${-distance} leaves nothing of an outer ${shape.type} whose points lie ` +
        `at radius ${Number(shape.radius.toPrecision(6))}; check probeRadius, and side for a bore`,
    );
  }
  if (shape.type !== 'cone') return { ...shape, radius };

  // A cone's normal leans towards the apex, so the touched band also slides along the axis.
  const point = addScaled(shape.point, shape.axis, -distance * Math.sin(angle));
  const apex = shape.apex && addScaled(shape.apex, shape.axis, -distance / Math.sin(angle));
  return { ...shape, point, radius, apex };
}

/** The points, each moved `distance` outwards along the shape's normal. */
export function offsetCloud(cloud: Cloud, shape: Surface, distance: number): Cloud {
  const normalAt = outwardNormal(shape);
  return editCloud(cloud, (rows) => {
    for (let row = 0; row < rows.length / 3; row++) {
      const point = pointAt(rows, row);
      rows.set(addScaled(point, normalAt(point), distance), 3 * row);
    }
  });
}

export function outwardNormal(shape: Surface): (point: Vec3) => Vec3 {
  // A point at the centre or on the axis has no outward direction, and stays where it is.
  const unit = (vector: Vec3): Vec3 => scale(vector, 1 / (norm(vector) || 1));
  if (shape.type === 'plane') return () => shape.normal;
  if (shape.type === 'sphere') return (point) => unit(subtract(point, shape.center));
  const { point: origin, axis, slope } = axialOf(shape);
  return (point) => {
    const offset = subtract(point, origin);
    return unit(addScaled(unit(addScaled(offset, axis, -dot(offset, axis))), axis, -slope));
  };
}
