/**
 * The material side, and compensation for the probe ball. The centres of a ball that touches a
 * cylinder, cone, sphere, circle or plane lie on a parallel shape of the same kind. So the fit is
 * made on the centres and then moved, which changes no deviation and no bound.
 */
import { ZonefitError } from '../base/errors.js';
import type { Form, Shape } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { editCloud } from '../cloud/derive.js';
import { offset, slid } from '../math/surface.js';
import { addScaled, pointAt } from '../math/vector.js';
import { normalAt } from '../shapes/meridian.js';
import { isRound } from '../shapes/model.js';
import { MODELS, surfaceOf, valuesOf } from '../shapes/models.js';
import type { Side } from './records.js';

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
export function offsetShape<S extends Shape>(shape: S, distance: number): S {
  const model = MODELS[shape.type];
  const surface = surfaceOf(shape);
  // A cone's normal leans towards the apex, so the touched band also slides along the axis.
  const parallel = slid(offset(surface, distance), -distance * Math.sin(surface.angle));
  if (isRound(model) && !(parallel.radius > 0)) {
    throw new ZonefitError(
      'probe-too-large',
      `a probe of radius ${-distance} leaves nothing of an outer ${shape.type} whose points lie ` +
        `at radius ${Number(surface.radius.toPrecision(6))}; check probeRadius, and side for a bore`,
    );
  }
  return model.toShape(parallel, valuesOf(shape).length) as S;
}

/** The points, each moved `distance` outwards along the shape's normal. */
export function offsetCloud(cloud: Cloud, shape: Shape, distance: number): Cloud {
  const surface = surfaceOf(shape);
  return editCloud(cloud, (rows) => {
    for (let row = 0; row < rows.length / 3; row++) {
      const point = pointAt(rows, row);
      rows.set(addScaled(point, normalAt(surface, point), distance), 3 * row);
    }
  });
}
