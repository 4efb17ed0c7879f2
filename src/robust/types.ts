/** What steers a search amid clutter, and what it reports. */

/** What steers the search under `robust`. */
export interface RobustControls {
  /** How far from the surface an inlier may lie. By default it comes from the noise. */
  threshold?: number;
  minRadius?: number;
  maxRadius?: number;
  /** Lets the axis lie within this many degrees of `axis`, which is then no longer held. */
  axisAngle?: number;
  /** The fewest inliers that count as a shape. */
  minPoints?: number;
}

export interface RobustSummary {
  inliers: number;
  threshold: number;
  /** How far round the axis or centre the inliers reach. */
  coverageDeg: number | null;
}
