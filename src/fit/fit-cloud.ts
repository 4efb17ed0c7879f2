/** One fit of one shape to a cloud, by any method. */
import { throwIfCancelled, type Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { FitResult, Method, ShapeType } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { droppedFrom } from '../cloud/kept.js';
import { measure } from '../kernels/surface.js';
import { widthOf } from '../shapes/model.js';
import { MODELS, quadricOf, surfaceOf } from '../shapes/models.js';
import { shapeOf } from './extraction.js';
import { fitLeastSquares } from './least-squares/least-squares.js';
import { standardErrorsOf } from './least-squares/standard-errors.js';
import { startingFits } from './least-squares/start.js';
import { Passes } from './passes.js';
import type { Held } from './problem.js';
import { chosenStart, isSettled, rivalryOf, withResult } from './rivals.js';
import { poseProblem } from './sample.js';
import { contactRows } from './walls.js';
import { warningsAbout } from './warnings.js';
import { fitMinimax } from './zone/minimax.js';

/** The caller has checked the pairing against the shape's model. */
export interface FitRequest extends Held {
  shape: ShapeType;
  method: Method;
}

export async function fitCloud(
  cloud: Cloud,
  request: FitRequest,
  control: Control = {},
): Promise<FitResult> {
  const { method } = request;
  const model = MODELS[request.shape];
  const passes = new Passes(cloud, control);
  throwIfCancelled(control);

  // Start from the least-squares fits of a sample.
  const { problem, sample } = await poseProblem(passes, model, request);
  const starts = startingFits(problem, sample.points);
  if (starts.length === 0) {
    const [kind, mend] = request.nominalAxis
      ? [`${model.type} within 30° of the nominal axis`, 'check that axis']
      : [model.type, 'try another shape'];
    throw new ZonefitError('no-fit', `no ${kind} comes near the points; ${mend}`);
  }

  // Where several fit alike, the order of the points may tell which was measured.
  const found = { problem, passes, sample, starts };
  const alike = rivalryOf(found);
  const start = chosenStart(found, alike);

  // Fit all the points.
  const solution = await (method === 'least-squares'
    ? fitLeastSquares(start)
    : fitMinimax(start, method));

  // Measure about the shape as it is reported, whose point has been moved and rounded.
  const { scan, converged } = solution;
  const shape = shapeOf(problem, solution.surface, scan);
  const surface = surfaceOf(shape);
  const { min, max } = measure(scan.points, surface);
  const width = widthOf(model, { min, max });
  const rms = Math.sqrt(scan.squares / scan.count);
  // A zone centred on a held radius can be wider than the deviations' range.
  const lowerBound =
    solution.lowerBound && request.radius
      ? Math.min(width, solution.lowerBound)
      : solution.lowerBound;
  const contacts = contactRows(problem, solution, solution.walls, solution.support);
  const scatter = method === 'least-squares' ? rms : start.starts[0].rms;
  const errors = standardErrorsOf(problem, sample.points, surface, scan.count, scatter);

  const result: FitResult = {
    points: scan.count,
    dropped: droppedFrom(cloud, scan.count),
    method,
    shape,
    // Adding zero turns -0, which JSON would not keep, into 0.
    form: { width, min: min + 0, max: max + 0, rms, lowerBound, contacts },
    quadric: quadricOf(shape),
    iterations: solution.iterations,
    work: { passes: passes.count, lpSolves: solution.lpSolves },
    ...(method === 'least-squares' && errors && { standardErrors: errors }),
    warnings: [],
  };
  const rivalry = withResult(problem, alike, solution.surface);
  const warnings = warningsAbout({
    ...start,
    cloud,
    result,
    surface,
    outermost: scan.points,
    converged,
    errors,
    rivalry,
  });
  result.warnings.push(...(cloud.warnings ?? []), ...solution.warnings, ...warnings);
  const { tolerance } = request;
  if (tolerance !== undefined && !isSettled(problem, rivalry, lowerBound, tolerance)) {
    result.verdict = 'undecided';
  }
  return result;
}
