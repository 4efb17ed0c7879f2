import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { branchAndBound } from '../../src/fit/proof/branch.js';
import { proofFrame } from '../../src/fit/proof/frame.js';
import { fit } from '../../src/index.js';
import { readCloud } from '../../src/api/io.js';
import { Inequalities } from '../../src/kernels/proof.js';
import { seededRandom } from '../../src/math/random.js';
import { describeReference, referencePath } from '../support/reference.js';
import { checkedFit, codes, expectNear } from '../support/validate.js';
import { FAMILIES, partOf } from './families.js';
import { rivalZone } from './rival-zones.js';
import { spoiledFit } from './spoiled.js';
import { placementOf, trial } from './trial.js';

const NAMES = Object.keys(FAMILIES);

const expectClosed = ({ form: { width, lowerBound } }) =>
  expectNear(lowerBound, width, 1e-9 * width + 1e-11, 'bound');

describe('the bracket closes', () => {
  it.each(NAMES)('on %s', async (name) => {
    for (const seed of [1, 2]) {
      const { points, options } = partOf(FAMILIES[name], seed);
      expectClosed(await checkedFit(points, options));
    }
  });

  it('past a box on which the simplex method slips', async () => {
    expectClosed(await checkedFit(partOf(FAMILIES['three rings of eight'], 39).points));
  });

  it("on the README's sample", async () => {
    expectClosed(await fit(await readCloud('data/shaft.ply')));
  });

  it('on a large cloud, in the two passes that the fit needs', async () => {
    const result = await fit(partOf(FAMILIES['whole cylinder'], 1, 200_000).points);
    expectClosed(result);
    expect(result.work.passes).toBe(2);
  });

  it('about a held radius that the points miss', async () => {
    const { points } = partOf(FAMILIES.circle, 1);
    expectClosed(await checkedFit(points, { shape: 'circle', radius: 11 }));
  });
});

describe('against zones that another optimiser finds', () => {
  it('no bound is false and no optimum is missed', async () => {
    const trials = [];
    for (let seed = 0; seed < 6 * NAMES.length; seed++) trials.push(await trial(fit, seed));
    expect(trials.filter(({ sound, optimal }) => !sound || !optimal)).toEqual([]);
    // The other optimiser must be good enough to expose a false bound.
    const near = trials.filter(({ rival, width }) => rival < 1.001 * width);
    expect(near.length).toBeGreaterThan(0.95 * trials.length);
  });

  // No best width is known here, so nothing but the boxes holds the bound down.
  it.each(NAMES)('the bound from a fit that stays spoiled is true: %s', async (name) => {
    const { points, options, axis, center } = partOf(FAMILIES[name], 3, 12);
    const { task, start, width, proof } = await spoiledFit(points, options, 3);
    const { given, unit, localPoint } = proofFrame(task, points, start.surface, width);
    const system = proof(given);
    const walls = Array.from({ length: 12 }, (_, row) => system.walls(localPoint(row)));
    const bound = await branchAndBound({
      system,
      inequalities: new Inequalities(system.conditions, walls.flat()),
      width: given.widest,
      control: {},
      isDone: (_, boxes) => boxes > 1500,
      examine: async () => false,
    });
    const own = placementOf((await fit(points, options)).shape);
    const held = options.shape === 'circle' ? { axis: own.axis } : {};
    const starts = [own, { center, axis, angle: own.angle }];
    const rival = rivalZone(points, { ...options, ...held }, starts, width, seededRandom(1));
    expect(rival.width).toBeLessThan(0.99 * width);
    expect(bound * unit).toBeLessThanOrEqual(rival.width + 1e-12);
  });
});

describe('where the budget runs out', () => {
  const rough = async (options) =>
    trial((points, own) => checkedFit(points, { ...own, ...options }), 1348);

  it('the bound that was reached is given, and a tolerance buys more work', async () => {
    const { width, lowerBound, sound, result } = await rough({});
    expect(sound).toBe(true);
    expect(codes(result)).toContain('loose-bound');
    const longer = await rough({ tolerance: (width + lowerBound) / 2 });
    expect(longer.sound).toBe(true);
    expect(longer.result.verdict).toBe('fail');
  });
});

describeReference('fits with several optima', () => {
  const pointsOf = (name) =>
    Float64Array.from(
      readFileSync(referencePath('..', 'cases', 'fits', name), 'utf8')
        .trim()
        .split(/\s+/),
      Number,
    );

  it('finds the optimum of a thin disc', async () => {
    const result = await checkedFit(pointsOf('thin-disc.xyz'));
    expectNear(result.form.width, 0.0192297013, 1e-10);
    expectClosed(result);
  });

  it('finds the optimum of a rough cap', async () => {
    const result = await checkedFit(pointsOf('rough-cap.xyz'), { shape: 'sphere' });
    expect(result.form.width).toBeLessThanOrEqual(0.9521081);
    expectClosed(result);
  });

  it.each([
    ['two-rings-zone.xyz', 'zone', 10],
    ['two-rings-shaft.xyz', 'circumscribed', 10.0027],
    ['two-rings-bore.xyz', 'inscribed', 9.99975],
  ])('finds the feature of %s, and passes nothing', async (name, method, radius) => {
    const result = await checkedFit(pointsOf(name), { method, tolerance: 1e-4 });
    expectNear(result.shape.radius, radius, 1e-6);
    expect(codes(result)).toContain('ambiguous');
    expect(result.verdict).toBe('undecided');
  });
});
