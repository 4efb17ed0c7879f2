import { describe, expect, it } from 'vitest';
import { findRuns } from '../../src/scene/runs.js';

const plus = (a, b, k = 1) => a.map((value, i) => value + k * b[i]);
const distance = (a, b) => Math.hypot(...plus(a, b, -1));
const cross = ([a, b, c], [d, e, f]) => [b * f - c * e, c * d - a * f, a * e - b * d];
const [X, Y, Z] = [0, 1, 2].map((k) => [0, 1, 2].map((i) => Number(i === k)));
const R = 0.1;

function pipe(start, end, radius = R, more = {}) {
  const length = distance(start, end);
  const axis = plus(end, start, -1).map((value) => value / length);
  const point = plus(start, axis, length / 2);
  const shape = { type: 'cylinder', point, axis, radius, length, ...more };
  return { points: 1000, shape, extent: { start, end, length } };
}

/** From `from` to `to` degrees, counted from the direction u towards v. */
function elbow(center, u, v, from = 0, to = 90, majorRadius = 0.3) {
  const at = (degrees) => {
    const angle = (degrees * Math.PI) / 180;
    return plus(plus(center, u, majorRadius * Math.cos(angle)), v, majorRadius * Math.sin(angle));
  };
  const length = (majorRadius * (to - from) * Math.PI) / 180;
  return {
    points: 200,
    shape: { type: 'torus', center, axis: cross(u, v), majorRadius, radius: R },
    extent: { start: at(from), end: at(to), sweepDeg: to - from, length },
  };
}

const orders = (features) => findRuns(features).map((run) => run.features);

describe('pipe runs', () => {
  // Up 2, a quarter turn towards x, and 3 along x. The scan misses or overruns each joint.
  const riser = pipe([0, 0, 0], [0, 0, 1.6]);
  const bend = elbow([0.3, 0, 2], [-1, 0, 0], Z, 20, 100);
  const header = pipe([3.3, 0, 2.3], [0.25, 0, 2.3]);

  it('measures the centre line from tangent to tangent, whatever the scan shows of the joints', () => {
    const [run, ...others] = findRuns([header, riser, bend]);
    expect(others).toEqual([]);
    expect(run.features).toEqual([1, 2, 0]);
    expect(run.radius).toBeCloseTo(R, 12);
    expect(run.length).toBeCloseTo(5 + 0.15 * Math.PI, 3);
    expect(distance(run.path[0], [0, 0, 0])).toBeLessThan(1e-12);
    expect(distance(run.path.at(-1), [3.3, 0, 2.3])).toBeLessThan(1e-12);
    const arc = run.path.slice(1, -1);
    expect(arc.length).toBeGreaterThan(10);
    for (const point of arc) expect(distance(point, [0.3, 0, 2])).toBeCloseTo(0.3, 3);
  });

  it('joins two elbows in different planes', () => {
    const second = elbow([0.3, 0.3, 2.3], [0, -1, 0], X, 10, 90);
    const [run] = findRuns([riser, bend, second, pipe([0.6, 0.3, 2.3], [0.6, 1.3, 2.3])]);
    expect(run.features).toEqual([0, 1, 2, 3]);
    expect(run.length).toBeCloseTo(3 + 0.3 * Math.PI, 3);
  });

  it('goes round the corner where the elbow was not seen', () => {
    const [run] = findRuns([riser, header]);
    expect(run.length).toBeCloseTo(5.6, 2);
    expect(distance(run.path[1], [0, 0, 2.3])).toBeLessThan(1e-3);
  });

  it('goes straight through a tee, and leaves its branch', () => {
    const branch = pipe([0, 0.1, 0], [0, 2, 0]);
    expect(orders([branch, pipe([-2, 0, 0], [-0.1, 0, 0]), pipe([0.1, 0, 0], [2, 0, 0])])).toEqual([
      [1, 2],
    ]);
    expect(orders([branch, pipe([-2, 0, 0], [2, 0, 0])])).toEqual([]);
  });

  it('closes a loop', () => {
    const [run, ...others] = findRuns([
      pipe([0, -0.3, 0], [2, -0.3, 0]),
      pipe([0, 0.3, 0], [2, 0.3, 0]),
      elbow([2, 0, 0], [0, -1, 0], X, 0, 180),
      elbow([0, 0, 0], Y, [-1, 0, 0], 0, 180),
    ]);
    expect(others).toEqual([]);
    expect(run.features).toHaveLength(4);
    expect(run.length).toBeCloseTo(4 + 0.6 * Math.PI, 6);
  });

  it.each([
    ['a neighbour in a bank', pipe([0.2, 0, 0], [0.2, 0, 1.6])],
    ['one that goes on beside it', pipe([0.2, 0, 1.6], [0.2, 0, 3])],
    ['a narrower pipe', pipe([0, 0, 1.6], [0, 0, 3], 0.07)],
    ['a cone', pipe([0, 0, 1.6], [0, 0, 2], R, { type: 'cone', halfAngleDeg: 5 })],
    ['a far pipe', pipe([0, 0, 4], [0, 0, 6])],
    ['a crossing pipe', pipe([-2, 0, 1.7], [2, 0, 1.7])],
    ['an elbow that lies across it', elbow([0.3, 0, 1.6], [-1, 0, 0], Y)],
    ['a closed ring', elbow([0.3, 0, 1.6], [-1, 0, 0], Z, 0, 360)],
  ])('does not join a pipe to %s', (_, other) => {
    expect(orders([riser, other])).toEqual([]);
  });
});
