import type { Shape } from '../base/result.js';
import { DEGREES_PER_RADIAN, type Vec3 } from '../math/vector.js';
import type { QuadricGeometry } from '../quadric/extract.js';
import { valuesOf } from '../shapes/models.js';
import {
  formatAngle,
  formatDirection,
  formatLength,
  formatPoint,
  lengthStep,
  noiseStep,
} from './numbers.js';
import type { Field } from './table.js';

/** In degrees. */
const COARSEST_ANGLE = 0.1;

type Geometry = Shape | Omit<QuadricGeometry, 'shape'>;

type Vectors = Partial<Record<'center' | 'point' | 'axis' | 'normal', Vec3>> & {
  apex?: Vec3 | null;
};

/** Whether it is a general quadric, which has no model. */
export function isGeneral<G extends Geometry>(shape: G): shape is Exclude<G, Shape> {
  return 'kind' in shape;
}

/** The step to which a shape's lengths are worth giving, if its form error is `width`. */
export function shapeStep(shape: Geometry, width: number, standardError?: number): number {
  const { position = [], radius = 0 } = valuesOf(shape);
  const size = Math.max(radius, ...position.map(Math.abs));
  return Math.max(noiseStep(width, standardError), lengthStep(0, size));
}

/** A shape's values for `formatFields`, with lengths to the decimal place of `step`. */
export function shapeFields(shape: Geometry, step = shapeStep(shape, 0)): Field[] {
  if (isGeneral(shape)) return quadricFields(shape, step);
  const { radius, majorRadius, halfAngleDeg, length } = valuesOf(shape);
  const { center, point, axis, normal, apex }: Vectors = shape;
  const radians = step / (Math.max(radius ?? 0, majorRadius ?? 0, length ?? 0) || Infinity);
  const degrees = Math.min(COARSEST_ANGLE, radians * DEGREES_PER_RADIAN);
  return [
    ['radius', optionalLength(radius, step)],
    ['diameter', optionalLength(diameterOf(shape), step)],
    ['major radius', optionalLength(majorRadius, step)],
    ['half-angle', halfAngleDeg === undefined ? undefined : formatAngle(halfAngleDeg, degrees)],
    ['length', optionalLength(length, step)],
    ['centre', center && formatPoint(center, step)],
    ['point', point && formatPoint(point, step)],
    ['axis', axis && formatDirection(axis, radians)],
    ['normal', normal && formatDirection(normal, radians)],
    ['apex', apex ? formatPoint(apex, step) : undefined],
  ];
}

export function diameterOf(shape: object): number | undefined {
  const { radius } = valuesOf(shape);
  return radius && 2 * radius;
}

export function optionalLength(value: number | undefined, step: number): string | undefined {
  return value === undefined ? undefined : formatLength(value, step);
}

function quadricFields(geometry: Omit<QuadricGeometry, 'shape'>, step: number): Field[] {
  const { center, apex, vertex, axis, axes = [], planes = [] } = geometry;
  const lengths = (values?: number[]): string | undefined =>
    values?.map((value) => formatLength(value, step)).join(', ');
  return [
    ['semi-axes', lengths(geometry.semiAxes)],
    ['half-angles', geometry.halfAnglesDeg?.map(formatAngle).join(', ')],
    ['focal lengths', lengths(geometry.focalLengths)],
    [apex ? 'apex' : 'centre', center && formatPoint(center, step)],
    ['vertex', vertex && formatPoint(vertex, step)],
    ['axis', axis && formatDirection(axis)],
    ...axes.map((direction, k): Field => [`direction ${k + 1}`, formatDirection(direction)]),
    ...planes.map(({ point, normal }, k): Field => [
      `plane ${k + 1}`,
      `through ${formatPoint(point, step)}, normal ${formatDirection(normal)}`,
    ]),
  ];
}
