/**
 * From a start to a local optimum, on points in memory. The paper's iteration (hyperboloid.ts) comes
 * first where the shape has one. The same LP on true distances, in a trust region, then finishes.
 */
import type { Iteration } from '../../base/result.js';
import { measure } from '../../kernels/surface.js';
import { moved, type Surface } from '../../math/surface.js';
import { iterateHyperboloid } from './hyperboloid.js';
import { better, iterateAt, iterationOf, type Iterate } from './iterate.js';
import { levelCount, newtonSteps } from './newton.js';
import { INSCRIBED, ZONE, type Task } from './objective.js';
import { WorkingSet, type Constraint } from './working-set.js';

export interface Descent extends Iterate {
  /** `escaped`: an inscribed shape found a way out between the points, and would grow for ever. */
  outcome: 'converged' | 'unfinished' | 'escaped';
  /** The rows that hold the last LP's optimum. */
  support: Constraint[];
  iterations: Iteration[];
}

/** Smooth parts take three steps, and the roughest seen under fifty. */
const MAX_STEPS = 200;

/** The trust region grows or shrinks with the share of the promised gain that a step brings. */
const GOOD_GAIN = 0.75;
const POOR_GAIN = 0.25;
const BOX_FACTOR = 4;

export async function descend(task: Task, points: Float64Array, start: Surface): Promise<Descent> {
  const { objective, parameters, problem } = task;
  const measured = measure(points, start);
  let current: Iterate = { surface: start, measured, cost: objective.cost(measured, start) };
  let iterations: Iteration[] = [];
  const workingSet = new WorkingSet(task, points, current);
  const end = (outcome: Descent['outcome']): Descent => ({
    ...current,
    outcome,
    support: workingSet.support,
    iterations,
  });

  if (parameters.length === 0) {
    // With nothing to move, the outermost points hold the walls.
    iterations.push(iterationOf(task, 'distance', current, [], 0));
    const support = workingSet.outermost(current).map((row) => ({ ...row, weight: 1 }));
    return { ...end('converged'), support };
  }
  if (objective === ZONE && problem.model.hyperboloid) {
    ({ reached: current, iterations } = await iterateHyperboloid(task, workingSet, current));
  }

  // A ball that is empty, with its centre amid the points, is smaller than any that holds them all.
  const { scale, bend } = workingSet.metric;
  const largestInscribed = current.surface.radius + current.measured.max + scale;
  let box = scale;
  for (let i = 0; i < MAX_STEPS; i++) {
    if (objective === INSCRIBED && -current.cost > largestInscribed) return end('escaped');
    const { surface, cost } = current;
    const lp = await workingSet.solve(workingSet.rows(surface, 'distance'), current, box);
    if (!lp) break;
    const promised = cost - objective.cost(lp.range, surface);
    if (promised <= 2 * workingSet.toleranceAt(current)) {
      iterations.push(iterationOf(task, 'distance', current, [], lp.workingSet));
      return end('converged');
    }

    const trial = iterateAt(task, points, moved(surface, parameters, lp.step));
    const gain = trial ? (cost - trial.cost) / promised : -Infinity;
    current = better(current, trial);
    if (gain < GOOD_GAIN && lp.support.length < parameters.length + levelCount(task)) {
      for (const next of newtonSteps(task, points, surface, lp.near, bend)) {
        current = better(current, iterateAt(task, points, next));
      }
    }
    if (current.cost < cost)
      iterations.push(iterationOf(task, 'distance', current, lp.step, lp.workingSet));
    if (gain < POOR_GAIN) box = Math.min(box, lp.largest || box) / BOX_FACTOR;
    else if (gain > GOOD_GAIN && lp.largest > box / 2) box *= BOX_FACTOR;
  }
  return end('unfinished');
}
