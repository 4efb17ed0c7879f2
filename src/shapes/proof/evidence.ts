/** What the proof of a lower bound works from. docs/method.md has the derivation. */
import type { Vec3 } from '../../math/vector.js';

/** Some of the points, in the frame of the fitted surface. A bound for them holds for all. */
export interface Evidence {
  points: Vec3[];
  /** Whether a rival's axis or normal may differ from the fitted one. */
  tilts: boolean;
  /** These ranges cover the contacts too, and the heights include zero. */
  bottom: number;
  top: number;
  /** The least and greatest distance from the fitted axis or centre. */
  nearest: number;
  farthest: number;
  /** The fitted half-angle of a cone, in radians. */
  angle: number;
}

/** How far a rival zone can lie from the fitted one. */
export interface Reach {
  /** Of its centre, or of its axis anywhere between the bottom and the top. */
  shift: number;
  /** The tangent of the angle between the axes or normals. */
  tilt: number;
  /** The tangent of the difference between the half-angles. */
  opening: number;
}

/** A shape's part of the proof. A rival is any zone of at most `width` that holds the points. */
export interface Proof {
  /** Bounds every rival, of whatever axis and size; null if the points do not pin it down. */
  confine(evidence: Evidence): (width: number) => Reach | null;
  /** By how much the linear rows can overstate the width of a rival within reach. */
  remainder(evidence: Evidence, reach: Reach, width: number): number;
}

/**
 * Each quantity that the proof computes by a backward-stable method is moved by this share of
 * its terms' size, in the safe direction: some hundred times what rounding can do.
 */
export const ROUNDING_SHARE = 1e-13;
