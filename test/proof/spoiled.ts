/** The proof on its own, started from a fit that has been pushed off its optimum. */
import { startingFits } from '../../src/fit/least-squares/start.js';
import { momentsOf, problemOf } from '../../src/fit/problem.js';
import { descend } from '../../src/fit/zone/descend.js';
import { iterateAt } from '../../src/fit/zone/iterate.js';
import { objectiveOf } from '../../src/fit/zone/objective.js';
import { seededRandom } from '../../src/math/random.js';
import { moved, offsetParameter, parameterUnit } from '../../src/math/surface.js';
import { MODELS } from '../../src/shapes/models.js';

/** Each parameter is off by up to this many widths. */
export async function spoiledFit(points, { shape, ...held }, widths: number) {
  const problem = problemOf(MODELS[shape], held, momentsOf(points));
  const [{ surface }] = startingFits(problem, points);
  const parameters = problem.parameters.filter((each) => each !== offsetParameter(surface));
  const objective = objectiveOf(problem, 'zone');
  const task = { problem, objective, parameters, control: {}, tally: { lpSolves: 0 } };
  const best = await descend(task, points, surface);
  const random = seededRandom(1);
  const step = parameters.map(
    (each) => widths * best.cost * parameterUnit(each, problem.size) * (2 * random() - 1),
  );
  const start = { ...best, ...iterateAt(task, points, moved(best.surface, parameters, step)) };
  return { task, start, width: start.cost * objective.widthPerCost, proof: problem.model.proof };
}
