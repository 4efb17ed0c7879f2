/** The options of `fit`, `compare` and `sections`, and what they return. */
import type { Control } from '../base/control.js';
import type {
  Circle,
  Cone,
  Cylinder,
  FitResult,
  Form,
  Method,
  Shape,
  ShapeType,
  Warning,
} from '../base/result.js';
import type { Box } from '../cloud/rows.js';
import type { GeneralQuadric } from '../fit/general/fit-quadric.js';
import type { Filter, Side, Spectrum, Turntable } from '../inspect/records.js';
import type { Vec3 } from '../math/vector.js';
import type { QuadricKind } from '../quadric/kinds.js';
import type { RobustControls, RobustSummary } from '../robust/types.js';
import type { Trim } from '../shapes/extent.js';

export type * from '../inspect/records.js';
export type { GeneralQuadric, RobustControls, RobustSummary, Trim };

export type ShapeName = ShapeType | 'quadric';

export interface FitOptions<Name extends ShapeName = ShapeName> extends Control, RobustControls {
  /** `cylinder` by default, or `circle` for `polar` readings at one height. */
  shape?: Name;
  /** `zone` by default, or `least-squares` with `robust` and for a quadric. */
  method?: Method;
  /** The form tolerance that `verdict` judges against. */
  tolerance?: number;
  /** Holds the part's radius, after probe compensation. */
  radius?: number;
  /** Holds the axis or normal. Any length. */
  axis?: ArrayLike<number>;
  /** The axis or normal on the drawing. The fit keeps within 30° of it, which chooses among rivals. */
  nominalAxis?: ArrayLike<number>;
  side?: Side;
  /** The points are centres of a probe ball of this radius. Needs `side`. */
  probeRadius?: number;
  /** Rows are turntable readings: angle in degrees, probe value, height. */
  polar?: boolean;
  /** The distance from the turntable's axis at which the probe reads zero. */
  nominalRadius?: number;
  /** The cut-off of a Gaussian low-pass filter, in undulations per revolution. */
  upr?: number;
  /** Drops points more than this many standard deviations from the least-squares shape. */
  rejectSigma?: number;
  /** Fits the dominant shape amid clutter. */
  robust?: boolean;
  /** The box to keep, or its corners as `[xmin, ymin, zmin, xmax, ymax, zmax]`. */
  crop?: Box | ArrayLike<number>;
  /** Seeds the sampling under `robust`. */
  seed?: number;
}

export type CompareOptions<Name extends ShapeType = ShapeType> = Omit<FitOptions<Name>, 'method'>;

export interface SectionsOptions extends Omit<
  FitOptions<'cylinder' | 'cone'>,
  'tolerance' | 'radius'
> {
  /** Cuts this many equal slices. Give at most one of `count`, `step` and `stations`. */
  count?: number;
  /** Cuts slices of this length. */
  step?: number;
  /** Cuts at these distances along the axis from the first end of the points. */
  stations?: ArrayLike<number>;
  /** The length of axis that each slice takes its points from. */
  thickness?: number;
}

/** A fit, with a record of each inspection step that was taken. */
export interface Fit<S = Shape> extends FitResult<S> {
  /** What a fit of shape `quadric` turned out to be. */
  kind?: QuadricKind;
  /** How far the points reach on a plane, line or torus. */
  extent?: Trim;
  /** What was held fixed. */
  held?: { radius?: number; axis?: Vec3 };
  side?: Side;
  probeRadius?: number;
  turntable?: Turntable;
  filter?: Filter;
  rejectSigma?: number;
  robust?: RobustSummary;
  /** Of a circle whose points go all the way round. */
  spectrum?: Spectrum;
}

export type AnyFit = Fit<Shape | GeneralQuadric>;

export interface Comparison<S = Shape> {
  /** In the order zone, least squares, circumscribed, inscribed. */
  fits: (Fit<S> & { timeMs: number })[];
  /** By how much least squares overstates the zone's width: 0.25 is 25%. Null for a width of 0. */
  overstatement: number | null;
  /** Methods that these points do not allow, with the error that `fit` would give. */
  skipped: { method: Method; code: string; message: string }[];
}

export interface Section {
  /** The distance along the axis from `origin`. */
  station: number;
  /** The stations between which its points were taken. */
  from: number;
  to: number;
  points: number;
  shape: Circle;
  /** `form.width` is the roundness. */
  form: Form;
  diameter: number;
  /** The largest less the smallest diameter of the best oval. Null for an open arc. */
  ovality: number | null;
  /** How far round the centre the points reach. */
  coverageDeg: number;
  /** Points of the slice that `rejectSigma` dropped. */
  rejected: number;
  warnings: Warning[];
}

export interface Sections {
  /** The whole part. */
  fit: Fit<Cylinder | Cone>;
  /** What placed the sections. */
  slicing: 'rings' | 'count' | 'step' | 'stations';
  /** The point of the axis at station 0, and the way that stations grow. */
  origin: Vec3;
  direction: Vec3;
  /** The station of the far end. */
  length: number;
  sections: Section[];
  /** The change of diameter per unit of station. Null for one section. */
  taper: number | null;
  /** The diameter of the thinnest cylinder that holds the centres. Null for fewer than three. */
  straightness: number | null;
  /** The filter that each section went through. */
  filter?: Filter;
  /** Slices that gave no circle, and why. */
  skipped: { station: number; points: number; code: string; message: string }[];
  /** About the sections; those about the input and the whole part are in `fit`. */
  warnings: Warning[];
}
