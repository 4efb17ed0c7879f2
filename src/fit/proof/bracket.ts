/**
 * Closes the bracket from both sides: the branch and bound raises the lower bound, and each thinner
 * zone that it comes upon is descended from. A bound for some of the points holds for all, so it
 * starts with a few, and takes in those that its candidates leave outside.
 */
import { spreadRows } from '../../cloud/rows.js';
import { Inequalities } from '../../kernels/proof.js';
import { deviationsOf } from '../../kernels/surface.js';
import { extremesOf } from '../../math/extremes.js';
import { roundingOf, type Surface } from '../../math/surface.js';
import type { Vec3 } from '../../math/vector.js';
import type { Given, Proof } from '../../shapes/proof/system.js';
import { coordinateStep } from '../degenerate.js';
import { descend, type Descent } from '../zone/descend.js';
import { beats, iterateAt } from '../zone/iterate.js';
import type { Task } from '../zone/objective.js';
import { branchAndBound, type Search, type Step } from './branch.js';
import { proofFrame } from './frame.js';

export interface Bracket {
  best: Descent;
  /** No zone is thinner. */
  lowerBound: number;
}

/** All that a checker needs to replay a proof. Lengths are in the proof's frame. */
export interface Certificate {
  given: Given;
  unit: number;
  /** The input's row and the coordinates of each point that has inequalities, in their order. */
  points: { row: number; point: Vec3 }[];
  roots: Step['box'][];
  steps: Step[];
}

/** The bracket is closed once its ends differ by this share of the width. */
const CLOSED_SHARE = 5e-10;

/** Each wall can be off by the rounding of a deviation, and the sums add as much again. */
const ROUNDINGS_PER_WIDTH = 4;
/** The kernel allows for its own rounding, which leaves a gap of up to this many of a width's. */
const CLOSED_ROUNDINGS = 2;

/** In boxes. Most proofs take under a hundred, and a cone's some hundreds. */
const BUDGET = 4000;
/** While the tolerance lies within the bracket. */
const UNDECIDED_BUDGET = 20 * BUDGET;
/** A call of glpk.js, in a descent, takes about as long as this many boxes. */
const BOXES_PER_LP = 4;

/** Beside the contacts and the outermost points, these rule out the placements far from the fit. */
const SPREAD_POINTS = 6;

/** The most that rounding, of the coordinates too, can change a width about this surface. */
function widthRounding({ problem }: Task, surface: Surface): number {
  return ROUNDINGS_PER_WIDTH * roundingOf(surface, problem.size) + 2 * coordinateStep(problem);
}

/** Whether a zone's width is mere rounding, so that 0 closes its bracket. */
export function isExact(task: Task, { cost, surface }: Descent): boolean {
  const { widthPerCost = NaN } = task.objective;
  return cost * widthPerCost <= CLOSED_ROUNDINGS * widthRounding(task, surface);
}

/** For a zone that is not exact. */
export async function closeBracket(
  task: Task,
  proof: Proof,
  points: Float64Array,
  start: Descent,
  certify?: (certificate: Certificate) => void,
): Promise<Bracket> {
  const { problem, objective, tally } = task;
  const widthOf = ({ cost }: Descent): number => cost * (objective.widthPerCost ?? 1);
  let best = start;
  let rounding = widthRounding(task, start.surface);
  const closedBy = (bound: number): Bracket => ({
    best,
    lowerBound: Math.max(0, bound - rounding),
  });
  if (task.parameters.length === 0) return closedBy(widthOf(start));

  const { given, unit, outermostRows, localPoint, surfaceAt } = proofFrame(
    task,
    points,
    start.surface,
    widthOf(start),
  );
  const system = proof(given);
  const contactsOf = ({ support }: Descent): number[] => support.map(({ index }) => index);
  const spread = spreadRows(points.length / 3, SPREAD_POINTS);
  const used = new Set([...contactsOf(start), ...outermostRows, ...spread]);
  const walls = [...used].flatMap((row) => system.walls(localPoint(row)));
  const inequalities = new Inequalities(system.conditions, walls);
  const use = (row: number): void => {
    if (!used.has(row) && inequalities.add(system.walls(localPoint(row)))) used.add(row);
  };

  const steps: Step[] = [];
  const solvesBefore = tally.lpSolves;
  const search: Search = {
    system,
    inequalities,
    width: given.widest,
    control: { signal: task.control.signal },
    isDone(bound, boxes) {
      const [low, high] = [bound * unit, widthOf(best)];
      const { tolerance = -1 } = problem;
      const budget = low <= tolerance && tolerance < high ? UNDECIDED_BUDGET : BUDGET;
      const spent = boxes + BOXES_PER_LP * (tally.lpSolves - solvesBefore);
      return (
        high - low <= Math.max(CLOSED_SHARE * high, CLOSED_ROUNDINGS * rounding) || spent >= budget
      );
    },
    async examine(solution) {
      const [known, count] = [best, used.size];
      const surface = surfaceAt(system.placement(solution));
      extremesOf(deviationsOf(points, surface)).forEach(use);
      const candidate = iterateAt(task, points, surface);
      if (candidate && beats(task, candidate, best)) {
        const descent = await descend(task, points, candidate.surface);
        best = { ...descent, iterations: [...best.iterations, ...descent.iterations] };
        search.width = widthOf(best) / unit;
        rounding = widthRounding(task, best.surface);
        contactsOf(best).forEach(use);
      }
      return best !== known || used.size > count;
    },
    record: certify && ((step) => steps.push(step)),
  };
  const bound = await branchAndBound(search);
  const listed = Array.from(used, (row) => ({ row, point: localPoint(row) }));
  certify?.({ given, unit, points: listed, roots: system.roots, steps });
  return closedBy(bound * unit);
}
