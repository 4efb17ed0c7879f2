/** The page's worker, spoken to as the page speaks to it. */
import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { planted } from '../../data/planted.js';
import { plant, SURVEY } from '../../data/scenes.js';
import { plyFile, textFile } from '../../data/writers.js';
import { commandLine } from '../../src/web/names.js';
import { figuresOf } from '../../src/web/worker/figure.js';
import { describeReference, referencePath } from '../support/reference.js';

let onReply;

beforeAll(async () => {
  vi.stubGlobal('ZONEFIT_VERSION', 'test');
  vi.stubGlobal('onmessage', null);
  vi.stubGlobal('postMessage', (message) => 'progress' in message || onReply(message));
  await import('../../src/web/worker/worker.js');
});

const ask = (data) =>
  new Promise((resolve, reject) => {
    onReply = ({ answer, failure }) => (failure ? reject(failure) : resolve(answer));
    globalThis.onmessage({ data });
  });
const read = (name, bytes) => ask({ type: 'read', file: new File([bytes], name), options: {} });
const run = (command, options = {}) => ask({ type: 'run', key: 'a', command, options });
const download = (kind, extension, more = {}) =>
  ask({ type: 'download', keys: ['a'], kind, extension, labels: {}, ...more });
const guess = async () => (await ask({ type: 'guess' })).shape;
const sample = (name) => read(name, readFileSync(`data/${name}`));

it('names what is missing: a file, then a result', async () => {
  await expect(run('fit')).rejects.toMatchObject({ code: 'no-file' });
  await sample('ring.csv');
  await run('fit', { shape: 'circle' });
  await ask({ type: 'forget', key: 'a' });
  await expect(download('json', 'json')).rejects.toMatchObject({ code: 'no-result' });
});

describe('whether a cloud is one shape', () => {
  it.each([
    ['shaft.ply', 'cylinder'],
    ['bore.xyz', 'cylinder'],
    ['taper.ply', 'cone'],
    ['ball.ply', 'sphere'],
    ['ring.csv', 'circle'],
    ['plant.ply', undefined],
  ])('%s is %s', async (name, shape) => {
    await sample(name);
    expect(await guess()).toBe(shape);
  });

  it('a rough plate is a plane, but a filled square in two columns is not', async () => {
    const grid = Array.from({ length: 900 }, (_, i) => [i % 30, Math.floor(i / 30)]);
    await read('a.xyz', grid.map((xy, i) => [...xy, 0.01 * Math.sin(i * i)].join(' ')).join('\n'));
    expect(await guess()).toBe('plane');
    await read('a.xyz', grid.map((xy) => xy.join(' ')).join('\n'));
    expect(await guess()).toBeUndefined();
  });
});

describeReference('real scans', () => {
  it.each([
    'pcl/lamppost.pcd',
    'pcl/table_scene_mug_stereo_textured.pcd',
    'treels/pine.laz',
    'lidr/dbh.laz',
    'nist-spheres/SPH101.xyz',
  ])('%s is not one shape', async (name) => {
    await read(name, readFileSync(referencePath('scans', name)));
    expect(await guess()).toBeUndefined();
  });
});

it('measures the shape that is at a point, unless another is asked for', async () => {
  await sample('plant.ply');
  const near = [2, -2, 0];
  const { options, description } = await run('fit', { near });
  expect(options).toEqual({ shape: 'plane', near });
  expect(Object.fromEntries(description.fields).normal).toMatch(/, 1$/);
  await expect(run('fit', { near, shape: 'sphere' })).rejects.toMatchObject({
    code: 'no-shape-found',
  });
});

it('draws a large cloud thinned and to the micrometre, and all that a crop box holds', async () => {
  // A row of points a millimetre apart, at survey coordinates.
  const count = 2_100_000;
  const points = new Float64Array(3 * count).map(
    (_, at) =>
      SURVEY[at % 3] + [Math.floor(at / 3) % 1000, Math.floor(at / 3000), 0][at % 3] / 1000,
  );
  const { picture } = await read('a.ply', plyFile(points));
  expect([picture.total, picture.positions.length / 3]).toEqual([count, 2_000_000]);
  const millimetres = 1000 * (picture.positions[1] + picture.origin[1] - SURVEY[1]);
  expect(millimetres).toBeCloseTo(Math.round(millimetres), 3);
  const corner = (offset) => SURVEY.map((value) => value + offset);
  const cropped = await ask({ type: 'crop', crop: { min: corner(-1), max: corner(0.0995) } });
  expect(cropped.picture.positions).toHaveLength(3 * 100 * 100);
});

it('gives geometry the unit and title, and passes on the warning that there is none', async () => {
  await read('a.xyz', textFile(planted({ radius: 7, count: 300 }).points));
  await run('fit');
  expect((await download('geometry', 'step')).warnings).toMatchObject([{ code: 'assumed-unit' }]);
  const labels = { unit: 'cm', title: 'Part 7' };
  const { file, warnings } = await download('geometry', 'step', { labels });
  expect([file.name, warnings]).toEqual(['a.step', []]);
  for (const text of ['Part 7', '.CENTI.', 'CYLINDRICAL_SURFACE'])
    expect(await file.text()).toContain(text);
});

it("ties each row of a detection to its feature's points, in the view and in a download", async () => {
  await read('a.ply', plyFile(plant(1, 12_000).points));
  const { description, layer } = await run('detect', { indices: true });
  const { features } = JSON.parse(await (await download('json', 'json')).file.text());
  expect(features.length).toBeGreaterThan(2);
  for (const [place, { figures }] of description.tables[0].rows.entries()) {
    const { file } = await download('points', 'csv', { only: { parts: figures, name: 'one' } });
    const rows = (await file.text()).trimEnd().split('\n').length - 1;
    const drawn = layer.parts.filter((part) => figures.includes(part)).length;
    expect([rows, drawn]).toEqual([features[place].points, features[place].indices.length]);
  }
});

describe('the samples', () => {
  const truth = JSON.parse(readFileSync('data/truth.json', 'utf8'));

  it("the rack's run has a row, with its parts and its centre line, and a table", async () => {
    const [{ length, radius, solids }] = truth['rack.laz'].runs;
    await sample('rack.laz');
    const { description, figures } = await run('detect', { crop: [2, 1, 0, 6, 4, 3.5] });
    const [row] = description.tables[1].rows;
    expect(Math.abs(row.cells.length - length)).toBeLessThan(0.15);
    expect(row.figures.map((i) => figures[i].triangles.length > 0)).toEqual([
      ...solids.map(() => true),
      false,
    ]);
    const [, line] = (await (await download('runs', 'csv')).file.text()).split('\n');
    expect(Number(line.split(',')[2])).toBeCloseTo(radius, 3);
  });

  it("each of the plot's stems is labelled with its diameter, where it stands", async () => {
    const { picture } = await sample('plot.laz');
    const { description, figures } = await run('stems');
    expect(description.tables[0].rows.length).toBeGreaterThan(6);
    for (const row of description.tables[0].rows) {
      const at = figures[row.figures[0]].anchor.map((value, k) => value + picture.origin[k]);
      const { dbh } = truth['plot.laz'].stems.find(({ position }) =>
        position.every((value, k) => Math.abs(value - at[k]) < 0.1),
      );
      expect(Math.abs(row.label.slice(1) - dbh)).toBeLessThan(0.015);
    }
  });
});

it('keeps the figures of stems in step with their rows, where one has no geometry', () => {
  const stems = [
    { position: [1, 2, 3], dbh: null, sections: [] },
    { position: [4, 5, 6], dbh: 0.3, sections: [] },
  ];
  expect(figuresOf({ result: { stems } }, [1, 1, 1]).map(({ anchor }) => anchor)).toEqual([
    [0, 1, 2],
    [3, 4, 5],
  ]);
});

it.each([
  [
    'a.ply',
    { probeRadius: 1.5, robust: true, axis: undefined },
    'a.ply --probe-radius 1.5 --robust',
  ],
  ['my part.ply', { near: [-1, 2, 3] }, '"my part.ply" --near -1,2,3'],
  ["it's $5.ply", {}, "'it'\\''s $5.ply'"],
  ['-a.ply', {}, './-a.ply'],
])('writes the command line for %s', (file, options, line) => {
  expect(commandLine('fit', file, options)).toBe(`zonefit fit ${line}`);
});
