/** How far round a shape its points reach. */
import type { Shape } from '../base/result.js';
import { thinRows } from '../cloud/rows.js';
import { momentsOf } from '../fit/problem.js';
import { centroidOf } from '../math/moments.js';
import { rangeOver, tabulate } from '../math/statistics.js';
import {
  DEGREES_PER_RADIAN,
  frameAbout,
  normalize,
  pointAt,
  subtract,
  TURN,
} from '../math/vector.js';
import { hasRoundMeridian, unrolled } from '../shapes/meridian.js';
import { isRound } from '../shapes/model.js';
import { MODELS, surfaceOf } from '../shapes/models.js';

/** So many points show an arc's ends to a fraction of a degree. */
export const COVERAGE_POINTS = 2000;
/** A gap in angle under this many times the one that random sampling leaves is no gap. */
const CHANCE_GAP = 2;
/** In mean spacings. A point of many whose third neighbour is farther round is a stray. */
const LONELY = 30;
/** Nor does a wider gap than this ever count as covered. */
const WIDEST_COVERED = TURN / 8;

/**
 * The angle round the axis, or round a torus's tube, that the points cover, gaps left out; for a
 * sphere, the opening angle of the cap that holds them. Null for planes and lines.
 */
export function coverageOf(shape: Shape, all: Float64Array): number | null {
  if (!isRound(MODELS[shape.type])) return null;
  const points = thinRows(all, COVERAGE_POINTS);

  const surface = surfaceOf(shape);
  if (!MODELS[shape.type].holds.includes('axis')) {
    const pole = normalize(subtract(centroidOf(momentsOf(points)), surface.anchor));
    if (!pole.every(Number.isFinite)) return 360;
    const turned = { ...surface, frame: frameAbout(pole) };
    const [lowest] = rangeOver(
      points.length / 3,
      (row) => unrolled(turned, pointAt(points, row))[1],
    );
    return 180 - 2 * lowest * DEGREES_PER_RADIAN;
  }
  const which = hasRoundMeridian(surface) ? 1 : 0;
  const sorted = tabulate(
    points.length / 3,
    (row) => unrolled(surface, pointAt(points, row))[which],
  ).sort();
  const reach = (LONELY * TURN) / sorted.length;
  const angles = sorted.filter(
    (angle, i) =>
      reach > TURN / 8 || sorted[i + 3] - angle < reach || angle - sorted[i - 3] < reach,
  );
  const count = angles.length;
  const gaps = angles
    .map((angle, i) => (i ? angle - angles[i - 1] : angle + TURN - angles[count - 1]))
    .sort();
  const chance = (CHANCE_GAP * (TURN - gaps[count - 1]) * Math.log(count + 1)) / count;
  // Points on a few generators leave gaps that are all alike, and cover the turn all the same.
  const regular = 1.5 * (gaps[count - 4] ?? 0);
  const limit = Math.min(WIDEST_COVERED, Math.max(chance, regular));
  return (
    gaps.reduce((covered, gap) => covered - (gap > limit ? gap : 0), TURN) * DEGREES_PER_RADIAN
  );
}
