import { expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { torusPatch } from '../../data/torus.js';
import { readCloud } from '../../src/api/io.js';
import { fit } from '../../src/index.js';

it.each([
  ['sphere', 'cylinder', planted({ shape: 'sphere' })],
  ['cone', 'cylinder', planted({ shape: 'cone', halfAngleDeg: 20 })],
  ['torus', 'cylinder', torusPatch({ majorRadius: 20, radius: 5, noise: 0.01 })],
  ['cylinder', 'sphere', planted({})],
  ['cylinder', 'plane', planted({})],
])('a %s that is fitted as a %s is named', async (truth, shape, { points }) => {
  const [first] = (await fit(points, { shape })).warnings;
  expect(first.code).toBe('poor-fit');
  expect(first.message).toMatch(new RegExp(`^the points are not one ${shape} .*--shape ${truth}$`));
});

it('a whole scene leads with one statement, ahead of those about its input', async () => {
  const cloud = {
    ...(await readCloud('data/plant.ply')),
    warnings: [{ code: 'read', message: '' }],
  };
  const { warnings } = await fit(cloud);
  expect(warnings[0].message).toMatch(/^the points are not one cylinder.*detect.*--near/);
  expect(warnings.filter(({ code }) => code === 'poor-fit' || code === 'read')).toHaveLength(2);
});
