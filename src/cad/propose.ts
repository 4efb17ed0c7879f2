/**
 * First guesses from the principal curvatures. A sphere's centres of curvature coincide. Those of a
 * cylinder or cone lie on the axis, and the flat direction is a ruling.
 */
import { symmetricEigen, zeroMatrix } from '../math/matrix.js';
import { median } from '../math/statistics.js';
import {
  add,
  addScaled,
  DEGREES_PER_RADIAN,
  dot,
  norm,
  scale,
  subtract,
  type Vec3,
} from '../math/vector.js';
import type { Curvature } from './curvature.js';
import { across } from './geometry/parametric.js';
import type { AnalyticShape } from './types.js';

export type Proposals = Partial<Record<AnalyticShape['type'], AnalyticShape>>;

/** A radius of curvature above this many times the surface's size is rounding on a flat. */
const FLAT_RADIUS = 1e6;

function average(vectors: Vec3[]): Vec3 {
  return scale(vectors.reduce(add), 1 / vectors.length);
}

function medianPoint(points: Vec3[]): Vec3 {
  return [0, 1, 2].map((k) => median(points.map((point) => point[k]))) as Vec3;
}

/** The directions in which the vectors extend, from least to most. */
function spreadOf(vectors: Vec3[]): Vec3[] {
  const moments = zeroMatrix(3);
  for (const vector of vectors) {
    for (let i = 0; i < 3; i++) for (let j = 0; j < 3; j++) moments[i][j] += vector[i] * vector[j];
  }
  return symmetricEigen(moments).vectors as Vec3[];
}

/** The curved shapes that the probes suggest; none if the surface is flat wherever it was probed. */
export function proposeShapes(probes: Curvature[], size: number): Proposals {
  const bent = probes.flatMap(({ point, normal, k1, k2, direction1, direction2 }) => {
    const [k, ruling] = Math.abs(k1) > Math.abs(k2) ? [k1, direction2] : [k2, direction1];
    if (!(Math.abs(k) * size * FLAT_RADIUS > 1)) return [];
    const outward = scale(normal, -Math.sign(k));
    return [{ point, ruling, outward, center: addScaled(point, normal, 1 / k) }];
  });
  if (bent.length === 0) return {};
  const middle = average(bent.map(({ point }) => point));

  const center = medianPoint(bent.map((probe) => probe.center));
  const radius = median(bent.map(({ point }) => norm(subtract(point, center))));

  // The point of the axis abreast of the middle, and the radius there for a given taper.
  const about = (axis: Vec3, taper: number): { point: Vec3; axis: Vec3; radius: number } => {
    const offsets = bent.map((probe) => across(subtract(probe.center, middle), axis));
    const point = add(middle, across(medianPoint(offsets), axis));
    const radii = bent.map((probe) => {
      const offset = subtract(probe.point, point);
      return norm(across(offset, axis)) - taper * dot(offset, axis);
    });
    return { point, axis, radius: median(radii) };
  };

  // A cone's outward normals end on a circle, which lies towards the apex, square to the axis.
  const lean = average(bent.map(({ outward }) => outward));
  const [square] = spreadOf(bent.map(({ outward }) => subtract(outward, lean)));
  const coneAxis = dot(square, lean) > 0 ? scale(square, -1) : square;
  const halfAngle = Math.asin(Math.min(1, -dot(coneAxis, lean)));

  return {
    sphere: { type: 'sphere', center, radius },
    cylinder: { type: 'cylinder', ...about(spreadOf(bent.map(({ ruling }) => ruling))[2], 0) },
    cone: {
      type: 'cone',
      ...about(coneAxis, Math.tan(halfAngle)),
      halfAngleDeg: halfAngle * DEGREES_PER_RADIAN,
      apex: null,
    },
  };
}
