import { describe, expect, it } from 'vitest';
import { distanceToLine, distanceToPoint } from '../../src/api/quadric.js';
import { quadricDeviations } from '../../src/kernels/quadric.js';
import { seededRandom } from '../../src/math/random.js';
import { normalize } from '../../src/math/vector.js';
import { distance } from '../api/parts.js';
import { cross, dot, expectNear, minus } from '../support/validate.js';
import { gradientOf, KINDS, placedForm, pointsOn, valueOf } from './forms.js';

const REAL = Object.entries(KINDS).filter(([kind]) => !kind.startsWith('imaginary'));
const padded = ([x, y, z = 0]) => [x, y, z];

/** The foot lies on the surface, and the way to it along the normal. */
function expectFoot(coefficients, foot, way) {
  const size = 1 + dot(foot, foot);
  expectNear(valueOf(coefficients, foot), 0, 1e-11 * size, 'value');
  expectNear(Math.hypot(...cross(gradientOf(coefficients, foot), way)), 0, 1e-7 * size, 'lean');
}

/** Anywhere, on a plane of symmetry, on an axis, and at the centre. */
function queries(random) {
  const draw = (mask) => mask.map((free) => free * 6 * (random() - 0.5));
  return ['111', '111', '111', '011', '101', '110', '100', '010', '001', '000'].map((mask) =>
    draw([...mask].map(Number)),
  );
}

describe.each(REAL)('a %s', (kind, local) => {
  const samples = pointsOn(local, 3000, 1, 8);
  const places = [
    { coefficients: local, toWorld: (y) => y },
    placedForm(local, 1),
    placedForm(local, 2),
  ];

  it('has no point nearer to a point than the distance', () => {
    for (const query of queries(seededRandom(kind.length))) {
      const nearest = Math.min(...samples.map((sample) => distance(sample, query)));
      const found = places.map(({ coefficients, toWorld }) => {
        const point = toWorld(query);
        const result = distanceToPoint(coefficients, point);
        const all = [result.closest, ...result.feet, ...result.families.map((one) => one.point)];
        for (const foot of all) expectFoot(coefficients, foot, minus(point, foot));
        expectNear(distance(result.closest, point), result.distance, 1e-12);
        expect(result.footDistances).toEqual(result.footDistances.toSorted((a, b) => a - b));
        return result;
      });
      expect(found[0].distance).toBeLessThanOrEqual(nearest + 1e-12);
      for (const result of found) expectNear(result.distance, found[0].distance, 1e-9);
      if (found[0].farthest) {
        const farthest = Math.max(0, ...samples.map((sample) => distance(sample, query)));
        expect(found[0].farthest.distance).toBeGreaterThanOrEqual(farthest - 1e-12);
      }

      if (/line|point|coincident/.test(kind)) continue;
      const [value] = quadricDeviations(
        { origin: [0, 0, 0], coefficients: local },
        Float64Array.from(query),
      );
      expectNear(value, Math.sign(valueOf(local, query)) * found[0].distance, 1e-12, 'the kernel');
    }
  });

  it('has no point nearer to a line than the distance', () => {
    const random = seededRandom(kind.length);
    const ways = [...queries(random).slice(0, -1), [1, 1, 1]].map(normalize);
    for (const [i, through] of [...queries(random), ...queries(random)].entries()) {
      const way = ways[(7 * i + (i >> 2)) % ways.length];
      const nearest = Math.min(
        ...samples.map((sample) => Math.hypot(...cross(minus(sample, through), way))),
      );
      const found = places.map(({ coefficients, toWorld }) => {
        const [point, direction] = [toWorld(through), minus(toWorld(way), toWorld([0, 0, 0]))];
        const result = distanceToLine(coefficients, { point, direction });
        for (const foot of [...result.feet, ...(result.closest ? [result.closest] : [])]) {
          expectFoot(coefficients, foot, cross(cross(minus(foot, point), direction), direction));
        }
        if (result.closest)
          expectNear(distance(result.closest, result.closestOnLine), result.distance, 1e-9);
        return result.distance;
      });
      expect(found[0]).toBeLessThanOrEqual(nearest + 1e-12);
      for (const value of found) expectNear(value, found[0], 1e-7);
    }
  });
});

it('an ellipsoid has six feet from near its centre', () => {
  const { feet, farthest } = distanceToPoint('x²/9 + y²/4 + z² = 1', [0.3, 0.2, 0.1]);
  const wanted = [
    0.887923650852, 1.087322350811, 1.787157761302, 2.183276754312, 2.716699142879, 3.311832908387,
  ];
  expect(feet).toHaveLength(6);
  feet.forEach((foot, k) => expectNear(distance(foot, [0.3, 0.2, 0.1]), wanted[k], 1e-10));
  expectNear(farthest.distance, wanted[5], 1e-10);
});

it.each([
  ['x^2 + y^2 = 4', [0, 0, 7], 2, 'circle'],
  ['x^2 + y^2 + z^2 = 9', [0, 0, 0], 3, 'surface'],
  ['x^2 + y^2 = z^2', [0, 0, 2], Math.SQRT2, 'circle'],
  ['z = x^2 + y^2', [0, 0, 2.5], 1.5, 'circle'],
])('%s from %j has a whole family of feet', (equation, point, wanted, type) => {
  const result = distanceToPoint(equation, point);
  expectNear(result.distance, wanted, 1e-14);
  expect(result.families[0]).toMatchObject({ type, distance: result.distance });
});

it.each([
  ['x^2/4 + y^2 = 1', [0.5, 0], Math.sqrt(1 - 0.25 / 3), 4],
  ['y = x^2', [0, 2], Math.sqrt(1.75), 3],
  ['xy = 1', [0, 0], Math.SQRT2, 2],
])('the conic %s from %j', (equation, point, wanted, count) => {
  const result = distanceToPoint(equation, point);
  expectNear(result.distance, wanted, 1e-14);
  expect(result.feet.map(({ length }) => length)).toEqual(new Array(count).fill(2));
});

it.each([
  ['cuts', 'x^2 + y^2 = 1', [0, 0.5], [1, 0], 0],
  ['touches', 'x^2 + y^2 = 1', [5, 1], [1, 0], 0],
  ['misses', 'y = x^2', [0, -2], [1, 1], 1.75 / Math.SQRT2],
  ['lies in', 'x^2 + y^2 - z^2 = 1', [1, 0, 0], [0, 1, 1], 0],
  ['runs beside', 'x^2 + y^2 = 1', [3, 4, 0], [0, 0, 1], 4],
  ['runs inside', 'x^2 + y^2 = 1', [0.25, 0, 0], [0, 0, 1], 0.75],
  ['passes between the sheets of', 'z^2 - x^2 - y^2 = 1', [0, 0, 0.25], [1, 0, 0], 0.75],
  ['passes the apex of', 'x^2 + y^2 = z^2', [0, 2, 0], [1, 0, 0], Math.SQRT2],
])('a line that %s %s', (_, equation, point, direction, wanted) => {
  const result = distanceToLine(equation, { point, direction });
  expectNear(result.distance, wanted, 1e-14);
  expectNear(
    Math.hypot(...cross(minus(padded(result.closestOnLine), padded(point)), padded(direction))),
    0,
    1e-14,
  );
});

it('an asymptote has no closest point, and says so', () => {
  expect(distanceToLine('xy = 1', { point: [0, 0], direction: [1, 0] })).toMatchObject({
    distance: 0,
    closest: null,
    warnings: [{ code: 'asymptote' }],
  });
});

it('a surface with no real points, and a bad query, are errors', () => {
  const code = (name) => expect.objectContaining({ code: name });
  expect(() => distanceToPoint('x^2 + y^2 + 1', [0, 0])).toThrow(code('no-real-points'));
  expect(() => distanceToPoint('z = x^2', [0, 0])).toThrow(code('invalid-query'));
  expect(() => distanceToLine('y = x^2', { point: [0, 0], direction: [0, 0] })).toThrow(
    code('invalid-query'),
  );
});
