/**
 * A first cylinder about a known direction, amid clutter: the circle through three random points
 * that the most points are unlikely to come so near by chance.
 */
import type { Cylinder } from '../../base/result.js';
import { seededRandom } from '../../math/random.js';
import {
  add,
  frameAbout,
  intoFrame,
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

export interface Line {
  point: Vec3;
  axis: Vec3;
}

/** The points lie within `reach` of the line, and the cylinder passes within `slack` of it. */
export function startNear(
  points: Float64Array,
  line: Line,
  { reach, slack, radii }: { reach: number; slack: number; radii: { least: number; most: number } },
): { shape: Cylinder; threshold: number } | null {
  const count = points.length / 3;
  const frame = frameAbout(line.axis);
  const [xs, ys] = [new Float64Array(count), new Float64Array(count)];
  for (let i = 0; i < count; i++) {
    [xs[i], ys[i]] = intoFrame(frame, subtract(pointAt(points, i), line.point));
  }
  const random = seededRandom(1);
  const octaves = new Int32Array(33);
  let [best, most] = [{ x: 0, y: 0, radius: 0, threshold: 0 }, 0];
  for (let triple = 0; triple < TRIPLES; triple++) {
    const rows = [random(), random(), random()].map((share) => Math.floor(share * count));
    const { x, y, radius } = algebraicCircle(
      rows.map((i) => xs[i]),
      rows.map((i) => ys[i]),
    );
    const isNear = Math.abs(Math.sqrt(x * x + y * y) - radius) <= slack;
    if (!(isNear && radius >= radii.least && radius <= radii.most)) continue;
    octaves.fill(0);
    for (let i = 0; i < count; i++) {
      const distance = Math.abs(Math.sqrt((xs[i] - x) ** 2 + (ys[i] - y) ** 2) - radius);
      octaves[32 - Math.clz32(distance / FINEST)]++;
    }
    for (let octave = 0, near = -3; octave < OCTAVES; octave++) {
      near += octaves[octave];
      const threshold = FINEST * 2 ** octave;
      const evidence = logOdds(near, count - 3, threshold / reach);
      if (evidence > most) [best, most] = [{ x, y, radius, threshold }, evidence];
    }
  }
  if (most === 0) return null;
  const point = add(line.point, outOfFrame(frame, [best.x, best.y, 0]));
  return {
    shape: { type: 'cylinder', point, axis: line.axis, radius: best.radius },
    threshold: best.threshold,
  };
}

/** The log-likelihood ratio of `near` among `count`, against each being near by this chance. */
function logOdds(near: number, count: number, chance: number): number {
  if (near <= chance * count) return 0;
  const far = count - near;
  return (
    near * Math.log(near / count / chance) + (far && far * Math.log(far / count / (1 - chance)))
  );
}
