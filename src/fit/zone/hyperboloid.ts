/**
 * The iteration of Devillers and Preparata (2000), "Evaluating the cylindricity of a nominally
 * cylindrical point set", section 3. In a frame whose z is the current axis, with R the current
 * radius, the zone about an axis through (α, β, 0) along (u, v, h) is taken as a hyperboloid's:
 *
 *     τ ≤ (x² + y² − R²)/2R − α·x/R − β·y/R − (u/h)·xz/R − (v/h)·yz/R ≤ η
 *
 * That is linear in its six unknowns. A circle has no u and v, and a sphere has a third shift in
 * their place: their LP is the minimum-area annulus of section 2, and is exact at once.
 */
import type { Iteration } from '../../base/result.js';
import { isTilt, moved } from '../../math/surface.js';
import { better, iterateAt, iterationOf, type Iterate } from './iterate.js';
import type { Task } from './objective.js';
import type { WorkingSet } from './working-set.js';

/** The paper's two set-ups take three and four. */
const MAX_ITERATIONS = 6;

/** The width is within this many ω²/R of the least, by the paper's abstract and first table. */
const LIMIT_ERROR = 8;

export async function iterateHyperboloid(
  task: Task,
  workingSet: WorkingSet,
  start: Iterate,
): Promise<{ reached: Iterate; iterations: Iteration[] }> {
  const { parameters } = task;
  const iterations: Iteration[] = [];
  let current = start;
  while (iterations.length < MAX_ITERATIONS) {
    // Rows: the kernels build the two inequalities above for each point, in the current frame.
    const rows = workingSet.rows(current.surface, 'hyperboloid');

    // LP: glpk.js minimises η − τ over α, β, u/h and v/h, which are the entries of `step`.
    const lp = await workingSet.solve(rows, current, workingSet.metric.scale);
    if (!lp) break;

    // New frame: z moves onto the hyperboloid's axis, and R to the middle of the measured zone.
    const surface = moved(current.surface, parameters, lp.step);
    const next = better(current, iterateAt(task, workingSet.points, surface));
    const gain = current.cost - next.cost;
    current = next;
    iterations.push(
      iterationOf(task, 'hyperboloid', current, gain > 0 ? lp.step : [], lp.workingSet),
    );

    // Stop: once the gain is within the error that the hyperboloid itself makes at a width ω.
    const [ω, R] = [current.cost, current.surface.radius];
    const limit = Math.max((LIMIT_ERROR * ω ** 2) / R, workingSet.toleranceAt(current));
    if (gain <= limit || !parameters.some(isTilt)) break;
  }
  return { reached: current, iterations };
}
