/** Small measurements of points about a shape. */
import type { Shape } from '../base/result.js';
import type { Box } from '../cloud/rows.js';
import { DEGREES_PER_RADIAN, frameAbout, type Frame, type Vec3 } from '../math/vector.js';

export function originOf(shape: Shape): Vec3 {
  return 'center' in shape ? shape.center : shape.point;
}

/** The axis or normal; a sphere has none. */
export function directionOf(shape: Shape): Vec3 | undefined {
  if (shape.type === 'sphere') return undefined;
  return 'axis' in shape ? shape.axis : shape.normal;
}

/** Measures rows of `points` one at a time, for work that visits them in its own order. */
export class Gauge {
  private readonly x: number;
  private readonly y: number;
  private readonly z: number;
  private readonly axis: Vec3;
  private readonly frame: Frame;
  private readonly radius: number;
  private readonly cos: number;
  private readonly sin: number;

  /** A sphere's stations and angles are taken about `pole`. */
  constructor(
    shape: Shape,
    private readonly points: Float64Array,
    pole: Vec3 = [0, 0, 1],
  ) {
    [this.x, this.y, this.z] = originOf(shape);
    this.axis = directionOf(shape) ?? [0, 0, 0];
    this.frame = frameAbout(directionOf(shape) ?? pole);
    this.radius = 'radius' in shape ? shape.radius : 0;
    const angle = shape.type === 'cone' ? shape.halfAngleDeg / DEGREES_PER_RADIAN : 0;
    this.cos = shape.type === 'plane' ? 0 : Math.cos(angle);
    this.sin = shape.type === 'plane' ? -1 : Math.sin(angle);
  }

  deviation(row: number): number {
    const { points, axis } = this;
    let x = points[3 * row] - this.x;
    let y = points[3 * row + 1] - this.y;
    let z = points[3 * row + 2] - this.z;
    const station = x * axis[0] + y * axis[1] + z * axis[2];
    x -= station * axis[0];
    y -= station * axis[1];
    z -= station * axis[2];
    return (Math.sqrt(x * x + y * y + z * z) - this.radius) * this.cos - station * this.sin;
  }

  /** The distance along the axis or normal. */
  station(row: number): number {
    return this.along(row, this.frame[2]);
  }

  /** Round the axis, from -π to π. */
  angle(row: number): number {
    return Math.atan2(this.along(row, this.frame[1]), this.along(row, this.frame[0]));
  }

  /** Of the angle between the row and the direction (cos, sin) round the axis. */
  cosineTo(row: number, cos: number, sin: number): number {
    const x = this.along(row, this.frame[0]);
    const y = this.along(row, this.frame[1]);
    return (x * cos + y * sin) / Math.sqrt(x * x + y * y);
  }

  along(row: number, direction: Vec3): number {
    const { points } = this;
    return (
      (points[3 * row] - this.x) * direction[0] +
      (points[3 * row + 1] - this.y) * direction[1] +
      (points[3 * row + 2] - this.z) * direction[2]
    );
  }
}

export function overlap(a: Box, b: Box): boolean {
  return a.min.every((low, k) => low <= b.max[k] && b.min[k] <= a.max[k]);
}

/** The radius of a round shape where the points are; a cone's varies along it. */
export function radiusAmong(shape: Shape, points: Float64Array): number {
  if (shape.type !== 'cone') return 'radius' in shape ? shape.radius : Infinity;
  const gauge = new Gauge(shape, points);
  const count = points.length / 3;
  let sum = 0;
  for (let row = 0; row < count; row++) sum += gauge.station(row);
  return shape.radius + (sum / count) * Math.tan(shape.halfAngleDeg / DEGREES_PER_RADIAN);
}
