/** The table of shapes, and what it tells of any shape as it is reported. */
import type { ImplicitQuadric, Shape, ShapeType } from '../base/result.js';
import { deviationsOf } from '../kernels/surface.js';
import type { Surface } from '../math/surface.js';
import type { Vec3 } from '../math/vector.js';
import { circle } from './circle.js';
import { cone } from './cone.js';
import { cylinder } from './cylinder.js';
import { line } from './line.js';
import type { ShapeModel } from './model.js';
import { plane } from './plane.js';
import { sphere } from './sphere.js';
import { torus } from './torus.js';

export const MODELS: Record<ShapeType, ShapeModel> = {
  cylinder,
  cone,
  sphere,
  torus,
  circle,
  plane,
  line,
};

export function shapesWhere(test: (model: ShapeModel) => boolean): ShapeType[] {
  return Object.values(MODELS)
    .filter(test)
    .map(({ type }) => type);
}

export function surfaceOf(shape: Shape): Surface {
  return MODELS[shape.type].toSurface(shape);
}

/** A shape's values under names that all shapes share; those that it lacks are undefined. */
export interface ShapeValues {
  /** Its point or centre. */
  position?: Vec3;
  /** Its axis or normal. */
  direction?: Vec3;
  radius?: number;
  majorRadius?: number;
  halfAngleDeg?: number;
  length?: number;
}

export function valuesOf(shape: object | null | undefined): ShapeValues {
  const { point, center, axis, normal, ...lengths } = { ...shape } as ShapeValues &
    Partial<Record<'point' | 'center' | 'axis' | 'normal', Vec3>>;
  return { ...lengths, position: point ?? center, direction: axis ?? normal };
}

/** Each row's orthogonal deviation from the shape, signed like `form.min`; NaN if it is not finite. */
export function deviationsFrom(shape: Shape, rows: Float64Array, out?: Float64Array): Float64Array {
  return deviationsOf(rows, surfaceOf(shape), out);
}

/**
 * The shape's equation about its own point or centre, growing with the deviation. A circle gives
 * its cylinder, and a line a cylinder of radius 0.
 */
export function quadricOf(shape: Shape): ImplicitQuadric | null {
  const surface = surfaceOf(shape);
  // Adding zero turns -0, which JSON would not keep, into 0.
  const coefficients = MODELS[shape.type].quadric?.(surface).map((value) => value + 0);
  return coefficients ? { origin: [...surface.anchor], coefficients } : null;
}
