/** What a fit of a solid's points should report. */
import type { Vec3 } from '../../src/math/vector.js';

export type Truth =
  | { type: 'plane'; point: Vec3; normal: Vec3 }
  | { type: 'cylinder'; start: Vec3; end: Vec3; radius: number }
  | { type: 'cone'; start: Vec3; end: Vec3; radius: number; endRadius: number }
  | { type: 'sphere'; center: Vec3; radius: number }
  | { type: 'torus'; center: Vec3; axis: Vec3; majorRadius: number; radius: number };

/** Straight pipes and elbows of one radius, joined end to end. */
export interface Run<Member = number> {
  /** In order along the run. */
  solids: Member[];
  radius: number;
  /** Along the centre line. */
  length: number;
  /** The centre line's two ends, and the joints between them. */
  path: Vec3[];
}
