/**
 * A cone is an axis, a radius and a half-angle, never an apex, so that it passes smoothly into a
 * cylinder. A deviation is the distance from the generator in the point's own half-plane.
 */
import type { Cone } from '../base/result.js';
import { affineColumns, regression, triangularFactor } from '../math/factor.js';
import {
  ANGLE,
  RADIUS,
  SHIFT_X,
  SHIFT_Y,
  surfaceAbout,
  TILT_X,
  TILT_Y,
  type Surface,
} from '../math/surface.js';
import {
  add,
  addScaled,
  DEGREES_PER_RADIAN,
  intoFrame,
  outOfFrame,
  type Vec3,
} from '../math/vector.js';
import { revolvedQuadric } from '../quadric/implicit.js';
import { searchAxes } from './guess.js';
import { TWO_SIDED, type ShapeModel, type Subsample } from './model.js';
import { coneProof } from './proof/cone.js';

/** On two rings z² follows from z. What is left of it under this share is rounding. */
const DEPENDENT_SHARE = 1e-9;

function coneAbout({ offsets, moments }: Subsample, axis: Vec3): Surface {
  const surface = surfaceAbout('axial', moments.anchor, axis);
  const local = offsets.map((point) => intoFrame(surface.frame, point));

  // Any cone along z has x² + y² = 2αx + 2βy + a quadratic in z, which gives its axis.
  const heights = local.map(([, , z]) => z * z);
  const squares = local.map(([x, y]) => x * x + y * y);
  const factor = triangularFactor([...affineColumns(local), heights, squares]);
  const used = factor[4][4] > DEPENDENT_SHARE * Math.abs(factor[0][4]) ? 5 : 4;
  const [, twiceX, twiceY] = regression(factor, used, 5);
  const [x, y] = [twiceX / 2, twiceY / 2];

  // The generator is the principal direction of the points in the half-plane of ρ and z.
  const radii = local.map((point) => Math.sqrt((point[0] - x) ** 2 + (point[1] - y) ** 2));
  const [[, height, radius], [, zz, zr], [, , rr]] = triangularFactor([
    local.map(() => 1),
    local.map(([, , z]) => z),
    radii,
  ]);
  surface.center = outOfFrame(surface.frame, [x, y, height]);
  surface.radius = radius;
  surface.angle = Math.atan2(2 * zz * zr, zz * zz - zr * zr - rr * rr) / 2;
  return surface;
}

export const cone: ShapeModel<Cone> = {
  type: 'cone',
  form: 'conicity',
  fields: ['point', 'axis', 'radius', 'halfAngleDeg'],
  methods: TWO_SIDED,
  holds: ['axis'],
  parameters: [SHIFT_X, SHIFT_Y, TILT_X, TILT_Y, ANGLE, RADIUS],
  span: 3,
  guess: (subsample) => searchAxes(subsample, coneAbout),
  placed: 'mid-length',
  map: { layout: 'tube', labels: ['Angle', 'Height'] },
  quadric: revolvedQuadric,
  proof: coneProof,
  toShape({ anchor, center, frame, radius, angle }, length) {
    const apex = add(anchor, addScaled(center, frame[2], -radius / Math.tan(angle)));
    return {
      type: 'cone',
      point: add(anchor, center),
      axis: frame[2],
      radius,
      halfAngleDeg: angle * DEGREES_PER_RADIAN,
      length,
      apex: apex.every(Number.isFinite) ? apex : null,
    };
  },
  toSurface: ({ point, axis, radius, halfAngleDeg }) =>
    surfaceAbout('axial', point, axis, radius, halfAngleDeg / DEGREES_PER_RADIAN),
};
