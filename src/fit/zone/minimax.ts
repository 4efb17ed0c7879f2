/**
 * The zone, circumscribed and inscribed fits of a whole cloud, in few passes. The sample's optimum
 * is measured against every point, which brings back those near the walls. The optimum of the
 * sample and these together is measured again, and it is final once no other point lies beyond it.
 */
import { ZonefitError } from '../../base/errors.js';
import type { Iteration, Method, Warning } from '../../base/result.js';
import { joinRows, pickRows } from '../../cloud/rows.js';
import { measure } from '../../kernels/surface.js';
import { offsetParameter, type Surface } from '../../math/surface.js';
import { extracted } from '../extraction.js';
import type { Solution, Start } from '../solution.js';
import { pointsNearWalls, scanWalls } from '../walls.js';
import { descend } from './descend.js';
import { toleranceOf } from './iterate.js';
import { CIRCUMSCRIBED, objectiveOf, type Task } from './objective.js';
import { search } from './search.js';
import { isOpen } from './surround.js';

/** One round is the rule, and three are rare. */
const MAX_ROUNDS = 16;

export async function fitMinimax(
  { problem, passes, sample, starts }: Start,
  method: Method,
): Promise<Solution> {
  const [first, ...others] = starts.map(({ surface }) => surface);
  const objective = objectiveOf(problem, method);
  const parameters = problem.parameters.filter((parameter) => parameter !== offsetParameter(first));
  // A mating cylinder runs along the part, even if a larger one would pass between its rings.
  const own = objective.widthPerCost ? undefined : first.frame[2];
  const task: Task = {
    problem: { ...problem, nominalAxis: problem.nominalAxis ?? own },
    objective,
    parameters,
    control: passes.control,
    tally: { lpSolves: 0 },
  };

  let { points } = sample;
  let start = first;
  const iterations: Iteration[] = [];
  if (!sample.complete) {
    const rough = await descend(task, points, start);
    points = joinRows([points, await pointsNearWalls(problem, passes, sample, rough.surface)]);
    iterations.push(...rough.iterations);
    if (rough.outcome !== 'escaped') start = rough.surface;
  }

  for (let round = 1; ; round++) {
    const optimum = await search(task, points, start, own ? [] : others);
    iterations.push(...optimum.iterations);
    const surface = extracted(problem, objective.reported(optimum.measured, optimum.surface));
    const { scan } = await scanWalls(problem, passes, sample, surface);

    const excess =
      objective.cost(scan, surface) - objective.cost(measure(points, surface), surface);
    const confirmed = excess <= 2 * toleranceOf(task, surface, scan.max - scan.min);
    if (confirmed || round === MAX_ROUNDS) {
      if (optimum.outcome === 'escaped') throw unbounded(problem.model.type);
      return {
        surface,
        scan,
        converged: confirmed && optimum.outcome === 'converged',
        walls: objective.walls,
        support: pickRows(
          points,
          optimum.support.map(({ index }) => index),
        ),
        lowerBound: optimum.lowerBound,
        iterations,
        warnings: await openArcWarnings(task, sample.points, first),
        lpSolves: task.tally.lpSolves,
      };
    }
    points = joinRows([points, scan.points]);
    if (optimum.outcome !== 'escaped') start = optimum.surface;
  }
}

function unbounded(type: string): ZonefitError {
  return new ZonefitError(
    'unbounded',
    `the points do not close around a centre, so an inscribed ${type} can grow without limit; ` +
      'measure more than half way round, or use method zone or least-squares',
  );
}

async function openArcWarnings(
  task: Task,
  points: Float64Array,
  surface: Surface,
): Promise<Warning[]> {
  if (task.objective !== CIRCUMSCRIBED || !(await isOpen(task, points, surface))) return [];
  const message =
    `the points go at most half way round, so the smallest ${task.problem.model.type} around them ` +
    'need not follow their curvature; use method zone or least-squares for their radius';
  return [{ code: 'open-arc', message }];
}
