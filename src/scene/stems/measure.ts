/** One stem, from its seed and the points about it. It depends on nothing else, and is repeatable. */
import type { Warning } from '../../base/result.js';
import { pickRows, thinned } from '../../cloud/rows.js';
import { Neighbourhood } from '../../inspect/sections/neighbourhood.js';
import type { Tube } from '../../inspect/sections/stretch.js';
import { trackPart } from '../../inspect/sections/track.js';
import { quantile } from '../../math/statistics.js';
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
import { deviationsFrom } from '../../shapes/models.js';
import { sectionsOf, steadyNodes, tangentAt, type Curve } from './curve.js';
import { girthAt, type Girth } from './girth.js';
import { heightOn, type Patch } from './ground.js';
import { RADII, type StemSeed } from './seeds.js';
import { pointAtZ } from './tubes.js';
import type { Stem } from './types.js';
import { BAND_HEIGHT } from './upright.js';

/** Shorter stretches would only follow the bark, and take longer. */
const STRETCH = 0.5;
/** Over the seed's radius. A stem narrows upwards, so a wider trail has strayed into the crown. */
const WIDEST = { above: 1.25, below: 2 };
/** Nearer the ground than this share of breast height, roots swell the stem. */
const BUTT_SHARE = 0.35;
/** A stem is hidden at breast height if no points come within the first distance, and is not measured beyond the second. */
const HIDDEN = { warned: 0.2, refused: 1 };
/** A diameter with this standard error, over itself, gets a warning; with the second, it is withheld. */
const DOUBTFUL = { warned: 0.05, refused: 0.2 };
/** The slice that is kept to be drawn: its thickness, its reach in radii and in metres, its points. */
const SLICE = { thickness: 0.3, radii: 1.5, margin: 0.08, points: 500 };
const UP: Vec3 = [0, 0, 1];

export interface StemJob {
  rows: Float64Array;
  seed: StemSeed;
  patch: Patch;
  breastHeight: number;
}

export interface Measured {
  /** With no points counted yet. */
  stem: Stem;
  curve: Curve;
  seed: StemSeed;
  /** The points about breast height, as x and y across the axis from `position`, and height along it. */
  slice: Float64Array;
}

/** Null if the seed leads nowhere. */
export async function measureStem(job: StemJob): Promise<Measured | null> {
  const { seed, breastHeight } = job;
  const near = new Neighbourhood(job.rows);
  const curve = await follow(near, seed);
  if (!curve) return null;

  const foot = footOf(near, curve, job.patch);
  const above = tangentAt(curve, foot[2] + breastHeight);
  const place = tangentAt(
    curve,
    foot[2] + breastHeight * normalize(subtract(above.point, foot))[2],
  );
  const girth = girthAt(near, place, (1 - BUTT_SHARE) * breastHeight);
  // A trail through foliage shows no bark even where it began.
  if (!girth && !girthAt(near, { ...seed.shape, threshold: seed.threshold }, Infinity)) return null;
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
    slice: sliceAt(near, point, place.axis, radius),
  };
}

async function follow(
  near: Neighbourhood,
  { shape, threshold, noise }: StemSeed,
): Promise<Curve | null> {
  const inliers = rowsOn(near, shape, threshold, BAND_HEIGHT / 2);
  if (inliers.length === 0) return null;
  const allows = ({ point, radius }: Tube): boolean =>
    radius >= RADII.least / 2 &&
    radius <= shape.radius * (point[2] > shape.point[2] ? WIDEST.above : WIDEST.below);
  const seed = {
    shape,
    threshold,
    noise,
    inliers,
    allows,
    fixedThreshold: false,
    leastStretch: STRETCH,
  };
  const { nodes, stretch } = await trackPart(near, seed, {});
  const steady = steadyNodes(nodes);
  return steady.length < 2 ? null : { nodes: steady, stretch };
}

function rowsOn(near: Neighbourhood, shape: Tube, threshold: number, reach: number): Int32Array {
  const rows = near.inCylinder(shape.point, shape.axis, shape.radius + threshold, reach);
  const deviations = deviationsFrom(shape, pickRows(near.rows, rows));
  return rows.filter((_, i) => deviations[i] >= -threshold);
}

/** Where the axis meets the ground or, if no ground is seen, where the stem ends. */
function footOf(near: Neighbourhood, curve: Curve, patch: Patch): Vec3 {
  const [lowest] = curve.nodes;
  const line = tangentAt(curve, lowest.point[2]);
  let z = patch.height;
  for (let step = 0; step < 8; step++) {
    const [x, y] = pointAtZ(line, z);
    z = heightOn(patch, x, y);
  }
  if (patch.isSeen) return pointAtZ(line, z);
  const butt = near.inCylinder(
    lowest.point,
    line.axis,
    WIDEST.below * lowest.radius,
    curve.stretch,
  );
  const end = quantile(
    Float64Array.from(butt, (row) => near.rows[3 * row + 2]),
    0.005,
  );
  return pointAtZ(line, end < z + curve.stretch ? end : z);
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
