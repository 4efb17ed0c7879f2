/** What `zonefit/cad` takes and returns. */
import type { Control } from '../base/control.js';
import type { Cone, Cylinder, Plane, Sphere, Torus, Warning } from '../base/result.js';
import type { Vec3 } from '../math/vector.js';

export type AnalyticShape = Plane | Cylinder | Cone | Sphere | Torus;

/** x, y, z as a list or by name. A control point may add its weight. */
export type Coordinates = ArrayLike<number> | { x: number; y: number; z: number; w?: number };

export interface NurbsSurface {
  degreeU: number;
  degreeV: number;
  /** Each knot as often as its multiplicity, unless those are given. They need not be clamped. */
  knotsU: ArrayLike<number>;
  knotsV: ArrayLike<number>;
  multiplicitiesU?: ArrayLike<number>;
  multiplicitiesV?: ArrayLike<number>;
  /** `controlPoints[i][j]`, where i runs along u. */
  controlPoints: readonly (readonly Coordinates[])[];
  weights?: readonly ArrayLike<number>[];
  /** For control points of four numbers: true for wx, wy, wz, w and false for x, y, z, w. */
  homogeneous?: boolean;
}

/** A `NurbsSurface` of verb-nurbs, or a `NURBSSurface` of three.js. */
type LibrarySurface = { controlPoints(): unknown } | { degree1: number; controlPoints: unknown };

/** It is called only inside the domain. */
export type SurfaceFunction = (u: number, v: number) => Coordinates;

export type SurfaceInput = NurbsSurface | LibrarySurface | SurfaceFunction;

type Interval = readonly [number, number] | readonly number[];

export type Domain = { u: Interval; v: Interval } | readonly Interval[];

export interface RecognizeOptions extends Pick<Control, 'signal' | 'onProgress'> {
  /** The largest gap allowed. By default a millionth of the size of the surface or face. */
  tolerance?: number;
}

export interface RecognizeSurfaceOptions extends RecognizeOptions {
  /** The part to look at. By default all of a NURBS, and 0 to 1 in u and v for a function. */
  domain?: Domain;
}

/** The part of a curved shape that is used. */
export interface TrimmedRange {
  /** The shape's axis. For a sphere, the one that its parametrisation turns about. */
  axis: Vec3;
  /** The direction of angle 0. */
  reference: Vec3;
  /** Lowest and highest, along `axis` from the shape's `point` or `center`. */
  height: [number, number];
  /** Start and end, anticlockwise about `axis`. A full turn is 0 to 360. */
  angleDeg: [number, number];
  /** A cone's radius at the two heights. */
  radii?: [number, number];
}

export interface Recognition {
  /** Null if no shape is within the tolerance. */
  shape: AnalyticShape | null;
  /** The largest distance found from the surface to `shape`, or else to the `nearest` shape. */
  gap: number;
  tolerance: number;
  /** Null for a plane, and where `shape` is. */
  range: TrimmedRange | null;
  /** Where `shape` is null, the type that came nearest. */
  nearest?: AnalyticShape['type'];
}

export interface RecognizedFace {
  /** The face's entity number: 17 for `#17`. */
  id: number;
  /** The name of the product that it belongs to. */
  part: string | null;
  /** The entity type of its surface, such as `B_SPLINE_SURFACE_WITH_KNOTS`. */
  surface: string;
  shape: AnalyticShape | null;
  /** As in `Recognition`; 0 for a surface that is analytic in the file, null for an unread one. */
  gap: number | null;
  /** True for a hole, false for a boss, null for a plane or where the side is unknown. */
  hole: boolean | null;
  range: TrimmedRange | null;
  /** What `gap` was held against, where a shape had to be fitted. */
  tolerance?: number;
  nearest?: AnalyticShape['type'];
  /** Why `shape` is null. */
  reason?: string;
}

export interface StepRecognition {
  /** Of every length here and of the tolerance: `mm`, `inch`, `m`… Null if the file names none. */
  unit: string | null;
  /** Each face is in its own part's coordinates; an assembly's placements are not applied. */
  frame: 'part';
  faces: RecognizedFace[];
  warnings: Warning[];
}
