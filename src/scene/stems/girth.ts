/** The diameter at one place on a stem: the robust fit, refined by its bark and its form in turn. */
import { pickRows, rowsWhere, thinned } from '../../cloud/rows.js';
import { axialCoordinates, heightsAlong } from '../../inspect/axial.js';
import type { Neighbourhood } from '../../inspect/sections/neighbourhood.js';
import {
  levelWith,
  MIN_FIT_POINTS,
  settle,
  THRESHOLD_SIGMAS,
  type Tube,
} from '../../inspect/sections/stretch.js';
import { agrees, type Node } from '../../inspect/sections/track.js';
import { add, addScaled, normalize, outOfFrame, TURN, type Vec3 } from '../../math/vector.js';
import { surfaceOf } from '../../shapes/models.js';
import { barkAmong, countsBySector, coverageOf, FOLIAGE_REACH } from './bark.js';
import { cylinderMoves, formOf, offsetsOf, type Bark, type Form, type Patch } from './form.js';
import { MAX_NOISE, THRESHOLDS } from './seeds.js';

/** A diameter rests on the stem within one of these distances, with so many points, half on each side. */
const REACHES = [0.5, 1, 2];
const AMPLE_POINTS = 60;
const MAX_POINTS = 5000;
/** Bark in fewer than three sectors fixes no circle: any two scan lines on a wall lie on one. */
const LEAST_COVERAGE_DEG = 45;
/** Bark and form are found in turn so often, or until the radius moves by this share of its error. */
const ROUNDS = 8;
const SETTLED = 0.15;
/** What scatters by more than this share of the trail's threshold is foliage. */
const ROUGHEST = 0.6;
/** Twigs may have swollen the trail's radius so many times. */
const SWOLLEN = 1.3;
/** Noise along the rays biases a circle by up to about this multiple of its variance over the radius. */
const RANGE_BIAS = 0.5;
/** Real stems cut to an arc err beyond the model of form: by this share, times the square of the unseen girth over the seen. */
const UNSEEN_FORM = 0.018;
/** Bark that may as well be foliage moves the radius by about this many times its scatter. */
const FOLIAGE_BIAS = 1.5;
/** The standard error of the ground's height, which taper turns into one of the diameter. */
const GROUND_ERROR = 0.03;

export interface Girth {
  shape: Tube;
  /** One standard error of the radius. */
  error: number;
  coverageDeg: number;
  /** How far along the axis the nearest bark is. */
  gap: number;
  /** The standard deviation of the bark's points. */
  scatter: number;
  sectors: Sector[];
}

/** A place on the girth, and its share of the bark's points. */
export interface Sector {
  point: Vec3;
  share: number;
}

interface Fit {
  shape: Tube;
  form?: Form;
  scatter: number;
}

/**
 * It uses nothing more than `depth` below the place, and no more of the stem than gives the `wanted`
 * standard error. Null if no bark stands out there.
 */
export function girthAt(
  near: Neighbourhood,
  place: Node,
  { depth = Infinity, wanted = Infinity }: { depth?: number; wanted?: number } = {},
): Girth | null {
  const { point, axis, radius, threshold } = place;
  const start: Tube = { type: 'cylinder', point, axis, radius };
  const width = 1.25 * radius + (FOLIAGE_REACH * threshold) / THRESHOLD_SIGMAS;
  let best: (Omit<Girth, 'sectors'> & Fit & Pick<Bark, 'patches'>) | null = null;
  let isAmple = false;
  for (const reach of REACHES) {
    const within = near.inCylinder(point, axis, width, reach);
    const along = heightsAlong(start, near.rows, within);
    const rows = within.filter((_, i) => along[i] > -depth);
    const points = pickRows(near.rows, thinned(rows, MAX_POINTS));
    const first: Fit = isAmple && best ? best : firstFit(points, start, threshold);
    // Dense foliage swells the robust fit's threshold until no bark stands out within it.
    const fit = refined(points, first) ?? refined(points, { ...first, scatter: first.scatter / 2 });
    if (!fit || fit.scatter > Math.min(ROUGHEST * threshold, MAX_NOISE)) continue;
    const starts = [start, { ...start, radius: radius / SWOLLEN }];
    if (!starts.some((expected) => agrees(fit.shape, expected, threshold))) continue;

    const { shape, scatter, patches } = fit;
    const error = Math.hypot(
      fit.error,
      (RANGE_BIAS * scatter ** 2) / shape.radius,
      0.01 * GROUND_ERROR,
    );
    if (isAmple && best && error > best.error) break;
    best = { ...fit, error, coverageDeg: coverageOf(patches), gap: gapOf(patches) };
    const sides = [-1, 1].map((way) => countOf(patches.filter(({ height }) => way * height > 0)));
    isAmple = 2 * Math.min(...sides) >= AMPLE_POINTS;
    if (isAmple && error <= wanted) break;
  }
  if (!best) return null;
  const { shape, error, coverageDeg, gap, scatter, patches } = best;
  const unseen = UNSEEN_FORM * shape.radius * (360 / coverageDeg - 1) ** 2;
  return {
    shape,
    error: Math.hypot(error, unseen),
    coverageDeg,
    gap,
    scatter,
    sectors: sectorsOf(shape, patches),
  };
}

function firstFit(points: Float64Array, start: Tube, threshold: number): Fit {
  const settled = settle(points, start, { threshold, range: [THRESHOLDS[0], 1.5 * threshold] });
  return settled?.standsOut
    ? {
        shape: levelWith(settled.shape, start.point),
        scatter: settled.threshold / THRESHOLD_SIGMAS,
      }
    : { shape: start, scatter: threshold / THRESHOLD_SIGMAS };
}

function refined(
  points: Float64Array,
  { shape, form, scatter }: Fit,
): (Fit & { error: number; patches: Patch[] }) | null {
  const all = rowsWhere(points.length / 3, () => true);
  for (let round = 1, roughness = 0; ; round++) {
    const surface = surfaceOf(shape);
    const unrolled = axialCoordinates(surface, points, all);
    const { heights, angles, offsets } = unrolled;
    const residuals = form ? offsetsOf(form, heights, angles) : new Float64Array(all.length);
    for (let i = 0; i < all.length; i++) residuals[i] = offsets[i] - residuals[i];
    const bark = barkAmong(unrolled, residuals, scatter);
    if (countOf(bark.patches) < MIN_FIT_POINTS) return null;
    if (coverageOf(bark.patches) < LEAST_COVERAGE_DEG) return null;

    const found = formOf(bark, shape.radius, roughness);
    const { tilt, shift, growth, rest } = cylinderMoves(found.form);
    shape = {
      ...shape,
      point: add(shape.point, outOfFrame(surface.frame, [shift[0], shift[1], 0])),
      axis: normalize(outOfFrame(surface.frame, [tilt[0], tilt[1], 1])),
      radius: shape.radius + growth,
    };
    if (!(shape.radius > 0)) return null;
    [form, scatter, roughness] = [rest, bark.scatter, found.roughness];
    if (round === ROUNDS || (round > 1 && Math.abs(growth) < SETTLED * found.error)) {
      const error = Math.hypot(found.error, FOLIAGE_BIAS * bark.doubt * scatter);
      shape = { ...shape, radius: shape.radius - found.excess };
      return { shape, form, scatter, error, patches: bark.patches };
    }
  }
}

function countOf(patches: Patch[]): number {
  return patches.reduce((sum, { count }) => sum + count, 0);
}

function sectorsOf(shape: Tube, patches: Patch[]): Sector[] {
  const { frame } = surfaceOf(shape);
  const total = countOf(patches);
  return countsBySector(patches).map((count, k, { length }) => {
    const angle = (TURN * (k + 0.5)) / length;
    const out = outOfFrame(frame, [Math.cos(angle), Math.sin(angle), 0]);
    return { point: addScaled(shape.point, out, shape.radius), share: count / total };
  });
}

/** The distance within which there is enough bark to fit. */
function gapOf(patches: Patch[]): number {
  let count = 0;
  const nearest = patches.toSorted((a, b) => Math.abs(a.height) - Math.abs(b.height));
  return Math.abs(
    nearest.find((patch) => (count += patch.count) >= MIN_FIT_POINTS / 2)?.height ?? Infinity,
  );
}
