import { describe, expect, it } from 'vitest';
import { arrayCloud } from '../../src/cloud/cloud.js';
import { fitCloud } from '../../src/fit/fit-cloud.js';
import { compare, deviations, fit } from '../../src/index.js';
import { judge } from '../../src/inspect/verdict.js';
import { validate } from '../support/validate.js';
import { codes, evenAngles, failure, noise, placed, range, ring, rings, scan } from './parts.js';

/** Three lobes of amplitude 0.01, sampled at their crests and troughs: the zone is 0.02 wide. */
const lobed = placed(
  rings([0, 10, 20], 36, (angle) => 5 + 0.01 * Math.cos(3 * angle)),
  [1, 2, 3],
  [100, -50, 7],
);

describe('fit', () => {
  it('gives plain data, the same each time, and leaves the input alone', async () => {
    const points = Float64Array.from(lobed.flat());
    const options = { side: 'inner', probeRadius: 1, rejectSigma: 3, upr: 5, tolerance: 1 };
    const result = await fit(points, options);
    expect(JSON.parse(JSON.stringify(result))).toStrictEqual(result);
    expect(await fit(points, options)).toStrictEqual(result);
    expect(Array.from(points)).toEqual(lobed.flat());
  });

  it.each(['cylinder', 'circle'])('adds no pass to a plain fit of a %s', async (shape) => {
    const passesOf = async (call) => {
      const cloud = arrayCloud(Float64Array.from(rings([0, 1], 50, () => 5).flat()));
      let passes = 0;
      await call({ ...cloud, blocks: () => (passes++, cloud.blocks()) });
      return passes;
    };
    expect(await passesOf((cloud) => fit(cloud, { shape, tolerance: 1, side: 'inner' }))).toBe(
      await passesOf((cloud) => fitCloud(cloud, { shape, method: 'zone' })),
    );
  });

  it('stops for a signal that is already aborted', async () => {
    expect((await failure(fit(lobed, { signal: AbortSignal.abort() }))).code).toBe('cancelled');
  });

  it('crops by either form of box, and keeps the row numbers', async () => {
    const points = [
      [0, 0, 99],
      [NaN, 0, 0],
      ...rings([0, 4], 12, (a) => 5 + 0.01 * Math.cos(3 * a)),
    ];
    const result = await fit(points, { crop: { min: [-9, -9, 0], max: [9, 9, 4] } });
    expect(result).toMatchObject({ points: 24, dropped: { cropped: 1, nonFinite: 1 } });
    expect(result.form.width).toBeCloseTo(0.02, 9);
    expect(Math.min(...result.form.contacts)).toBeGreaterThanOrEqual(2);
    expect(await fit(points, { crop: [-Infinity, -9, 0, Infinity, 9, 4] })).toEqual(result);
    expect((await failure(fit(points, { crop: [50, 50, 50, 60, 60, 60] }))).code).toBe(
      'empty-crop',
    );
  });
});

describe('the verdict', () => {
  it('passes at the width, and fails below the bound', async () => {
    const result = await fit(lobed);
    validate(lobed, result);
    expect(result).not.toHaveProperty('verdict');
    const verdict = async (tolerance) => (await fit(lobed, { tolerance })).verdict;
    expect(await verdict(result.form.width)).toBe('pass');
    expect(await verdict(0.019)).toBe('fail');
    expect(await verdict(0)).toBe('fail');
  });

  it.each([
    ['zone', 0.9, 0.95, 'undecided'],
    ['zone', 0.9, 0.9, 'undecided'],
    ['zone', 0.9, 0.89, 'fail'],
    ['zone', null, 0.1, 'undecided'],
    ['least-squares', null, 0.95, 'fail'],
    ['inscribed', 0.5, 0.95, 'fail'],
    ['circumscribed', null, 1, 'pass'],
  ])('of a %s width of 1, bound %s, against %s is %s', (method, lowerBound, tolerance, verdict) => {
    expect(judge({ method, form: { width: 1, lowerBound } }, tolerance)).toBe(verdict);
  });
});

describe('rejectSigma', () => {
  const jitter = noise(3, 0.001);
  const clean = scan(600, 20, () => 5 + Math.max(-0.002, Math.min(0.002, jitter())));

  it('drops strays, also those that larger ones hide, and nothing unasked', async () => {
    const strays = [0.5, -0.2, 0.01].flatMap((off, i) => ring([i], () => 5 + off, 3 + 5 * i));
    const points = [...strays, ...clean];
    const result = await fit(points, { rejectSigma: 3 });
    expect(result).toMatchObject({ points: 600, rejectSigma: 3, dropped: { rejected: 3 } });
    expect(result.form.width).toBeCloseTo((await fit(clean)).form.width, 9);
    expect(Math.min(...result.form.contacts)).toBeGreaterThanOrEqual(3);
    expect((await fit(points)).points).toBe(603);
  });

  it('settles where every kept point is within the limit and every dropped one beyond', async () => {
    const points = scan(2000, 20, () => 5 + jitter());
    const result = await fit(points, { rejectSigma: 2.5, method: 'least-squares' });
    const beyond = (await deviations(points, result)).filter(
      (d) => Math.abs(d) > 2.5 * result.form.rms,
    );
    expect(beyond.length).toBeGreaterThan(20);
    expect(result.dropped.rejected).toBe(beyond.length);
  });

  it('drops nothing from exact points, whose deviations are rounding', async () => {
    const exact = placed(
      scan(500, 20, () => 5),
      [1, 1, 1],
      [5e6, 4e5, 0],
    );
    expect((await fit(exact, { rejectSigma: 2 })).dropped.rejected).toBe(0);
  });

  it('warns when it takes many, and refuses to eat the part', async () => {
    const points = scan(2000, 20, () => 5 + jitter());
    expect(codes(await fit(points, { rejectSigma: 2 }))).toContain('many-rejected');
    expect((await failure(fit(points, { rejectSigma: 1.2 }))).code).toBe('too-many-rejected');
  });

  it('works on planes and lines', async () => {
    const plane = range(100, (i) => [i % 10, Math.floor(i / 10), i === 44 ? 1 : 0]);
    const line = range(100, (i) => [i, i === 44 ? 1 : 0, 0.001 * (i % 2)]);
    for (const [shape, points] of Object.entries({ plane, line })) {
      expect((await fit(points, { shape, rejectSigma: 3 })).dropped.rejected).toBe(1);
    }
  });
});

describe('compare', () => {
  it('gives what fit gives for each method, with its time', async () => {
    const dented = ring(evenAngles(72), (a) => 5 - 0.02 * Math.exp(-8 * (a - 2) ** 2));
    const options = { shape: 'circle', side: 'inner', probeRadius: 1, tolerance: 0.019 };
    const { fits, overstatement, skipped } = await compare(dented, options);
    expect(fits.map(({ method }) => method)).toEqual([
      'zone',
      'least-squares',
      'circumscribed',
      'inscribed',
    ]);
    for (const { timeMs, ...result } of fits) {
      expect(timeMs).toBeGreaterThan(0);
      expect(result).toEqual(await fit(dented, { ...options, method: result.method }));
    }
    expect(overstatement).toBeGreaterThan(0);
    expect(overstatement).toBe(fits[1].form.width / fits[0].form.width - 1);
    expect(skipped).toEqual([]);
  });

  it('says why it leaves a method out on an open arc', async () => {
    const arc = ring(evenAngles(72).slice(0, 20), (a) => 5 + 0.01 * Math.cos(9 * a));
    const { fits, skipped } = await compare(arc, { shape: 'circle' });
    const error = await failure(fit(arc, { shape: 'circle', method: 'inscribed' }));
    expect(skipped).toContainEqual({
      method: 'inscribed',
      code: error.code,
      message: error.message,
    });
    expect(fits.length + skipped.length).toBe(4);
  });

  it('has two methods for a plane or a held radius, and fails on what no method fits', async () => {
    expect((await compare(lobed, { radius: 5 })).fits).toHaveLength(2);
    expect((await compare(lobed, { shape: 'plane' })).fits).toHaveLength(2);
    expect((await failure(compare(lobed.slice(0, 2)))).code).toBe('too-few-points');
  });
});

describe('deviations', () => {
  const shape = { type: 'cylinder', point: [0, 0, 0], axis: [0, 0, 7], radius: 2 };
  const points = [
    [3, 0, 5],
    [0, NaN, 0],
    [0, -1.5, 9],
  ];

  it('takes a shape typed by hand, or anything that holds one', async () => {
    for (const source of [shape, { shape }, { fit: { shape } }]) {
      expect(Array.from(await deviations(points, source))).toEqual([1, NaN, -0.5]);
    }
  });

  it('reaches the extremes of a result, also after JSON and over several blocks', async () => {
    const many = scan(70_000, 9, (angle) => 5 + 0.01 * Math.cos(angle * 3) ** 4);
    const result = await fit(many, { side: 'inner', probeRadius: 0.5 });
    const values = (await deviations(many, JSON.parse(JSON.stringify(result)))).sort();
    expect(values[0]).toBeCloseTo(result.form.min, 12);
    expect(values.at(-1)).toBeCloseTo(result.form.max, 12);
  });

  it.each([
    [undefined, 'invalid-shape'],
    [points, 'invalid-shape'],
    [{ shape: null }, 'invalid-shape'],
    [{ type: 'constructor' }, 'invalid-shape'],
    [{ fits: [] }, 'invalid-shape'],
    [{ type: 'quadric' }, 'invalid-shape'],
    [Promise.resolve(shape), 'invalid-shape'],
    [{ ...shape, radius: undefined }, 'invalid-shape'],
    [{ ...shape, axis: [0, 0, 0] }, 'invalid-shape'],
  ])('refuses %j', async (source, code) => {
    expect((await failure(deviations(points, source))).code).toBe(code);
  });
});
