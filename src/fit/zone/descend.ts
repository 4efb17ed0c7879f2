/**
 * From a start to a local optimum, on points in memory. It iterates the paper's hyperboloid LP in
 * the frame of the current axis, and finishes with the same LP on true distances. Every step is
 * kept only if the measured cost falls.
 */
import { checkpoint } from '../../base/control.js';
import type { Iteration } from '../../base/result.js';
import { measure, type Measurement, type RowModel, type Rows } from '../../kernels/surface.js';
import { zeros } from '../../math/matrix.js';
import {
  isTilt,
  moved,
  parameterUnit,
  roundingOf,
  VALUE,
  type Surface,
} from '../../math/surface.js';
import { widthOf } from '../../shapes/model.js';
import { isPlausible } from '../problem.js';
import { metricOf, type Metric } from './metric.js';
import { levelCount, newtonSteps } from './newton.js';
import { INSCRIBED, ZONE, type Task } from './objective.js';
import { solveRows, violators, type Constraint, type LinearStep } from './working-set.js';

export interface Descent {
  surface: Surface;
  measured: Measurement;
  cost: number;
  /** `escaped`: an inscribed shape found a way out between the points, and would grow for ever. */
  outcome: 'converged' | 'unfinished' | 'escaped';
  /** The rows that hold the last LP's optimum. */
  support: Constraint[];
  iterations: Iteration[];
}

/** Smooth parts take three steps, and the roughest seen under fifty. */
const MAX_STEPS = 200;
const MAX_HYPERBOLOID_STEPS = 6;

/** The descent ends when the LP can gain less than this share of the deviations' range. */
const SETTLED_SHARE = 1e-10;

/** The first working set comes from this outer share of the range, at each wall. */
const OUTER_SHARE = 1 / 3;

/** The trust region grows or shrinks with the share of the promised gain that a step brings. */
const GOOD_GAIN = 0.75;
const POOR_GAIN = 0.25;
const BOX_FACTOR = 4;

/** The hyperboloid's own error is about this many times width²/R (the paper's Theorem 6). */
const HYPERBOLOID_ERROR = 8;

/** Under this, two costs are the same. */
export function toleranceOf({ problem }: Task, surface: Surface, range: number): number {
  return Math.max(SETTLED_SHARE * range, roundingOf(surface, problem.size));
}

export async function descend(task: Task, points: Float64Array, start: Surface): Promise<Descent> {
  const path = new Path(task, points, start);
  const { objective, parameters, problem } = task;
  if (parameters.length === 0) {
    path.holdAsItIs();
    return path.end('converged');
  }
  if (objective === ZONE && problem.model.hyperboloid) await followHyperboloid(task, path);

  // A ball that is empty, with its centre amid the points, is smaller than any that holds them all.
  const largestInscribed = path.surface.radius + path.measured.max;
  let box = path.metric.scale;
  for (let i = 0; i < MAX_STEPS; i++) {
    if (objective === INSCRIBED && -path.cost > largestInscribed + path.metric.scale) {
      return path.end('escaped');
    }
    const step = await path.solve('distance', box);
    if (!step) break;
    const { surface, cost } = path;
    const promised = cost - objective.cost(step.range, surface);
    const settled = promised <= 2 * path.tolerance;
    const gain = settled ? 0 : path.tryMotion(step.motion) / promised;

    const fewContacts = step.support.length < parameters.length + levelCount(task);
    if (!settled && gain < GOOD_GAIN && fewContacts) {
      for (const next of newtonSteps(task, points, surface, step.near, path.metric.bend)) {
        path.trySurface(next);
      }
    }
    if (settled || path.cost < cost) path.record('distance', step, path.cost < cost);
    if (settled) return path.end('converged');
    if (gain < POOR_GAIN) box = Math.min(box, step.reach || box) / BOX_FACTOR;
    else if (gain > GOOD_GAIN && step.reach > box / 2) box *= BOX_FACTOR;
  }
  return path.end('unfinished');
}

/** Without tilts the hyperboloid is an annulus or shell, and its LP is exact at the first step. */
async function followHyperboloid(task: Task, path: Path): Promise<void> {
  const steps = task.parameters.some(isTilt) ? MAX_HYPERBOLOID_STEPS : 1;
  for (let i = 0; i < steps; i++) {
    const step = await path.solve('hyperboloid', path.metric.scale);
    if (!step) return;
    const gain = path.tryMotion(step.motion);
    path.record('hyperboloid', step, gain > 0);
    const ownError = (HYPERBOLOID_ERROR * path.cost ** 2) / path.surface.radius;
    if (gain <= Math.max(ownError, path.tolerance)) return;
  }
}

/** The best surface so far, with the working set that led to it. */
class Path {
  surface: Surface;
  measured: Measurement;
  cost: number;
  readonly metric: Metric;
  private constraints: Constraint[] = [];
  private support: Constraint[] = [];
  private readonly iterations: Iteration[] = [];

  constructor(
    private readonly task: Task,
    private readonly points: Float64Array,
    start: Surface,
  ) {
    this.surface = start;
    this.measured = measure(points, start);
    this.cost = task.objective.cost(this.measured, start);
    this.metric = metricOf(task, points, start, this.measured);
  }

  get tolerance(): number {
    return toleranceOf(this.task, this.surface, Math.min(this.metric.scale, this.width));
  }

  private get width(): number {
    return widthOf(this.task.problem.model, this.measured);
  }

  async solve(model: RowModel, box: number): Promise<LinearStep | null> {
    const { task, points, surface, metric, tolerance } = this;
    await checkpoint({ signal: task.control.signal }, 'fitting', 0);
    const rows: Rows = { points, surface, model, columns: [VALUE, ...task.parameters] };
    const constraints = this.constraints.length > 0 ? this.constraints : this.firstMembers();
    const step = await solveRows(task, { rows, metric, box, tolerance, constraints });
    if (step) [this.constraints, this.support] = [step.near, step.support];
    return step;
  }

  /** The outermost point of each region. */
  private firstMembers(): Constraint[] {
    const { task, points, surface, metric } = this;
    const { min, max } = this.measured;
    const margin = OUTER_SHARE * (max - min);
    const rows: Rows = { points, surface, model: 'distance', columns: [VALUE, ...task.parameters] };
    const band = { low: min + margin, high: max - margin };
    const constraints = violators(task, rows, metric, zeros(task.parameters.length), band);
    // With no range to speak of, any point will do.
    for (const wall of task.objective.walls) {
      if (!constraints.some((constraint) => constraint.wall === wall))
        constraints.push({ index: 0, wall, weight: 0 });
    }
    return constraints;
  }

  /** With nothing to move, the outermost points hold the walls. */
  holdAsItIs(): void {
    this.support = this.firstMembers().map((constraint) => ({ ...constraint, weight: 1 }));
    this.record('distance', { motion: [], workingSet: 0 }, false);
  }

  tryMotion(motion: number[]): number {
    return this.trySurface(moved(this.surface, this.task.parameters, motion));
  }

  /** Moves to the surface if it is better, and returns by how much it is. */
  trySurface(surface: Surface): number {
    const { objective, problem } = this.task;
    if (!isPlausible(problem, surface)) return -Infinity;
    const measured = measure(this.points, surface);
    const cost = objective.cost(measured, surface);
    const gain = this.cost - cost;
    if (gain > 0) {
      // The next rows are taken about the middle of the zone.
      const middle = objective === ZONE ? (measured.min + measured.max) / 2 : 0;
      this.surface = objective === ZONE ? objective.reported(measured, surface) : surface;
      this.measured = { ...measured, min: measured.min - middle, max: measured.max - middle };
      this.cost = cost;
    }
    return gain;
  }

  record(model: RowModel, step: Pick<LinearStep, 'motion' | 'workingSet'>, taken: boolean): void {
    const { parameters, problem } = this.task;
    const lengths = step.motion.map(
      (value, k) => value / parameterUnit(parameters[k], problem.size),
    );
    this.iterations.push({
      model,
      width: this.width,
      step: taken ? Math.hypot(...lengths) : 0,
      workingSet: step.workingSet,
      points: this.measured.count,
    });
  }

  end(outcome: Descent['outcome']): Descent {
    const { surface, measured, cost, support, iterations } = this;
    return { surface, measured, cost, outcome, support, iterations };
  }
}
