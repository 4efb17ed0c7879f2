import { describe, expect, it } from 'vitest';
import { cast, STRAY } from '../../data/scanner/cast.js';
import { Draw } from '../../data/scanner/draw.js';
import { Hierarchy } from '../../data/scanner/hierarchy.js';
import { depthCamera, spinning, terrestrial } from '../../data/scanner/scanners.js';
import { box, disc, rectangle, sphere, torus, tube } from '../../data/scanner/solids.js';
import { norm, normalize, pointAt } from '../../src/math/vector.js';

const [ORIGIN, X, Z] = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 0, 1],
];
const wall = (x, half = 50) => rectangle([x, -half, -half], [0, 2 * half, 0], [0, 0, 2 * half]);
const ahead = (noise) =>
  terrestrial(ORIGIN, { noise, stepDeg: 0.4, azimuthDeg: [-20, 20], elevationDeg: [-20, 20] });
const rows = ({ points, labels }) => Array.from(labels, (_, row) => pointAt(points, row));
const rms = (values) => Math.sqrt(values.reduce((sum, v) => sum + v * v, 0) / values.length);

it.each([
  ['a sphere', sphere([5, 0.6, 0], 1), 4.2],
  ['a sphere from inside', sphere([0.5, 0, 0], 1), 1.5],
  ['a cylinder', tube([5, 0.6, -1], [5, 0.6, 1], 1), 4.2],
  ['a cylinder that ends short', tube([5, 0, 0.1], [5, 0, 1], 1), Infinity],
  ['a cylinder along its axis', tube([1, 0, 0], [5, 0, 0], 1), Infinity],
  ['a cone', tube([5, 0, -1], [5, 0, 3], 1, 0.2), 4.2],
  ['a disc', disc([3, 0.9, 0], X, 1), 3],
  ['a disc beside it', disc([3, 0.8, 0.8], X, 1), Infinity],
  ['a wall behind it', wall(-1), Infinity],
  ['a ring', torus([5, 0, 0], Z, [2, 0, 0], 0.5), 2.5],
  ['the far half of a ring', torus([5, 0, 0], Z, [0, -2, 0], 0.5, Math.PI), 6.5],
])('a ray along x meets %s where it should', (_, solid, range) => {
  expect(solid.hit(ORIGIN, X, 0)).toBeCloseTo(range, 6);
});

it('the hierarchy finds what trying every solid finds', () => {
  const draw = new Draw(1);
  const anywhere = () => [0, 1, 2].map(() => draw.between(-5, 5));
  const solids = Array.from({ length: 15 }, () => [
    sphere(anywhere(), 0.4),
    tube(anywhere(), anywhere(), 0.1, 0.3),
    torus(anywhere(), Z, X, 0.2, draw.between(1, 6)),
    ...box(anywhere(), [1, 2, 1], draw.random()),
  ]).flat();
  const hierarchy = new Hierarchy(solids);
  for (let i = 0; i < 1000; i++) {
    const [origin, ray] = [anywhere(), i % 10 ? normalize(anywhere()) : X];
    const ranges = solids.map((solid) => solid.hit(origin, ray, 0));
    const least = Math.min(...ranges);
    expect(hierarchy.trace(origin, ray, Infinity)).toBe(least);
    expect(hierarchy.solid).toBe(least < Infinity ? ranges.indexOf(least) : -1);
  }
});

describe('a scan', () => {
  it('has its noise along the ray', () => {
    const scan = cast([sphere(ORIGIN, 7)], [ahead(0.03)]);
    expect(scan.counts).toEqual([100 * 100]);
    expect(rms(rows(scan).map((point) => norm(point) - 7))).toBeCloseTo(0.03, 3);
  });

  it('has as many elevations as lines, at any density', () => {
    const scanner = spinning(ORIGIN, 16, { noise: 0.02, stepDeg: 4 });
    const points = rows(cast([sphere(ORIGIN, 7)], [scanner], { density: 3 }));
    expect(points).toHaveLength(16 * 90 * 3);
    expect(new Set(points.map((point) => normalize(point)[2].toFixed(9))).size).toBe(16);
  });

  it('has a shadow, with stray returns between its rim and the wall', () => {
    const scan = cast([wall(2.5), disc([2, 0, 0], X, 0.4)], [ahead(0)]);
    const slopes = (label) =>
      rows(scan).flatMap(([x, y, z], row) =>
        scan.labels[row] === label ? Math.hypot(y, z) / x : [],
      );
    expect(Math.min(...slopes(0))).toBeGreaterThan(0.2);
    expect(slopes(STRAY).length).toBeGreaterThan(10);
    for (const slope of slopes(STRAY)) expect(Math.abs(slope - 0.2)).toBeLessThan(0.008);
    for (const [x] of rows(scan).filter((_, row) => scan.labels[row] === STRAY))
      expect(x).toSatisfy((depth) => depth > 1.99 && depth < 2.51);
  });

  it('loses half of its returns at half the grazing cosine', () => {
    const deg = (-Math.asin(0.05) * 180) / Math.PI;
    const ring = spinning(Z, 1, { noise: 0, elevationDeg: [deg, deg] });
    const { counts } = cast([disc(ORIGIN, Z, 30)], [ring], { grazing: 0.1 });
    expect(counts[0] / ring.columns).toBeCloseTo(0.5, 1);
  });

  it('of a depth camera has four times the noise at twice the depth, and steps in disparity', () => {
    const depths = (x, quantum) => {
      const camera = depthCamera(ORIGIN, X, { noise: 0.002, quantum, columns: 80, rows: 60 });
      return rows(cast([wall(x)], [camera])).map(([depth]) => depth);
    };
    for (const x of [1, 2])
      expect(rms(depths(x, 0).map((depth) => depth - x)) / (0.002 * x * x)).toBeCloseTo(1, 1);
    const steps = depths(2, 0.003).map((depth) => 1 / depth / 0.003);
    expect(rms(steps.map((step) => step - Math.round(step)))).toBeLessThan(1e-9);
  });
});
