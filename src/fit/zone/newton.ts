/**
 * Where fewer contacts hold the fit than the LP has unknowns, as two opposite ones can hold a
 * circumscribed circle, curvature decides and the LP only creeps. Newton's method then takes over,
 * as sequential quadratic programming on the rows near the walls.
 */
import { pickRows } from '../../cloud/rows.js';
import { listRows } from '../../kernels/surface.js';
import { symmetricEigen, zeroMatrix, type Matrix } from '../../math/matrix.js';
import { moved, parameterUnit, VALUE, type Surface } from '../../math/surface.js';
import { isPlausible } from '../problem.js';
import type { Task } from './objective.js';
import { solveQuadratic } from './quadratic.js';
import type { Constraint } from './working-set.js';

const MAX_STEPS = 8;

/** These are in units of `bend`, in which the curvatures are of order 1. */
const DIFFERENCE_STEP = 1e-5;
const SETTLED_STEP = 1e-9;
/** Stands in where the cost is flat or curves down, and leaves the rows to end the step. */
const LEAST_CURVATURE = 1e-7;

/** How many walls move by themselves. */
export function levelCount({ objective }: Task): number {
  return objective.centered ? 1 : objective.walls.length;
}

/** Each surface on the way to the one at which the contacts balance. */
export function* newtonSteps(
  task: Task,
  points: Float64Array,
  start: Surface,
  near: Constraint[],
  bend: number,
): Generator<Surface> {
  const { parameters, problem } = task;
  const units = parameters.map((parameter) => bend * parameterUnit(parameter, problem.size));
  const nearby = pickRows(
    points,
    near.map(({ index }) => index),
  );
  const rowsAt = (surface: Surface): Matrix =>
    listRows({ points: nearby, surface, model: 'distance', columns: [VALUE, ...parameters] }).map(
      (row, i) =>
        row.map((entry, k) => (near[i].wall * entry * (k === 0 ? 1 : units[k - 1])) / bend),
    );

  let surface = start;
  let weights = near.map(({ weight }) => weight);
  for (let count = 0; count < MAX_STEPS; count++) {
    const rows = rowsAt(surface);
    const hessian = parameters.map((parameter, k) => {
      const nudged = rowsAt(moved(surface, [parameter], [DIFFERENCE_STEP * units[k]]));
      const change = (j: number): number =>
        weights.reduce((sum, weight, i) => sum + weight * (nudged[i][j] - rows[i][j]), 0);
      return parameters.map((_, j) => change(j + 1) / DIFFERENCE_STEP);
    });
    const step = solveQuadratic(
      convex(hessian),
      rows.map(([value, ...gradient], i) => {
        return { level: levelCount(task) > 1 && near[i].wall < 0 ? 1 : 0, value, gradient };
      }),
    );
    if (!step) return;
    weights = step.weights;
    surface = moved(
      surface,
      parameters,
      step.x.map((value, k) => value * units[k]),
    );
    if (!isPlausible(problem, surface)) return;
    yield surface;
    if (Math.hypot(...step.x) < SETTLED_STEP) return;
  }
}

/** The symmetric part, with no eigenvalue under the least curvature. */
function convex(matrix: Matrix): Matrix {
  const symmetric = matrix.map((row, i) => row.map((entry, j) => (entry + matrix[j][i]) / 2));
  const { values, vectors } = symmetricEigen(symmetric);
  const result = zeroMatrix(matrix.length);
  vectors.forEach((vector, k) => {
    const value = Math.max(values[k], LEAST_CURVATURE);
    result.forEach((row, i) => vector.forEach((entry, j) => (row[j] += value * vector[i] * entry)));
  });
  return result;
}
