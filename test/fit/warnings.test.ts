import { describe, expect, it } from 'vitest';
import { checkedFit, codes } from '../support/validate.js';

const rows = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const at = (turn, rho, z = 0) => [rho * Math.cos(turn), rho * Math.sin(turn), z];
/** Within ±1, and in no order. */
const wobble = (i) => Math.sin(i * i);

const tube = (count, length) =>
  rows(count, (i) => at(2.4 * i, 10 + 0.05 * wobble(i), (length * i) / count));
const ring = (rise) => rows(40, (i) => at(2.4 * i, 10 + 0.01 * wobble(i), rise * wobble(i + 50)));
const arc = (span) => rows(12, (i) => at((span * i) / 11, 10 + 0.05 * wobble(i)));
const turntable = (resting) =>
  rows(360 + resting, (i) => {
    const turn = (Math.max(0, i - resting) * Math.PI) / 180;
    return at(turn, 10 + 0.01 * Math.cos(3 * turn) + 1e-4 * wobble(i));
  });

const CIRCLE = { shape: 'circle', method: 'least-squares' };

describe.each([
  ['no-redundancy', ring(0).slice(0, 3), ring(0).slice(0, 4), CIRCLE],
  ['not-planar', ring(2), ring(0.1), CIRCLE],
  ['too-short', tube(100, 0.5), tube(100, 10), {}],
  ['uncertain', arc(0.7), arc(4), CIRCLE],
  ['uneven-sampling', turntable(200), turntable(0), CIRCLE],
])('the warning %s', (code, doubtful, sound, options) => {
  it('is given where it applies, and not otherwise', async () => {
    expect(codes(await checkedFit(doubtful, options))).toContain(code);
    expect(codes(await checkedFit(sound, options))).toEqual([]);
  });
});

it('calls a wide cylinder along a pole a poor fit', async () => {
  const pole = rows(200, (i) => at(2.4 * i, 0.1, i / 40));
  expect(codes(await checkedFit(pole, { radius: 5, method: 'least-squares' }))).toContain(
    'poor-fit',
  );
});

it('does not warn of crowded points in a zone, which they cannot pull', async () => {
  expect(codes(await checkedFit(turntable(200), { shape: 'circle' }))).toEqual([]);
});
