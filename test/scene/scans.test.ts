import { describe, expect, it } from 'vitest';
import { cast } from '../../data/scanner/cast.js';
import { anyPlacement, placed } from '../../data/scanner/place.js';
import { terrestrial } from '../../data/scanner/scanners.js';
import { scene } from '../../data/scanner/scene.js';
import { rectangle, tube } from '../../data/scanner/solids.js';
import { PointTree } from '../../src/kernels/neighbours.js';
import { detect, fit } from '../../src/index.js';
import { evenAngles, failure, range } from '../api/parts.js';
import { scoreRuns, scoreScene } from '../support/score.js';
import { codes, expectNear, rowOf } from '../support/validate.js';

const rack = scene('rack', 1);

describe('a ray-cast scan', () => {
  it('of a rack gives every pipe, elbow and target whole, and its run, and lets timers fire', async () => {
    let ticks = 0;
    const timer = setInterval(() => ticks++, 1);
    const result = await detect(rack.points);
    clearInterval(timer);
    expect(ticks).toBeGreaterThan(2);
    expect(result.features.flatMap(codes)).toEqual([]);
    expect(scoreScene(rack, result.features).notes).toEqual([]);
    expect(scoreRuns(rack, result)).toEqual({ wanted: 1, found: 1 });
    const behindPosts = result.features.filter(({ extent }) => extent.length > 7.5 && extent.start);
    expect(behindPosts.length).toBeGreaterThanOrEqual(8);
  });

  it.each([
    ['bank', 2],
    ['coil', 2],
    ['street', 2],
    ['tabletop', 2],
  ])('of a %s is read in any unit, place and order', async (layout, seed) => {
    const scan = placed(scene(layout, seed), anyPlacement(seed));
    const score = scoreScene(scan, (await detect(scan.points)).features);
    expect(score.wanted).toBeGreaterThan(2);
    expect(score.notes).toEqual([]);
  });

  it("of cartons is a few planes, not a depth camera's steps, and holds no cylinder", async () => {
    const { points } = scene('cartons', 2, 60_000);
    const { features } = await detect(points);
    expect(new Set(features.map(({ shape }) => shape.type))).toEqual(new Set(['plane']));
    expect(features.length).toBeLessThan(12);
    expect((await failure(fit(points, { robust: true }))).code).toBe('no-shape-found');
  });

  it('of twelve thin, sparsely sampled pipes over a floor gives each within a millimetre', async () => {
    const pipes = range(12, (i) => tube([-2, 3, 1 + 0.07 * i], [2, 3, 1 + 0.07 * i], 0.03));
    const solids = [...pipes, rectangle([-3, 0, 0], [6, 0, 0], [0, 4, 0])];
    const sweep = { noise: 0.001, stepDeg: 0.22, azimuthDeg: [50, 130] };
    const { points } = cast(solids, [terrestrial([0, 0, 1.5], sweep)]);
    const { features } = await detect(points, { shape: 'cylinder' });
    expect(features.map(({ shape }) => shape.radius)).toEqual(
      range(12, () => expect.closeTo(0.03, 2.7)),
    );
  });

  it.each([
    ['with four lines to a pipe', (x, z) => [x, 3, 1 + z], 0.29],
    ['upright', (x, z) => [z - 0.4, 3, 1.5 + x / 2], 0.22],
  ])('of twelve thin, sparsely sampled pipes is not one plane, %s', async (_, at, stepDeg) => {
    const pipes = range(12, (i) => tube(at(-2, 0.066 * i), at(2, 0.066 * i), 0.03));
    const sweep = { noise: 0.001, stepDeg, azimuthDeg: [50, 130], elevationDeg: [-20, 20] };
    const { points } = cast(pipes, [terrestrial([0, 0, 1.5], sweep)]);
    const { features } = await detect(points);
    expect(features.map(({ shape }) => shape.radius)).toEqual(
      range(12, () => expect.closeTo(0.03, 2.6)),
    );
  });

  it('of one side of a stem gives its taper, or a cylinder where no cones are asked for', async () => {
    const stem = tube([0, 3, 0], [0, 3, 12], 0.125, 0.055);
    const sweep = { noise: 0.005, stepDeg: 0.22, azimuthDeg: [85, 95], elevationDeg: [-30, 60] };
    const { points } = cast([stem], [terrestrial([0, 0, 1.5], sweep)]);
    const { features } = await detect(points);
    const halfAngleDeg = expect.closeTo((Math.atan(0.07 / 12) * 180) / Math.PI, 1);
    expect(features).toMatchObject([{ shape: { type: 'cone', halfAngleDeg } }]);
    const asked = await detect(points, { shape: 'cylinder' });
    expect(asked.features).toMatchObject([
      { shape: { type: 'cylinder' }, points: features[0].points },
    ]);
  });

  it('of targets on thin square sticks gives no cylinder', async () => {
    const scan = scene('targets', 1);
    expect(scoreScene(scan, (await detect(scan.points)).features).notes).toEqual([]);
  });
});

it('one curve supports no surface, and a pile of equal points changes nothing', async () => {
  expect(
    (await detect(evenAngles(360).map((t) => [Math.cos(t), Math.sin(t), 0]))).features,
  ).toEqual([]);
  const street = scene('street', 3);
  const padded = new Float64Array(street.points.length + 3 * 300_000);
  padded.set(street.points);
  const [plain, piled] = [await detect(street.points), await detect(padded)];
  expect(scoreScene(street, piled.features).whole).toBe(scoreScene(street, plain.features).whole);
  expect(piled.unassigned).toBeGreaterThanOrEqual(300_000);
});

it('a cloud that is too large to search is refused before it is read', async () => {
  const cloud = { count: 1e9, blocks: () => [], sample: () => new Float64Array(0) };
  expect((await failure(PointTree.of(cloud, {}))).code).toBe('too-many-points');
});

describe('near', () => {
  /** The solid of this kind with the most points, and one of those. */
  function pick(type) {
    const [solid] = rack.solids
      .filter((solid) => solid.type === type)
      .sort((a, b) => b.points - a.points);
    const label = rack.solids.indexOf(solid);
    const rows = range(rack.labels.length).filter((row) => rack.labels[row] === label);
    return { solid, near: rowOf(rack.points, rows[rows.length >> 1]) };
  }

  it.each(['cylinder', 'sphere', 'torus'])('fits the whole %s through the point', async (shape) => {
    const { solid, near } = pick(shape);
    const result = await fit(rack.points, { near, shape });
    expect(result.method).toBe('least-squares');
    expectNear(result.shape.radius, solid.radius, 0.03 * solid.radius, 'radius');
    // The straights beside an elbow lie within its threshold for a while.
    expect(result.points / solid.points).toSatisfy((share) => share > 0.9 && share < 1.5);
    expect(codes(result)).not.toContain('several-shapes');
  });

  it('reads the cloud once', async () => {
    let reads = 0;
    const size = 3 * 65_536;
    const cloud = {
      count: rack.labels.length,
      blocks() {
        reads++;
        return range(Math.ceil(rack.points.length / size), (i) =>
          rack.points.subarray(i * size, (i + 1) * size),
        );
      },
      sample: () => expect.unreachable('a sample is another read'),
    };
    await fit(cloud, { near: pick('cylinder').near });
    expect(reads).toBe(1);
  });

  it('says what is there instead, or that nothing is', async () => {
    const onWall = await failure(fit(rack.points, { near: pick('plane').near }));
    expect([onWall.code, onWall.message]).toEqual([
      'no-shape-found',
      expect.stringMatching(/use shape plane$/),
    ]);
    expect((await failure(fit(rack.points, { near: [500, 0, 0], shape: 'plane' }))).code).toBe(
      'no-shape-found',
    );
    expect((await failure(fit(rack.points, { near: [0, NaN, 0] }))).code).toBe('invalid-option');
  });
});
