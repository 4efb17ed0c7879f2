/**
 * A first cylinder about a known direction, amid clutter: the circle through three random points
 * that the most points are unlikely to come so near by chance.
 */
import type { Cylinder } from '../../base/result.js';
import { seededRandom } from '../../math/random.js';
import { mean } from '../../math/statistics.js';
import {
  add,
  frameAbout,
  intoFrame,
  normalize,
  outOfFrame,
  pointAt,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import { algebraicCircle } from '../../shapes/guess.js';

/** Enough for two thirds of clutter. */
const TRIPLES = 80;
/** Distances are counted within this one, in metres, and within each of so many doublings. */
const FINEST = 0.004;
const OCTAVES = 5;
/** A thin wall is looked for from so many circles, in so many random steps, within this distance. */
const WALL = { starts: 3, steps: 120, within: 0.014 };
/** The first steps move a wall by up to this much, and the last by a tenth of it. */
const FIRST_STEP = 0.03;

export interface Line {
  point: Vec3;
  axis: Vec3;
}

export interface Start {
  shape: Cylinder;
  threshold: number;
}

/** In the frame of a line: x, y and the radius, and the moves of x and y for each metre along it. */
type Trial = number[];

/**
 * The points lie within `reach` of the line, and the cylinder passes within `slack` of it. Twigs all
 * about a stem pass for one thick, noisy wall, so `thinWall` looks for the bark among them.
 */
export function startNear(
  points: Float64Array,
  line: Line,
  { reach, slack, radii }: { reach: number; slack: number; radii: { least: number; most: number } },
): (Start & { thinWall(): Start }) | null {
  const count = points.length / 3;
  const frame = frameAbout(line.axis);
  const [xs, ys, zs] = [0, 1, 2].map(() => new Float64Array(count));
  for (let i = 0; i < count; i++) {
    [xs[i], ys[i], zs[i]] = intoFrame(frame, subtract(pointAt(points, i), line.point));
  }
  const middle = mean(zs);
  for (let i = 0; i < count; i++) zs[i] -= middle;
  const shapeOf = ([x, y, radius, dx, dy]: Trial): Cylinder => ({
    type: 'cylinder',
    point: add(line.point, outOfFrame(frame, [x, y, middle])),
    axis: normalize(outOfFrame(frame, [dx, dy, 1])),
    radius,
  });

  const random = seededRandom(1);
  const octaves = new Int32Array(33);
  const trials: Trial[] = [];
  let [best, most, threshold]: [Trial, number, number] = [[], 0, 0];
  for (let triple = 0; triple < TRIPLES; triple++) {
    const rows = [random(), random(), random()].map((share) => Math.floor(share * count));
    const { x, y, radius } = algebraicCircle(
      rows.map((i) => xs[i]),
      rows.map((i) => ys[i]),
    );
    const isNear = Math.abs(Math.sqrt(x * x + y * y) - radius) <= slack;
    if (!(isNear && radius >= radii.least && radius <= radii.most)) continue;
    trials.push([x, y, radius, 0, 0]);
    countOctaves(octaves, xs, ys, x, y, radius);
    for (let octave = 0, near = -3; octave < OCTAVES; octave++) {
      near += octaves[octave];
      const within = FINEST * 2 ** octave;
      const evidence = logOdds(near, count - 3, within / reach);
      if (evidence > most) [best, most, threshold] = [trials[trials.length - 1], evidence, within];
    }
  }
  if (most === 0) return null;
  const thinWall = (): Start => ({
    shape: shapeOf(hollowest(trials, [xs, ys, zs])),
    threshold: WALL.within,
  });
  return { shape: shapeOf(best), threshold, thinWall };
}

/** Counts the points by the doubling of `FINEST` that their distance from a circle falls in. */
function countOctaves(
  octaves: Int32Array,
  xs: Float64Array,
  ys: Float64Array,
  x: number,
  y: number,
  radius: number,
): void {
  octaves.fill(0);
  for (let i = 0; i < xs.length; i++) {
    const u = xs[i] - x;
    const v = ys[i] - y;
    octaves[32 - Math.clz32(Math.abs(Math.sqrt(u * u + v * v) - radius) * (1 / FINEST))]++;
  }
}

/** Climbs from the best trials, by random steps, to the one with most points on it and fewest in it. */
function hollowest(trials: Trial[], [xs, ys, zs]: Float64Array[]): Trial {
  const scored = (trial: Trial): { trial: Trial; score: number } => {
    const [x, y, radius, dx, dy] = trial;
    const outermost = (radius + WALL.within) ** 2;
    let score = 0;
    for (let i = 0; i < xs.length; i++) {
      const u = xs[i] - x - dx * zs[i];
      const v = ys[i] - y - dy * zs[i];
      const squared = u * u + v * v;
      if (squared >= outermost) continue;
      const out = (Math.sqrt(squared) - radius) * (1 / WALL.within);
      score += out < -Math.SQRT2 ? -1 : 1 - out * out;
    }
    return { trial, score };
  };
  const random = seededRandom(1);
  const ranked = trials.map(scored).sort((a, b) => b.score - a.score);
  const climbed = ranked.slice(0, WALL.starts).map((best) => {
    for (let step = 0; step < WALL.steps; step++) {
      const size = 2 * FIRST_STEP * 0.1 ** (step / WALL.steps);
      const moves = [1, 1, 0.5, 2, 2].map((scale) => scale * size * (random() - 0.5));
      const next = scored(best.trial.map((value, k) => value + moves[k]));
      if (next.score > best.score) best = next;
    }
    return best;
  });
  return climbed.reduce((a, b) => (b.score > a.score ? b : a)).trial;
}

/** The log-likelihood ratio of `near` among `count`, against each being near by this chance. */
function logOdds(near: number, count: number, chance: number): number {
  if (near <= chance * count) return 0;
  const far = count - near;
  return (
    near * Math.log(near / count / chance) + (far && far * Math.log(far / count / (1 - chance)))
  );
}
