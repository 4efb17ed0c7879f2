import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { exportGeometry } from '../../src/index.js';
import { scratchFolder, zonefitJson } from '../support/cli.js';
import { deviationOf } from '../support/geometry.js';
import { distance, ORIGIN, stemAt, surfaces, SURVEY } from './parts.js';
import { describeEzdxf, describeOpenCascade, readDxf, readStep } from './readers.js';

const folder = scratchFolder();
const HOSTILE = "it's\n  0\nEOF\n#1=X('\\X2\\');/* Ø 管 𝄞 \\";
const PLACES = [
  [ORIGIN, [2, 3, 6]],
  [ORIGIN, [0, 0, -1]],
  [ORIGIN, [0.01, 0.01, 1]],
  [SURVEY, [-6, 2, 3]],
];

async function written(result, format, options = { unit: 'm' }) {
  const file = path.join(folder, `part.${format}`);
  writeFileSync(file, (await exportGeometry(result, { format, title: HOSTILE, ...options })).text);
  return file;
}

function exported(format, ...args) {
  const file = path.join(folder, `command.${format}`);
  return { file, result: zonefitJson([...args, '--export', file]) };
}

describeEzdxf('ezdxf', () => {
  it.each(PLACES)('finds each outline on its surface, at %j about %j', async (origin, axis) => {
    const { parts, at } = surfaces(origin, axis);
    const { faults, layers, entities } = readDxf(await written({ features: parts }, 'dxf'));
    expect(faults).toEqual([]);
    expect(layers).toEqual(expect.arrayContaining(entities.map(({ layer }) => layer)));

    // A feature's label follows its curves.
    let index = 0;
    for (const { type, layer, points } of entities) {
      const { shape } = parts[type === 'TEXT' ? index++ : index];
      expect(layer).toMatch(new RegExp(`^${shape.type}-`, 'i'));
      if (layer.endsWith('CENTERLINE')) continue;
      for (const point of points) expect(deviationOf(shape, point)).toBeCloseTo(0, 8);
    }
    expect(index).toBe(parts.length);

    const on = (name) => entities.filter(({ layer }) => layer === name);
    const [, { points: bend }] = on('TORUS-CENTERLINE');
    expect(distance(bend[0], at(6, 3.5, 0))).toBeLessThan(1e-8);
    expect(distance(bend[2], at(6 - Math.SQRT1_2 / 2, 3 + Math.SQRT1_2 / 2, 0))).toBeLessThan(1e-8);
    expect(distance(on('CYLINDER-CENTERLINE')[0].points[1], at(0, 0, 1))).toBeLessThan(1e-8);
  });

  it('reads a stem and a run with every digit, and the unit', async () => {
    const stem = stemAt(SURVEY);
    const centres = stem.sections.map(({ center }) => center);
    const { faults, entities, unit } = readDxf(await written({ stems: [stem] }, 'dxf', {}));
    expect({ faults, unit }).toEqual({ faults: [], unit: 6 });
    expect(entities[0]).toEqual({ type: 'POLYLINE', layer: 'STEM-CENTERLINE', points: centres });
    for (const point of entities.find(({ layer }) => layer === 'STEM-CIRCLE').points)
      expect(distance(point, stem.position)).toBeCloseTo(0.14, 8);

    const run = readDxf(await written({ features: [], runs: [{ path: centres }] }, 'dxf'));
    expect(run.entities).toEqual([{ type: 'POLYLINE', layer: 'RUN-CENTERLINE', points: centres }]);
  });

  it('reads a circle for each section from the command', () => {
    const { file } = exported('dxf', 'sections', 'data/shaft.ply', '--count', '7');
    const { faults, entities } = readDxf(file);
    expect(faults).toEqual([]);
    expect(entities.filter(({ layer }) => layer === 'SECTION-CIRCLE')).toHaveLength(7);
  });
});

const SURFACES = {
  cylinder: 'CylindricalSurface',
  cone: 'ConicalSurface',
  sphere: 'SphericalSurface',
  torus: 'ToroidalSurface',
  plane: 'Plane',
};

describeOpenCascade('OpenCascade', () => {
  it.each(PLACES)('reads true surfaces with their extents, at %j about %j', async (...place) => {
    const { parts } = surfaces(...place);
    const { valid, faces } = readStep(await written({ features: parts }, 'step'));
    expect(valid).toBe(true);
    expect(faces.map(({ surface }) => surface)).toEqual(parts.map((p) => SURFACES[p.shape.type]));
    for (const [i, { shape, area, centroid }] of parts.entries()) {
      const { radii, angle, ...face } = faces[i];
      expect(face.area / 1e6 / area, `area ${i}`).toBeCloseTo(1, 5);
      const metres = face.centroid.map((value) => value / 1000);
      expect(distance(metres, centroid), `centroid ${i}`).toBeLessThan(1e-4);
      if (shape.type === 'cone') expect(angle).toBeCloseTo(Math.PI / 4, 12);
      else
        expect(radii).toEqual(
          [shape.majorRadius, shape.radius].filter(Boolean).map((r) => expect.closeTo(1000 * r, 9)),
        );
    }
  });

  it.each([
    ['um', 0.001],
    ['mm', 1],
    ['in', 25.4],
    ['ft', 304.8],
    ['us-ft', 1_200_000 / 3937],
    [0.2, 200],
  ])('takes the unit %s as %f mm', async (unit, size) => {
    const shape = { type: 'sphere', center: ORIGIN, radius: 100 };
    const { valid, faces } = readStep(await written({ shape }, 'step', { unit }));
    expect(valid).toBe(true);
    expect(faces[0].radii[0] / size).toBeCloseTo(100, 9);
  });

  it('reads stems, runs, circles and lines', async () => {
    const stems = readStep(await written({ stems: [stemAt(SURVEY)] }, 'step'));
    expect(stems.valid).toBe(true);
    const [cone, cylinder] = [SURFACES.cone, SURFACES.cylinder];
    expect(stems.faces.map(({ surface }) => surface)).toEqual([cone, cylinder, cone]);

    const { at } = surfaces(SURVEY);
    const features = [
      { shape: { type: 'circle', center: SURVEY, normal: [0, 0, 1], radius: 1 } },
      {
        shape: { type: 'line', point: SURVEY, axis: [2 / 7, 3 / 7, 6 / 7] },
        extent: { start: at(0, 0, -1), end: at(0, 0, 2) },
      },
    ];
    const runs = [{ path: [at(0, 0, 0), at(1, 0, 0), at(1, 0, 0), at(1, 1, 0)] }];
    expect(readStep(await written({ features, runs }, 'step'))).toMatchObject({
      valid: true,
      edges: 3,
    });
  });

  it('reads a face for each feature that the command detects', () => {
    const { file, result } = exported('step', 'detect', 'data/plant.ply', '--unit', 'm');
    const { valid, faces } = readStep(file);
    expect(valid).toBe(true);
    expect(faces.length).toBeGreaterThan(3);
    expect(faces.map((face) => face.surface)).toEqual(
      result.features.map(({ shape }) => SURFACES[shape.type]),
    );
  });
});
