/** From geometry to coefficients: the reverse of the extractor. */
import type { Surface } from '../math/surface.js';
import { normalize, scale } from '../math/vector.js';

/** |x|² − h² = (radius + taper·h)², where h is the height of x along the axis. */
export function revolvedQuadric({ frame, radius, angle }: Surface): number[] {
  const axis = normalize(frame[2]);
  const taper = Math.tan(angle);
  const [x, y, z] = axis;
  const spread = taper * taper;
  const mixed = -2 * (1 + spread);
  // y² + z² keeps the digits that 1 − x² would lose for an axis near x.
  return [
    y * y + z * z - spread * x * x,
    x * x + z * z - spread * y * y,
    x * x + y * y - spread * z * z,
    mixed * x * y,
    mixed * x * z,
    mixed * y * z,
    ...scale(axis, -2 * radius * taper),
    -radius * radius,
  ];
}
