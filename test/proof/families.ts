/** Seeded parts of the kinds that CMMs and scanners give, each turned and moved at random. */
import { gaussian, seededRandom } from '../../src/math/random.js';
import { frameAbout, normalize, outOfFrame } from '../../src/math/vector.js';

type Random = () => number;
type Row = number[];

export interface Family {
  shape: string;
  /** The rows in the part's own frame, whose z is the axis. */
  rows(random: Random, count?: number): Row[];
  held?: ('axis' | 'radius')[];
}

const RADIUS = 10;
const DEGREE = Math.PI / 180;

const times = (count: number, make: (i: number) => Row): Row[] =>
  Array.from({ length: count }, (_, i) => make(i));
const logBetween = (random: Random, low: number, high: number) => low * (high / low) ** random();

interface Patch {
  count: number;
  arc?: number;
  length?: number;
  /** The range that the noise is drawn from, as a share of the radius. */
  noise?: [number, number];
  rings?: number;
  /** The range of the half-angle, in degrees. */
  taper?: [number, number];
}

/** Noise and two to five lobes of like size, on a cylinder or a cone. */
function patch({ count, arc = 360, length = 30, noise = [1e-5, 3e-3], rings, taper }: Patch) {
  return (random: Random, points = count): Row[] => {
    const sigma = RADIUS * logBetween(random, ...noise);
    const [lobes, lobing] = [2 + Math.floor(4 * random()), 2 * sigma * random()];
    const slope = taper ? Math.tan(logBetween(random, ...taper) * DEGREE) : 0;
    const span = Math.min(length, (1.5 * RADIUS) / slope);
    return times(points, (i) => {
      const along = (i * (rings ?? 1)) / points;
      const z = span * ((rings ? Math.floor(along) / (rings - 1) : random()) - 0.5);
      const turn = arc * DEGREE * (rings ? along % 1 : random());
      const rho = RADIUS + slope * z + sigma * gaussian(random) + lobing * Math.cos(lobes * turn);
      return [rho * Math.cos(turn), rho * Math.sin(turn), z];
    });
  };
}

function cap(count: number, halfAngle: number, noise: [number, number] = [1e-5, 3e-3]) {
  return (random: Random, points = count): Row[] => {
    const sigma = RADIUS * logBetween(random, ...noise);
    return times(points, () => {
      const z = 1 - random() * (1 - Math.cos(halfAngle * DEGREE));
      const [turn, across] = [2 * Math.PI * random(), Math.sqrt(1 - z * z)];
      const rho = RADIUS + sigma * gaussian(random);
      return [rho * across * Math.cos(turn), rho * across * Math.sin(turn), rho * z];
    });
  };
}

/** Uniform along the sides that have a size, and noise of this weight across the others. */
function block(count: number, sides: number[], noisy: number[]) {
  return (random: Random, points = count): Row[] => {
    const sigma = logBetween(random, 1e-4, 0.3);
    return times(points, () =>
      sides.map((side, k) => side * (random() - 0.5) + noisy[k] * sigma * gaussian(random)),
    );
  };
}

const ROUGH: [number, number] = [5e-3, 3e-2];
const FINE: [number, number] = [1e-5, 3e-4];
const TAPER: [number, number] = [1, 60];

export const FAMILIES: Record<string, Family> = {
  'whole cylinder': { shape: 'cylinder', rows: patch({ count: 500 }) },
  'cylinder, 90° arc': { shape: 'cylinder', rows: patch({ count: 200, arc: 90 }) },
  'cylinder, 20° arc': { shape: 'cylinder', rows: patch({ count: 200, arc: 20, noise: FINE }) },
  'thin disc': { shape: 'cylinder', rows: patch({ count: 200, length: 0.5 }) },
  'long rod': { shape: 'cylinder', rows: patch({ count: 200, length: 2000 }) },
  'two rings of eight': { shape: 'cylinder', rows: patch({ count: 16, rings: 2 }) },
  'three rings of eight': { shape: 'cylinder', rows: patch({ count: 24, rings: 3 }) },
  'rough half-seen pipe': {
    shape: 'cylinder',
    rows: patch({ count: 500, arc: 170, length: 100, noise: ROUGH }),
  },
  'cylinder, axis held': { shape: 'cylinder', rows: patch({ count: 100 }), held: ['axis'] },
  'cylinder, radius held': {
    shape: 'cylinder',
    rows: patch({ count: 100, arc: 120 }),
    held: ['radius'],
  },
  'whole cylinder, radius held': {
    shape: 'cylinder',
    rows: patch({ count: 100 }),
    held: ['radius'],
  },
  circle: { shape: 'circle', rows: patch({ count: 100, length: 0, noise: [1e-5, 3e-2] }) },
  'circle, 45° arc': { shape: 'circle', rows: patch({ count: 50, length: 0, arc: 45 }) },
  'circle, radius held': {
    shape: 'circle',
    rows: patch({ count: 50, length: 0, arc: 200 }),
    held: ['radius'],
  },
  sphere: { shape: 'sphere', rows: cap(100, 180) },
  'rough cap': { shape: 'sphere', rows: cap(25, 60, ROUGH) },
  'sphere, radius held': { shape: 'sphere', rows: cap(25, 90), held: ['radius'] },
  plane: { shape: 'plane', rows: block(100, [50, 10, 0], [0, 0, 1]) },
  line: { shape: 'line', rows: block(50, [0, 0, 100], [1, 1, 0]) },
  'line in a plane': { shape: 'line', rows: block(50, [0, 0, 100], [1, 0, 0]) },
  'line, axis held': { shape: 'line', rows: block(50, [0, 0, 100], [1, 1, 0]), held: ['axis'] },
  'whole cone': { shape: 'cone', rows: patch({ count: 500, taper: TAPER }) },
  'cone, two rings': { shape: 'cone', rows: patch({ count: 16, rings: 2, taper: TAPER }) },
  'cone, 90° arc': { shape: 'cone', rows: patch({ count: 200, arc: 90, taper: TAPER }) },
  'cone, axis held': { shape: 'cone', rows: patch({ count: 50, taper: TAPER }), held: ['axis'] },
};

/** The points of one part, the options to fit them with, and the part's own axis and centre. */
export function partOf({ shape, rows, held = [] }: Family, seed: number, count?: number) {
  const random = seededRandom(seed);
  const draw = () => [gaussian(random), gaussian(random), gaussian(random)];
  const frame = frameAbout(normalize(draw() as never));
  const center = draw().map((value) => 100 * value);
  const points = Float64Array.from(
    rows(random, count).flatMap((row) =>
      outOfFrame(frame, row as never).map((value, k) => value + center[k]),
    ),
  );
  const options = {
    shape,
    ...(held.includes('axis') && { axis: frame[2] }),
    ...(held.includes('radius') && { radius: RADIUS }),
  };
  return { points, options, axis: frame[2], center };
}
