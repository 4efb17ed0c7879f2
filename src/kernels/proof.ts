/** Gives polynomial inequalities to the proof's kernel, which shrinks boxes around their solutions. */
import { exponentIn, monomialOf, type Polynomial } from '../math/polynomial.js';
import { wasm } from './generated/proof.js';
import { instantiate, type KernelModule } from './instantiate.js';

/** As assembly/proof/layout.ts has them. */
export const VARIABLES = 11;
export const MAX_ROWS = 256;
const MAX_MONOMIALS = 96;
const STRIDE = 2 * VARIABLES + MAX_ROWS + 2;
const COMBINED = VARIABLES + 2;

/** The variables' low ends, then their high ends. */
export type Box = number[];

/** Rows with their weights. Their sum is an inequality too. */
export type Cut = [row: number, weight: number][];

/** What the LP of the last box showed. These only steer the search. */
export interface Findings {
  /** Where the linear rows are best met. */
  solution: Float64Array;
  /** By how much they are met there. */
  slack: number;
  /** What the terms beyond the linear ones can add, and each variable's part in that. */
  remainder: number;
  blame: Float64Array;
}

type Buffers = 'coefficients' | 'factors' | 'shifts' | 'box' | 'findings' | 'combined' | 'weights';

interface Exports extends KernelModule, Record<Buffers, WebAssembly.Global> {
  describe(conditions: number, rows: number, ofWalls: number, ofAll: number, shifts: number): void;
  tighten(): number;
}

class Workspace {
  readonly kernels = instantiate<Exports>(wasm);
  readonly coefficients = this.doubles('coefficients', STRIDE * MAX_MONOMIALS);
  readonly factors = this.integers('factors', 3 * MAX_MONOMIALS);
  readonly shifts = this.integers('shifts', 3 * 8 * MAX_MONOMIALS);
  readonly box = this.doubles('box', 2 * VARIABLES);
  readonly findings = this.doubles('findings', 2 * VARIABLES + 2);
  readonly solution = this.findings.subarray(0, VARIABLES);
  readonly blame = this.findings.subarray(VARIABLES, 2 * VARIABLES);
  readonly combined = this.integers('combined', COMBINED * (2 * VARIABLES + 1));
  readonly weights = this.doubles('weights', COMBINED * (2 * VARIABLES + 1));
  /** Whose rows are loaded. Fits that run side by side take turns. */
  user?: Inequalities;

  private doubles(name: Buffers, length: number): Float64Array {
    return new Float64Array(this.kernels.memory.buffer, Number(this.kernels[name].value), length);
  }

  private integers(name: Buffers, length: number): Int32Array {
    return new Int32Array(this.kernels.memory.buffer, Number(this.kernels[name].value), length);
  }
}

let shared: Workspace | undefined;

/** Polynomials that must each be at most 0. Rows count the conditions first, then the walls. */
export class Inequalities {
  private readonly space = (shared ??= new Workspace());
  /** Each monomial's column. Every divisor of one is listed before it. */
  private readonly columns = new Map<number, number>([[0, 0]]);
  private readonly factors: number[] = [0, 0, 0];
  private readonly shifts: number[] = [];
  private readonly rows: Polynomial[];
  private readonly conditions: number;
  private readonly wallMonomials: number;
  private loaded = 0;
  private cutCount = 0;

  /** Walls that are added later must have the monomials of these. */
  constructor(conditions: Polynomial[], walls: Polynomial[]) {
    for (let k = 0; k < VARIABLES; k++) this.list(monomialOf(k));
    for (const wall of walls) for (const term of wall) this.list(term[1]);
    this.wallMonomials = this.columns.size;
    for (const condition of conditions) for (const term of condition) this.list(term[1]);
    this.conditions = conditions.length;
    this.rows = [...conditions, ...walls];

    // Horner's scheme moves a polynomial's origin, one variable at a time.
    const descending = [...this.columns.keys()].reverse();
    for (let k = 0; k < VARIABLES; k++) {
      for (let least = 1; least <= 3; least++) {
        for (const monomial of descending) {
          if (exponentIn(monomial, k) < least) continue;
          this.shifts.push(this.list(monomial), this.list(monomial - monomialOf(k)), k);
        }
      }
    }
  }

  /** False if there is no room for them. */
  add(walls: Polynomial[]): boolean {
    if (this.rows.length + walls.length > MAX_ROWS) return false;
    this.rows.push(...walls);
    return true;
  }

  /** Shrinks the box in place. Null if it holds no solution. The findings last until the next call. */
  tighten(box: Box): Findings | null {
    const { space } = this;
    if (space.user !== this || this.loaded < this.rows.length) this.load();
    for (let k = 0; k < box.length; k++) space.box[k] = box[k];
    this.cutCount = space.kernels.tighten();
    if (space.box[0] === Infinity) return null;
    for (let k = 0; k < box.length; k++) box[k] = space.box[k];
    const { solution, blame, findings } = space;
    return {
      solution,
      blame,
      remainder: findings[2 * VARIABLES],
      slack: findings[2 * VARIABLES + 1],
    };
  }

  /** The cuts that the last call made, in their order. */
  cuts(): Cut[] {
    const { combined, weights } = this.space;
    const cuts = Array.from({ length: this.cutCount }, (): Cut => []);
    for (let i = 0; i < COMBINED * cuts.length; i++) {
      if (weights[i] > 0) cuts[Math.floor(i / COMBINED)].push([combined[i], weights[i]]);
    }
    return cuts;
  }

  /** The monomial's column, which is made if it is new. */
  private list(monomial: number): number {
    const known = this.columns.get(monomial);
    if (known !== undefined) return known;
    let [earlier, variable, square] = [0, 0, 1];
    for (let k = 0; k < VARIABLES; k++) {
      if (exponentIn(monomial, k) === 0) continue;
      [earlier, variable] = [this.list(monomial - monomialOf(k)), k];
      if (exponentIn(monomial, k) % 2 === 1) square = 0;
    }
    this.factors.push(earlier, variable, square);
    return this.columns.set(monomial, this.columns.size).size - 1;
  }

  private load(): void {
    const { space, rows, columns, shifts } = this;
    if (space.user !== this) {
      [space.user, this.loaded] = [this, 0];
      space.coefficients.fill(0, 0, STRIDE * columns.size);
      space.factors.set(this.factors);
      space.shifts.set(shifts);
    }
    for (; this.loaded < rows.length; this.loaded++) {
      for (const term of rows[this.loaded]) {
        space.coefficients[STRIDE * this.list(term[1]) + this.loaded] += term[0];
      }
    }
    const steps = shifts.length / 3;
    space.kernels.describe(this.conditions, rows.length, this.wallMonomials, columns.size, steps);
  }
}
