/** What steers a search amid clutter, and what it reports. */
import type { Shape, ShapeType } from '../base/result.js';
import type { Vec3 } from '../math/vector.js';

/** What steers the search under `robust`. */
export interface RobustControls {
  /** A point on the surface that is wanted. It implies `robust`. */
  near?: ArrayLike<number>;
  /** How far from the surface an inlier may lie. By default it comes from the noise. */
  threshold?: number;
  minRadius?: number;
  maxRadius?: number;
  /** Lets the axis lie within this many degrees of `axis`, which is then no longer held. */
  axisAngle?: number;
  /** The fewest inliers that count as a shape. */
  minPoints?: number;
}

/** What may be reported. */
export interface Limits extends Omit<RobustControls, 'near'> {
  radius?: number;
  /** Held, unless `axisAngle` is given. */
  axis?: Vec3;
}

export interface InlierOptions extends Limits {
  shape: ShapeType;
  near?: Vec3;
  seed?: number;
  /** A shape near the wanted one, such as a neighbouring section, tried beside the search's own. */
  hint?: Shape;
}

export interface RobustSummary {
  inliers: number;
  threshold: number;
  /** How far round the axis or centre the inliers reach. */
  coverageDeg: number | null;
}
