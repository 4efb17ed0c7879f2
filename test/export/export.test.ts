import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { recognizeStep } from '../../src/api/cad.js';
import { exportGeometry, fit } from '../../src/index.js';
import { scratchFolder, zonefit, zonefitError, zonefitJson } from '../support/cli.js';
import { cross, deviationOf, dot, minus, sineBetween } from '../support/geometry.js';
import { distance, ORIGIN, stemAt, surfaces, SURVEY } from './parts.js';

const folder = scratchFolder();
const textOf = async (result, format, options = {}) =>
  (await exportGeometry(result, { format, ...options })).text;

/** Each object's name, with the corners of its faces and polylines. */
function objectsOf(text) {
  const [vertices, objects] = [[], []];
  for (const [key, ...words] of text.split('\n').map((line) => line.split(' '))) {
    if (key === 'v') vertices.push(words.map(Number));
    if (key === 'o') objects.push({ name: words[0], f: [], l: [] });
    if (key === 'f' || key === 'l') objects.at(-1)[key].push(words.map((n) => vertices[n - 1]));
  }
  return objects;
}

describe.each([[ORIGIN], [SURVEY]])('at %j', (origin) => {
  const { parts } = surfaces(origin);

  it('OBJ has a named mesh on each surface, which faces away from the material', async () => {
    const objects = objectsOf(await textOf({ features: parts }, 'obj'));
    expect(objects.map(({ name }) => name)).toEqual(parts.map((p, i) => `${p.shape.type}-${i}`));
    for (const [i, { shape, side, area }] of parts.entries()) {
      let [sum, worst, wrongWay] = [0, 0, 0];
      for (const [a, b, c] of objects[i].f) {
        const normal = cross(minus(b, a), minus(c, a));
        const size = Math.hypot(...normal);
        const middle = a.map((value, k) => (value + b[k] + c[k]) / 3);
        const off = middle.map((value, k) => value + (1e-3 * normal[k]) / size);
        wrongWay += +(deviationOf(shape, off) > deviationOf(shape, middle) === (side === 'inner'));
        worst = Math.max(worst, ...[a, b, c].map((point) => Math.abs(deviationOf(shape, point))));
        sum += size / 2;
      }
      expect(sum / area).toBeCloseTo(1, 2);
      expect(worst).toBeLessThan(1e-8);
      expect(wrongWay).toBe(0);
    }
  });

  it('recognize gives the shapes of a STEP file back', async () => {
    const text = await textOf({ features: parts }, 'step', { unit: 'm', title: "Ø 管 𝄞 it's \\" });
    const { unit, faces, warnings } = await recognizeStep(Buffer.from(text));
    expect({ unit, warnings }).toEqual({ unit: 'm', warnings: [] });
    expect(faces.map(({ shape }) => shape.type)).toEqual(parts.map(({ shape }) => shape.type));
    expect(faces[0].part).toBe("Ø 管 𝄞 it's \\");
    expect(faces.map(({ hole }) => hole)).toEqual([false, true, ...Array(6).fill(false), null]);
    // The cone that was cut at its apex is described about its new middle.
    const cut = { ...parts[3].shape, radius: 0.45, length: 0.9 };
    for (const [i, { shape }] of faces.entries()) {
      const wanted = i === 3 ? cut : parts[i].shape;
      for (const name of ['radius', 'majorRadius', 'halfAngleDeg', 'length'])
        expect(shape[name] ?? 0, `${name} ${i}`).toBeCloseTo(wanted[name] ?? 0, 7);
      if (wanted.axis) expect(sineBetween(shape.axis, wanted.axis)).toBeLessThan(1e-12);
      if (i !== 3 && wanted.radius)
        expect(distance(shape.point ?? shape.center, wanted.point ?? wanted.center)).toBeLessThan(
          1e-7,
        );
    }
    const [from, to] = faces[6].range.angleDeg;
    expect(to - from).toBeCloseTo(90, 5);
  });

  it('a stem is a tube through its sections, with its centre line and DBH circle', async () => {
    const stem = stemAt(origin);
    const unseen = { ...stem, dbh: null, sections: [] };
    const [{ name, f, l }, ...rest] = objectsOf(await textOf({ stems: [unseen, stem] }, 'obj'));
    expect([name, rest]).toEqual(['stem-1', []]);
    expect(l[1]).toEqual(stem.sections.map(({ center }) => center));
    const lean = minus(stem.sections[2].center, stem.sections[1].center);
    for (const point of l[0]) {
      expect(distance(point, stem.position)).toBeCloseTo(0.14, 8);
      expect(dot(minus(point, stem.position), lean)).toBeCloseTo(0, 8);
    }
    for (const point of f.flat().filter((_, i) => i % 17 === 0)) {
      const gaps = stem.sections.map((s) => Math.abs(distance(point, s.center) - s.diameter / 2));
      expect(Math.min(...gaps)).toBeLessThan(1e-8);
    }
  });
});

it.each(['cylinder', 'cone', 'sphere', 'circle', 'plane', 'line', 'torus'])(
  'a fitted %s reaches as far as its points',
  async (shape) => {
    const { points } = planted({
      shape: shape === 'torus' ? 'cylinder' : shape,
      axis: [0, 0, 1],
      point: ORIGIN,
      form: 'clean',
    });
    // A torus is that cylinder, bent through 76° on a radius of 30.
    for (let at = 0; shape === 'torus' && at < points.length; at += 3) {
      const [arm, turn] = [30 + points[at], points[at + 2] / 30];
      [points[at], points[at + 2]] = [arm * Math.cos(turn), arm * Math.sin(turn)];
    }
    const result = JSON.parse(
      JSON.stringify(await fit(points, { shape, method: 'least-squares' })),
    );
    const [{ name, f, l }] = objectsOf(await textOf(result, 'obj'));
    expect(name).toBe(shape);
    for (const k of [0, 1, 2]) {
      const given = points.filter((_, i) => i % 3 === k);
      const written = [...f, ...l].flat().map((point) => point[k]);
      for (const end of [Math.min, Math.max])
        expect(Math.abs(end(...written) - end(...given))).toBeLessThan(1);
    }
  },
);

it('the sections of a followed part give a tube in place of one straight shape', async () => {
  const sections = stemAt(ORIGIN).sections.map(({ center, diameter }) => ({
    shape: { type: 'circle', center, normal: [0, 0, 1], radius: diameter / 2 },
  }));
  const names = async (fit) => objectsOf(await textOf({ fit, sections }, 'obj')).map((o) => o.name);
  const rest = ['section-0', 'section-1', 'section-2', 'section-3', 'centerline'];
  expect(await names({ shape: pipe })).toEqual(['cylinder', ...rest]);
  expect(await names({ shape: pipe, robust: {} })).toEqual(['tube', ...rest]);
});

const [{ shape: pipe }] = surfaces(ORIGIN).parts;

it.each(['obj', 'dxf', 'step'])('a title adds no line to %s, and stays ASCII', async (format) => {
  const plain = await textOf({ shape: pipe }, format, { title: 'a' });
  const title = `a\r\nv 1 2 3\n\u2028\x1b[2J ${'Ø'.repeat(900)}`;
  const text = await textOf({ shape: pipe }, format, { title });
  expect(text).toMatch(/^[ -~\n]+$/);
  expect(text.split('\n')).toHaveLength(plain.split('\n').length);
  expect(text.length - plain.length).toBeLessThan(4 * 255);
});

it.each([
  ['assumed-unit', { shape: pipe }, { format: 'step' }],
  ['nothing-exported', { features: [] }, { format: 'dxf' }],
  [
    'nothing-exported',
    { shape: { type: 'quadric', kind: 'ellipsoid' } },
    { format: 'step', unit: 'mm' },
  ],
])('warns %s of %j', async (code, result, options) => {
  expect((await exportGeometry(result, options)).warnings).toMatchObject([{ code }]);
});

it.each([
  ['invalid-option', pipe, { format: 'obj' }],
  ['invalid-option', null, { format: 'obj' }],
  ['invalid-option', { features: 3 }, { format: 'obj' }],
  ['invalid-option', { fits: [] }, { format: 'obj' }],
  ['invalid-option', { stems: [{}] }, { format: 'obj' }],
  ['invalid-option', { shape: { ...pipe, length: undefined } }, { format: 'obj' }],
  ['invalid-option', { shape: { ...pipe, radius: NaN } }, { format: 'obj' }],
  ['invalid-option', { features: [], runs: [{ path: [ORIGIN, [1, 0]] }] }, { format: 'dxf' }],
  [
    'invalid-option',
    { shape: { type: 'plane', point: ORIGIN, normal: [0, 0, 1] } },
    { format: 'obj' },
  ],
  ['invalid-option', { shape: pipe }, {}],
  ['invalid-option', { shape: pipe }, { format: 'obj', unit: 'deg' }],
  ['unknown-option', { shape: pipe }, { format: 'obj', units: 'mm' }],
])('refuses with %s: %j, %j', async (code, result, options) => {
  await expect(exportGeometry(result, options)).rejects.toMatchObject({ code });
});

describe('--export', () => {
  it('writes what the library makes of the result', async () => {
    const file = path.join(folder, 'taper.STP');
    const labels = ['--unit', 'inch', '--title', 'PN 4711'];
    const result = zonefitJson([
      'fit',
      'data/taper.ply',
      '--shape',
      'cone',
      '--export',
      file,
      ...labels,
    ]);
    const text = await textOf(result, 'step', { unit: 'in', title: 'PN 4711' });
    expect(readFileSync(file, 'utf8')).toBe(text);
    expect(zonefitJson(['recognize', file])).toMatchObject({
      unit: 'inch',
      faces: [{ part: 'PN 4711', shape: { radius: expect.closeTo(result.shape.radius, 9) } }],
    });
  });

  it('says when it has to assume a unit', () => {
    const { stderr } = zonefit([
      'fit',
      'data/ball.ply',
      '--shape',
      'sphere',
      '--export',
      path.join(folder, 'a.step'),
    ]);
    expect(stderr).toMatch(/millimetres.*--unit m/);
  });

  it.each([
    [['--export', 'a.iges'], /\.obj.*\.dxf.*\.step/],
    [['--export', 'a.obj', '--unit', 'cubit'], /--unit.*mm/],
    [['--unit', 'mm'], /only labels/],
  ])('refuses %j before any work', (args, message) => {
    expect(zonefitError(['fit', path.resolve('data/shaft.ply'), ...args], { cwd: folder })).toMatch(
      message,
    );
    expect(existsSync(path.join(folder, 'a.obj'))).toBe(false);
  });
});
