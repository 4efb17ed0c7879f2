/** The sample that a fit starts from, and the problem that it poses. */
import type { Method } from '../base/result.js';
import { finitePoints, joinRows, thinRows } from '../cloud/rows.js';
import { measure } from '../kernels/surface.js';
import { surfaceAbout } from '../math/surface.js';
import type { ShapeModel } from '../shapes/model.js';
import { degeneracy, tooFew } from './degenerate.js';
import type { Passes } from './passes.js';
import { momentsOf, problemOf, type Held, type Problem } from './problem.js';

export interface Sample {
  /** All finite. */
  points: Float64Array;
  /** Whether these are all the finite points of the cloud. */
  complete: boolean;
}

/**
 * A pass brings back about 24·n/m points for a sample of m, so the work outside passes is least
 * near m = 4√n.
 */
const ROWS_PER_ROOT = 4;
/** From a sample this large, least squares starts so near its end that one pass takes it there. */
const SQUARES_ROWS_PER_ROOT = 24;
const LEAST_ROWS = 4096;

/** With fewer finite rows in the sample, the finite rows of the whole cloud are few enough to hold. */
const FEW_FINITE_ROWS = 512;

export async function drawSample(
  passes: Passes,
  rowsPerRoot: number = ROWS_PER_ROOT,
): Promise<Sample> {
  const { cloud, control } = passes;
  const limit = Math.max(LEAST_ROWS, Math.ceil(rowsPerRoot * Math.sqrt(cloud.count)));
  const points = finitePoints(await cloud.sample(limit, control));
  const complete = cloud.count <= limit;
  if (complete || points.length >= 3 * FEW_FINITE_ROWS) return { points, complete };
  const all = await passes.finite();
  return { points: thinRows(all, limit), complete: all.length <= 3 * limit };
}

/** Throws if the points cannot determine the shape. */
export async function poseProblem(
  passes: Passes,
  model: ShapeModel,
  held: Held & { method: Method },
): Promise<{ problem: Problem; sample: Sample }> {
  const bySquares = held.method === 'least-squares';
  const sample = await drawSample(
    passes,
    bySquares && !model.closedForm ? SQUARES_ROWS_PER_ROOT : ROWS_PER_ROOT,
  );
  const shortage = tooFew(model, held, sample.points.length / 3);
  if (shortage) throw shortage;

  const { float32 } = passes.cloud;
  let problem = problemOf(model, held, momentsOf(sample.points));
  // The few points that leave the sample's plane or line may be outside it.
  for (let k = 0; k < 3 && !sample.complete && degeneracy(problem, float32); k++) {
    const slab = surfaceAbout('flat', problem.moments.anchor, problem.moments.axes[k]);
    const { min, max } = measure(sample.points, slab);
    const points = await passes.sift(slab, { low: min, high: max });
    sample.points = joinRows([sample.points, points]);
    problem = problemOf(model, held, momentsOf(sample.points));
  }
  const flaw = degeneracy(problem, float32);
  if (flaw) throw flaw;

  const byCentroid = model.placed === 'centroid' || model.placed === 'foot';
  if (!sample.complete && (byCentroid || (model.closedForm && bySquares))) {
    problem = problemOf(model, held, await passes.moments(problem.moments.anchor));
  }
  return { problem, sample };
}
