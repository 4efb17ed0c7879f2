/** A bare, synchronous least-squares fit, for callers that try many shapes on points they hold. */
import type { Shape, ShapeType } from '../../base/result.js';
import { finitePoints } from '../../cloud/rows.js';
import { measure } from '../../kernels/surface.js';
import { MODELS } from '../../shapes/models.js';
import { degeneracy, pointsNeeded } from '../degenerate.js';
import { oriented, shapeOf } from '../extraction.js';
import { momentsOf, problemOf, type Held } from '../problem.js';
import { startingFits } from './start.js';

/** Null if the points determine no such shape. A `start` must be of the same type. */
export function leastSquaresShape<Type extends ShapeType>(
  rows: Float64Array,
  type: Type,
  options: Held & { maxSteps?: number } = {},
): { shape: Extract<Shape, { type: Type }>; rms: number } | null {
  const model = MODELS[type];
  const points = finitePoints(rows);
  if (points.length < 3 * pointsNeeded(model, options)) return null;
  const problem = problemOf(model, options, momentsOf(points));
  const [best] = degeneracy(problem) ? [] : startingFits(problem, points, options.maxSteps);
  if (!best) return null;

  const surface = oriented(problem, best.surface);
  const measured = measure(points, surface);
  const shape = shapeOf(problem, surface, measured) as Extract<Shape, { type: Type }>;
  return { shape, rms: Math.sqrt(measured.squares / measured.count) };
}
