/** Gathers what the proof of a lower bound needs from a finished descent. */
import { joinRows, pickRows, thinRows } from '../../cloud/rows.js';
import { listRows, measure } from '../../kernels/surface.js';
import { isTilt, localPoint, roundingOf, slid, VALUE, type Surface } from '../../math/surface.js';
import { pointAt, type Vec3 } from '../../math/vector.js';
import { widthOf } from '../../shapes/model.js';
import { coordinateStep } from '../degenerate.js';
import { proveLowerBound } from '../proof/lower-bound.js';
import type { Descent } from './descend.js';
import type { Task } from './objective.js';

/** A bound for some of the points holds for all, and more than these hardly tighten it. */
const EVIDENCE_POINTS = 128;

/** Each wall can be off by the rounding of a deviation, and the sums add as much again. */
const ROUNDINGS_PER_WIDTH = 4;

/** The most that rounding, of the coordinates too, can change a width about this surface. */
export function widthRounding({ problem }: Task, surface: Surface): number {
  return ROUNDINGS_PER_WIDTH * roundingOf(surface, problem.size) + 2 * coordinateStep(problem);
}

/** Null where nothing is proven. */
export function lowerBoundOf(task: Task, all: Float64Array, descent: Descent): number | null {
  const { problem, parameters } = task;
  const { proof } = problem.model;
  const { support } = descent;
  const width = widthOf(problem.model, descent.measured);
  const rounding = widthRounding(task, descent.surface);
  if (width <= 4 * rounding) return 0;
  if (!proof || support.length === 0) return null;

  const touching = pickRows(
    all,
    support.map(({ index }) => index),
  );
  const points = joinRows([touching, thinRows(all, EVIDENCE_POINTS)]);
  const heights = measure(points, descent.surface);
  const surface = slid(descent.surface, (heights.bottom + heights.top) / 2);
  const { min, max, bottom, top } = measure(points, { ...surface, radius: 0, angle: 0 });
  const local: Vec3[] = [];
  for (let i = 0; 3 * i < points.length; i++) local.push(localPoint(surface, pointAt(points, i)));
  const rows = listRows({ points, surface, model: 'distance', columns: [VALUE, ...parameters] });

  const evidence = {
    points: local,
    tilts: parameters.some(isTilt),
    bottom,
    top,
    nearest: min,
    farthest: max,
    angle: surface.angle,
  };
  const contacts = support.map(({ wall, weight }, i) => ({ wall, weight, row: rows[i] }));
  return proveLowerBound({ proof, evidence, parameters, rows, contacts, width, rounding });
}
