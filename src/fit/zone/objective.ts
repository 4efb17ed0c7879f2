/** The zone, circumscribed and inscribed fits are one method: push in one wall, or both. */
import type { Control } from '../../base/control.js';
import type { Method } from '../../base/result.js';
import type { Measurement } from '../../kernels/surface.js';
import type { Wall } from '../../lp/zone-lp.js';
import { offset, type Parameter, type Surface } from '../../math/surface.js';
import type { Problem } from '../problem.js';

export type Range = Pick<Measurement, 'min' | 'max'>;

export interface Objective {
  walls: readonly Wall[];
  /** Whether the walls must lie equally far from the surface, whose radius is held. */
  centered: boolean;
  /** What is minimised, for deviations in this range. */
  cost(range: Range, surface: Surface): number;
  /** The zone's width for each unit of cost. A mating shape has no zone. */
  widthPerCost?: 1 | 2;
  /** The surface that is reported: the middle of the zone, or its one wall. */
  reported(range: Range, surface: Surface): Surface;
}

export const ZONE: Objective = {
  walls: [1, -1],
  centered: false,
  cost: ({ min, max }) => max - min,
  widthPerCost: 1,
  reported: ({ min, max }, surface) => offset(surface, (min + max) / 2),
};

const CENTERED: Objective = {
  walls: [1, -1],
  centered: true,
  cost: ({ min, max }) => Math.max(max, -min),
  widthPerCost: 2,
  reported: (_, surface) => surface,
};

export const CIRCUMSCRIBED: Objective = {
  walls: [1],
  centered: false,
  cost: ({ max }, { radius }) => radius + max,
  reported: ({ max }, surface) => offset(surface, max),
};

export const INSCRIBED: Objective = {
  walls: [-1],
  centered: false,
  cost: ({ min }, { radius }) => -(radius + min),
  reported: ({ min }, surface) => offset(surface, min),
};

/** A line's zone: its circumscribed cylinder, reported by the axis. */
const ENCLOSING: Objective = {
  ...CIRCUMSCRIBED,
  widthPerCost: 2,
  reported: (_, surface) => surface,
};

export function objectiveOf({ model, radius }: Problem, method: Method): Objective {
  if (method === 'circumscribed') return CIRCUMSCRIBED;
  if (method === 'inscribed') return INSCRIBED;
  if (model.enclosed) return ENCLOSING;
  return radius === undefined ? ZONE : CENTERED;
}

/** One minimax fit, as each of its parts sees it. */
export interface Task {
  problem: Problem;
  objective: Objective;
  /** The LP's unknowns beside its walls. */
  parameters: Parameter[];
  control: Control;
  tally: { lpSolves: number };
}
