import type { Shape } from '../base/result.js';
import type { QuadricGeometry } from '../quadric/extract.js';
import { formatAngle, formatDirection, formatLength, formatPoint, lengthStep } from './numbers.js';
import type { Field } from './table.js';

type Geometry = Shape | Omit<QuadricGeometry, 'shape'>;

/** The step to which a shape's lengths are worth giving, if its form error is `width`. */
export function shapeStep(shape: Geometry, width: number): number {
  const position = 'point' in shape ? shape.point : (shape.center ?? []);
  const radius = 'radius' in shape ? shape.radius : 0;
  return lengthStep(width, Math.max(radius, ...position.map(Math.abs)));
}

/** A shape's values for `formatFields`, with lengths to the decimal place of `step`. */
export function shapeFields(shape: Geometry, step = shapeStep(shape, 0)): Field[] {
  if ('kind' in shape) return quadricFields(shape, step);
  const fields: Field[] = [];
  if ('radius' in shape) {
    fields.push(['radius', formatLength(shape.radius, step)]);
    fields.push(['diameter', formatLength(2 * shape.radius, step)]);
  }
  if ('halfAngleDeg' in shape) fields.push(['half-angle', formatAngle(shape.halfAngleDeg)]);
  if ('length' in shape && shape.length !== undefined) {
    fields.push(['length', formatLength(shape.length, step)]);
  }
  if ('center' in shape) fields.push(['centre', formatPoint(shape.center, step)]);
  if ('point' in shape) fields.push(['point', formatPoint(shape.point, step)]);
  if ('axis' in shape) fields.push(['axis', formatDirection(shape.axis)]);
  if ('normal' in shape) fields.push(['normal', formatDirection(shape.normal)]);
  if ('apex' in shape && shape.apex) fields.push(['apex', formatPoint(shape.apex, step)]);
  return fields;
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
