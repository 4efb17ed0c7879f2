import type { LP, Options, Result } from 'glpk.js/node';
import { awake } from '../base/threads/awake.node.js';

export interface Solver {
  solve(lp: LP, options: Options): Result | Promise<Result>;
}

/** In Node, glpk.js solves on the calling thread. */
export async function startSolver(): Promise<Solver> {
  const { default: GLPK } = await import('glpk.js/node');
  return awake(() => GLPK());
}
