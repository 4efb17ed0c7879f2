/**
 * Solves the LP of all 2n rows while glpk.js sees only a few dozen. The kernels evaluate every row
 * at each solution, and the most violated row of each region joins the working set. When none is
 * violated, the working set's optimum is that of the full LP.
 */
import { checkpoint } from '../../base/control.js';
import { pickRows } from '../../cloud/rows.js';
import {
  listRows,
  visitViolated,
  type Band,
  type RowModel,
  type Rows,
} from '../../kernels/surface.js';
import { solveZoneProgram, type Wall, type WallRow } from '../../lp/zone-lp.js';
import { inner, zeros } from '../../math/matrix.js';
import { VALUE, type Surface } from '../../math/surface.js';
import { widthOf } from '../../shapes/model.js';
import { toleranceOf, type Iterate } from './iterate.js';
import { metricOf, slopeOf, stepOf, type Metric } from './metric.js';
import type { Range, Task } from './objective.js';

/** One LP row: a point against a wall, with its weight in the dual. */
export interface Constraint {
  index: number;
  wall: Wall;
  weight: number;
}

export interface LinearStep {
  step: number[];
  /** The largest of the LP's variables. */
  largest: number;
  /** The rows' values after the step. */
  range: Range;
  /** The rows with a weight. */
  support: Constraint[];
  /** The rows that the next step should begin with. */
  near: Constraint[];
  workingSet: number;
}

export interface LinearProblem {
  rows: Rows;
  metric: Metric;
  box: number;
  /** A row violated by less than this counts as met. */
  tolerance: number;
  /** Rows to begin with: at least one for each wall. */
  constraints: Constraint[];
}

/** Each round adds a row, and a dozen rounds are rare; the limit only guards against rounding. */
const MAX_ROUNDS = 100;

/** Each whitened slope is under −½, over ½ or between; that names the row's region. */
const REGION_EDGE = 0.5;

/** A smaller weight is the solver's rounding. */
const LEAST_WEIGHT = 1e-12;

/** The next step keeps this many of the rows nearest to the walls. */
const KEPT_ROWS = 24;

/** The first working set comes from this outer share of the range, at each wall. */
const OUTER_SHARE = 1 / 3;

/** The LPs of one descent. Each starts from the rows that were nearest to the walls in the last. */
export class WorkingSet {
  readonly metric: Metric;
  /** The rows that hold the last LP's optimum. */
  support: Constraint[] = [];
  private near?: Constraint[];

  constructor(
    private readonly task: Task,
    readonly points: Float64Array,
    { surface, measured }: Iterate,
  ) {
    this.metric = metricOf(task, points, surface, measured);
  }

  rows(surface: Surface, model: RowModel): Rows {
    return { points: this.points, surface, model, columns: [VALUE, ...this.task.parameters] };
  }

  toleranceAt({ surface, measured }: Iterate): number {
    const width = widthOf(this.task.problem.model, measured);
    return toleranceOf(this.task, surface, Math.min(this.metric.scale, width));
  }

  /** The outermost point of each region. */
  outermost({ surface, measured: { min, max } }: Iterate): Constraint[] {
    const { task, metric } = this;
    const margin = OUTER_SHARE * (max - min);
    const band = { low: min + margin, high: max - margin };
    const found = violators(
      task,
      this.rows(surface, 'distance'),
      metric,
      zeros(task.parameters.length),
      band,
    );
    // With no range to speak of, any point will do.
    for (const wall of task.objective.walls) {
      if (!found.some((row) => row.wall === wall)) found.push({ index: 0, wall, weight: 0 });
    }
    return found;
  }

  /** The rows are those about `current`, and no variable may exceed `box`. */
  async solve(rows: Rows, current: Iterate, box: number): Promise<LinearStep | null> {
    const { task, metric } = this;
    await checkpoint({ signal: task.control.signal }, 'fitting', 0);
    const constraints = this.near ?? this.outermost(current);
    const lp = await solveRows(task, {
      rows,
      metric,
      box,
      tolerance: this.toleranceAt(current),
      constraints,
    });
    if (lp) [this.near, this.support] = [lp.near, lp.support];
    return lp;
  }
}

/** The most violated row of each region, on the walls that the objective has. */
function violators(
  { objective }: Task,
  rows: Rows,
  metric: Metric,
  step: number[],
  { low, high }: Band,
): Constraint[] {
  const worst = new Map<number, { index: number; wall: Wall; excess: number }>();
  const band = {
    low: objective.walls.includes(-1) ? low : -Infinity,
    high: objective.walls.includes(1) ? high : Infinity,
  };
  visitViolated(rows, [1, ...step], band, (index, value, row) => {
    const wall = value > band.high ? 1 : -1;
    let region = wall + 1;
    for (let k = 0; k < step.length; k++) {
      const slope = slopeOf(metric, row, k);
      region = 3 * region + (slope > REGION_EDGE ? 2 : slope < -REGION_EDGE ? 0 : 1);
    }
    const known = worst.get(region);
    if (!known || wall * value > known.excess)
      worst.set(region, { index, wall, excess: wall * value });
  });
  return Array.from(worst.values(), ({ index, wall }) => ({ index, wall, weight: 0 }));
}

/** Null if the solver fails. */
export async function solveRows(task: Task, linear: LinearProblem): Promise<LinearStep | null> {
  const { rows, metric, box, tolerance } = linear;
  const { centered } = task.objective;
  const constraints: Constraint[] = [];
  const listed: number[][] = [];
  const program: WallRow[] = [];

  let joining = linear.constraints;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const indices = joining.map(({ index }) => index);
    listRows({ ...rows, points: pickRows(rows.points, indices) }).forEach((row, i) => {
      const gradient = metric.basis.map((_, k) => slopeOf(metric, row, k));
      constraints.push(joining[i]);
      listed.push(row);
      program.push({ wall: joining[i].wall, value: row[0], gradient });
    });
    task.tally.lpSolves++;
    const solution = await solveZoneProgram({ rows: program, box, centered });
    if (!solution) return null;

    const step = stepOf(metric, solution.x);
    const weights = [1, ...step];
    const values = listed.map((row) => inner(row, weights));
    const range = rangeOf(constraints, values, centered);
    const band = { low: range.min - tolerance, high: range.max + tolerance };
    joining = violators(task, rows, metric, step, band);
    if (joining.length > 0) continue;

    const ranked = constraints
      .map(({ index, wall }, i) => ({
        constraint: { index, wall, weight: solution.weights[i] },
        slack: wall > 0 ? range.max - values[i] : values[i] - range.min,
      }))
      .sort((a, b) => b.constraint.weight - a.constraint.weight || a.slack - b.slack)
      .map(({ constraint }) => constraint);
    return {
      step,
      largest: Math.max(...solution.x.map(Math.abs)),
      range,
      support: ranked.filter(({ weight }) => weight > LEAST_WEIGHT),
      near: ranked.slice(0, KEPT_ROWS),
      workingSet: constraints.length,
    };
  }
  return null;
}

function rangeOf(constraints: Constraint[], values: number[], centered: boolean): Range {
  let [min, max] = [Infinity, -Infinity];
  constraints.forEach(({ wall }, i) => {
    if (wall > 0) max = Math.max(max, values[i]);
    else min = Math.min(min, values[i]);
  });
  return centered ? { min: Math.min(min, -max), max: Math.max(max, -min) } : { min, max };
}
