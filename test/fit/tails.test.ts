import fc from 'fast-check';
import { expect, it } from 'vitest';
import { tailsOf } from '../../src/math/statistics.js';

it('the tails are the two ends of a full sort', () => {
  const lists = fc.array(fc.integer({ min: -20, max: 20 }), { size: 'medium' });
  const property = fc.property(lists, fc.integer({ min: 1, max: 9 }), (list, depth) => {
    const ends = list
      .toSorted((a, b) => a - b)
      .filter((_, rank) => rank < depth || rank >= list.length - depth);
    expect([...tailsOf(Float64Array.from(list), depth)]).toEqual(ends);
  });
  fc.assert(property, { seed: 1 });
});
