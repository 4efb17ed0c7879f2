import type { Shape, ShapeType } from '../base/result.js';
import type { Surface } from '../math/surface.js';
import { circle } from './circle.js';
import { cone } from './cone.js';
import { cylinder } from './cylinder.js';
import { line } from './line.js';
import type { ShapeModel } from './model.js';
import { plane } from './plane.js';
import { sphere } from './sphere.js';

export const MODELS: Record<ShapeType, ShapeModel> = {
  cylinder,
  cone,
  sphere,
  circle,
  plane,
  line,
};

export function surfaceOf(shape: Shape): Surface {
  return MODELS[shape.type].toSurface(shape);
}
