/**
 * Branch and bound, for any shape. Every zone thinner than the best one known lies in some open
 * box, so the least width in those boxes is a lower bound. The box that has it is shrunk or halved,
 * until that bound meets the best width.
 */
import { checkpoint, type Control } from '../../base/control.js';
import {
  VARIABLES,
  type Box,
  type Cut,
  type Findings,
  type Inequalities,
} from '../../kernels/proof.js';
import { Heap } from '../../math/heap.js';
import { W, type System } from '../../shapes/proof/system.js';

export interface Search {
  system: System;
  inequalities: Inequalities;
  /** Of the best zone known. */
  width: number;
  /** Whether to stop at this bound, after this many boxes. */
  isDone(bound: number, boxes: number): boolean;
  control: Control;
  /** Looks at a zone that seems thinner. True if that added points or lowered `width`. */
  examine(solution: Float64Array): Promise<boolean>;
  record?(step: Step): void;
}

/** What became of one box, for a checker to replay. */
export interface Step {
  box: Box;
  /** The box without widths over the best, and as the shape narrowed it. */
  narrowed: Box;
  cuts: Cut[];
  /** The open boxes that took its place. */
  parts: Box[];
}

/** Where the linear rows are met by this many remainders, the true ones likely are too. */
const LIKELY_SOLUTION = 2;
/** With this many and no thinner zone there, it is the inequalities that are loose. */
const CERTAIN_SOLUTION = 64;
/** One such box may be a slip of the solver, from which its halves recover. */
const MAX_STALLS = 16;
/** A box whose remainder the cuts shrank to this share is cut again before it is halved. */
const USEFUL_SHRINKING = 0.75;

/** Between looks at the caller's signal. */
const BOXES_PER_CHECK = 128;

export async function branchAndBound(search: Search): Promise<number> {
  const { system, inequalities } = search;
  const open = new Heap<Box>();
  for (const root of system.roots) open.push(0, root);
  const widest = system.roots[0][VARIABLES + W];

  for (let boxes = 0, stalls = 0; ; boxes++) {
    const box = open.pop();
    const bound = Math.min(box?.[W] ?? widest, search.width);
    if (!box || bound === search.width || stalls === MAX_STALLS) return bound;
    if (search.isDone(bound, boxes)) return bound;

    if (boxes % BOXES_PER_CHECK === 0) await checkpoint(search.control, 'proving', 0);

    const narrowed = box.slice();
    narrowed[VARIABLES + W] = Math.min(box[VARIABLES + W], search.width);
    system.narrow?.(narrowed);
    const rest = narrowed.slice();
    const findings = inequalities.tighten(rest);
    let parts = findings ? partsOf(rest, narrowed, findings) : [];
    const cuts = search.record ? inequalities.cuts() : [];

    if (findings && findings.slack > LIKELY_SOLUTION * findings.remainder) {
      const { solution, slack, remainder } = findings;
      if (await search.examine(solution)) parts = [rest];
      else if (slack > CERTAIN_SOLUTION * remainder && rest[W] === box[W]) stalls++;
    }
    search.record?.({ box, narrowed, cuts, parts });
    for (const part of parts) open.push(part[W], part);
  }
}

/** The box itself if it is shrinking fast, or its halves across the variable most to blame. */
function partsOf(box: Box, before: Box, { blame }: Findings): Box[] {
  let [chosen, most, total, left] = [0, -1, 0, 0];
  for (let k = 0; k < VARIABLES; k++) {
    if (blame[k] === 0) continue;
    const share = (box[VARIABLES + k] - box[k]) / (before[VARIABLES + k] - before[k]);
    total += blame[k];
    left += share * blame[k];
    if (k !== W && share * blame[k] > most) [chosen, most] = [k, share * blame[k]];
  }
  if (left <= USEFUL_SHRINKING * total) return [box];
  const middle = (box[chosen] + box[VARIABLES + chosen]) / 2;
  return [box.with(VARIABLES + chosen, middle), box.with(chosen, middle)];
}
