import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { momentsOf, problemOf } from '../../src/fit/problem.js';
import { metricOf } from '../../src/fit/zone/metric.js';
import { ZONE } from '../../src/fit/zone/objective.js';
import { solveRows } from '../../src/fit/zone/working-set.js';
import {
  deviationsOf,
  gramOf,
  listRows,
  measure,
  rowsOutside,
  sumsOf,
  visitViolated,
} from '../../src/kernels/surface.js';
import { moved, surfaceAbout } from '../../src/math/surface.js';
import { MODELS } from '../../src/shapes/models.js';
import { solveAllRows } from '../support/full-lp.js';
import { twinDeviations, twinGram, twinMeasure, twinRow } from '../support/twins.js';
import { dot, expectNear, rowOf } from '../support/validate.js';

const { points: all, truth } = planted({ count: 2600 });
const near = (kind, angle = 0) => ({
  ...surfaceAbout(kind, truth.point, truth.axis, 9.9, angle),
  center: [0.1, -0.2, 0.3],
});
const SURFACES = {
  cylinder: near('axial'),
  cone: near('axial', 0.3),
  sphere: near('central'),
  plane: near('flat'),
  torus: { ...near('toroidal'), majorRadius: 14 },
};

describe.each(Object.entries(SURFACES))('the kernels for a %s', (name, surface) => {
  const COLUMNS = [0, 1, 2, 3, 4, 5, 6, name === 'torus' ? 8 : 7];

  it.each([1, 2, 7, 1023, 1024, 1025, 2599])('equal their twins on %i points', (count) => {
    const points = all.subarray(0, 3 * count);
    const wanted = twinDeviations(points, surface);
    deviationsOf(points, surface).forEach((value, i) => expectNear(value, wanted[i], 1e-13));

    const summary = measure(points, surface);
    for (const [key, value] of Object.entries(twinMeasure(points, surface))) {
      expectNear(summary[key], value, 1e-12 * (count + Math.abs(value)), key);
    }

    const [low, high] = [0.1, 0.8].map(
      (share) => summary.min + share * (summary.max - summary.min) + 1e-9,
    );
    const outside = [...wanted.keys()].filter((i) => wanted[i] < low || wanted[i] > high);
    expect(measure(points, surface, { low, high }).outside).toEqual(outside);
    expect(rowsOutside(points, surface, { low, high })).toEqual(outside);

    const products = twinGram(points, surface, COLUMNS).flat();
    gramOf(points, surface, COLUMNS)
      .products.flat()
      .forEach((value, i) => expectNear(value, products[i], 1e-11 * count));

    const models =
      name === 'cylinder' || name === 'sphere' ? ['distance', 'hyperboloid'] : ['distance'];
    for (const model of models) {
      const rows = { points, surface, model, columns: COLUMNS };
      const twins = Array.from(wanted, (_, i) => twinRow(points, i, surface, model)).map((row) =>
        COLUMNS.map((k) => row[k]),
      );
      const gaps = listRows(rows).flatMap((row, i) => row.map((v, k) => Math.abs(v - twins[i][k])));
      expect(Math.max(...gaps)).toBeLessThan(1e-12);

      const weights = [1, 0.1, -0.2, 0.3, 0.01, -0.02, 0.05, 0.003];
      const visited = [];
      visitViolated(rows, weights, { low: -0.2, high: 0.3 }, (index) => visited.push(index));
      const values = twins.map((row) => dot(row, weights));
      expect(visited).toEqual(values.flatMap((value, i) => (value < -0.2 || value > 0.3 ? i : [])));
    }
  });

  it('have rows that are the derivatives of the deviation', () => {
    const points = all.subarray(0, 3);
    const [row] = listRows({ points, surface, model: 'distance', columns: COLUMNS });
    for (const parameter of COLUMNS.slice(1, name === 'cone' || name === 'torus' ? 8 : 7)) {
      const at = (step) => twinDeviations(points, moved(surface, [parameter], [step]))[0];
      expectNear(
        row[COLUMNS.indexOf(parameter)],
        (at(1e-6) - at(-1e-6)) / 2e-6,
        1e-7,
        `parameter ${parameter}`,
      );
    }
  });

  it('pass over rows that are not finite, and keep the numbers of the rest', () => {
    const points = Float64Array.of(NaN, 0, 0, ...all.subarray(0, 9), 0, Infinity, 0);
    const summary = measure(points, surface, { low: Infinity, high: Infinity });
    expect(summary).toMatchObject({ count: 3, outside: [1, 2, 3] });
    expect(rowsOutside(points, surface, { low: Infinity, high: Infinity })).toEqual([1, 2, 3]);
    expectNear(summary.max, twinMeasure(all.subarray(0, 9), surface).max, 1e-13);
  });
});

it.each([1, 2, 2599])('the kernel of sums equals its twin on %i points and a gap', (count) => {
  const anchor = [100, -40, 20];
  const terms = Array.from({ length: count }, (_, row) => {
    const [x, y, z] = rowOf(all, row).map((value, k) => value - anchor[k]);
    return [1, x, y, z, x * x, x * y, x * z, y * y, y * z, z * z];
  });
  const sums = sumsOf(Float64Array.of(...all.subarray(0, 3 * count), 0, NaN, 0), anchor);
  sums.forEach((sum, k) =>
    expectNear(
      sum,
      terms.reduce((total, row) => total + row[k], 0),
      1e-11 * count,
    ),
  );
});

describe.each(['hyperboloid', 'distance'])('the working-set LP on %s rows', (model) => {
  it.each([1, 2, 3, 4, 5, 6])('equals glpk.js given all 2n rows, seed %i', async (seed) => {
    const part = { count: 40 * seed, seed, form: 'noisy', arcDeg: seed % 2 ? 360 : 150 };
    const { points, truth } = planted(part);
    // Without the planted contacts' symmetry, and from a surface beside the true one.
    points.forEach((_, i) => (points[i] += 0.01 * Math.sin(i * i)));
    const surface = moved(surfaceAbout('axial', truth.point, truth.axis, 10), [1, 5], [0.02, 1e-3]);
    const parameters = [1, 2, 4, 5];
    const problem = problemOf(MODELS.cylinder, {}, momentsOf(points));
    const task = { problem, objective: ZONE, parameters, control: {}, tally: { lpSolves: 0 } };
    const rows = { points, surface, model, columns: [0, ...parameters] };
    const step = await solveRows(task, {
      rows,
      metric: metricOf(task, points, surface, measure(points, surface)),
      box: 10,
      tolerance: 1e-12,
      constraints: [1, -1].map((wall) => ({ index: 0, wall, weight: 0 })),
    });
    const twins = Array.from({ length: part.count }, (_, i) => twinRow(points, i, surface, model));
    const full = solveAllRows(twins.map((row) => rows.columns.map((k) => row[k])));
    expectNear(step.range.max - step.range.min, full, 1e-8 * full);
    expect(step.workingSet).toBeLessThan(2 * part.count);
  });
});
