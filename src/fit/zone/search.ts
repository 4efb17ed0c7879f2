/** From a start to the optimum: by the proof where there is one, or else by several descents. */
import { measure } from '../../kernels/surface.js';
import { seededRandom } from '../../math/random.js';
import { isTilt, moved, type Surface } from '../../math/surface.js';
import { isAtLimit, isPlausible } from '../problem.js';
import { closeBracket, isExact } from '../proof/bracket.js';
import { descend, type Descent } from './descend.js';
import { beats } from './iterate.js';
import { metricOf, stepOf } from './metric.js';
import { CIRCUMSCRIBED, INSCRIBED, type Task } from './objective.js';
import { isOpen } from './surround.js';

export interface Optimum extends Descent {
  lowerBound: number | null;
}

/** Local optima abound where points are few, and lie ever closer in cost as they grow denser. */
const SPARSE_POINTS = 100;
const SPARSE_STARTS = 32;
const DENSE_STARTS = 4;
/** A dense zone has other optima only if it is wider than this share of the points' size. */
const ROUGH_SHARE = 0.01;

/** The starts lie these many times the deviations' range from the best fit so far. */
const START_DISTANCES = [1, 2, 0.5, 4];

/** `others` are other local optima of least squares. */
export async function search(
  task: Task,
  points: Float64Array,
  start: Surface,
  others: Surface[],
): Promise<Optimum> {
  const { proof } = task.problem.model;
  const first = await checked(task, points, await descend(task, points, start));
  if (isExact(task, first)) return { ...first, lowerBound: 0 };
  if (proof && task.objective.widthPerCost) {
    const { best, lowerBound } = await closeBracket(task, proof, points, first);
    return { ...best, lowerBound };
  }

  let best = first;
  const improves = (other: Descent): boolean =>
    other.outcome !== 'escaped' && (best.outcome === 'escaped' || beats(task, other, best));
  const consider = async (seed: Surface): Promise<void> => {
    if (!isPlausible(task.problem, seed)) return;
    const other = await descend(task, points, seed);
    if (isAtLimit(task.problem, other.surface)) return;
    if (improves(other) && improves(await checked(task, points, other))) best = other;
  };
  for (const other of others) await consider(other);
  const random = seededRandom(1);
  for (let i = 0; 2 * i < startCount(task, first); i++) {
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
  const iterations = best === first ? first.iterations : [...first.iterations, ...best.iterations];
  return { ...best, iterations, lowerBound: null };
}

function startCount({ objective, parameters, problem }: Task, descent: Descent): number {
  const { min, max, count } = descent.measured;
  // The smallest ball around points is a convex problem.
  const convex = objective === CIRCUMSCRIBED && !parameters.some(isTilt);
  if (convex && descent.outcome === 'converged') return 0;
  if (count <= SPARSE_POINTS) return SPARSE_STARTS;
  const rough = max - min > ROUGH_SHARE * problem.size;
  if (objective.widthPerCost) return rough ? DENSE_STARTS : 0;
  return objective === INSCRIBED || rough ? 2 * DENSE_STARTS : DENSE_STARTS;
}

/** At the mouth of half a circle the LP sees no gain, though an inscribed shape can leave there. */
async function checked(task: Task, points: Float64Array, descent: Descent): Promise<Descent> {
  const leaves = task.objective === INSCRIBED && (await isOpen(task, points, descent.surface));
  return leaves ? { ...descent, outcome: 'escaped' } : descent;
}
