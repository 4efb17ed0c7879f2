/** Shapes in closed form from a few points, good enough to start a least-squares fit. */
import type { Cone, Cylinder, Sphere } from '../base/result.js';
import { inner, regress, symmetricEigen } from '../math/matrix.js';
import { centroidOf, type Moments } from '../math/moments.js';
import {
  addScaled,
  frameAbout,
  intoFrame,
  normalize,
  outOfFrame,
  pointAt,
  subtract,
  type Frame,
  type Vec3,
} from '../math/vector.js';

/** Points as seen from their mean, in a frame, in units of their size. */
function localPoints(points: Float64Array, spread: Moments, frame: Frame): Vec3[] {
  const [mean, sizes] = [centroidOf(spread), spread.sigmas];
  const local: Vec3[] = [];
  for (let row = 0; row < points.length / 3; row++) {
    const [x, y, z] = intoFrame(frame, subtract(pointAt(points, row), mean));
    local.push([x / sizes[2], y / sizes[2], z / sizes[2]]);
  }
  return local;
}

/** The algebraic circle of the points as seen along `axis`; exact for three points. */
export function cylinderAlong(points: Float64Array, spread: Moments, axis: Vec3): Cylinder | null {
  const frame = frameAbout(axis);
  const local = localPoints(points, spread, frame);
  const weights = regress(local.map(([x, y]) => [2 * x, 2 * y, 1, x * x + y * y]));
  if (!weights) return null;
  const [x, y, rest] = weights;
  const unit = spread.sigmas[2];
  const point = addScaled(centroidOf(spread), outOfFrame(frame, [x, y, 0]), unit);
  return { type: 'cylinder', point, axis, radius: unit * Math.sqrt(rest + x * x + y * y) };
}

/** The algebraic sphere; exact for four points. */
export function sphereThrough(points: Float64Array, spread: Moments): Sphere | null {
  const local = localPoints(points, spread, frameAbout([0, 0, 1]));
  const weights = regress(local.map((p) => [2 * p[0], 2 * p[1], 2 * p[2], 1, inner(p, p)]));
  if (!weights) return null;
  const [x, y, z, rest] = weights;
  const unit = spread.sigmas[2];
  const center = addScaled(centroidOf(spread), [x, y, z], unit);
  return { type: 'sphere', center, radius: unit * Math.sqrt(rest + x * x + y * y + z * z) };
}

export interface Bend {
  /** How far the points lie from the paraboloid. */
  rms: number;
  /** The cylinder and the sphere that bend like it. */
  cylinder: Cylinder;
  sphere: Sphere;
}

/** Fits a paraboloid over the points' plane. It serves shallow patches, unlike algebraic fits. */
export function bendOf(points: Float64Array, spread: Moments): Bend | null {
  const frame = frameAbout(spread.axes[0]);
  const local = localPoints(points, spread, frame);
  const rows = local.map(([x, y, z]) => [(x * x) / 2, x * y, (y * y) / 2, x, y, 1, z]);
  const weights = regress(rows);
  if (!weights) return null;
  const [xx, xy, yy, slopeX, slopeY, height] = weights;
  const unit = spread.sigmas[2];
  const squares = rows.reduce((sum, row) => sum + (inner(weights, row) - row[6]) ** 2, 0);

  const { values, vectors } = symmetricEigen([
    [xx, xy],
    [xy, yy],
  ]);
  const straight = Math.abs(values[0]) < Math.abs(values[1]) ? 0 : 1;
  const [x, y] = vectors[straight];
  const axis = normalize(outOfFrame(frame, [x, y, x * slopeX + y * slopeY]));
  const normal = normalize(outOfFrame(frame, [-slopeX, -slopeY, 1]));
  const foot = addScaled(centroidOf(spread), frame[2], height * unit);
  const [tube, ball] = [unit / values[1 - straight], (2 * unit) / (xx + yy)];
  if (!Number.isFinite(tube + ball)) return null;
  const point = addScaled(foot, normal, tube);
  return {
    rms: unit * Math.sqrt(squares / rows.length),
    cylinder: { type: 'cylinder', point, axis, radius: Math.abs(tube) },
    sphere: { type: 'sphere', center: addScaled(foot, normal, ball), radius: Math.abs(ball) },
  };
}

export function asCone({ point, axis, radius }: Cylinder): Cone {
  return { type: 'cone', point, axis, radius, halfAngleDeg: 0, apex: null };
}

export function asCylinder({ point, axis, radius }: Cone): Cylinder {
  return { type: 'cylinder', point, axis, radius };
}
