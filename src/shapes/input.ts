/** Checks a shape that a caller passes in. */
import {
  direction,
  nonNegative,
  numberWhere,
  oneOf,
  position,
  type Check,
} from '../base/checks.js';
import type { Shape, ShapeType } from '../base/result.js';

const halfAngleDeg = numberWhere('degrees from 0 up to 90', (value) => value >= 0 && value < 90);

/** The fields that fix each shape's surface. */
const FIELDS: Record<ShapeType, Record<string, Check<unknown>>> = {
  cylinder: { point: position, axis: direction, radius: nonNegative },
  cone: { point: position, axis: direction, radius: nonNegative, halfAngleDeg },
  sphere: { center: position, radius: nonNegative },
  circle: { center: position, normal: direction, radius: nonNegative },
  plane: { point: position, normal: direction },
  line: { point: position, axis: direction },
};

export const anyShape: Check<Shape> = (value, name) => {
  const given = Object(value) as Record<string, unknown>;
  const type = oneOf(Object.keys(FIELDS) as ShapeType[])(given.type, `the type of ${name}`);
  const fields = Object.entries(FIELDS[type]).map(([field, check]) => [
    field,
    check(given[field], `the ${type}'s ${field}`),
  ]);
  return { type, ...Object.fromEntries(fields) } as Shape;
};
