/** One stem, from its seed and the points about it. It depends on nothing else, and is repeatable. */
import type { Warning } from '../../base/result.js';
import { thinned } from '../../cloud/rows.js';
import { Neighbourhood } from '../../inspect/sections/neighbourhood.js';
import {
  angleBetweenLines,
  DEGREES_PER_RADIAN,
  frameAbout,
  intoFrame,
  normalize,
  pointAt,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import type { Site } from './corridors.js';
import { sectionsOf, tangentAt, type Curve } from './curve.js';
import { footOf } from './foot.js';
import { girthAt, type Girth, type Sector } from './girth.js';
import type { Patch } from './ground.js';
import type { StemSeed } from './seeds.js';
import { onBark, trailOf } from './trail.js';
import type { Stem } from './types.js';

/** Nearer the ground than this share of breast height, roots swell the stem. */
const BUTT_SHARE = 0.35;
/** A standard error of the radius that no longer stretch need better, in metres. */
const WANTED_ERROR = 0.002;
/** A stem is hidden at breast height if no points come within the first distance, and is not measured beyond the second. */
const HIDDEN = { warned: 0.2, refused: 1 };
/** A diameter with this standard error, over itself, gets a warning; with the second, it is withheld. */
const DOUBTFUL = { warned: 0.05, refused: 0.2 };
/** The slice that is kept to be drawn: its thickness, its reach in radii and in metres, its points. */
const SLICE = { thickness: 0.3, radii: 1.5, margin: 0.08, points: 500 };
const UP: Vec3 = [0, 0, 1];

export interface StemJob extends Site {
  rows: Float64Array;
  patch: Patch;
  breastHeight: number;
}

export interface Measured {
  /** With no points counted yet. */
  stem: Stem;
  curve: Curve;
  seed: StemSeed;
  /** Where the bark lies that its DBH rests on. */
  sectors: Sector[];
  /** Whether its foot is on ground that is seen, and is not just its lower end. */
  isGrounded: boolean;
  /** The points about breast height, as x and y across the axis from `position`, and height along it. */
  slice: Float64Array;
}

/** Null if the seed leads nowhere. */
export async function measureStem(job: StemJob): Promise<Measured | null> {
  const { breastHeight } = job;
  const trail = await trailOf(job.rows, job.seed, job.top - job.ground);
  if (!trail) return null;

  const { curve, seed } = trail;
  const near = new Neighbourhood(job.rows);
  const { foot, isGrounded } = footOf(near, curve, job.patch);
  const above = tangentAt(curve, foot[2] + breastHeight);
  const place = tangentAt(
    curve,
    foot[2] + breastHeight * normalize(subtract(above.point, foot))[2],
  );
  const girth = girthAt(near, place, {
    depth: (1 - BUTT_SHARE) * breastHeight,
    wanted: WANTED_ERROR,
  });
  // A trail through foliage shows no bark even where it began.
  if (!girth && !onBark(near, job.seed)) return null;
  const { point, axis, radius } = girth?.shape ?? place;
  const stem: Stem = {
    position: point,
    ground: foot[2],
    dbh: null,
    dbhError: null,
    leanDeg: angleBetweenLines(axis, UP) * DEGREES_PER_RADIAN,
    coverageDeg: girth?.coverageDeg ?? 0,
    points: 0,
    sections: sectionsOf(curve, foot[2]),
    warnings: [],
  };
  return {
    stem: { ...stem, ...judged(girth) },
    curve,
    seed,
    sectors: girth?.sectors ?? [],
    isGrounded,
    slice: sliceAt(near, point, place.axis, radius),
  };
}

function judged(girth: Girth | null): Partial<Stem> {
  const unmeasured = (cause: string): Partial<Stem> => ({
    warnings: [
      { code: 'no-dbh', message: `${cause}, so it has no DBH; scan it from another side` },
    ],
  });
  if (!girth || girth.gap > HIDDEN.refused)
    return unmeasured('the stem is hidden at breast height');
  const { shape, error, coverageDeg, gap } = girth;
  const cause = `the points, on ${coverageDeg}° of the stem, fix its diameter only to ${Math.round((100 * error) / shape.radius)}%`;
  if (!(error <= DOUBTFUL.refused * shape.radius)) return unmeasured(cause);

  const warnings: Warning[] = [];
  if (gap > HIDDEN.warned) {
    const message = `the stem is hidden at breast height; its DBH comes from points ${gap.toFixed(1)} m away and more`;
    warnings.push({ code: 'inferred-dbh', message });
  }
  if (error > DOUBTFUL.warned * shape.radius)
    warnings.push({ code: 'uncertain-dbh', message: cause });
  return { dbh: 2 * shape.radius, dbhError: 2 * error, warnings };
}

function sliceAt(near: Neighbourhood, center: Vec3, axis: Vec3, radius: number): Float64Array {
  const reach = Math.SQRT2 * (SLICE.radii * radius + SLICE.margin);
  const rows = thinned(near.inCylinder(center, axis, reach, SLICE.thickness / 2), SLICE.points);
  const frame = frameAbout(axis);
  return Float64Array.from(
    Array.from(rows).flatMap((row) => intoFrame(frame, subtract(pointAt(near.rows, row), center))),
  );
}
