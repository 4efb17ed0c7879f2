import verb from 'verb-nurbs/build/js/verb.es.js';
import { describe, expect, it } from 'vitest';
import { revolved, segment } from '../../data/step.js';
import { principalCurvatures, recognizeSurface } from '../../src/api/cad.js';
import { distance, failure, placed, range, TURN } from '../api/parts.js';
import { expectNear, sineBetween } from '../support/validate.js';

const AXIS = [2 / 7, 3 / 7, 6 / 7];
const ORIGIN = [100, -50, 25];
const place = (point) => placed([point], AXIS, ORIGIN)[0];
const moved = (nurbs) => ({
  ...nurbs,
  controlPoints: nurbs.controlPoints.map((row) => row.map(place)),
});
const transpose = (rows) => rows[0].map((_, j) => rows.map((row) => row[j]));
const swapped = ({ degreeU, degreeV, knotsU, knotsV, controlPoints, weights }) => ({
  ...{ degreeU: degreeV, degreeV: degreeU, knotsU: knotsV, knotsV: knotsU },
  ...{ controlPoints: transpose(controlPoints), weights: transpose(weights) },
});
const QUARTER = {
  degree: 2,
  knots: [0, 0, 0, 1, 1, 1],
  points: [
    [4, 0],
    [4, 4],
    [0, 4],
  ],
  weights: [1, Math.SQRT1_2, 1],
};

describe.each([
  ['as it is', (nurbs) => nurbs],
  ['with u and v swapped', swapped],
])('a NURBS, %s', (_, turn) => {
  const recognize = (profile) => recognizeSurface(turn(moved(revolved(profile))));

  it('is a torus where a fillet runs round it', async () => {
    const points = QUARTER.points.map(([radius, height]) => [10 + radius, height]);
    const { shape, gap, range } = await recognize({ ...QUARTER, points });
    expect(shape.type).toBe('torus');
    expect(
      distance([shape.majorRadius, shape.radius, ...shape.center], [10, 4, ...ORIGIN]),
    ).toBeLessThan(1e-9);
    expect(distance(range.height, [0, 4])).toBeLessThan(1e-8);
    expect(gap).toBeLessThan(1e-9);
  });

  it('is a cylinder across its seam', async () => {
    const { shape, gap, range } = await recognize(segment([5, 0], [5, 12]));
    expect(
      distance([shape.radius, shape.length, ...shape.point], [5, 12, ...place([0, 0, 6])]),
    ).toBeLessThan(1e-9);
    expect(sineBetween(shape.axis, AXIS)).toBeLessThan(1e-10);
    expect(gap).toBeLessThan(1e-10);
    expect(range.angleDeg).toEqual([0, 360]);
  });

  it('is a cone down to its apex', async () => {
    const { shape, range } = await recognize(segment([0, 0], [3, 4]));
    expectNear(shape.halfAngleDeg, (Math.atan(3 / 4) * 180) / Math.PI, 1e-7);
    expect(distance([...shape.apex, ...range.radii], [...ORIGIN, 0, 3])).toBeLessThan(1e-7);
  });

  it('is a hemisphere with a pole, or a disc', async () => {
    const { shape, range } = await recognize(QUARTER);
    expect(
      distance([...shape.center, shape.radius, ...range.height], [...ORIGIN, 4, 0, 4]),
    ).toBeLessThan(1e-8);
    expect((await recognize(segment([0, 1], [3, 1]))).shape.type).toBe('plane');
  });
});

it('a skewed function is a cylinder, over its own range', async () => {
  const helical = (u, v) =>
    place([3 * Math.cos(u + 0.2 * v), 3 * Math.sin(u + 0.2 * v), 5 * v + u]);
  const { shape, range } = await recognizeSurface(helical, { domain: { u: [0, 1], v: [0, 2] } });
  expect(distance([shape.radius, shape.length], [3, 11])).toBeLessThan(1e-8);
  expectNear(range.angleDeg[1] - range.angleDeg[0], (1.4 * 180) / Math.PI, 1e-6);
});

it('an oval bore passes only from half its difference of semi-axes', async () => {
  const oval = revolved(segment([5.01, 0], [5.01, 25]), 4.99 / 5.01);
  const at = (tolerance) => recognizeSurface(oval, { tolerance });
  expect(await at(0.0099)).toMatchObject({ shape: null, nearest: 'cylinder', gap: 0.01 });
  expect(await at(0.01)).toMatchObject({ shape: { type: 'cylinder' }, gap: 0.01 });
  expect((await at(undefined)).shape).toBeNull();
});

it('a dent between the fitted samples is found, a saddle is free-form, and a torus is not', async () => {
  const dent = (u, v) => 0.01 * Math.exp(-((u - 0.413) ** 2 + (v - 0.571) ** 2) / 0.006 ** 2);
  const dented = (u, v) => [
    (2 + dent(u, v)) * Math.cos(3 * u),
    (2 + dent(u, v)) * Math.sin(3 * u),
    4 * v,
  ];
  const torus = (u, v) => [
    (9 + Math.cos(v)) * Math.cos(u),
    (9 + Math.cos(v)) * Math.sin(u),
    Math.sin(v),
  ];
  for (const surface of [dented, (u, v) => [u, v, u * v]]) {
    expect((await recognizeSurface(surface, { tolerance: 0.001 })).shape).toBeNull();
  }
  const { shape } = await recognizeSurface(torus);
  expect(distance([shape.majorRadius, shape.radius], [9, 1])).toBeLessThan(1e-9);
});

it('an unclamped cubic through a circle is a cylinder within its own ripple', async () => {
  const controlPoints = range(35, (i) =>
    [0, 1].map((z) => [5 * Math.cos((TURN * i) / 32), 5 * Math.sin((TURN * i) / 32), z]),
  );
  const spline = { degreeU: 3, degreeV: 1, knotsU: range(39), knotsV: [0, 0, 1, 1], controlPoints };
  const { shape, gap } = await recognizeSurface(spline, { tolerance: 1e-3 });
  // At its knots a uniform cubic lies at (2 + cos step)/3 of the control points' radius.
  expectNear(shape.radius, (5 * (2 + Math.cos(TURN / 32))) / 3, gap);
  expect(gap).toBeLessThan(1e-4);
});

it('curvatures are those of the shape, and points those of verb-nurbs', () => {
  const nurbs = moved(revolved(QUARTER));
  const { degreeU, degreeV, knotsU, knotsV, controlPoints, weights } = nurbs;
  const oracle = verb.geom.NurbsSurface.byKnotsControlPointsWeights(
    degreeU,
    degreeV,
    knotsU,
    knotsV,
    controlPoints,
    weights,
  );
  for (const [u, v] of [
    [0.3, 0.2],
    [1, 0.5],
    [3.9, 0.9],
  ]) {
    const { point, k1, k2 } = principalCurvatures(oracle, u, v);
    expect(distance(point, oracle.point(u, v))).toBeLessThan(1e-12);
    expect(distance([k1, k2], [-0.25, -0.25])).toBeLessThan(1e-7);
  }
  expect(principalCurvatures(nurbs, 1, 1)).toBeNull();
  const { k1, k2, gaussian } = principalCurvatures((u, v) => [u + v, v, (u + v) * v], 0, 0);
  expect(distance([k1, k2, gaussian], [1, -1, -1])).toBeLessThan(1e-7);
});

it.each([
  [{}, 'invalid-surface'],
  [{ ...revolved(QUARTER), knotsU: [0, 1] }, 'invalid-surface'],
  [() => [NaN, 0, 0], 'invalid-surface'],
  [(u) => [u, u, u], 'degenerate-surface'],
])('%j is refused', async (surface, code) => {
  expect((await failure(recognizeSurface(surface))).code).toBe(code);
});
