/** What `quadric` and `distance` share. */
import { QUADRIC_OPTIONS } from '../api/options/geometry.js';
import type { Equation } from '../quadric/equation.js';
import { usageError } from './failure.js';
import { textFlag } from './flag-types.js';
import { flagsOf } from './flags.js';

export const EQUATION_FLAGS = {
  coefficients: textFlag('A,B,…,J', 'Those of Ax²+By²+Cz²+Dxy+Exz+Fyz+Gx+Hy+Iz+J = 0.'),
  ...flagsOf(QUADRIC_OPTIONS),
};

/** Coefficients stay text, so that their digits show how they were rounded. */
export function equationOf(words: string[], coefficients?: string): Equation {
  if (words.length > 0 === (coefficients === undefined)) {
    return coefficients?.trim().split(/\s*[,;]\s*|\s+/) ?? words.join(' ');
  }
  throw usageError('give either an equation in quotes, such as "x^2 + y^2 = 4", or --coefficients');
}
