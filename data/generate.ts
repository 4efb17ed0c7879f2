/** Writes the samples in this folder, and their true values. Run it with `npm run samples`. */
import { writeFileSync } from 'node:fs';
import { encodeLaz } from '../test/support/laz.js';
import { forest } from './forest.js';
import { planted, type Part } from './planted.js';
import { scene } from './scanner/scene.js';
import { plant } from './scenes.js';
import { BUSH, bush } from './step.js';
import { plyFile, textFile } from './writers.js';

const SAMPLES: Record<string, Part> = {
  'shaft.ply': { count: 6000, radius: 12.5, length: 60, width: 0.018, form: 'twisted' },
  'bore.xyz': {
    count: 360,
    rings: 5,
    radius: 20,
    length: 32,
    width: 0.006,
    form: 'twisted',
    axis: [0, 0, 1],
    order: 'scan',
  },
  'taper.ply': {
    shape: 'cone',
    count: 3000,
    radius: 15,
    length: 50,
    halfAngleDeg: 8,
    width: 0.01,
    form: 'twisted',
  },
  'ball.ply': { shape: 'sphere', count: 2000, radius: 12.7, width: 0.002, form: 'lobed' },
  'ring.csv': {
    shape: 'circle',
    count: 360,
    radius: 25,
    width: 0.004,
    form: 'twisted',
    axis: [0, 0, 1],
    order: 'scan',
    rings: 1,
  },
};

const SCENE_SEED = 2;

const truths: Record<string, object> = {};
for (const [name, part] of Object.entries(SAMPLES)) {
  const { points, truth } = planted(part);
  const { shape, count, width, radius, point, axis, length, halfAngleDeg } = truth;
  const content = name.endsWith('.ply')
    ? plyFile(points)
    : name.endsWith('.csv')
      ? `x,y,z\n${textFile(points, ',')}`
      : textFile(points);
  writeFileSync(new URL(name, import.meta.url), content);
  truths[name] = {
    ...{ shape, points: count, width, radius, point },
    ...(shape !== 'sphere' && { axis }),
    ...((shape === 'cylinder' || shape === 'cone') && { length }),
    ...(shape === 'cone' && { halfAngleDeg }),
  };
}
writeFileSync(new URL('bush.step', import.meta.url), bush());
truths['bush.step'] = { unit: 'mm', faces: BUSH };
const { points, pipes } = plant(SCENE_SEED, 16_000, [0, 0, 0]);
writeFileSync(new URL('plant.ply', import.meta.url), plyFile(Float32Array.from(points)));
truths['plant.ply'] = { pipes };
const rack = scene('rack', 1, 150_000);
writeFileSync(new URL('rack.laz', import.meta.url), encodeLaz(rack.points, 5e-4));
truths['rack.laz'] = { runs: rack.runs };
const plot = forest({ seed: 3, size: 9, trees: 9, height: 7, shrubs: 6, logs: 1, stepDeg: 0.7 });
writeFileSync(new URL('plot.laz', import.meta.url), encodeLaz(plot.points, 1e-3));
truths['plot.laz'] = { stems: plot.stems };
const entries = Object.entries(truths).map(
  ([name, truth]) => `  "${name}": ${JSON.stringify(truth)}`,
);
writeFileSync(new URL('truth.json', import.meta.url), `{\n${entries.join(',\n')}\n}\n`);
