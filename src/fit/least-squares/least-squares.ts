/** The least-squares fit of a whole cloud. */
import type { Iteration } from '../../base/result.js';
import { measure } from '../../kernels/surface.js';
import { widthOf } from '../../shapes/model.js';
import { extracted } from '../extraction.js';
import type { Solution, Start } from '../solution.js';
import { scanWalls } from '../walls.js';
import { refineOnAll } from './levenberg.js';

export async function fitLeastSquares({
  problem,
  passes,
  sample,
  starts,
}: Start): Promise<Solution> {
  const { model } = problem;
  const [start] = starts;
  const final = sample.complete || model.closedForm;
  const refined = final ? start : await refineOnAll(problem, passes, sample.points, start.surface);
  const { surface, scan } = await scanWalls(
    problem,
    passes,
    sample,
    extracted(problem, refined.surface),
  );

  // Only the last step's width is measured over all points; the others' would each take a pass.
  const steps = refined.steps.length > 0 ? refined.steps : [{ surface, length: 0 }];
  const iterations = steps.map((step, i): Iteration => {
    const measured = i === steps.length - 1 ? scan : measure(sample.points, step.surface);
    const width = widthOf(model, measured);
    return {
      model: 'least-squares',
      width,
      step: step.length,
      workingSet: 0,
      points: measured.count,
    };
  });
  return {
    surface,
    scan,
    converged: refined.converged,
    walls: model.enclosed ? [1] : [1, -1],
    lowerBound: null,
    iterations,
    lpSolves: 0,
    warnings: [],
  };
}
