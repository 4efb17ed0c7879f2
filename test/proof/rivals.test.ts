import { describe, expect, it } from 'vitest';
import { fit } from '../../src/index.js';
import { gaussian, seededRandom } from '../../src/math/random.js';
import { frameAbout, normalize, outOfFrame } from '../../src/math/vector.js';
import { checkedFit, codes, expectNear, sineBetween } from '../support/validate.js';

const FRAME = frameAbout(normalize([2, -3, 6]));
const AXIS = FRAME[2];
const METHODS = ['zone', 'least-squares', 'circumscribed', 'inscribed'];

/** Two rings on a radius of 10, one after the other. */
function probed({ length = 25, perRing = 4, arc = 360, noise = 0.002, seed = 1 } = {}) {
  const random = seededRandom(seed);
  return Array.from({ length: 2 * perRing }, (_, i) => {
    const turn = (((i % perRing) / perRing) * arc * Math.PI) / 180;
    const rho = 10 + noise * gaussian(random);
    return outOfFrame(FRAME, [
      rho * Math.cos(turn),
      rho * Math.sin(turn),
      i < perRing ? 0 : length,
    ]);
  });
}

const inOrder = (points, order) => [...order].map((i) => points[i]);
const ambiguity = ({ warnings }) => warnings.find(({ code }) => code === 'ambiguous')?.message;

/** On the shortest rings, the smallest cylinder around the points leans by some degrees. */
function expectOwn({ shape, warnings }) {
  const lean = codes({ warnings }).includes('too-short') ? 0.1 : 0.05;
  expect(sineBetween(shape.axis, AXIS)).toBeLessThan(lean);
  expectNear(shape.radius, 10, 0.02);
}

describe.each(METHODS)('two rings of four points, by %s', (method) => {
  it.each([
    ['ring after ring', '01234567'],
    ['across each ring', '02134657'],
    ['line after line', '04152637'],
  ])('give their own cylinder if probed %s, and no verdict', async (_, order) => {
    for (const length of [0.5, 6, 14.142, 80]) {
      const points = inOrder(probed({ length }), order);
      const result = await checkedFit(points, { method, tolerance: 0.1 });
      expectOwn(result);
      expect(ambiguity(result)).toMatch(/order of the points.*within 30°.*nominalAxis/);
      expect(result.verdict).toBe('undecided');
    }
  });

  it.each([
    ['in a zigzag', '04512673'],
    ['in no order', '50274163'],
  ])('pass nothing if probed %s, until the axis is named', async (_, order) => {
    const points = inOrder(probed(), order);
    const doubtful = await checkedFit(points, { method, tolerance: 0.1 });
    expect(doubtful.verdict).toBe('undecided');
    // Across the part, a cylinder goes round a rectangle of √200 by 25.
    const diameters = [...ambiguity(doubtful).matchAll(/diameter ([\d.]+) along/g)];
    expect(diameters.map(([, size]) => Number(size).toFixed(1)).sort()).toEqual([
      '20.0',
      '28.7',
      '28.7',
    ]);

    const nominalAxis = outOfFrame(FRAME, [0.2, 0.1, -1]);
    const named = await checkedFit(points, { method, tolerance: 0.1, nominalAxis });
    expectOwn(named);
    expect([named.verdict, codes(named)]).toEqual(['pass', []]);
  });
});

it("says that the rivals' diameters are not compensated for the probe", async () => {
  const result = await fit(probed(), { side: 'inner', probeRadius: 1 });
  expectNear(result.shape.radius, 11, 0.01);
  expect(ambiguity(result)).toMatch(/diameter (20|19\.99).*ball's centres/);
});

it('fails a part that no rival could pass', async () => {
  const points = inOrder(probed(), '50274163');
  expect((await checkedFit(points, { tolerance: 1e-12 })).verdict).toBe('fail');
});

it('passes no cylinder across two shallow arcs, however much closer it fits', async () => {
  for (const perRing of [4, 8]) {
    for (const length of [6, 25, 80]) {
      const points = probed({ perRing, length, arc: 60, noise: 0.03 });
      const result = await checkedFit(points, { tolerance: 0.5 });
      expect(result.verdict).toBe('undecided');
      expect(sineBetween(result.shape.axis, AXIS)).toBeLessThan(0.05);
    }
  }
});

it('passes no circumscribed cylinder that tips over a short ring', async () => {
  const points = probed({ perRing: 6, length: 0.05, noise: 0.03 });
  const result = await checkedFit(points, { method: 'circumscribed', tolerance: 2 });
  expect(sineBetween(result.shape.axis, AXIS)).toBeGreaterThan(0.25);
  expect(codes(result)).toEqual(expect.arrayContaining(['ambiguous', 'too-short']));
  expect(result.verdict).toBe('undecided');
});

it.each([25, 400])(
  'finds one cylinder through rings of six %d apart, in any order',
  async (length) => {
    const points = probed({ perRing: 6, length });
    const result = await checkedFit(points, { tolerance: 0.1 });
    expectOwn(result);
    expect([result.verdict, codes(result)]).toEqual(['pass', []]);
    const other = await checkedFit(points.map((_, i) => points[(5 * i) % 12]));
    expectNear(other.form.width, result.form.width, 1e-11);
  },
);

it('says so where the best axis lies beyond the reach of the nominal one', async () => {
  const nominalAxis = outOfFrame(FRAME, [0.7, 0, 1]);
  const { warnings } = await checkedFit(probed({ perRing: 12 }), { nominalAxis });
  expect(warnings.map(({ message }) => message).join()).toMatch(/give the right nominalAxis/);
});
