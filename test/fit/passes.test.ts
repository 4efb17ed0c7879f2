import { Worker } from 'node:worker_threads';
import { expect, it, vi } from 'vitest';
import { planted } from '../../data/planted.js';
import { fit } from '../../src/index.js';
import { solve } from '../../src/math/matrix.js';
import { mean } from '../../src/math/statistics.js';
import { cross, dot, norm, subtract } from '../../src/math/vector.js';
import { MODELS, surfaceOf } from '../../src/shapes/models.js';
import { twinGram } from '../support/twins.js';

it.each([
  ['cylinder', { form: 'lobed' }, 2],
  ['cone', { form: 'twisted' }, 2],
  ['sphere', { form: 'noisy' }, 2],
  ['cylinder', { form: 'noisy', arcDeg: 20 }, undefined],
  ['cylinder', { form: 'lobed', width: 2 }, undefined],
])('least squares of a large %s, %o, leaves no step to take', async (shape, part, passes) => {
  const { points } = planted({ shape, count: 400_000, width: 0.005, ...part });
  const result = await fit(points, { shape, method: 'least-squares' });
  if (passes) expect(result.work.passes).toBe(passes);

  // The Gauss–Newton step of all points, by the kernels' twin, and how far it moves the surface.
  const [[, ...slopes], ...rest] = twinGram(points, surfaceOf(result.shape), [
    0,
    ...MODELS[shape].parameters,
  ]);
  const step = solve(
    rest.map((row) => row.slice(1)),
    slopes,
  )!;
  const change = Math.sqrt(
    step.reduce((sum, value, k) => sum + value * slopes[k], 0) / result.points,
  );
  expect(change / result.form.rms).toBeLessThan(1e-7);
});

it.each([
  ['cylinder', 'zone'],
  ['circle', 'zone'],
  ['cone', 'least-squares'],
])('workers on shared memory give the bits of one thread: %s by %s', async (shape, method) => {
  const built = await import('../../dist/node/index.js');
  const { points } = planted({ shape, count: 200_001 });
  const shared = new Float64Array(new SharedArrayBuffer(points.byteLength));
  shared.set(points);
  const started = vi.spyOn(Worker.prototype, 'postMessage');
  expect(await built.fit(shared, { shape, method, threads: 2 })).toEqual(
    await built.fit(points, { shape, method }),
  );
  expect(started).toHaveBeenCalled();
  started.mockRestore();
});

it.each(['plane', 'circle'])(
  'places a large %s by the centroid of all its points',
  async (shape) => {
    const { points } = planted({ shape, count: 50_000, form: 'noisy' });
    const centroid = [0, 1, 2].map((k) => mean(points.filter((_, at) => at % 3 === k)));
    const { point, center, normal } = (await fit(points, { shape })).shape;
    const offset = subtract(point ?? center, centroid);
    expect(point ? norm(cross(offset, normal)) : Math.abs(dot(offset, normal))).toBeLessThan(1e-8);
  },
);
