import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { drawn, inBox, isPipe, NOISE, onPipe, plant } from '../../data/scenes.js';
import { plyFile } from '../../data/writers.js';
import { arrayCloud } from '../../src/cloud/cloud.js';
import { detect } from '../../src/index.js';
import { PointTree } from '../../src/kernels/neighbours.js';
import { gaussian, seededRandom } from '../../src/math/random.js';
import { distance, failure, range } from '../api/parts.js';
import { scratchFolder, zonefit, zonefitJson } from '../support/cli.js';
import { deviationOf, expectNear, rowOf } from '../support/validate.js';

const folder = scratchFolder();
const types = ({ features }) => features.map(({ shape }) => shape.type);
const tube = (z, length, more = {}) =>
  onPipe({
    point: [0, 0, z],
    axis: [0, 0, 1],
    radius: 0.15,
    length,
    arcDeg: 200,
    startDeg: 0,
    ...more,
  });
const scan = (parts, count) => drawn(parts, count, seededRandom(1));

it('the tree finds the neighbours that a full search does', async () => {
  const points = scan([[1, inBox([0, 0, 0], [1, 2, 3])]], 1001);
  const tree = await PointTree.of(arrayCloud(points), {});
  for (const row of [0, 500, 1000]) {
    const gap = (other) => distance(rowOf(points, row), rowOf(points, other));
    expect([...tree.nearest(rowOf(points, row), 17)].map((place) => tree.rowOf(place))).toEqual(
      range(1001)
        .sort((a, b) => gap(a) - gap(b))
        .slice(0, 17),
    );
  }
});

it.each([1, 2, 3, 4, 5])(
  'finds each pipe of a plant once, its floor, and nothing else, seed %i',
  async (seed) => {
    const { points, pipes } = plant(seed, 60_000);
    const result = await detect(points, { indices: true });
    expect(types(result)).toEqual(['plane', ...pipes.map(() => 'cylinder')]);
    for (const pipe of pipes) {
      const { extent } = result.features.find(({ shape }) => isPipe(shape, pipe));
      expectNear(distance(extent.start, extent.end), pipe.length, 0.05 * pipe.length);
    }
    expectNear(result.features[0].extent.length, 10, 0.2);

    const rows = result.features.flatMap(({ indices }) => indices);
    expect([new Set(rows).size + result.unassigned, result.points]).toEqual([60_000, 60_000]);
    for (const { shape, form, indices, points: count } of result.features) {
      const values = indices
        .map((row) => deviationOf(shape, rowOf(points, row)))
        .sort((a, b) => a - b);
      expect(values).toHaveLength(count);
      expectNear(values.at(-1) - values[0], form.width, 1e-8);
      expectNear(form.rms, NOISE, 0.1 * NOISE);
    }
  },
);

describe('the simplest shape wins', () => {
  it.each([
    ['cylinder', { count: 700, width: 0 }],
    ['cylinder', { count: 700 }],
    ['cylinder', { count: 5000, form: 'noisy', width: 0.5, arcDeg: 120 }],
    ['cone', { count: 3000, form: 'noisy', halfAngleDeg: 2, width: 0.1 }],
    ['cone', { count: 3000, halfAngleDeg: 60, length: 8 }],
    ['sphere', { count: 1000, form: 'noisy', width: 0.2 }],
    ['plane', { count: 5000, form: 'noisy', width: 1 }],
  ])('for a %s, %j', async (shape, part) => {
    const result = await detect(planted({ shape, form: 'clean', ...part }).points);
    expect(types(result)).toEqual([shape]);
    expect(result.unassigned).toBeLessThan(0.02 * part.count);
  });

  it('a sparse scan of one side of a narrow pipe is a cylinder', async () => {
    const pipe = {
      point: [0, 0, 0],
      axis: [0, 1, 0],
      radius: 0.075,
      length: 3,
      arcDeg: 130,
      startDeg: 0,
    };
    const result = await detect(drawn([[1, onPipe(pipe as never)]], 700, seededRandom(1)));
    expect(types(result)).toEqual(['cylinder']);
  });

  it('a gently rolling floor is a plane', async () => {
    const rolling = (random, x = 4 * random(), y = 4 * random()) => [
      x,
      y,
      0.002 * (x - 2) ** 2 + 0.003 * gaussian(random),
    ];
    expect(types(await detect(scan([[1, rolling]], 20_000)))).toEqual(['plane']);
  });

  it.each([
    ['a box', inBox([0, 0, 0], [1, 1, 1])],
    ['a blob', (random) => [0, 1, 2].map(() => gaussian(random))],
  ])('%s of noise has no features', async (_, draw) => {
    for (const count of [5, 300, 30_000]) {
      expect(await detect(scan([[1, draw]], count))).toMatchObject({
        features: [],
        unassigned: count,
      });
    }
  });
});

it('pipes in line are one feature that reports its gap, unless they are far apart', async () => {
  const pair = (gap) =>
    detect(
      scan(
        [
          [1, tube(0, 2)],
          [1, tube(2 + gap, 2)],
        ],
        20_000,
      ),
    );
  const { features } = await pair(0.6);
  expect(features.map(({ extent }) => extent.gaps)).toEqual([
    [[expect.closeTo(2, 1), expect.closeTo(2.6, 1)]],
  ]);
  expect((await pair(0.05)).features.map(({ extent }) => extent.gaps)).toEqual([undefined]);
  expect(types(await pair(6))).toEqual(['cylinder', 'cylinder']);
});

it('its controls hold for what it reports', async () => {
  const { points, pipes } = plant(2, 60_000);
  const upright = pipes.filter(({ axis }) => axis[2] > 0.9);
  const count = async (options) =>
    (await detect(points, { shape: 'cylinder', ...options })).features.length;
  expect(await count({ axis: [0, 0, 1], axisAngle: 10 })).toBe(upright.length);
  expect(await count({ minRadius: 0.1, maxRadius: 0.3 })).toBe(
    pipes.filter(({ radius }) => radius >= 0.1 && radius <= 0.3).length,
  );
  expect(await count({ minLength: 4 })).toBe(0);
  expect(await count({ minPoints: 30_000 })).toBe(0);
  const { features } = await detect(points, { threshold: 0.003, method: 'zone' });
  for (const { form } of features) expect(form.width).toBeLessThanOrEqual(0.006);
  expect((await failure(detect(points, { method: 'inscribed' }))).code).toBe('conflicting-options');
  expect((await failure(detect(points, { shape: 'circle' }))).code).toBe('invalid-option');
});

it('the command repeats exactly, and labels each point with its feature', async () => {
  const [file, out] = ['plant.ply', 'labels.csv'].map((name) => path.join(folder, name));
  const { points } = plant(4, 30_000);
  writeFileSync(file, plyFile(points));
  const result = zonefitJson(['detect', file, '--deviations', out]);
  expect(result).toEqual(await detect(points));
  const labels = readFileSync(out, 'utf8')
    .trim()
    .split('\n')
    .slice(1)
    .map((line) => Number(line.split(',')[4]));
  const sizes = range(
    result.features.length + 1,
    (k) => labels.filter((label) => label === k - 1).length,
  );
  expect(sizes).toEqual([result.unassigned, ...result.features.map(({ points }) => points)]);
  expect(zonefit(['detect', file, '--shape', 'plane,sphere']).stdout).toContain(': 1 feature,');
});
