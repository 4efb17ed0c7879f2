/** The options of `detect`, and what it returns. */
import type { Control } from '../base/control.js';
import type {
  Cone,
  Cylinder,
  Dropped,
  Form,
  Method,
  Plane,
  Sphere,
  StandardErrors,
  Torus,
  Warning,
} from '../base/result.js';
import type { Box } from '../cloud/rows.js';
import type { Vec3 } from '../math/vector.js';
import type { RobustControls } from '../robust/types.js';

export const FEATURE_TYPES = ['cylinder', 'cone', 'sphere', 'plane', 'torus'] as const;

export type FeatureShape = Cylinder | Cone | Sphere | Torus | Plane;
export type FeatureType = FeatureShape['type'];

export interface DetectOptions<Kind extends FeatureType = FeatureType>
  extends Control, Omit<RobustControls, 'near'> {
  /** The kinds to report, as a list or with commas. All by default. */
  shape?: Kind | (string & {}) | readonly Kind[];
  /** How each feature is fitted to its points: `least-squares` by default. */
  method?: Method;
  /** Reports cylinders and spheres of about this radius, fitted with it held. */
  radius?: number;
  /** Reports axes and normals near this direction. It is held, unless `axisAngle` is given. */
  axis?: ArrayLike<number>;
  /** The least `extent.length` of a feature. */
  minLength?: number;
  /** The box to keep, or its corners as `[xmin, ymin, zmin, xmax, ymax, zmax]`. */
  crop?: Box | ArrayLike<number>;
  /** Seeds the sampling. */
  seed?: number;
  /** Gives each feature the `indices` of its points. */
  indices?: boolean;
}

/** The options after their checks. */
export interface DetectSettings extends DetectOptions {
  shape?: FeatureType[];
  axis?: Vec3;
  crop?: Box;
}

export interface Extent {
  /** The bounding box of the feature's points. */
  min: Vec3;
  max: Vec3;
  /** Along the axis; the longer side of a plane's rectangle; the diameter of a sphere. */
  length: number;
  /** Cylinders and cones: the ends of the axis, with `end` in the direction of `shape.axis`. */
  start?: Vec3;
  end?: Vec3;
  /** Cylinders and cones: the long stretches with no points, as distances from `start`. */
  gaps?: [from: number, to: number][];
  /** Tori: how far the centre line runs from `start`, anticlockwise about the axis, to `end`. */
  sweepDeg?: number;
  /** Planes: the corners, in order, of a rectangle that holds the points. */
  corners?: Vec3[];
}

export interface Feature<Kind extends FeatureType = FeatureType> {
  /** How many points it has. */
  points: number;
  shape: Extract<FeatureShape, { type: Kind }>;
  form: Form;
  extent: Extent;
  /** How far from the surface its points were taken. */
  threshold: number;
  /** How far round the axis or centre its points reach. Null for a plane. */
  coverageDeg: number | null;
  standardErrors?: StandardErrors;
  warnings: Warning[];
  /** The input rows of its points, ascending and counted from 0, if `indices` was asked for. */
  indices?: number[];
}

/** Straight pipes and elbows that are joined end to end. */
export interface Run {
  /** Indices in `features`, in order along the run. */
  features: number[];
  /** The mean of its features' radii, weighted by their points. */
  radius: number;
  /** Along the centre line, with what the joints hide. */
  length: number;
  /** The centre line. */
  path: Vec3[];
}

export interface Detection<Kind extends FeatureType = FeatureType> {
  /** How many points were searched: those of the features, and `unassigned`. */
  points: number;
  dropped: Dropped;
  method: Method;
  /** Most points first. */
  features: Feature<Kind>[];
  /** Longest first. Each has two features or more. */
  runs: Run[];
  unassigned: number;
  warnings: Warning[];
}
