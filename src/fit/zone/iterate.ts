/** A surface on the way to an optimum, with what it measures on the points in memory. */
import type { Iteration } from '../../base/result.js';
import { measure, type Measurement, type RowModel } from '../../kernels/surface.js';
import { parameterUnit, roundingOf, type Surface } from '../../math/surface.js';
import { widthOf } from '../../shapes/model.js';
import { isPlausible } from '../problem.js';
import { ZONE, type Task } from './objective.js';

export interface Iterate {
  surface: Surface;
  measured: Measurement;
  cost: number;
}

/** A descent ends when the LP can gain less than this share of the deviations' range. */
const SETTLED_SHARE = 1e-10;

/** Under this, two costs are the same. */
export function toleranceOf({ problem }: Task, surface: Surface, range: number): number {
  return Math.max(SETTLED_SHARE * range, roundingOf(surface, problem.size));
}

/** The iterate at this surface. A zone's is moved to its middle, where the next rows are taken. */
export function iterateAt(
  { objective, problem }: Task,
  points: Float64Array,
  surface: Surface,
): Iterate | null {
  if (!isPlausible(problem, surface)) return null;
  const measured = measure(points, surface);
  const cost = objective.cost(measured, surface);
  if (objective !== ZONE) return { surface, measured, cost };
  const middle = (measured.min + measured.max) / 2;
  return {
    surface: objective.reported(measured, surface),
    measured: { ...measured, min: measured.min - middle, max: measured.max - middle },
    cost,
  };
}

/** A step is kept only if the measured cost falls. */
export function better(current: Iterate, trial: Iterate | null): Iterate {
  return trial && trial.cost < current.cost ? trial : current;
}

/** The record of a step that led to `reached`. One that was not kept has no entries. */
export function iterationOf(
  { parameters, problem }: Task,
  model: RowModel,
  reached: Iterate,
  step: number[],
  workingSet: number,
): Iteration {
  return {
    model,
    width: widthOf(problem.model, reached.measured),
    step: Math.hypot(...step.map((value, k) => value / parameterUnit(parameters[k], problem.size))),
    workingSet,
    points: reached.measured.count,
  };
}

/** Whether the challenger is better by more than a descent leaves unsettled. */
export function beats(task: Task, challenger: Iterate, best: Iterate): boolean {
  const { min, max } = best.measured;
  return challenger.cost < best.cost - 2 * toleranceOf(task, best.surface, max - min);
}
