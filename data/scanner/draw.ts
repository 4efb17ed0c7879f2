/** The random choices that layouts make. */
import { seededRandom } from '../../src/math/random.js';

export class Draw {
  readonly random: () => number;

  constructor(seed: number) {
    this.random = seededRandom(seed);
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.random();
  }

  /** Both ends included. */
  integer(low: number, high: number): number {
    return Math.floor(this.between(low, high + 1));
  }

  chance(probability: number): boolean {
    return this.random() < probability;
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  /** From `low` to `high` places, one in each equal part of a span, and never close together. */
  places(low: number, high: number, from: number, to: number): number[] {
    const count = this.integer(low, high);
    return Array.from(
      { length: count },
      (_, i) => from + ((i + this.between(0.35, 0.65)) * (to - from)) / count,
    );
  }
}
