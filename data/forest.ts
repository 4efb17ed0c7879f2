/** Ray-cast forest plots with known stems, in metres. */
import { gaussian, seededRandom } from '../src/math/random.js';
import {
  addScaled,
  DEGREES_PER_RADIAN,
  norm,
  normalize,
  subtract,
  TURN,
  type Vec3,
} from '../src/math/vector.js';
import { cast } from './scanner/cast.js';
import { terrestrial } from './scanner/scanners.js';
import { boundsOf, implicit, sphere, tube, type Solid } from './scanner/solids.js';

export interface Forest {
  seed: number;
  /** The side of the square that the trees stand in, and their number. */
  size?: number;
  trees?: number;
  height?: number;
  /** The least and greatest diameter. */
  diameters?: [number, number];
  slopeDeg?: number;
  /** The greatest lean. */
  leanDeg?: number;
  /** The greatest ovality, as the swing of the radius over the radius, and the depth of the bark. */
  ovality?: number;
  bark?: number;
  /** The amplitude of a stem's bends. */
  bend?: number;
  /** The shares of the trees that fork, above or below breast height, and that have a close twin. */
  forks?: number;
  twins?: number;
  /** Branches on each metre of stem, and tufts of needles on each branch. */
  branches?: number;
  tufts?: number;
  shrubs?: number;
  logs?: number;
  /** The share of the points that are copied to below the ground. */
  sunken?: number;
  stations?: number;
  noise?: number;
  stepDeg?: number;
}

export interface TrueStem {
  position: Vec3;
  ground: number;
  /** Twice the mean radius, 1.3 m up the stem. */
  dbh: number;
  /** Its points, and those of them within half a metre of breast height. */
  points: number;
  pointsAtBreast: number;
  centerAt(z: number): Vec3;
  diameterAt(z: number): number;
}

const BREAST_HEIGHT = 1.3;
/** Stems are cast in pieces of this height, whose boxes are tight. */
const PIECE = 0.5;
const DEFAULTS = {
  ...{ size: 14, trees: 16, height: 9, diameters: [0.09, 0.55], slopeDeg: 10, leanDeg: 8 },
  ...{ ovality: 0.015, bark: 0.003, bend: 0.04, forks: 0, twins: 0, branches: 0.7, tufts: 0 },
  ...{ shrubs: 10, logs: 2, sunken: 0.001, stations: 3, noise: 0.004, stepDeg: 0.3 },
};

type Settings = typeof DEFAULTS;
type Uniform = (low: number, high: number) => number;

/** A centre line and the mean radius about it, by z, from `from` up to `to`. */
interface Bole {
  from: number;
  to: number;
  centerAt(z: number): Vec3;
  radiusAt(z: number): number;
}

export function forest(options: Forest): {
  points: Float64Array;
  stems: TrueStem[];
  groundAt(x: number, y: number): number;
} {
  const settings = { ...DEFAULTS, ...options };
  const { seed, size, noise, stepDeg } = settings;
  const random = seededRandom(seed);
  const uniform: Uniform = (low, high) => low + (high - low) * random();
  const [slope, downhill] = [Math.tan(settings.slopeDeg / DEGREES_PER_RADIAN), uniform(0, TURN)];
  const [gx, gy] = [slope * Math.cos(downhill), slope * Math.sin(downhill)];
  const groundAt = (x: number, y: number): number =>
    gx * x + gy * y + 0.12 * Math.sin(0.8 * x + seed) * Math.sin(0.6 * y + 2 * seed);
  const onGround = (x: number, y: number, up = 0): Vec3 => [x, y, groundAt(x, y) + up];
  const anywhere = (up = 0): Vec3 =>
    onGround(uniform(-size / 2, size / 2), uniform(-size / 2, size / 2), up);

  const stations = Array.from({ length: settings.stations }, (_, k) => {
    const [angle, out] = [2.4 * k, 0.42 * size * Math.sqrt(k && (k + 0.5) / settings.stations)];
    return onGround(out * Math.cos(angle), out * Math.sin(angle), 1.5);
  });
  const taken = [...stations];
  const freePlace = (): Vec3 => {
    const place = anywhere();
    const isNear = ([x, y]: Vec3): boolean => Math.hypot(x - place[0], y - place[1]) < 1.3;
    if (taken.some(isNear)) return freePlace();
    taken.push(place);
    return place;
  };

  const solids = terrain(groundAt, size / 2 + 2, slope);
  const trees: { bole: Bole; foot: Vec3; first: number; last: number }[] = [];
  const plant = (bole: Bole, foot?: Vec3): void => {
    const first = solids.length;
    solids.push(...boleSolids(bole, settings, uniform));
    if (foot) trees.push({ bole, foot, first, last: solids.length });
    solids.push(...branchSolids(bole, settings, uniform));
  };
  for (let tree = 0; tree < settings.trees; tree++) {
    const foot = freePlace();
    const bole = boleOf(foot, settings, uniform);
    plant(bole, foot);
    const [kind, angle] = [random(), uniform(0, TURN)];
    const side: Vec3 = [Math.cos(angle), Math.sin(angle), 0];
    if (kind < settings.forks) {
      const isLow = tree % 2 === 0;
      const from = foot[2] + (isLow ? 0.1 : uniform(2, 3.5));
      const spread = isLow ? 0.1 + 1.6 * bole.radiusAt(from) : uniform(0.15, 0.4);
      const aside = (z: number): number => 2 * spread * Math.log1p((z - from) / 1.5);
      plant(besideOf({ ...bole, from }, side, aside), isLow ? foot : undefined);
    } else if (kind < settings.forks + settings.twins) {
      const apart = 1.8 * bole.radiusAt(foot[2] + 1) + uniform(0.03, 0.15);
      const twin = onGround(foot[0] + apart * side[0], foot[1] + apart * side[1]);
      plant(
        besideOf(bole, side, () => apart),
        twin,
      );
    }
  }
  for (let log = 0; log < settings.logs; log++) {
    const [start, angle] = [anywhere(0.15), uniform(0, TURN)];
    const [x, y] = [start[0] + 4 * Math.cos(angle), start[1] + 4 * Math.sin(angle)];
    solids.push(tube(start, onGround(x, y, uniform(0.15, 2.5)), uniform(0.08, 0.2)));
  }
  for (let shrub = 0; shrub < settings.shrubs; shrub++) {
    const [foot, height] = [anywhere(), uniform(0.7, 2.2)];
    if (stations.some((station) => norm(subtract(station, foot)) < 2)) continue;
    for (let shoot = 0; shoot < 8; shoot++) {
      const tip = addScaled(foot, [uniform(-0.35, 0.35), uniform(-0.35, 0.35), 1], height);
      solids.push(tube(foot, tip, 0.01, 0.004), ...tufts(foot, tip, 40, 0.12, uniform));
    }
  }

  const sweep = { noise, stepDeg, far: 1.5 * size };
  const scanners = stations.map((station) => terrestrial(station, sweep));
  const { points, labels } = cast(solids, scanners, { seed });
  const stems = trees.map(({ bole, foot, first, last }): TrueStem => {
    let [z, length] = [foot[2], 0];
    for (; length < BREAST_HEIGHT; z += 0.002) {
      length += norm(subtract(bole.centerAt(z + 0.002), bole.centerAt(z)));
    }
    let [count, atBreast] = [0, 0];
    labels.forEach((label, row) => {
      if (label < first || label >= last) return;
      count++;
      if (Math.abs(points[3 * row + 2] - z) < 0.5) atBreast++;
    });
    const diameterAt = (at: number): number => 2 * bole.radiusAt(at);
    return {
      ...{ position: bole.centerAt(z), ground: foot[2], dbh: diameterAt(z) },
      ...{ points: count, pointsAtBreast: atBreast, centerAt: bole.centerAt, diameterAt },
    };
  });
  for (let at = 0; at < points.length; at += 3) {
    if (random() >= settings.sunken) continue;
    points[at + 2] = groundAt(points[at], points[at + 1]) - 0.1 - Math.abs(gaussian(random));
  }
  return { points, stems, groundAt };
}

function terrain(groundAt: (x: number, y: number) => number, half: number, slope: number): Solid[] {
  const flatten = 1 / Math.hypot(1, slope + 0.12);
  const distance = (x: number, y: number, z: number): number => flatten * (z - groundAt(x, y));
  const solids: Solid[] = [];
  for (let x = -half; x < half; x += 2) {
    for (let y = -half; y < half; y += 2) {
      const corners = [0, 1, 2, 3].map((k): Vec3 => {
        const [u, v] = [x + 2 * (k % 2), y + 2 * (k >> 1)];
        return [u, v, groundAt(u, v)];
      });
      solids.push(implicit(distance, boundsOf(corners, 0.08), 0.1));
    }
  }
  return solids;
}

/** It leans, winds, tapers, and swells at the butt. */
function boleOf(foot: Vec3, settings: Settings, uniform: Uniform): Bole {
  const { height, diameters, leanDeg, bend } = settings;
  const radius = uniform(diameters[0], diameters[1]) / 2;
  const [lean, towards] = [Math.tan(uniform(0, leanDeg) / DEGREES_PER_RADIAN), uniform(0, TURN)];
  const [dx, dy] = [lean * Math.cos(towards), lean * Math.sin(towards)];
  const [a, b, swell] = [uniform(0, TURN), uniform(0, TURN), uniform(0.05, 0.3)];
  return {
    from: foot[2] - 0.5,
    to: foot[2] + height,
    centerAt(z) {
      const h = z - foot[2];
      return [
        foot[0] + dx * h + bend * (Math.sin(1.1 * h + a) - Math.sin(a)),
        foot[1] + dy * h + bend * (Math.sin(0.7 * h + b) - Math.sin(b)),
        z,
      ];
    },
    radiusAt: (z) =>
      radius * (1 - (z - foot[2]) / 22 + swell * Math.exp(-Math.max(0, z - foot[2]) / 0.4)),
  };
}

/** A thinner stem beside another: a twin, or one arm of a fork. */
function besideOf(bole: Bole, side: Vec3, aside: (z: number) => number): Bole {
  return {
    ...bole,
    centerAt: (z) => addScaled(bole.centerAt(z), side, aside(z)),
    radiusAt: (z) => 0.75 * bole.radiusAt(z),
  };
}

/** Oval and three-lobed, with ridges of bark that wind up it. */
function boleSolids(bole: Bole, { ovality, bark }: Settings, uniform: Uniform): Solid[] {
  const [oval, lobed] = [uniform(0, ovality), uniform(0, ovality / 3)];
  const phase = uniform(0, TURN);
  const ridges = Math.round(90 * bole.radiusAt(bole.from + 2)) + 4;
  const solids: Solid[] = [];
  for (let from = bole.from; from < bole.to; from += PIECE) {
    const ends = [from, from + PIECE].map((z) => bole.centerAt(z));
    const axis = normalize(subtract(ends[1], ends[0]));
    const distance = (x: number, y: number, z: number): number => {
      const center = bole.centerAt(z);
      const along = (x - center[0]) * axis[0] + (y - center[1]) * axis[1];
      const u = x - center[0] - (along * axis[0]) / (1 + axis[2]);
      const v = y - center[1] - (along * axis[1]) / (1 + axis[2]);
      const level = z + along * axis[2];
      const radius = bole.radiusAt(level);
      const out = Math.sqrt(u * u + v * v) - radius;
      const rough = (oval + lobed) * radius + 2 * bark;
      if (out > rough + 0.005) return out - rough;
      const angle = Math.atan2(v, u) + phase;
      const form = oval * Math.cos(2 * angle + 0.2 * level) + lobed * Math.cos(3 * angle + phase);
      const ridge = Math.sin(ridges * angle + 2 * Math.sin(5 * level + 3 * angle));
      return out - form * radius - bark * (ridge + 0.5 * Math.sin(23 * level + 7 * angle));
    };
    const { min, max } = boundsOf(ends, (1.1 * bole.radiusAt(from)) / axis[2] + 0.02);
    [min[2], max[2]] = [from, from + PIECE];
    solids.push(implicit(distance, { min, max }, 0.004));
  }
  return solids;
}

function branchSolids(bole: Bole, settings: Settings, uniform: Uniform): Solid[] {
  const count = Math.round(settings.branches * (bole.to - bole.from));
  return Array.from({ length: count }, () => {
    const start = bole.centerAt(uniform(bole.from + 0.8, bole.to));
    const angle = uniform(0, TURN);
    const rise = settings.tufts > 0 ? uniform(-0.5, 0.2) : uniform(-0.3, 1.2);
    const way = normalize([Math.cos(angle), Math.sin(angle), rise]);
    const tip = addScaled(start, way, bole.radiusAt(start[2]) + uniform(0.5, 1.3));
    const branch = tube(start, tip, uniform(0.008, 0.02), 0.005);
    return [branch, ...tufts(start, tip, settings.tufts, 0.1, uniform)];
  }).flat();
}

/** Leaves or needles, as small balls scattered along a shoot. */
function tufts(start: Vec3, tip: Vec3, count: number, width: number, uniform: Uniform): Solid[] {
  return Array.from({ length: count }, () => {
    const along = addScaled(start, subtract(tip, start), uniform(0.1, 1));
    const aside = [0, 1, 2].map(() => uniform(-1, 1)) as Vec3;
    return sphere(addScaled(along, aside, width), uniform(0.006, 0.02));
  });
}

/** How a tree list compares with the truth. A stem is visible with so many points at breast height. */
export function scoreStems(
  truths: TrueStem[],
  found: { position: number[]; dbh: number | null; dbhError: number | null }[],
  visibleFrom = 100,
): { visible: number; measured: number; false: number; errors: number[]; scores: number[] } {
  const unmatched = new Set(found);
  const [errors, scores]: number[][] = [[], []];
  let [visible, measured] = [0, 0];
  for (const { position, dbh, pointsAtBreast } of truths) {
    const apart = (stem: (typeof found)[0]): number =>
      Math.hypot(stem.position[0] - position[0], stem.position[1] - position[1]);
    const [nearest] = [...unmatched].sort((a, b) => apart(a) - apart(b));
    const reach = nearest?.dbh === null ? 0.25 : Math.max(0.08, dbh / 2);
    const stem = nearest && apart(nearest) < reach && unmatched.delete(nearest) ? nearest : null;
    if (pointsAtBreast < visibleFrom) continue;
    visible++;
    if (!stem?.dbh || !stem.dbhError) continue;
    measured++;
    errors.push(stem.dbh - dbh);
    scores.push((stem.dbh - dbh) / stem.dbhError);
  }
  return { visible, measured, false: unmatched.size, errors, scores };
}
