import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { readCloud } from '../../src/api/io.js';
import { loadRows } from '../../src/cloud/derive.js';
import { checkedFit, codes, dot, expectNear, minus, sineBetween } from '../support/validate.js';

async function expectPlanted(part, options = {}) {
  const { points, truth } = planted(part);
  const result = await checkedFit(points, { shape: truth.shape, ...options });
  const rounding = 4 * Number.EPSILON * Math.max(...truth.point.map(Math.abs), truth.length);
  expectNear(result.form.width, truth.width, 1e-8 * truth.width + rounding, 'width');
  expect(result.form.lowerBound ?? 0).toBeLessThanOrEqual(truth.width + rounding);
  expect(codes(result)).not.toContain('not-converged');
  return { ...result, truth, points };
}

describe('a planted cylinder', () => {
  it.each([
    ['shaft', {}],
    ['disc', { radius: 60, length: 6 }],
    ['rod', { radius: 2, length: 2000 }],
    ['length of 2.45 radii', { length: 24.49 }],
    ['quarter arc', { arcDeg: 90 }],
    ['arc of 30°', { arcDeg: 30, width: 0.001 }],
    ['two rings', { rings: 2, count: 24, order: 'scan' }],
    ['three short rings', { rings: 3, count: 36, length: 5, order: 'scan' }],
    ['rough part', { width: 1 }],
    ['needle in metres', { radius: 4e-4, length: 6e-3, width: 2e-7, point: [0.02, 0.01, 0] }],
    [
      'pipe at survey coordinates',
      { radius: 0.3, length: 2, width: 0.003, arcDeg: 140, point: [500000.1, 5400000.6, 312] },
    ],
    ['scan of several blocks', { count: 150_001, order: 'scan', form: 'noisy' }],
    ['cloud that lies wholly on the walls', { count: 100_000, form: 'walls' }],
  ])('gives its width: %s', async (_, part) => {
    const { shape, truth, work } = await expectPlanted(part);
    expect(sineBetween(shape.axis, truth.axis) * truth.length).toBeLessThan(10 * truth.width);
    expect(work.passes).toBeLessThanOrEqual(3);
  });

  it.each(['clean', 'noisy', 'lobed', 'lopsided'])(
    'is bracketed within 8ω²/R when %s',
    async (form) => {
      for (const length of [20, 40, 400]) {
        const { form: found, truth } = await expectPlanted({ form, length, count: 5000 });
        expect(found.width - found.lowerBound).toBeLessThanOrEqual(
          (8 * truth.width ** 2) / truth.radius,
        );
      }
    },
  );

  it('reports its middle, its length and each step', async () => {
    const { shape, truth, iterations, form } = await expectPlanted({ form: 'clean' });
    expect(Math.hypot(...minus(shape.point, truth.point))).toBeLessThan(0.01);
    expectNear(shape.radius, truth.radius, 1e-6);
    expectNear(shape.length, truth.length, 0.01);
    expect(iterations[0].model).toBe('hyperboloid');
    expect(iterations.at(-1)).toMatchObject({ model: 'distance', step: 0 });
    expectNear(iterations.at(-1).width, form.width, 1e-12);
    for (const { workingSet } of iterations) expect(workingSet).toBeGreaterThanOrEqual(6);
  });

  it('keeps a held radius and axis exactly', async () => {
    const { points, truth } = planted();
    for (const method of ['zone', 'least-squares']) {
      const { shape } = await checkedFit(points, { method, radius: 10.001, axis: truth.axis });
      expect(shape.radius).toBe(10.001);
      expect(sineBetween(shape.axis, truth.axis)).toBeLessThan(3e-16);
    }
    await expectPlanted({}, { radius: 10, axis: [1, 2, 3] });
  });
});

describe('the other planted shapes', () => {
  const shapes = ['cone', 'sphere', 'circle', 'plane', 'line'];
  it.each(shapes.flatMap((shape) => [30, 2000, 70_001].map((count) => [shape, count])))(
    '%s of %i points',
    async (shape, count) => {
      const { form, truth } = await expectPlanted({ shape, count });
      if (shape !== 'cone' || count > 30)
        expect(form.lowerBound).toBeGreaterThan(0.98 * truth.width);
    },
  );

  it.each(['cone', 'circle', 'plane', 'line'])('%s with its axis held', async (shape) => {
    const { form } = await expectPlanted({ shape }, { axis: [1, 2, 3] });
    expect(form.lowerBound).toBeGreaterThan(0.98 * form.width);
  });

  it.each([0.05, 0.5, 5, 30, 60, 80])('cone of half-angle %f°', async (halfAngleDeg) => {
    const length = Math.min(40, 15 / Math.tan((halfAngleDeg * Math.PI) / 180));
    const { shape, truth } = await expectPlanted({
      shape: 'cone',
      halfAngleDeg,
      length,
      width: 0.002,
    });
    expectNear(shape.halfAngleDeg, halfAngleDeg, 0.01);
    expectNear(dot(shape.axis, truth.axis), 1, 1e-6);
  });
});

it('the samples in data/ give their true values', async () => {
  for (const [name, truth] of Object.entries(JSON.parse(readFileSync('data/truth.json', 'utf8')))) {
    if (!truth.shape) continue;
    const points = await loadRows(await readCloud(`data/${name}`));
    const result = await checkedFit(points, { shape: truth.shape });
    expect(result.points).toBe(truth.points);
    expectNear(result.form.width, truth.width, 1e-8 * truth.width, name);
    expectNear(result.shape.radius, truth.radius, truth.width / 10, name);
  }
});
