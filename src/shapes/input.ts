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
import type { ShapeField } from './model.js';
import { MODELS } from './models.js';

const halfAngleDeg = numberWhere('degrees from 0 up to 90', (value) => value >= 0 && value < 90);

const CHECKS: Record<ShapeField, Check<unknown>> = {
  point: position,
  center: position,
  axis: direction,
  normal: direction,
  radius: nonNegative,
  majorRadius: nonNegative,
  halfAngleDeg,
};

export const anyShape: Check<Shape> = (value, name) => {
  const given = Object(value) as Record<string, unknown>;
  const type = oneOf(Object.keys(MODELS) as ShapeType[])(given.type, `the type of ${name}`);
  const fields = MODELS[type].fields.map((field) => [
    field,
    CHECKS[field](given[field], `the ${type}'s ${field}`),
  ]);
  return { type, ...Object.fromEntries(fields) } as Shape;
};
