import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { torusPatch } from '../../data/torus.js';
import { shapeToQuadric } from '../../src/api/quadric.js';
import { pickRows } from '../../src/cloud/rows.js';
import { compare, deviations, fit } from '../../src/index.js';
import { fit4cadParts } from '../support/fit4cad.js';
import { describeReference, referencePath } from '../support/reference.js';
import {
  checkedFit,
  codes,
  expectNear,
  measured,
  minus,
  sineBetween,
} from '../support/validate.js';

const shape = 'torus';
const PATCHES = {
  'a whole ring': { majorRadius: 40, radius: 5 },
  'a thin ring': { majorRadius: 100, radius: 1 },
  'a half-seen 90° elbow': { majorRadius: 15, radius: 5, sweepDeg: 90, tubeDeg: [10, 180] },
  'a half-seen 45° elbow': { majorRadius: 15, radius: 5, sweepDeg: 45, tubeDeg: [-80, 90] },
  'the inside of an elbow': { majorRadius: 15, radius: 5, sweepDeg: 45, tubeDeg: [100, 260] },
  'a rounded edge': { majorRadius: 20, radius: 2, tubeDeg: [0, 90] },
  'a fillet': { majorRadius: 20, radius: 2, tubeDeg: [180, 270] },
  'a quarter of a fillet': { majorRadius: 20, radius: 2, sweepDeg: 90, tubeDeg: [180, 270] },
  'equal radii': { majorRadius: 5, radius: 5 },
  'a tube wider than its centre line': { majorRadius: 2, radius: 5 },
};

describe.each(Object.entries(PATCHES))('a torus: %s', (_, patch) => {
  it.each(['zone', 'least-squares'])('comes back from exact points by %s', async (method) => {
    const { points, truth } = torusPatch({ ...patch, count: 300 });
    const result = await checkedFit(points, { shape, method });
    expectNear(result.shape.radius, truth.radius, 1e-9);
    expectNear(result.shape.majorRadius, truth.majorRadius, 1e-9);
    expectNear(Math.hypot(...minus(result.shape.center, truth.center)), 0, 1e-9);
    expectNear(sineBetween(result.shape.axis, truth.axis), 0, 1e-10);
    expect(codes(result)).toEqual([]);
  });

  it.each([24, 6000])('fits %i noisy points no worse than the true one', async (count) => {
    const center = [5e5, 5e6, 100];
    const { points, truth } = torusPatch({ ...patch, count, noise: 0.01, seed: count, center });
    const squares = await checkedFit(points, { shape, method: 'least-squares' });
    const zone = await checkedFit(points, { shape });
    const own = measured(points, truth);
    expect(squares.form.rms).toBeLessThan(own.rms);
    expect(zone.form.width).toBeLessThan(Math.min(own.width, squares.form.width));
    for (const name of ['radius', 'majorRadius']) {
      expectNear(squares.shape[name], truth[name], 5 * squares.standardErrors[name], name);
    }
  });
});

describe('a torus', () => {
  const ring = torusPatch({ majorRadius: 20, radius: 4, noise: 0.01, count: 500 });

  it.each([0, 0.01])('warns of straight or spherical points, at noise %f', async (noise) => {
    const pipe = torusPatch({ majorRadius: 1e6, radius: 5, sweepDeg: 0.003, noise });
    const ball = torusPatch({ majorRadius: 0, radius: 5, noise });
    for (const method of ['zone', 'least-squares']) {
      const straight = await checkedFit(pipe.points, { shape, method });
      expect(codes(straight)).toContain('nearly-straight');
      expectNear(straight.shape.radius, 5, 0.01);
      const round = await checkedFit(ball.points, { shape, method });
      expect(codes(round)).toContain('nearly-spherical');
      expectNear(round.shape.radius, 5, 0.05);
      expect(round.shape.majorRadius).toBeGreaterThanOrEqual(0);
    }
  });

  it('warns of the points of a cylinder', async () => {
    expect(codes(await fit(planted({ count: 500 }).points, { shape }))).toContain(
      'nearly-straight',
    );
  });

  it('holds its axis and the radius of its tube', async () => {
    const { axis } = ring.truth;
    const held = await checkedFit(ring.points, {
      shape,
      method: 'least-squares',
      axis,
      radius: 4.5,
    });
    expect(held.shape.radius).toBe(4.5);
    expectNear(sineBetween(held.shape.axis, axis), 0, 1e-15);
    expectNear(held.shape.majorRadius, 20, 0.1);
  });

  it.each([
    ['inner', 5.5],
    ['outer', 2.5],
  ])('takes a probe off its %s side', async (side, radius) => {
    const result = await fit(ring.points, { shape, side, probeRadius: 1.5 });
    expectNear(result.shape.radius, radius, 0.02);
    expectNear(result.shape.majorRadius, 20, 0.02);
    expectNear(Math.max(...(await deviations(ring.points, result))), result.form.max, 1e-12);
  });

  it('has deviations that are positive away from its centre line', async () => {
    const torus = { type: shape, center: [0, 0, 1], axis: [0, 0, 2], majorRadius: 10, radius: 2 };
    const points = [
      [13, 0, 1],
      [0, 7, 1],
      [-10, 0, 2],
      [0, 0, 1],
    ];
    expect([...(await deviations(points, torus))]).toEqual([1, 1, -1, 8]);
    expect(() => shapeToQuadric(torus)).toThrow(/no quadric/);
  });

  it('has two methods, and says that its zone is not proven', async () => {
    const { fits } = await compare(ring.points, { shape });
    expect(fits.map(({ method }) => method)).toEqual(['zone', 'least-squares']);
    expect(codes(fits[0])).toEqual(['no-lower-bound']);
  });
});

describeReference('the tori of Fit4CAD', () => {
  const tori = fit4cadParts(referencePath('fit4cad')).flatMap(({ points, patches }) =>
    patches.filter(({ type }) => type === shape).map((patch) => ({ ...patch, points })),
  );
  // Some points lie up to 0.004 off the stated surface.
  it.each(tori)('$name has its stated radii', async (patch) => {
    const points = pickRows(patch.points, patch.rows);
    const squares = await checkedFit(points, { shape, method: 'least-squares' });
    expectNear(squares.shape.radius, patch.radius, 1e-4);
    expectNear(squares.shape.majorRadius, patch.majorRadius, 1e-4);
    const zone = await checkedFit(points, { shape });
    expect(zone.form.width).toBeLessThanOrEqual(measured(points, patch).width);
  });
});
