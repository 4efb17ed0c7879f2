/** Which shapes and methods the options may name. */
import type { Method } from '../../base/result.js';
import { isRound } from '../../shapes/model.js';
import { MODELS, shapesWhere } from '../../shapes/models.js';
import type { ShapeName } from '../types.js';

export const SHAPES = shapesWhere(() => true);
export const ROUND = shapesWhere(isRound);

/** The methods that mean something for this shape, with its radius held or free. */
export function methodsFor({
  shape = 'cylinder',
  radius,
}: {
  shape?: ShapeName;
  radius?: number;
}): readonly Method[] {
  if (shape === 'quadric') return ['least-squares'];
  const { methods } = MODELS[shape];
  const setsRadius = (method: Method): boolean =>
    method === 'circumscribed' || method === 'inscribed';
  return radius === undefined ? methods : methods.filter((method) => !setsRadius(method));
}
