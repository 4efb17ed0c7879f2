import { describe, expect, it } from 'vitest';
import { drawn, inBox, isPipe, NOISE, onePipe, onPipe, plant } from '../../data/scenes.js';
import { fit, sections } from '../../src/index.js';
import { gaussian, seededRandom } from '../../src/math/random.js';
import { normalize } from '../../src/math/vector.js';
import { distance, failure, noise, placed, range, rings, TURN } from '../api/parts.js';
import { codes, expectNear, sineBetween } from '../support/validate.js';

const robust = (points, options = {}) => fit(points, { robust: true, ...options });

it.each([1, 2, 3, 4, 5, 6, 7, 8])(
  'finds a pipe amid more clutter than pipe, seed %i',
  async (seed) => {
    const {
      points,
      pipes: [pipe],
    } = onePipe(seed, 20_000, 0.7);
    const result = await robust(points);
    expect(isPipe(result.shape, pipe)).toBe(true);
    expectNear(result.shape.length, pipe.length, 0.05 * pipe.length, 'length');
    expectNear(result.robust.coverageDeg, pipe.arcDeg, 12, 'coverage');
    expectNear(result.robust.threshold / NOISE, 4, 1.3, 'threshold');
    expectNear(result.robust.inliers, 6000, 400, 'inliers');
    expect(result).toMatchObject({
      method: 'least-squares',
      points: result.robust.inliers,
      warnings: [],
    });
    expect(result.points + result.dropped.outliers).toBe(20_000);
  },
);

it.each([88, 91])('sparse strays in line with a pipe do not lengthen it, seed %i', async (seed) => {
  const { points, pipes } = onePipe(seed);
  const { length } = pipes[0];
  expectNear((await robust(points)).shape.length, length, 0.05 * length, 'length');
});

describe('amid as much clutter again', () => {
  const shell = (random) => normalize([0, 1, 2].map(() => gaussian(random)));
  const around = (random, radius, z) => {
    const angle = TURN * random();
    return [radius * Math.cos(angle), radius * Math.sin(angle), z];
  };
  const DRAW = {
    cone: (random, z = random()) => around(random, 0.2 + 0.3 * z, z - 0.5),
    sphere: (random) => shell(random).map((value) => 0.35 * value),
    circle: (random) => around(random, 0.35, 0),
    plane: (random) => [random() - 0.5, random() - 0.5, 0],
    line: (random) => [0, 0, random() - 0.5],
  };

  it.each(Object.keys(DRAW))('finds a %s', async (shape) => {
    const onShape = (random) =>
      DRAW[shape](random).map((value) => value + NOISE * gaussian(random));
    const flat = drawn(
      [
        [1, onShape],
        [1, inBox([0, 0, 0], [1.2, 1.2, 1.2])],
      ],
      6000,
      seededRandom(3),
    );
    const points = placed(
      range(6000, (i) => [...flat.subarray(3 * i, 3 * i + 3)]),
      [1, 2, 2],
      [10, 20, 30],
    );
    const { shape: found, points: used } = await robust(points, { shape });
    expectNear(used, 3000, 200, 'inliers');
    if (found.radius) expectNear(found.radius, 0.35, 0.0035, 'radius');
    if (shape !== 'sphere')
      expect(sineBetween(found.axis ?? found.normal, [1 / 3, 2 / 3, 2 / 3])).toBeLessThan(0.003);
    if (found.center) expect(distance(found.center, [10, 20, 30])).toBeLessThan(0.001);
  });

  it('finds a circle in two columns', async () => {
    const random = seededRandom(1);
    const points = range(400, (i) =>
      i % 2
        ? around(random, 5 + 0.01 * gaussian(random)).slice(0, 2)
        : [14 * random() - 7, 14 * random() - 7],
    );
    expectNear((await robust(points, { shape: 'circle' })).shape.radius, 5, 0.005);
  });
});

it('keeps every point of a clean part, and drops the strays of a few rings', async () => {
  const draw = noise(3, 0.002);
  const clean = rings([0, 10, 20], 12, () => 8 + draw());
  expect((await robust(clean)).dropped.outliers).toBe(0);
  const result = await robust([...clean, [9, 0, 5], [0, -6, 12], [30, 1, 1]], { method: 'zone' });
  expect(result.points).toBe(36);
  expectNear(result.form.width, (await fit(clean)).form.width, 1e-12);
});

it.each([
  ['a stem with noise of a quarter of its radius', 3000, { arc: TURN, sigma: 0.25, length: 10 }],
  ['a stem with noise of a third of its radius', 3000, { arc: TURN, sigma: 0.33, length: 10 }],
  ['a quarter slice', 60, { arc: TURN / 4, sigma: 0.02, length: 0.3 }],
  ['an arc of 10°', 2000, { arc: TURN / 36, sigma: 0.001, length: 1 }],
])('gives the plain fit of %s', async (_, count, { arc, sigma, length }) => {
  const random = seededRandom(2);
  const points = range(count, () => {
    const [angle, radius] = [arc * random(), 1 + sigma * gaussian(random)];
    return [radius * Math.cos(angle), radius * Math.sin(angle), length * random()];
  });
  const [plain, result] = [await fit(points, { method: 'least-squares' }), await robust(points)];
  expect([result.shape, result.points, codes(result)]).toEqual([plain.shape, count, codes(plain)]);
});

it('does not take a pipe and a little clutter for one rough cylinder', async () => {
  const { points, pipes } = onePipe(1, 6000, 0.3);
  expect(isPipe((await robust(points)).shape, pipes[0])).toBe(true);
});

it('warns of a pole that is too rough to show its wall', async () => {
  const pole = (random, angle = TURN * random(), radius = 0.04 + 0.012 * gaussian(random)) => [
    radius * Math.cos(angle),
    radius * Math.sin(angle),
    5 * random(),
  ];
  const result = await robust(
    drawn(
      [
        [9, pole],
        [1, inBox([0, 0, 2.5], [2, 2, 5])],
      ],
      3000,
      seededRandom(1),
    ),
  );
  expectNear(result.shape.radius, 0.04, 0.003);
  expect(codes(result)).toContain('rough-surface');
});

it('finds nothing in noise, and no huge cylinder in a rough plane', async () => {
  const random = seededRandom(1);
  const box = drawn([[1, inBox([0, 0, 0], [1, 1, 1])]], 5000, random);
  const floor = drawn([[1, inBox([0, 0, 0], [1, 1, 0])]], 5000, random);
  for (const [points, shape] of [
    [box, 'cylinder'],
    [box, 'plane'],
    [box, 'sphere'],
    [box, 'line'],
    [floor, 'cylinder'],
    [floor, 'sphere'],
  ]) {
    expect((await failure(robust(points, { shape }))).code, shape).toBe('no-shape-found');
  }
});

it('keeps to its limits, and repeats exactly', async () => {
  const { points, pipes } = plant(3, 40_000);
  const [thin] = pipes.toSorted((a, b) => a.radius - b.radius);
  const limits = { maxRadius: 1.05 * thin.radius, axis: thin.axis, axisAngle: 5, threshold: 0.005 };
  const result = await robust(points, limits);
  expect(isPipe(result.shape, thin)).toBe(true);
  expect(result.robust.threshold).toBe(0.005);
  expect(await robust(points, limits)).toEqual(result);
  expect((await robust(points, { radius: thin.radius })).shape.radius).toBe(thin.radius);
  expect((await failure(robust(points, { minRadius: 0.8 }))).code).toBe('no-shape-found');
});

it('warns where two pipes stand out alike', async () => {
  const pipe = (x) =>
    onPipe({ point: [x, 0, 0], axis: [0, 0, 1], radius: 0.2, length: 2, arcDeg: 360, startDeg: 0 });
  expect(
    codes(
      await robust(
        drawn(
          [
            [1, pipe(0)],
            [1, pipe(1)],
          ],
          6000,
          seededRandom(1),
        ),
      ),
    ),
  ).toEqual(['several-shapes']);
});

it('sections follow a bent, tapering stem through branches and foliage', async () => {
  const centre = (z) => [0.004 * z * z, 0.02 * z, z];
  const radiusAt = (z) => 0.2 - 0.01 * z;
  const stem = (random) => {
    const [z, angle] = [10 * random(), TURN * random()];
    const radius = radiusAt(z) + 0.004 * gaussian(random);
    return centre(z).map((value, k) => value + radius * [Math.cos(angle), Math.sin(angle), 0][k]);
  };
  const branch = (random) => {
    const [k, out] = [Math.floor(16 * random()), 0.2 + random()];
    const way = [Math.cos(2.4 * k), Math.sin(2.4 * k), 0.2];
    return centre(2 + k / 2).map((value, i) => value + out * way[i] + 0.015 * gaussian(random));
  };
  const points = drawn(
    [
      [5, stem],
      [2, branch],
      [3, inBox([0, 0, 6], [3, 3, 8])],
    ],
    40_000,
    seededRandom(1),
  );
  const result = await sections(points, { robust: true, stations: [1.3, 4, 7, 9] });
  expect(result.sections).toHaveLength(4);
  for (const { station, diameter, shape } of result.sections) {
    expectNear(diameter, 2 * radiusAt(station), 0.003, `diameter at ${station}`);
    expect(distance(shape.center, centre(shape.center[2]))).toBeLessThan(0.003);
  }
  expectNear(result.taper, -0.02, 0.001);
});

it('says so where no shape can be fitted within what was asked', async () => {
  const rod = rings(range(20), 12, () => 1);
  expect((await failure(fit(rod, { shape: 'line', nominalAxis: [1, 0, 0] }))).code).toBe('no-fit');
});
