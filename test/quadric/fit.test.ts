import { expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { classifyQuadric, distanceToPoint } from '../../src/api/quadric.js';
import { deviations, fit } from '../../src/index.js';
import { distance, failure, noise, range, scan } from '../api/parts.js';
import { codes, expectNear, sineBetween } from '../support/validate.js';
import { KINDS, placedForm, pointsOn } from './forms.js';

const SURFACES = Object.entries(KINDS).filter(
  ([kind]) => !/^(imag|line|point|coincident)/.test(kind),
);
const SURVEY = [500_000, 5_400_000, 300];

it.each(SURFACES.flatMap((entry) => [0, 0.002].map((sigma) => [entry[0], sigma, entry[1]])))(
  'a scan of a %s with noise %f is known as one',
  async (kind, sigma, local) => {
    const { coefficients, toWorld } = placedForm(local, 4);
    const draw = noise(1, sigma);
    const points = pointsOn(local, 6000, 2)
      .filter(([, , z]) => !kind.endsWith('cone') || z > 0.3)
      .map((point) => toWorld(point).map((value, k) => value + draw() + SURVEY[k]));
    const result = await fit(points, { shape: 'quadric' });
    expect(result).toMatchObject({
      kind,
      method: 'least-squares',
      points: points.length,
      warnings: [],
    });
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
    expectNear(result.form.rms, sigma, 0.05 * sigma + 1e-9);

    const truth = classifyQuadric(coefficients);
    const [found, wanted] = [result.shape, truth.shape ?? truth];
    for (const field of ['semiAxes', 'halfAnglesDeg', 'focalLengths']) {
      const sizes = (shape) => shape[field].map(Math.abs);
      if (wanted[field])
        expect(distance(sizes(found), sizes(wanted))).toBeLessThan(10 * sigma + 1e-7);
    }
    if (wanted.axis) expect(sineBetween(found.axis, wanted.axis)).toBeLessThan(sigma + 1e-8);

    const values = await deviations(points, result);
    expectNear(Math.max(...values) - Math.min(...values), result.form.width, 1e-9);
    for (const row of result.form.contacts.slice(0, 2)) {
      expectNear(
        Math.abs(values[row]),
        distanceToPoint(result.quadric, points[row]).distance,
        3e-9,
      );
    }
  },
);

it('tells an oval bore from a round one by its noise, on half of the turn too', async () => {
  for (const arc of [2 * Math.PI, Math.PI]) {
    const draw = noise(7, 0.002);
    const bore = (a, b) =>
      scan(
        3000,
        30,
        (angle) => (a * b) / Math.hypot(b * Math.cos(angle), a * Math.sin(angle)) + draw(),
        { arc },
      );
    expect((await fit(bore(10, 10), { shape: 'quadric' })).shape).toMatchObject({
      type: 'cylinder',
    });
    const { kind, shape } = await fit(bore(10.02, 9.98), { shape: 'quadric' });
    expect(kind).toBe('elliptic-cylinder');
    expect(distance(shape.semiAxes, [10.02, 9.98])).toBeLessThan(0.002);
  }
});

it('warns of a blob, and refuses too few points or another method', async () => {
  const draw = noise(1);
  expect(
    codes(
      await fit(
        range(500, () => [draw(), draw(), draw()]),
        { shape: 'quadric' },
      ),
    ),
  ).toContain('poor-fit');
  const { points } = planted({ count: 8 });
  expect((await failure(fit(points, { shape: 'quadric' }))).code).toBe('too-few-points');
  expect((await failure(fit(points, { shape: 'quadric', method: 'zone' }))).message).toContain(
    'least-squares',
  );
});
