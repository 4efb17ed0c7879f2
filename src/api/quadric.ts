export { classifyQuadric, type Classification } from '../quadric/classify.js';
export {
  distanceToLine,
  distanceToPoint,
  type FootFamily,
  type LineDistance,
  type PointDistance,
  type QueryLine,
} from '../quadric/distance.js';
export type { Equation } from '../quadric/equation.js';
export type { QuadricKind } from '../quadric/kinds.js';
export type { QuadricOptions } from '../quadric/locate.js';
export { shapeToQuadric } from './shape-to-quadric.js';
