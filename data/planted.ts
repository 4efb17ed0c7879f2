/**
 * Seeded clouds whose minimum zone is known by construction. Contacts alternate between the two
 * walls at each end, so that no move of the shape brings the walls closer; the rest lies inside.
 */
import type { ShapeType } from '../src/base/result.js';
import { gaussian, seededRandom } from '../src/math/random.js';
import { frameAbout, normalize, type Vec3 } from '../src/math/vector.js';

export interface Part {
  shape?: ShapeType;
  count?: number;
  width?: number;
  /** A cone's is taken at mid-length. A plane is `length` by twice this. */
  radius?: number;
  length?: number;
  arcDeg?: number;
  halfAngleDeg?: number;
  /** Puts the points on this many rings. */
  rings?: number;
  point?: Vec3;
  axis?: Vec3;
  form?: keyof typeof FORMS;
  /** `scan` winds up the part; `shuffled` has no order. */
  order?: 'scan' | 'shuffled';
  seed?: number;
}

type Form = (turn: number, height: number, random: () => number) => number;

/** Points that are no contacts keep to this share of the zone. */
const INSIDE = 0.98;

/** A deviation from -1 to 1, by the angle and a height from -1 to 1. */
const FORMS = {
  clean: (_turn, _height, random) => INSIDE * (2 * random() - 1),
  noisy: (_turn, _height, random) => INSIDE * Math.tanh(gaussian(random) / 4),
  lobed: (turn, _height, random) => 0.9 * Math.cos(3 * turn) + 0.08 * (2 * random() - 1),
  /** Off centre within the zone, which draws least squares aside. */
  lopsided: (turn, height, random) =>
    0.6 * height * Math.cos(turn) + 0.15 * Math.sin(turn) + 0.2 * (2 * random() - 1),
  /** A smooth surface through the contacts, which leans to one side between them. */
  twisted(turn, height, random) {
    const oval = height * Math.cos(2 * turn);
    const lean = 0.85 * Math.tanh(3 * Math.cos(turn)) + 0.1 * (2 * random() - 1);
    return INSIDE * (oval + (1 - Math.abs(oval)) * lean);
  },
  /** Every point touches a wall. */
  walls: (_turn, _height, random) => (random() < 0.5 ? -1 : 1),
} satisfies Record<string, Form>;

const DEFAULTS: Required<Part> = {
  shape: 'cylinder',
  count: 1000,
  width: 0.02,
  radius: 10,
  length: 40,
  arcDeg: 360,
  halfAngleDeg: 10,
  rings: 0,
  point: [120, -45, 30],
  axis: [1, 2, 3],
  form: 'lopsided',
  order: 'shuffled',
  seed: 1,
};

/** A place on the part: the share of the arc from 0 to 1, the height, and the deviation. */
type Place = [share: number, height: number, deviation: number];

function contactsOf({ shape, arcDeg }: Required<Part>): Place[] {
  const ring = (height: number, count: number): Place[] =>
    Array.from({ length: count }, (_, k) => [
      k / (arcDeg < 360 ? count - 1 : count),
      height,
      (k % 2 ? -1 : 1) * (height < 0 ? -1 : 1),
    ]);
  switch (shape) {
    case 'circle':
      return ring(0, 4);
    case 'sphere':
      // The corners of a cube: one tetrahedron on each wall.
      return [...ring(-(3 ** -0.5), 4), ...ring(3 ** -0.5, 4)];
    case 'plane':
      return [0, 1].flatMap((x) => [-1, 1].map((y): Place => [x, y, (2 * x - 1) * y]));
    case 'line':
      return [...ring(-1, 3), ...ring(1, 3)].map(([share, height]) => [share, height, 1]);
    default:
      return [...ring(-1, 4), ...ring(1, 4)];
  }
}

/** The place's coordinates in the part's own frame. */
function localOf(part: Required<Part>, [share, height, deviation]: Place): Vec3 {
  const { shape, radius } = part;
  const turn = (share * part.arcDeg * Math.PI) / 180;
  const offset = (deviation * part.width) / 2;
  const z = (height * part.length) / 2;
  const at = (rho: number, up: number): Vec3 => [rho * Math.cos(turn), rho * Math.sin(turn), up];
  if (shape === 'plane') return [(2 * share - 1) * radius, z, offset];
  if (shape === 'line') return at(offset, z);
  if (shape === 'circle') return at(radius + offset, 0);
  if (shape === 'sphere') {
    return at((radius + offset) * Math.sqrt(1 - height ** 2), (radius + offset) * height);
  }
  const angle = shape === 'cone' ? (part.halfAngleDeg * Math.PI) / 180 : 0;
  return at(radius + z * Math.tan(angle) + offset * Math.cos(angle), z - offset * Math.sin(angle));
}

/** The points, and the part with every value filled in. Spheres and lines need the whole arc. */
export function planted(given: Part = {}): { points: Float64Array; truth: Required<Part> } {
  const truth = { ...DEFAULTS, ...given, axis: normalize(given.axis ?? DEFAULTS.axis) };
  const { count, rings, point, order } = truth;
  const random = seededRandom(truth.seed);
  const [first, second, axis] = frameAbout(truth.axis);
  const points = new Float64Array(3 * count);
  const put = (row: number, place: Place): void => {
    const [x, y, z] = localOf(truth, place);
    for (let k = 0; k < 3; k++) {
      points[3 * row + k] = point[k] + (x * first[k] + y * second[k] + z * axis[k]);
    }
  };

  const turns = rings || Math.ceil(Math.sqrt(count) / 2);
  for (let row = 0; row < count; row++) {
    const along = order === 'scan' ? row / count : random();
    const share = order === 'scan' ? (along * turns) % 1 : random();
    const level = 2 * (rings ? Math.floor(along * rings) / (rings - 1) : along) - 1;
    const height = truth.shape === 'circle' ? 1 : level;
    put(row, [share, height, FORMS[truth.form](2 * Math.PI * share, height, random)]);
  }
  const contacts = contactsOf(truth);
  // A scan has its contacts where it passes them, so that its rings stay whole.
  const stretch = Math.floor(count / contacts.length);
  const perTurn = count / turns;
  const inRings = order === 'scan' && rings > 0 && truth.arcDeg === 360;
  contacts.forEach((place, k) => {
    const passing = Math.round(perTurn * (place[0] + (place[1] > 0 ? turns - 1 : 0)));
    put(inRings ? passing : k * stretch + Math.floor(random() * stretch), place);
  });
  return { points, truth };
}
