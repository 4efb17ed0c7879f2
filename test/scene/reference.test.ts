import { expect, it } from 'vitest';
import { anyPlacement, placed } from '../../data/scanner/place.js';
import { readCloud } from '../../src/api/io.js';
import { loadRows } from '../../src/cloud/derive.js';
import { detect, fit, sections } from '../../src/index.js';
import { normalize } from '../../src/math/vector.js';
import { fit4cadParts } from '../support/fit4cad.js';
import { describeReference, referencePath } from '../support/reference.js';
import { expectNear, sineBetween } from '../support/validate.js';

const scan = (file) => readCloud(referencePath('scans', file));
const cylinders = ({ features }) =>
  features.map(({ shape }) => shape).filter(({ type }) => type === 'cylinder');
const UP = [0, 0, 1];
const DEGREE = Math.PI / 180;

describeReference('real scans', () => {
  it('a mug stands on its table', async () => {
    const cloud = await scan('pcl/table_scene_mug_stereo_textured.pcd');
    const result = await detect(cloud);
    expect(result.features.filter(({ shape }) => shape.radius)).toHaveLength(1);
    const normal = normalize([-0.016, 0.838, 0.546]);
    expect(sineBetween(result.features[0].shape.normal, normal)).toBeLessThan(0.2 * DEGREE);
    for (const mug of [cylinders(result)[0], (await fit(cloud, { robust: true })).shape]) {
      expectNear(mug.radius, 0.039, 0.002);
      expect(sineBetween(mug.axis, normal)).toBeLessThan(1.5 * DEGREE);
    }
  });

  it.each([
    ['pcl/lamppost.pcd', [0.03, 0.08], 5],
    ['lidr/dbh.laz', [0.135, 0.15], 0.1],
    ['treels/pine.laz', [0.09, 0.14], 10],
  ])('%s is an upright cylinder', async (file, [thinnest, thickest], length) => {
    const cloud = await scan(file);
    const found = cylinders(await detect(cloud));
    expect(found).toHaveLength(1);
    for (const shape of [found[0], (await fit(cloud, { robust: true })).shape]) {
      expect(shape.radius).toSatisfy((radius) => radius > thinnest && radius < thickest);
      expect(shape.length).toBeGreaterThan(length);
      expect(sineBetween(shape.axis, UP)).toBeLessThan(4 * DEGREE);
    }
  });

  it('the lamp post is found however it is turned', async () => {
    const points = await loadRows(await scan('pcl/lamppost.pcd'));
    for (let seed = 1; seed <= 12; seed++) {
      const turned = placed(
        { points, labels: new Int32Array(points.length / 3), solids: [], runs: [], stations: [] },
        anyPlacement(seed),
      );
      expect((await detect(turned.points)).features[0].points, `${seed}`).toBeGreaterThan(800);
    }
  });

  it("the pine's diameter falls with height, into its crown", async () => {
    const result = await sections(await scan('treels/pine.laz'), { robust: true, step: 2 });
    const diameters = result.sections.map(({ diameter }) => diameter);
    expect(result.length).toBeGreaterThan(14);
    expect(diameters).toEqual(diameters.toSorted((a, b) => b - a));
  });

  it('the pine plot has its ground and its stems', async () => {
    const result = await detect(await scan('treels/pine_plot.laz'));
    expect(sineBetween(result.features[0].shape.normal, UP)).toBeLessThan(6 * DEGREE);
    const stems = cylinders(result).filter(
      ({ axis, length }) => sineBetween(axis, UP) < 6 * DEGREE && length > 2.5,
    );
    const apart = (a, b) => Math.hypot(a.point[0] - b.point[0], a.point[1] - b.point[1]) > 0.6;
    expect(
      stems.filter((stem, i) => stems.slice(0, i).every((other) => apart(stem, other))).length,
    ).toBeGreaterThanOrEqual(12);
    for (const { radius } of stems) expect(radius).toBeLessThan(0.16);
  });
});

describeReference('the parts of Fit4CAD', () => {
  it.each(fit4cadParts(referencePath('fit4cad')))(
    '$name gives each curved patch of 200 points',
    async (part) => {
      const { features } = await detect(part.points, { indices: true });
      for (const patch of part.patches.filter(
        ({ type, rows }) => type !== 'plane' && rows.length >= 200,
      )) {
        const rows = new Set(patch.rows);
        const found = features.find(
          ({ indices }) => 2 * indices.filter((row) => rows.has(row)).length > rows.size,
        );
        const size = patch.type === 'cone' ? 'halfAngleDeg' : 'radius';
        expect(found?.shape.type, patch.name).toBe(patch.type);
        expectNear(found.shape[size], patch[size], 0.005 * patch[size], patch.name);
      }
    },
  );
});

describeReference('what scanners leave behind', () => {
  const curved = ({ features }) =>
    features.map(({ shape }) => shape).filter(({ radius }) => radius);

  it.each([1, 2, 3, 4])("NIST's target %i is one sphere, and its rim nothing", async (k) => {
    const shapes = curved(await detect(await scan(`nist-spheres/SPH10${k}.xyz`)));
    expect(shapes).toMatchObject([{ type: 'sphere', radius: expect.closeTo(0.05, 3) }]);
  });

  it("a vehicle scanner's lines give no shape about the scanner", async () => {
    const shapes = curved(await detect(await scan('velodyne/251370668.pcd')));
    expect(shapes.length).toBeLessThanOrEqual(3);
    expect(shapes.filter(({ radius }) => radius > 1)).toEqual([]);
  });
});
