import { describe, expect, it } from 'vitest';
import { gaussianFilter } from '../../src/inspect/filter.js';
import { seriesAt, sumsOver } from '../../src/inspect/fourier.js';
import { fitSeries, makeProfile, resolvedOrder } from '../../src/inspect/profile.js';
import { seededRandom } from '../../src/math/random.js';
import { evenAngles, range, TURN } from '../api/parts.js';

const random = seededRandom(5);
const wrapped = (angles) => Float64Array.from(angles, (a) => Math.atan2(Math.sin(a), Math.cos(a)));
const randomAngles = (count) => wrapped(range(count, () => TURN * random()));
const worst = (a, b) => Math.max(...Array.from(a, (value, i) => Math.abs(value - b[i])));

describe('Fourier sums at any angles', () => {
  it.each([0, 1, 2, 7, 63, 64, 300])('equal the direct sums up to order %i', (order) => {
    const angles = randomAngles(101);
    const values = angles.map(() => random() - 0.5);
    const direct = (wave) =>
      range(order + 1, (k) => values.reduce((sum, v, i) => sum + v * wave(k * angles[i]), 0));
    const sums = sumsOver(angles, values, order);
    expect(worst(sums.cos, direct(Math.cos))).toBeLessThan(1e-9);
    expect(worst(sums.sin, direct(Math.sin))).toBeLessThan(1e-9);

    const series = angles.map((a) =>
      sums.cos.reduce((sum, c, k) => sum + c * Math.cos(k * a) + sums.sin[k] * Math.sin(k * a), 0),
    );
    expect(worst(seriesAt(sums, angles), series)).toBeLessThan(1e-8);
  });
});

describe('a profile', () => {
  it('weighs repeated angles equally, across the seam too', () => {
    const angles = wrapped([...evenAngles(8), ...evenAngles(8), ...evenAngles(8)]);
    angles[4] = -Math.PI;
    const profile = makeProfile(angles, new Float64Array(24));
    expect(profile.distinct).toBe(8);
    expect(
      worst(
        profile.weights,
        range(24, () => 1 / 24),
      ),
    ).toBeLessThan(1e-15);
    expect(resolvedOrder(profile)).toBe(3);
  });

  it('gives back its harmonics from random angles', () => {
    const angles = randomAngles(400);
    const profile = makeProfile(
      angles,
      angles.map((a) => 2 * Math.cos(3 * a) - Math.sin(17 * a)),
    );
    const { cos, sin } = fitSeries(profile, resolvedOrder(profile));
    expect(
      worst(
        cos,
        range(cos.length, (k) => (k === 3 ? 2 : 0)),
      ),
    ).toBeLessThan(1e-9);
    expect(
      worst(
        sin,
        range(sin.length, (k) => (k === 17 ? -1 : 0)),
      ),
    ).toBeLessThan(1e-9);
  });
});

describe('the Gaussian filter', () => {
  const error = (angles, k, upr) => {
    const values = angles.map((a) => Math.cos(k * a + 1));
    const expected = values.map((value) => value * 2 ** -((k / upr) ** 2));
    return worst(gaussianFilter(makeProfile(angles, values), upr), expected);
  };

  it.each([1, 3, 15, 50, 100, 170])('scales harmonic %i exactly at even angles', (k) => {
    for (const count of [359, 360, 3600]) {
      expect(error(wrapped(evenAngles(count)), k, 50)).toBeLessThan(1e-9);
    }
  });

  it.each([3, 15, 40])('scales harmonic %i exactly at random or crowded angles', (k) => {
    expect(error(randomAngles(2000), k, 15)).toBeLessThan(1e-9);
    expect(error(wrapped(evenAngles(720).map((a) => a + 0.8 * Math.sin(a))), k, 15)).toBeLessThan(
      1e-9,
    );
  });

  it('halves the cut-off away from a gap that hides it from the series', () => {
    const angles = wrapped(evenAngles(3600).slice(0, 3450));
    const values = angles.map((a) => Math.cos(50 * a));
    const smooth = gaussianFilter(makeProfile(angles, values), 50);
    const expected = values.map((value) => value / 2);
    expect(worst(smooth.subarray(100, -100), expected.subarray(100, -100))).toBeLessThan(1e-4);
    // At the edge, half a Gaussian passes 0.5 of a cosine and 0.604 of a sine: 0.784 at most.
    expect(Math.max(...smooth.map(Math.abs))).toBeLessThan(0.784);
  });
});
