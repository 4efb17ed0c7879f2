import type { Iteration, Warning } from '../base/result.js';
import type { Wall } from '../lp/zone-lp.js';
import type { Refined } from './least-squares/levenberg.js';
import type { Passes } from './passes.js';
import type { Problem } from './problem.js';
import type { Sample } from './sample.js';
import type { Measured } from './walls.js';

/** What a method is given. */
export interface Start {
  problem: Problem;
  passes: Passes;
  sample: Sample;
  /** The sample's least-squares fits, the best first; at least one. */
  starts: Refined[];
}

/** What a method returns: its surface, measured against every point. */
export interface Solution extends Measured {
  converged: boolean;
  /** The walls whose points are contacts, and the points that are known to hold them. */
  walls: readonly Wall[];
  support?: Float64Array;
  lowerBound: number | null;
  iterations: Iteration[];
  lpSolves: number;
  warnings: Warning[];
}
