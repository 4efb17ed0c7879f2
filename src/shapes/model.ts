import type { Method, Shape, ShapeType, Warning } from '../base/result.js';
import type { Moments } from '../math/moments.js';
import { RADIUS, type Parameter, type Surface } from '../math/surface.js';
import type { Vec3 } from '../math/vector.js';
import type { Proof } from './proof/system.js';

/** What a first guess is made from. */
export interface Subsample {
  /** A hundred or so of the points, flat. */
  points: Float64Array;
  /** The same points, from the anchor of `moments`. */
  offsets: Vec3[];
  moments: Moments;
  /** The axis or normal, where it is held. */
  axis?: Vec3;
}

/** All that differs by shape. Other code asks the model, and never tests a shape's kind. */
export interface ShapeModel<S extends Shape = Shape> {
  type: S['type'];
  /** What a drawing calls the width of its minimum zone. */
  form: string;
  /** The fields of a result that fix its surface. */
  fields: readonly ShapeField[];
  methods: readonly Method[];
  /** What a caller may hold. */
  holds: readonly ('radius' | 'axis')[];
  /** Its unknowns in a least-squares fit. */
  parameters: readonly Parameter[];
  /** How many independent directions its points must span. */
  span: 1 | 2 | 3;
  /** Starting surfaces, the likeliest first. */
  guess(subsample: Subsample): Surface[];
  /** Whether the first guess, made from the moments of all points, is the least-squares fit. */
  closedForm?: boolean;
  /** Whether the zone starts from the paper's LP on squared radii. */
  hyperboloid?: boolean;
  /** Whether the zone is one wall around the shape, in place of two beside it. */
  enclosed?: boolean;
  /** Where its point is reported: on the axis at mid-length or level with the centroid, at the centroid's foot, or at the centre. */
  placed: 'mid-length' | 'centroid' | 'foot' | 'center';
  /** Whether a fit to points of this size may go to the surface, if not to any. */
  allows?(surface: Surface, size: number): boolean;
  /** The simpler shapes that it can come so near to that its own values mean little. */
  limits?: readonly Limit[];
  /** How reports lay its deviations out flat. */
  map: SurfaceMap;
  /** The coefficients of its equation about its own centre, if it is a quadric. */
  quadric?(surface: Surface): number[];
  proof?: Proof;
  toShape(surface: Surface, length?: number): S;
  toSurface(shape: S): Surface;
}

export type ShapeField =
  'point' | 'center' | 'axis' | 'normal' | 'radius' | 'majorRadius' | 'halfAngleDeg';

export interface Limit extends Warning {
  shape: ShapeType;
  /** Whether the surface is near the limit however exact its points are, which have this size. */
  isNear?(surface: Surface, size: number): boolean;
}

export interface SurfaceMap {
  /** By angle and height, by angle alone, by two angles, against the normal, or along the axis. */
  layout: 'tube' | 'ring' | 'angles' | 'face' | 'end';
  /** What u and v of meridian.ts are called. */
  labels: [string, string];
}

export const TWO_SIDED: readonly Method[] = ['zone', 'least-squares'];
export const EVERY_METHOD: readonly Method[] = [...TWO_SIDED, 'circumscribed', 'inscribed'];

/** Whether it is a curve whose points are projected on its plane. */
export function isProjected(model: ShapeModel): boolean {
  return model.span === 2 && isRound(model);
}

/** Whether the shape has a radius. */
export function isRound({ parameters }: ShapeModel): boolean {
  return parameters.includes(RADIUS);
}

/** The width of the zone that holds deviations in this range. */
export function widthOf(
  { enclosed }: ShapeModel,
  { min, max }: { min: number; max: number },
): number {
  return enclosed ? 2 * max : max - min;
}
