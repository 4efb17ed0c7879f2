import type { Shape, ShapeType } from '../base/result.js';
import type { Points } from '../cloud/input.js';
import { inspectCompare } from './compare.js';
import { inspectFit } from './fit.js';
import { inspectSections } from './sections.js';
import type {
  AnyFit,
  CompareOptions,
  Comparison,
  Fit,
  FitOptions,
  Sections,
  SectionsOptions,
  ShapeName,
} from './types.js';

export type { Box } from '../cloud/rows.js';
export type { Points } from '../cloud/input.js';
export { deviations } from './deviations.js';
export type * from './types.js';

/** The shape of that name. */
type Named<Name> = Name extends 'quadric' ? AnyFit['shape'] : Extract<Shape, { type: Name }>;

/** Fits one shape to the points: by default, the cylinder in the middle of the minimum zone. */
export async function fit<Name extends ShapeName = 'cylinder' | 'circle'>(
  points: Points,
  options?: FitOptions<Name>,
): Promise<Fit<Named<Name>>> {
  return (await inspectFit(points, options)).result as Fit<Named<Name>>;
}

/** Fits the same points by every method that the shape has, and times each. */
export async function compare<Name extends ShapeType = 'cylinder' | 'circle'>(
  points: Points,
  options?: CompareOptions<Name>,
): Promise<Comparison<Named<Name>>> {
  return (await inspectCompare(points, options)).result as Comparison<Named<Name>>;
}

/** Fits circles along the axis of a cylinder or cone, and gives its taper and straightness. */
export async function sections(points: Points, options?: SectionsOptions): Promise<Sections> {
  return (await inspectSections(points, options)).result;
}
