/** From geometry to coefficients: the reverse of the extractor. */
import type { ImplicitQuadric, Shape } from '../base/result.js';
import { DEGREES_PER_RADIAN, normalize, scale, type Vec3 } from '../math/vector.js';

/**
 * The shape's equation about its own point or centre, growing away from the axis or centre and
 * along a plane's normal. A circle gives its cylinder, and a line a cylinder of radius 0.
 */
export function shapeToQuadric(shape: Shape): ImplicitQuadric {
  switch (shape.type) {
    case 'cylinder':
      return revolved(shape.point, shape.axis, shape.radius, 0);
    case 'cone': {
      const taper = Math.tan(shape.halfAngleDeg / DEGREES_PER_RADIAN);
      return revolved(shape.point, shape.axis, shape.radius, taper);
    }
    case 'circle':
      return revolved(shape.center, shape.normal, shape.radius, 0);
    case 'line':
      return revolved(shape.point, shape.axis, 0, 0);
    case 'sphere':
      return implicit(shape.center, [1, 1, 1, 0, 0, 0, 0, 0, 0, -(shape.radius ** 2)]);
    case 'plane':
      return implicit(shape.point, [0, 0, 0, 0, 0, 0, ...normalize(shape.normal), 0]);
  }
}

/** |x|² − h² = (radius + taper·h)², where h is the height of x along the axis. */
function revolved(origin: Vec3, direction: Vec3, radius: number, taper: number): ImplicitQuadric {
  const axis = normalize(direction);
  const [x, y, z] = axis;
  const spread = taper * taper;
  const mixed = -2 * (1 + spread);
  // y² + z² keeps the digits that 1 − x² would lose for an axis near x.
  return implicit(origin, [
    y * y + z * z - spread * x * x,
    x * x + z * z - spread * y * y,
    x * x + y * y - spread * z * z,
    mixed * x * y,
    mixed * x * z,
    mixed * y * z,
    ...scale(axis, -2 * radius * taper),
    -radius * radius,
  ]);
}

function implicit(origin: Vec3, coefficients: number[]): ImplicitQuadric {
  // Adding zero turns -0, which JSON would not keep, into 0.
  return { origin: [...origin], coefficients: coefficients.map((value) => value + 0) };
}
