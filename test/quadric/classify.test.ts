import { describe, expect, it } from 'vitest';
import { classifyQuadric, shapeToQuadric } from '../../src/api/quadric.js';
import { seededRandom } from '../../src/math/random.js';
import { normalize } from '../../src/math/vector.js';
import { frameFrom, principalForm, rankOf } from '../../src/quadric/principal.js';
import { distance } from '../api/parts.js';
import { fit4cadParts } from '../support/fit4cad.js';
import { describeReference, referencePath } from '../support/reference.js';
import { cross, expectNear, minus, sineBetween } from '../support/validate.js';
import { KINDS, placedForm } from './forms.js';

const cylinder = (axis, radius, point = [0, 0, 0]) => ({
  kind: 'circular-cylinder',
  axis,
  radius,
  point,
});
const cone = (axis, halfAngleDeg, apex = [0, 0, 0]) => ({
  kind: 'circular-cone',
  axis,
  halfAngleDeg,
  apex,
});

/** The worked examples of Said's two notes, with their answers recomputed by eigen-decomposition. */
const EXAMPLES = [
  ['1,1,0,0,0,0,0,0,0,-4', cylinder([0, 0, 1], 2)],
  ['13,10,5,-4,-6,-12,0,0,0,-56', cylinder([1, 2, 3], 2)],
  [
    '392,596,596,-560,-560,-392,6048,-5112,-3528,15127',
    cylinder([10, 7, 7], 3.29466204334, [0, 5.9, 4.9]),
  ],
  ['1,1,1,0,0,0,0,0,0,-1', { kind: 'sphere', radius: 1 }],
  ['1,-1,-1,0,0,0,0,0,0,0', cone([1, 0, 0], 45)],
  ['1,1,-1,0,0,0,0,0,0,0', cone([0, 0, 1], 45)],
  ['-3,-3,1,0,0,0,6,-6,0,-6', cone([0, 0, 1], 30, [1, -1, 0])],
  ['11,-1,15,-16,0,0,0,0,0,0', cone([1, 2, 0], 30)],
  ['3,3,-1,-8,0,0,8,-6,-2,2', cone([1, -1, 0], 69.2951889454, [0, 1, -1])],
  ['0,1,0,0,2,0,0,0,0,0', cone([1, 0, -1], 45)],
  ['-2,1,-2,4,-2,-4,0,0,0,0', cone([1, 2, -1], 45)],
  ['1,-2,-2,4,-4,-2,-6,-6,0,3', cone([2, 1, -1], 45, [1, 0, -1])],
  ['0,0,0,1,1,1,0,0,0,0', cone([1, 1, 1], 54.7356103172)],
  ['6,35,24,-29,24,-58,0,0,0,0', { kind: 'intersecting-planes' }],
  ['0,-2,0,8,4,8,-6,4,2,-5', { kind: 'elliptic-cone', apex: [-7 / 6, 1 / 3, 5 / 6] }],
  ['2,2,2,-1,-1,-1,0,0,0,-1', { kind: 'ellipsoid' }],
  ['1,1,5,-2,0,0,0,0,0,-1', { kind: 'elliptic-cylinder' }],
];

it.each(EXAMPLES)('%s gives its answer at any scale and sign', (text, answer) => {
  for (const factor of [1, -1, 1e-9, -3.7e11, Math.PI]) {
    const result = classifyQuadric(text.split(',').map((value) => factor * Number(value)));
    const found = result.shape ?? result;
    expect(result.kind).toBe(answer.kind);
    if (answer.axis) expect(sineBetween(found.axis, normalize(answer.axis))).toBeLessThan(1e-12);
    if (answer.radius) expectNear(found.radius, answer.radius, 1e-10);
    if (answer.halfAngleDeg) expectNear(found.halfAngleDeg, answer.halfAngleDeg, 1e-9);
    if (answer.apex) expect(distance(found.apex, answer.apex)).toBeLessThan(1e-12);
    if (answer.point) {
      expect(Math.hypot(...cross(minus(answer.point, found.point), found.axis))).toBeLessThan(
        1e-12,
      );
    }
  }
});

it.each(Object.entries(KINDS))(
  'knows a %s wherever it lies, also from nine digits',
  (kind, form) => {
    expect(classifyQuadric(form).kind).toBe(kind);
    for (let seed = 1; seed <= 12; seed++) {
      const { coefficients } = placedForm(form, seed);
      expect(classifyQuadric(coefficients).kind, `seed ${seed}`).toBe(kind);
      expect(
        classifyQuadric(coefficients.map((value) => value.toPrecision(9))).kind,
        `seed ${seed}`,
      ).toBe(kind);
    }
  },
);

it('gives the centre, axes and semi-axes of an ellipsoid', () => {
  const { coefficients, frame, origin } = placedForm([1 / 9, 1 / 4, 1, 0, 0, 0, 0, 0, 0, -1], 3);
  const { center, axes, semiAxes } = classifyQuadric(coefficients);
  expect(distance(center, origin)).toBeLessThan(1e-12);
  expect(distance(semiAxes, [3, 2, 1])).toBeLessThan(1e-12);
  axes.forEach((axis, k) => expect(sineBetween(axis, frame[k])).toBeLessThan(1e-12));
});

it('takes a shape to its coefficients and back, also far from the origin', () => {
  const random = seededRandom(1);
  for (let run = 0; run < 50; run++) {
    const [axis, point] = [normalize([random(), random(), random()]), [5e5, 5.4e6, 300 * random()]];
    const [radius, halfAngleDeg] = [0.1 + random(), 1 + 80 * random()];
    const back = (shape) => classifyQuadric(shapeToQuadric(shape)).shape;
    expectNear(back({ type: 'cylinder', point, axis, radius }).radius, radius, 1e-13);
    expect(distance(back({ type: 'sphere', center: point, radius }).center, point)).toBe(0);
    const found = back({ type: 'cone', point, axis, radius, halfAngleDeg });
    expectNear(found.halfAngleDeg, halfAngleDeg, 1e-9);
    expect(sineBetween(found.axis, axis)).toBeLessThan(1e-12);
  }
});

it('follows epsilon, and says when the kind depends on it', () => {
  const nearlyRound = 'x^2 + 1.001y^2 = 1';
  expect(classifyQuadric(nearlyRound, { epsilon: 0 }).kind).toBe('elliptic-cylinder');
  const loose = classifyQuadric(nearlyRound, { epsilon: 0.01 });
  expect(loose).toMatchObject({
    kind: 'circular-cylinder',
    warnings: [{ code: 'kind-depends-on-precision' }],
  });
});

describe('equations as people type them', () => {
  it.each([
    '13x^2 + 10y² + 5z**2 - 4*x*y - 6xz - 12 y z = 56',
    '-13x^2 − 10y^2 - 5z^2 + 4xy + 6zx + 12yz + 56',
    '14(X^2+Y^2+Z^2) - (x+2y+3z)^2 = 5.6e1',
    'x²+y²+z² = 4 + (x + 2y + 3z)²/14',
  ])('%s', (text) => {
    const { shape } = classifyQuadric(text);
    expectNear(shape.radius, 2, 1e-14);
    expect(sineBetween(shape.axis, normalize([1, 2, 3]))).toBeLessThan(1e-14);
  });

  it.each([
    ['x^2 + w = 1', 7],
    ['x^2 + * y', 7],
    ['x^2 = 1 = y', 9],
    ['x^2 + y$', 8],
  ])('%s is refused at character %i', (text, place) => {
    expect(() => classifyQuadric(text)).toThrow(new RegExp(`character ${place}\\b`));
  });

  it.each([
    '',
    'x^3 = 1',
    '1/x = 2',
    '(x + 1',
    '0 = 0',
    'x = 1/0',
    '('.repeat(2000),
    '9^9^9^9 = x',
    [1, 2, 3],
    [NaN, 1, 1, 0, 0, 0],
  ])('%j is refused', (equation) => {
    expect(() => classifyQuadric(equation)).toThrow(
      expect.objectContaining({ name: 'ZonefitError' }),
    );
  });
});

describe('the examples of the MECH 576 notes', () => {
  it('Gram–Schmidt gives the three directions', () => {
    const frame = frameFrom([5, 7, 2], [9, -4, 3]);
    const wanted = [
      [5, 7, 2],
      [587, -473, 188],
      [29, 3, -83],
    ];
    frame.forEach((axis, k) => expect(distance(axis, normalize(wanted[k]))).toBeLessThan(1e-15));
  });

  it.each([
    [
      3,
      [
        [5, 9, 6],
        [7, -4, -1],
        [2, 3, -8],
      ],
    ],
    [
      2,
      [
        [1, 2, 3],
        [4, 5, 6],
        [-5, -4, -3],
      ],
    ],
  ])('a matrix of rank %i gives |Ax|² that rank', (rank, rows) => {
    const term = (i, j) => rows.reduce((sum, row) => sum + row[i] * row[j], 0);
    const mixed = [term(0, 1), term(0, 2), term(1, 2)].map((half) => 2 * half);
    const form = principalForm(
      [term(0, 0), term(1, 1), term(2, 2), ...mixed, 0, 0, 0, -1],
      () => 0,
    );
    expect(rankOf(form)).toBe(rank);
  });
});

describeReference('the six-digit equations of Fit4CAD', () => {
  const patches = fit4cadParts(referencePath('fit4cad')).flatMap((part) => part.patches);
  it.each(patches.filter(({ type, coefficients }) => coefficients && type !== 'plane'))(
    '$name is its $type',
    (patch) => {
      const { shape } = classifyQuadric(patch.coefficients);
      expect(shape?.type).toBe(patch.type);
      if (patch.axis) expect(sineBetween(shape.axis, patch.axis)).toBeLessThan(1e-5);
      if (patch.type === 'cone') expectNear(shape.halfAngleDeg, patch.halfAngleDeg, 1e-3);
      else expectNear(shape.radius, patch.radius, 1e-3 * patch.radius);
    },
  );
});

it.each([
  ['invalid-equation', 'x^2 + = 1'],
  ['invalid-quadric', [1, 2, 3]],
])('raises %s for %j', (code, equation) => {
  expect(() => classifyQuadric(equation)).toThrow(expect.objectContaining({ code }));
});
