import { describe, expect, it } from 'vitest';
import { closeBracket } from '../../src/fit/proof/bracket.js';
import { dot, expectNear, minus, rowOf } from '../support/validate.js';
import { replay } from './checker.js';
import { FAMILIES, partOf } from './families.js';
import { spoiledFit } from './spoiled.js';

async function certified(points, options, widths = 0) {
  const { task, start, proof } = await spoiledFit(points, options, widths);
  let certificate;
  const { best, lowerBound } = await closeBracket(task, proof, points, start, (made) => {
    certificate = made;
  });
  return { certificate, lowerBound, width: best.cost * task.objective.widthPerCost };
}

/** The certificate speaks of the input's points and options, turned and scaled. */
function expectSamePart({ points: listed, unit, given }, points, options) {
  for (const a of listed) {
    for (const b of listed) {
      const own = minus(a.point, b.point).map((value) => value * unit);
      const real = minus(rowOf(points, a.row), rowOf(points, b.row));
      const errors = [Math.hypot(...own) - Math.hypot(...real)];
      if (options.axis) errors.push(Math.abs(own[2]) - Math.abs(dot(real, options.axis)));
      if (options.nominalAxis)
        errors.push(dot(own, given.nominalAxis) - dot(real, options.nominalAxis));
      if (!errors.every((error) => Math.abs(error) < 2e-15 * unit))
        expect.fail(`rows ${a.row} and ${b.row} are off by ${errors}`);
    }
  }
  expect(given.radius).toBe(options.radius && options.radius / unit);
  expect(given.tilts).toBe(!options.axis && !['circle', 'sphere'].includes(options.shape));
}

async function expectProven(points, options, widths, gap = 1e-9) {
  const { certificate, lowerBound, width } = await certified(points, options, widths);
  expectSamePart(certificate, points, options);
  const proven = replay(options.shape, certificate);
  // The bound must leave room for the rounding in turning the points.
  expect(lowerBound).toBeLessThanOrEqual(proven - Number.EPSILON * certificate.unit);
  expectNear(lowerBound, width, gap * width + 1e-11, 'bound');
}

describe('a proof holds in exact arithmetic', () => {
  it.each([
    'circle, 45° arc',
    'circle, radius held',
    'rough cap',
    'sphere, radius held',
    'plane',
    'line',
    'line in a plane',
    'line, axis held',
    'cylinder, axis held',
    'cylinder, radius held',
    'rough half-seen pipe',
    'thin disc',
    'long rod',
    'cone, axis held',
    'whole cone',
  ])('from a spoiled fit: %s', async (name) => {
    const { points, options } = partOf(FAMILIES[name], 1, 24);
    await expectProven(points, options, 2);
  });

  it('for the axes near a nominal one', async () => {
    const { points, options, axis } = partOf(FAMILIES['two rings of eight'], 1, 8);
    await expectProven(points, { ...options, nominalAxis: axis }, 0);
  });

  it('for a cone with a point at its tip', async () => {
    const rows = Array.from({ length: 12 }, (_, i) => {
      const rho = i + 0.2 * Math.sin(7 * i);
      return [rho * Math.cos(2.4 * i), rho * Math.sin(2.4 * i), i];
    });
    // There the inner wall's inequality is loose.
    await expectProven(Float64Array.from(rows.flat()), { shape: 'cone', axis: [0, 0, 1] }, 1, 0.05);
  });
});

describe('the checker refuses a proof', async () => {
  const { points, options } = partOf(FAMILIES.circle, 1, 24);
  const { certificate } = await certified(points, options);
  it.each([
    ['without a first box', /leave zones out/, ({ roots }) => roots.pop()],
    ['without its weights', /too deep/, ({ steps }) => (steps[0].cuts = [])],
    ['that drops a box', /too deep/, ({ steps }) => steps.find((s) => s.parts[0]).parts.pop()],
    ['with a negative weight', /negative/, ({ steps }) => (steps[0].cuts[0][0][1] = -1)],
  ])('%s', (_, fault, spoil) => {
    const copy = structuredClone(certificate);
    spoil(copy);
    expect(() => replay('circle', copy)).toThrow(fault);
  });
});
