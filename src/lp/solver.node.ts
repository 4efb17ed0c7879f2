import type { LP, Options, Result } from 'glpk.js/node';
import { rethrow } from '../base/memory.js';
import { awake } from '../base/threads/awake.node.js';

export interface Solver {
  solve(lp: LP, options: Options): Result;
}

export async function startSolver(): Promise<Solver> {
  const { default: GLPK } = await import('glpk.js/node');
  return awake(() => GLPK()).catch(rethrow);
}
