/** Which shapes and methods the options may name. */
import type { Method, ShapeType } from '../../base/result.js';
import { SUPPORT } from '../../fit/support.js';
import type { ShapeName } from '../types.js';

export const SHAPES = Object.keys(SUPPORT) as ShapeType[];
export const ROUND: readonly ShapeType[] = ['cylinder', 'cone', 'sphere', 'circle'];

/** The methods that mean something for this shape, with its radius held or free. */
export function methodsFor({
  shape = 'cylinder',
  radius,
}: {
  shape?: ShapeName;
  radius?: number;
}): readonly Method[] {
  if (shape === 'quadric') return ['least-squares'];
  const { methods } = SUPPORT[shape];
  const setsRadius = (method: Method): boolean =>
    method === 'circumscribed' || method === 'inscribed';
  return radius === undefined ? methods : methods.filter((method) => !setsRadius(method));
}
