import { afterEach, describe, expect, it, vi } from 'vitest';
import { planted } from '../../data/planted.js';
import { extracted } from '../../src/fit/extraction.js';
import { fit } from '../../src/index.js';
import { seededRandom } from '../../src/math/random.js';
import { surfaceAbout } from '../../src/math/surface.js';
import { normalize, outOfFrame } from '../../src/math/vector.js';
import { extractQuadric } from '../../src/quadric/extract.js';
import { surfacePoint } from '../../src/shapes/meridian.js';
import { MODELS } from '../../src/shapes/models.js';
import { twinDeviations } from '../support/twins.js';
import { expectNear, sineBetween } from '../support/validate.js';

vi.mock('../../src/quadric/extract.js', { spy: true });
const { extractQuadric: unspoiled } = await vi.importActual('../../src/quadric/extract.js');

afterEach(() => vi.mocked(extractQuadric).mockReset());

describe.each(['zone', 'least-squares'])('a %s fit reports what the extractor reads', (method) => {
  it.each(['cylinder', 'cone'])('for a %s', async (shape) => {
    const { points } = planted({ count: 300, shape });
    const plain = (await fit(points, { shape, method })).shape;
    vi.mocked(extractQuadric).mockImplementation((...given) => {
      const geometry = unspoiled(...given);
      const [x, y, z] = geometry.shape.axis;
      const spoiled = { axis: normalize([x + 0.01, y, z]), radius: 1.01 * geometry.shape.radius };
      return { ...geometry, shape: { ...geometry.shape, ...spoiled } };
    });
    const { axis, radius } = (await fit(points, { shape, method })).shape;
    expect(sineBetween(axis, plain.axis)).toBeGreaterThan(0.005);
    expectNear(radius / plain.radius, 1.01, 0.001);

    // The equation is in the cloud's frame, so a leaning axis gives it mixed terms.
    const [coefficients] = vi.mocked(extractQuadric).mock.lastCall!;
    expect(Math.min(...coefficients.slice(3, 6).map(Math.abs))).toBeGreaterThan(0.01);
  });
});

describe('the way through the quadric loses no digits', () => {
  const decades = (random, low, high) => 10 ** (low + (high - low) * random());
  it.each([
    ['long rods', 'cylinder', (random) => ({ radius: decades(random, -5, 0), off: 0 })],
    ['shallow arcs', 'cylinder', (random) => ({ radius: decades(random, 0, 6), off: 1 })],
    ['shallow caps', 'sphere', (random) => ({ radius: decades(random, 0, 6), off: 1 })],
    [
      'nearly cylindrical cones',
      'cone',
      (random) => ({
        radius: decades(random, -3, 0),
        off: random(),
        angle: decades(random, -14, -3),
      }),
    ],
    [
      'arcs of cones',
      'cone',
      (random) => ({ radius: decades(random, 0, 3), off: 1, angle: decades(random, -9, 0) }),
    ],
    [
      'wide cones',
      'cone',
      (random) => ({ radius: 1, off: random(), angle: Math.PI / 2 - decades(random, -2, 0) }),
    ],
    ['planes', 'plane', () => ({ radius: 0, off: 0 })],
    ['lines', 'line', () => ({ radius: 0, off: 0 })],
  ])('of %s, at survey coordinates', (_, type, draw) => {
    const random = seededRandom(1);
    const model = MODELS[type];
    const kind = { sphere: 'central', plane: 'flat' }[type] ?? 'axial';
    for (let i = 0; i < 300; i++) {
      const { radius, off, angle = 0 } = draw(random);
      const axis =
        type === 'sphere' ? undefined : normalize([random() - 0.5, random() - 0.5, random() - 0.5]);
      const surface = surfaceAbout(kind, [5e5, 5e6, 100], axis, radius, angle);
      surface.center = outOfFrame(surface.frame, [-off * radius, 1e-3 * random(), 1e-3 * random()]);
      const read = extracted({ model, parameters: model.parameters, size: 1 }, surface);
      expect(vi.mocked(extractQuadric).mock.results.at(-1)!.value.shape).toBeDefined();

      // Points within about 1 of the anchor, taken from it.
      const local = (one) => ({ ...one, anchor: [0, 0, 0] });
      const reach = Math.min(1, 1 / radius);
      const heights = type === 'sphere' ? reach : Math.cos(angle) / 2;
      const points = Float64Array.from(
        [-1, 0, 1].flatMap((u) =>
          [-1, 1].flatMap((v) => surfacePoint(local(surface), u * reach, v * heights)),
        ),
      );
      const worst = Math.max(...twinDeviations(points, local(read)).map(Math.abs));
      expect(worst / (1 + radius), `case ${i}`).toBeLessThan(32 * Number.EPSILON);
    }
  });
});
