/** A shape as line segments. */
import type { AnyFit } from '../api/types.js';
import { addScaled, subtract, TURN, type Vec3 } from '../math/vector.js';
import { surfacePoint } from '../shapes/meridian.js';
import { MODELS, surfaceOf, valuesOf } from '../shapes/models.js';

const SEGMENTS = 96;
const LINES = 8;

function curve(at: (share: number) => Vec3): Vec3[] {
  return Array.from({ length: 2 * SEGMENTS }, (_, i) => at(Math.ceil(i / 2) / SEGMENTS));
}

function lines(at: (line: number, share: number) => Vec3): Vec3[] {
  return Array.from({ length: LINES }, (_, i) => curve((share) => at(i / LINES, share))).flat();
}

/** Pairs of ends, taken from `origin`. A plane or line without `corners` reaches `reach` each way. */
export function outlineOf(
  shape: AnyFit['shape'],
  origin: Vec3,
  reach: number,
  corners?: Vec3[],
): Vec3[] {
  if (shape.type === 'quadric') return [];
  if (corners)
    return corners
      .flatMap((corner, i) => [corner, corners[(i + 1) % 4]])
      .map((end) => subtract(end, origin));
  const placed = surfaceOf(shape);
  const surface = { ...placed, anchor: subtract(placed.anchor, origin) };
  const ring = (v: number): Vec3[] => curve((u) => surfacePoint(surface, TURN * u, v));
  const { length = 0 } = valuesOf(shape);
  switch (MODELS[shape.type].map.layout) {
    case 'end':
      return [-reach, reach].map((along) => addScaled(surface.anchor, surface.frame[2], along));
    case 'face':
      return curve((u) =>
        surfacePoint(surface, reach * Math.cos(TURN * u), reach * Math.sin(TURN * u)),
      );
    case 'ring':
      return ring(0);
    case 'angles':
      return lines((v, u) => surfacePoint(surface, TURN * u, TURN * v));
    case 'tube':
      return [
        ...ring(-length / 2),
        ...ring(length / 2),
        ...lines((u, v) => surfacePoint(surface, TURN * u, (v - 0.5) * length)),
      ];
  }
}
