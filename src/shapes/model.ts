import type { Shape } from '../base/result.js';
import type { Moments } from '../math/moments.js';
import { RADIUS, type Parameter, type Surface } from '../math/surface.js';
import type { Vec3 } from '../math/vector.js';
import type { Proof } from './proof/evidence.js';

/** What a first guess is made from. */
export interface Subsample {
  /** A hundred or so of the points, flat. */
  points: Float64Array;
  /** The same points, from the moments's anchor. */
  offsets: Vec3[];
  moments: Moments;
  /** The axis or normal, where it is held. */
  axis?: Vec3;
}

/** All that the methods in fit/ know of a shape. */
export interface ShapeModel<S extends Shape = Shape> {
  type: S['type'];
  /** Its unknowns in a least-squares fit. */
  parameters: readonly Parameter[];
  /** How many independent directions its points must span. */
  span: 1 | 2 | 3;
  /** Starting surfaces, the likeliest first. */
  guess(subsample: Subsample): Surface[];
  /** Whether the first guess, made from the moments of all points, is the least-squares fit. */
  closedForm: boolean;
  /** Whether the zone starts from the paper's LP on squared radii. */
  hyperboloid: boolean;
  /** Whether the zone is one wall around the shape, in place of two beside it. */
  enclosed: boolean;
  /** Where the reported point lies along the axis, or within the plane. */
  placed: 'mid-length' | 'centroid' | 'center';
  /** Its equation in the surface's own frame, in units of `unit`, for the extractor. */
  localQuadric?(surface: Surface, unit: number): number[];
  proof: Proof;
  toShape(surface: Surface, length: number): S;
  toSurface(shape: S): Surface;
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
