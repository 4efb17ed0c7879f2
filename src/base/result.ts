/** The plain data that fits return and `--json` prints. Lengths are in the input's unit. */
import type { Vec3 } from '../math/vector.js';

export interface Cylinder {
  type: 'cylinder';
  /** On the axis, at mid-length. */
  point: Vec3;
  axis: Vec3;
  radius: number;
  /** Absent from an unbounded cylinder that came from an equation. */
  length?: number;
}

export interface Cone {
  type: 'cone';
  point: Vec3;
  /** Towards the wide end. */
  axis: Vec3;
  /** At `point`. */
  radius: number;
  halfAngleDeg: number;
  length?: number;
  /** Null when the half-angle is zero. */
  apex: Vec3 | null;
}

export interface Sphere {
  type: 'sphere';
  center: Vec3;
  radius: number;
}

export interface Torus {
  type: 'torus';
  center: Vec3;
  axis: Vec3;
  /** Of the tube's centre line. */
  majorRadius: number;
  /** Of the tube. */
  radius: number;
}

export interface Circle {
  type: 'circle';
  center: Vec3;
  normal: Vec3;
  radius: number;
}

export interface Plane {
  type: 'plane';
  point: Vec3;
  normal: Vec3;
}

export interface Line {
  type: 'line';
  point: Vec3;
  axis: Vec3;
}

export type Shape = Cylinder | Cone | Sphere | Torus | Circle | Plane | Line;
export type ShapeType = Shape['type'];
export type Method = 'zone' | 'least-squares' | 'circumscribed' | 'inscribed';
export type Verdict = 'pass' | 'fail' | 'undecided';

export interface Form {
  /** `max - min` over every point used; for a line, the diameter of the enclosing cylinder. */
  width: number;
  /** The extreme orthogonal deviations, positive away from the axis, centre or centre line. */
  min: number;
  max: number;
  rms: number;
  /** No zone is thinner than this. Null where nothing is proven. */
  lowerBound: number | null;
  /** The input rows, counted from 0, of the points that hold the zone. */
  contacts: number[];
}

/** Ax² + By² + Cz² + Dxy + Exz + Fyz + Gx + Hy + Iz + J = 0, with x, y, z taken from `origin`. */
export interface ImplicitQuadric {
  origin: Vec3;
  coefficients: number[];
}

export interface Iteration {
  /** The rows that the step was solved on. */
  model: 'hyperboloid' | 'distance' | 'least-squares';
  /** The width after the step, over the `points` that it looked at. */
  width: number;
  /** How far the step moved the surface, as a length. */
  step: number;
  /** Constraint rows given to the LP; 0 for a least-squares step. */
  workingSet: number;
  points: number;
}

export interface Warning {
  code: string;
  message: string;
}

/** Input rows that were left out, by reason. */
export interface Dropped {
  /** Not finite, or a cell with no return. */
  nonFinite: number;
  /** Outside `crop`. */
  cropped: number;
  /** Beyond `rejectSigma`. */
  rejected: number;
  /** Clutter, under `robust`. */
  outliers: number;
  /** Marked as withheld in a LAS file. Absent where none is. */
  withheld?: number;
  /** Of another class or scan than was asked for. Absent where none was. */
  unselected?: number;
}

/** One standard error of each fitted value, taking the deviations as independent noise. */
export interface StandardErrors {
  radius?: number;
  /** Of the axis or normal, in its least certain direction. */
  axisDeg?: number;
  /** Of the centre, or of `point` across the axis or along the normal; least certain direction. */
  position: number;
  halfAngleDeg?: number;
  majorRadius?: number;
}

export interface FitResult<S = Shape> {
  /** How many points were used. */
  points: number;
  dropped: Dropped;
  method: Method;
  shape: S;
  form: Form;
  /** A torus is no quadric. */
  quadric: S extends Torus ? null : ImplicitQuadric;
  iterations: Iteration[];
  /** Full passes over the points, and calls of the LP solver. */
  work: { passes: number; lpSolves: number };
  /** Given by least-squares fits that have more points than unknowns. */
  standardErrors?: StandardErrors;
  warnings: Warning[];
  tolerance?: number;
  verdict?: Verdict;
}
