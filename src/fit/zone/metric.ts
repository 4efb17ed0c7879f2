/**
 * The LP's variables. They are whitened: a unit of each changes the deviations by one, as a root
 * mean square, and independently of the others. So the LP is as well scaled for a narrow arc or a
 * thin disc as for a whole cylinder, and its box is a trust region.
 */
import { gramOf, type Measurement } from '../../kernels/surface.js';
import { inner, symmetricEigen, zeros, type Matrix } from '../../math/matrix.js';
import { offsetParameter, parameterUnit, VALUE, type Surface } from '../../math/surface.js';
import { ZONE, type Task } from './objective.js';

export interface Metric {
  /** `basis[k]` is the step that one unit of variable k makes. */
  basis: Matrix;
  /** The part of each variable's gradient that all rows share, which a zone's width ignores. */
  shared: number[];
  /** The deviations' range, or a floor where they have none: the first trust region. */
  scale: number;
  /** How far the surface can move before its rows are no guide at all. */
  bend: number;
}

/** The first trust region moves the surface by at most about this share of `bend`. */
const FIRST_MOVE_SHARE = 0.1;

/** Exact points leave no range, yet a one-walled fit may have far to go. */
const LEAST_SCALE_SHARE = 1e-6;

/** Smaller variances are the rounding of their sums. */
const LEAST_VARIANCE = 1e-14;

export function metricOf(
  { problem, objective, parameters }: Task,
  points: Float64Array,
  surface: Surface,
  { min, max }: Measurement,
): Metric {
  const { size, model } = problem;
  const range = model.enclosed ? max : objective.centered ? Math.max(max, -min) : max - min;
  const mayTravel = objective.walls.length === 1 && !model.enclosed;
  const scale = Math.max(range, (mayTravel ? LEAST_SCALE_SHARE : Number.EPSILON) * size);
  const bend = model.enclosed ? scale : Math.max(size, surface.radius);

  const { count, products } = gramOf(points, surface, [
    VALUE,
    ...parameters,
    offsetParameter(surface),
  ]);
  const constant = products[parameters.length + 1];
  const level = -Math.sqrt(count * constant[parameters.length + 1]);
  const mean = parameters.map((_, i) => (objective === ZONE ? constant[i + 1] / level : 0));
  const units = parameters.map((step) => parameterUnit(step, size));
  const { values, vectors } = symmetricEigen(
    units.map((a, i) =>
      units.map((b, j) => (products[i + 1][j + 1] / count - mean[i] * mean[j]) * a * b),
    ),
  );

  const floor = Math.min(1, scale / (FIRST_MOVE_SHARE * bend)) ** 2;
  const basis = vectors.map((vector, k) => {
    const length = Math.sqrt(Math.max(values[k], floor, LEAST_VARIANCE));
    return vector.map((entry, i) => (entry * units[i]) / length);
  });
  return { basis, shared: basis.map((step) => inner(step, mean)), scale, bend };
}

/** The step that these values of the variables make. */
export function stepOf({ basis }: Metric, variables: number[]): number[] {
  const step = zeros(variables.length);
  basis.forEach((column, k) => column.forEach((entry, i) => (step[i] += variables[k] * entry)));
  return step;
}

/** A row's derivative by variable k. The row is its value, then its derivative by each parameter. */
export function slopeOf({ basis, shared }: Metric, row: number[], k: number): number {
  const column = basis[k];
  let slope = -shared[k];
  for (let i = 0; i < column.length; i++) slope += column[i] * row[i + 1];
  return slope;
}
