/** The best of several descents, where one cannot be shown to have found the global optimum. */
import { measure } from '../../kernels/surface.js';
import { seededRandom } from '../../math/random.js';
import { isTilt, moved, type Surface } from '../../math/surface.js';
import { widthOf } from '../../shapes/model.js';
import { isPlausible } from '../problem.js';
import { lowerBoundOf, widthRounding } from './bracket.js';
import { descend, type Descent } from './descend.js';
import { toleranceOf } from './iterate.js';
import { metricOf, stepOf } from './metric.js';
import { CIRCUMSCRIBED, ENCLOSING, INSCRIBED, ZONE, type Task } from './objective.js';
import { isOpen } from './surround.js';

export interface Optimum extends Descent {
  lowerBound: number | null;
}

/** A bracket this tight, as a share of the width, leaves nothing to search for. */
const PROVEN_SHARE = 1e-7;

/** A bound over this share of the width confines every better zone to the fit's neighbourhood. */
const NARROW_SHARE = 0.99;

/** Local optima abound where points are few, and lie ever closer in cost as they grow denser. */
const SPARSE_POINTS = 100;
const SPARSE_STARTS = 32;
const DENSE_STARTS = 4;
/** A dense zone has rival optima only if it is wider than this share of the points' size. */
const ROUGH_SHARE = 0.01;

/** The starts lie these many times the deviations' range from the best fit so far. */
const START_DISTANCES = [1, 2, 0.5, 4];

/** `rivals` are other local optima of least squares. */
export async function search(
  task: Task,
  points: Float64Array,
  start: Surface,
  rivals: Surface[],
): Promise<Optimum> {
  const bounds = task.objective === ZONE || task.objective === ENCLOSING;
  const first = await checked(task, points, await descend(task, points, start));
  const lowerBound = bounds ? lowerBoundOf(task, points, first) : null;
  if (isProven(task, first, lowerBound)) return { ...first, lowerBound };

  let best = first;
  const consider = async (seed: Surface): Promise<void> => {
    if (!isPlausible(task.problem, seed)) return;
    const other = await descend(task, points, seed);
    if (beats(task, other, best) && beats(task, await checked(task, points, other), best))
      best = other;
  };
  for (const rival of rivals) await consider(rival);
  const random = seededRandom(1);
  for (let i = 0; 2 * i < startCount(task, first, lowerBound); i++) {
    const surface = best.outcome === 'escaped' ? start : best.surface;
    const metric = metricOf(task, points, surface, measure(points, surface));
    const distance = START_DISTANCES[i % START_DISTANCES.length] * metric.scale;
    const variables = task.parameters.map(() => distance * (2 * random() - 1));
    // The opposite start covers the other side of a ridge.
    for (const sign of [1, -1]) {
      const step = stepOf(metric, variables).map((value) => sign * value);
      await consider(moved(surface, task.parameters, step));
    }
  }
  if (best === first) return { ...first, lowerBound };

  const again = bounds ? lowerBoundOf(task, points, best) : null;
  const tighter = again === null ? lowerBound : Math.max(again, lowerBound ?? 0);
  return { ...best, iterations: [...first.iterations, ...best.iterations], lowerBound: tighter };
}

function isProven(
  task: Task,
  { measured, surface, outcome }: Descent,
  bound: number | null,
): boolean {
  // The smallest ball around points is a convex problem.
  if (task.objective === CIRCUMSCRIBED)
    return outcome === 'converged' && !task.parameters.some(isTilt);
  const width = widthOf(task.problem.model, measured);
  const allowance = PROVEN_SHARE * width + 4 * widthRounding(task, surface);
  return task.parameters.length === 0 || (bound !== null && width - bound <= allowance);
}

function startCount(
  { objective, problem }: Task,
  { measured }: Descent,
  bound: number | null,
): number {
  const rough = measured.max - measured.min > ROUGH_SHARE * problem.size;
  if (objective === ENCLOSING) return rough ? DENSE_STARTS : 0;
  const narrow = (bound ?? 0) > NARROW_SHARE * widthOf(problem.model, measured);
  if (measured.count <= SPARSE_POINTS) return narrow ? DENSE_STARTS : SPARSE_STARTS;
  if (objective === ZONE) return rough ? DENSE_STARTS : 0;
  return objective === INSCRIBED || rough ? 2 * DENSE_STARTS : DENSE_STARTS;
}

function beats(task: Task, challenger: Descent, best: Descent): boolean {
  if (challenger.outcome === 'escaped') return false;
  const { min, max } = best.measured;
  const margin = 4 * toleranceOf(task, best.surface, max - min);
  return best.outcome === 'escaped' || challenger.cost < best.cost - margin;
}

/** At the mouth of half a circle the LP sees no gain, though an inscribed shape can leave there. */
async function checked(task: Task, points: Float64Array, descent: Descent): Promise<Descent> {
  const leaves = task.objective === INSCRIBED && (await isOpen(task, points, descent.surface));
  return leaves ? { ...descent, outcome: 'escaped' } : descent;
}
