import { expect, it } from 'vitest';
import { scorePatches, scoreRuns, scoreScene } from '../support/score.js';

const Z = [0, 0, 1];
const pipe = { type: 'cylinder', point: [0, 0, 5], axis: Z, radius: 1, length: 10 };
const elbow = { type: 'torus', center: [3, 0, 10], axis: [0, 1, 0], majorRadius: 3, radius: 1 };
const reducer = { type: 'cone', point: [0, 0, -1], axis: Z, radius: 0.75, length: 2 };
const solids = [
  { type: 'cylinder', start: [0, 0, 0], end: [0, 0, 10], radius: 1, points: 200 },
  { ...elbow, points: 200 },
  { type: 'cone', start: [0, 0, 0], end: [0, 0, -2], radius: 1, endRadius: 0.5, points: 200 },
  { type: 'sphere', center: [9, 9, 9], radius: 1, points: 199 },
  { type: 'plane', point: [0, 0, 0], normal: Z, points: 1000 },
];
const features = (shapes) => shapes.map((shape) => ({ shape }));

it.each([
  ['all solids', [pipe, elbow, reducer, solids[3], { type: 'plane' }], [3, 3, 0], /^$/],
  ['two pieces', [pipe, pipe], [1, 0, 0], /split: solid 0/],
  ['a radius 2.9% off', [{ ...pipe, radius: 1.029 }], [1, 1, 0], /missed: solid 1/],
  ['a radius 3.1% off', [{ ...pipe, radius: 1.031 }], [0, 0, 0], /missed: solid 0.*its radius/],
  ['a radius 16% off', [{ ...pipe, radius: 1.16 }], [0, 0, 1], /false: .*its radius/],
  ['a moved axis', [{ ...pipe, point: [0.26, 0, 5] }], [0, 0, 1], /false: .*axis position/],
  ['a tilted axis', [{ ...pipe, axis: [0.04, 0, 0.9992] }], [0, 0, 1], /false: .*axis direction/],
  ['a pipe further on', [{ ...pipe, point: [0, 0, 16] }], [0, 0, 1], /false: .*along the axis/],
  ['a moved elbow', [{ ...elbow, center: [3, 0.7, 10] }], [0, 0, 1], /false: .*centre/],
  ['an elbow as a sphere', [{ ...elbow, type: 'sphere' }], [0, 0, 1], /false: feature 0/],
])('a scene is scored for %s', (_, shapes, [found, whole, wrong], note) => {
  const { notes, ...score } = scoreScene({ solids }, features(shapes));
  expect(score).toEqual({ wanted: 3, found, whole, false: wrong });
  expect(notes.join('\n')).toMatch(note);
});

it('a run is found in either direction, but not in part', () => {
  const found = (run) =>
    scoreRuns(
      { solids, runs: [{ solids: [0, 1] }] },
      { features: features([elbow, pipe]), runs: [{ features: run }] },
    ).found;
  expect([[1, 0], [0, 1], [1], [1, 1]].map(found)).toEqual([1, 1, 0, 0]);
});

it('a feature finds a patch of its kind by half of their joint points', () => {
  const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
  const patches = [range(0, 100), range(100, 200), range(200, 300), range(300, 399)].map(
    (rows) => ({ type: 'plane', rows }),
  );
  const feature = (type, from, to) => ({ shape: { type }, indices: range(from, to) });
  const found = [
    feature('plane', 0, 50),
    feature('plane', 99, 150),
    feature('cone', 200, 300),
    feature('plane', 300, 399),
  ];
  expect(scorePatches(patches, found)).toMatchObject({
    wanted: 3,
    found: 1,
    features: 4,
    right: 2,
  });
});
