/**
 * The simplest kind of surface that fits a sample. Each richer kind starts from a simpler one: a
 * plane bends into a cylinder or sphere, and a cylinder tapers into a cone or bends into a torus.
 */
import { thinRows } from '../cloud/rows.js';
import { deviationsOf, measure } from '../kernels/surface.js';
import { regress } from '../math/matrix.js';
import { localPoint, surfaceAbout, type Surface } from '../math/surface.js';
import {
  add,
  addScaled,
  cross,
  DEGREES_PER_RADIAN,
  dot,
  normalize,
  outOfFrame,
  pointAt,
} from '../math/vector.js';
import { hasRoundMeridian, normalAt, surfacePoint, unrolled } from '../shapes/meridian.js';
import type { ShapeModel } from '../shapes/model.js';
import { MODELS } from '../shapes/models.js';
import { correlationOf } from './noise.js';
import { fitSample, subsampleOf, SAMPLE_POINTS, type Fitted, type Sample } from './sample.js';

/** The log-likelihood that each further parameter must gain; chance gives that once in 200 times. */
const PARAMETER_COST = 4;
/** Real surfaces are never quite true, so a richer kind must also cut the scatter to this share... */
const WORTHWHILE = 0.9;

/** ...and either to this share, or have normals that differ from the simpler one's by this, in rms. */
interface Bar {
  share: number;
  angleDeg: number;
  /** In place of the usual share. */
  worthwhile?: number;
}

/** A cylinder or sphere for a plane; a sphere for a cylinder; a cone or torus for any of those. */
const CURVED: Bar = { share: 1 / 3, angleDeg: 14 };
const BALL: Bar = { share: 1 / 2, angleDeg: 8 };
const BENT: Bar = { share: 1 / 2, angleDeg: 5 };
/** The straights take the ends of an elbow. On a rough surface any further parameter gains a little. */
const ELBOW: Bar = { share: 1 / 2, angleDeg: 2 };
const ROUGH_BENT: Bar = { share: 1 / 2, angleDeg: 15 };
/** Seen from one side, a tilted cylinder hides nearly all of a taper, and has a false axis. */
const TAPERED: Bar = { share: 1, angleDeg: 0, worthwhile: 0.98 };
/** A surface that is still growing shows only the start of its bend, and must be let follow it. */
const GROWING_CURVED: Bar = { share: 1 / 2, angleDeg: 7 };
const GROWING_BENT: Bar = { share: 1, angleDeg: 0 };

/** In standard deviations of its length. A tube with a wider bend turns by under 12°, and is only crooked. */
const SLIGHT_BEND = 16;
/** That is, unless the bend is what brings its scatter under this share of its radius. */
const CROOKED = 0.25;
/** A taper counts if the radius varies by this share, in rms. It is reported if the noise is under the second. */
const TAPER = 0.04;
const CLEAR = 0.1;
/** Points at which normals are compared, and the fewest and most from which a bend is estimated. */
const NORMALS = 16;
const FEWEST_FOR_BEND = 25;
const BEND_POINTS = 48;
const ROUGHNESS_POINTS = 128;
/** Steps of least squares from a surface of the same kind, and from a guess. */
export const REFIT_STEPS = 2;
const GUESS_STEPS = 4;

const { plane, sphere, cylinder, cone, torus } = MODELS;

/** Scatter under `floor` is rounding. */
export function simplestFit(
  sample: Sample,
  current: Omit<Fitted, 'rms'>,
  floor: number,
  isFinal = false,
): Fitted {
  const effort = isFinal ? 4 : 1;
  const better = (simple: Fitted, rich: Fitted | undefined, bar: Bar): Fitted =>
    rich && isBetter(sample, simple, rich, floor, bar) ? rich : simple;
  const fit = (model: Fitted['model'], guess: () => Surface | undefined): Fitted | undefined => {
    const start = model === current.model ? current.surface : guess();
    const steps = effort * (model === current.model ? REFIT_STEPS : GUESS_STEPS);
    const fitted = start && fitSample(sample, model, start, steps);
    return fitted && fitted.surface.radius > 0 && fitted.rms >= 0 ? fitted : undefined;
  };

  const flat = fitSample(sample, plane, surfaceAbout('flat', sample.center), 0);
  if (current.model === plane && !mayBend(sample, floor)) return flat;

  // A narrow band is nearly a sphere or a torus, and its axis is the normal of its plane.
  const mayBeBand = hasRoundMeridian(current.surface);
  const likelier = (first: Surface, second: Surface): Surface =>
    Number.isFinite(second.radius) &&
    measure(sample.points, second).squares < measure(sample.points, first).squares
      ? second
      : first;
  const orBand = (model: ShapeModel, guess: Surface): Surface =>
    mayBeBand ? likelier(guess, model.guess(subsampleOf(sample, sample.frame[2]))[0]) : guess;

  const tube = fit(cylinder, () => orBand(cylinder, tangentCylinder(sample, current.surface)));
  const isBallDue = isFinal || current.model === sphere || !tube || mayBeBall(sample, tube);
  const ball = isBallDue ? fit(sphere, () => sphere.guess(subsampleOf(sample))[0]) : undefined;
  const round = tube ? better(tube, ball, BALL) : ball;
  let best = better(flat, round, isFinal ? CURVED : GROWING_CURVED);
  if (!tube || best.rms <= floor || (!isFinal && sample.places.length < FEWEST_FOR_BEND))
    return best;

  const change = changeAlong(sample, tube.surface);
  const isPromising =
    change &&
    gain(sample, tube.rms, change.rms, floor) > PARAMETER_COST &&
    change.rms < Math.sqrt(WORTHWHILE) * tube.rms;
  // A slight taper shows only on more points than the regression takes.
  const mayTaper =
    isFinal ||
    (sample.places.length >= SAMPLE_POINTS && sample.sigmas[0] > 4 * tube.surface.radius);
  const tapered = (): Surface | undefined => {
    const guess = isPromising ? change.tapered : mayBeBand || mayTaper ? tube.surface : undefined;
    const isRing = guess && current.model === torus;
    return isRing
      ? likelier(guess, cone.guess(subsampleOf(sample, current.surface.frame[2]))[0])
      : guess && orBand(cone, guess);
  };
  for (const rich of [
    fit(cone, tapered),
    fit(torus, () => (isPromising ? change.bent : undefined)),
  ]) {
    if (!rich) continue;
    const bar = isFinal
      ? finalBar(sample, best, rich)
      : best.model === cylinder
        ? isTapered(sample, rich)
          ? TAPERED
          : GROWING_BENT
        : BENT;
    if (bar) best = better(best, rich, bar);
  }
  return best;
}

/** Whether the sample's paraboloid comes near to clearing the bar for a curved surface. */
function mayBend(sample: Sample, floor: number): boolean {
  const { rms, weights, sigmas } = sample;
  const [x, y, z] = sigmas;
  const [xx, xy, yy] = weights.slice(3);
  const slope = Math.hypot(2 * xx * x, xy * x, xy * y, 2 * yy * y);
  return (
    gain(sample, z, rms, floor) > PARAMETER_COST &&
    rms < Math.sqrt(WORTHWHILE) * z &&
    (rms < Math.sqrt(BENT.share) * z || slope > BENT.angleDeg / DEGREES_PER_RADIAN)
  );
}

/** A ball is no longer than it is wide, and its paraboloid curves alike in both directions. */
function mayBeBall({ sigmas, weights }: Sample, tube: Fitted): boolean {
  const [xx, xy, yy] = weights.slice(3);
  return sigmas[0] < tube.surface.radius && 4 * xx * yy > xy * xy;
}

/** What a cone or torus must clear to be reported; undefined if it never is. */
function finalBar(sample: Sample, simple: Fitted, rich: Fitted): Bar | undefined {
  const { surface } = rich;
  const { majorRadius, radius } = surface;
  const isMended = simple.rms > CROOKED * radius && rich.rms < CROOKED * radius;
  if (majorRadius > SLIGHT_BEND * sample.sigmas[0] && !isMended) return undefined;
  if (correlationOf(thinRows(sample.points, ROUGHNESS_POINTS), surface) > 0) return ROUGH_BENT;
  if (simple.model !== cylinder) return BENT;
  if (isTapered(sample, rich) && rich.rms < CLEAR * Math.abs(radius)) return TAPERED;
  return majorRadius > 1.5 * radius ? ELBOW : BENT;
}

function isTapered({ sigmas }: Sample, { surface: { angle, radius } }: Fitted): boolean {
  return Math.abs(Math.tan(angle)) * sigmas[0] > TAPER * Math.abs(radius);
}

/** The log-likelihood that a sample gains if its scatter falls so. */
export function gain({ places }: Sample, before: number, after: number, floor: number): number {
  return (places.length / 2) * Math.log((before ** 2 + floor ** 2) / (after ** 2 + floor ** 2));
}

function isBetter(sample: Sample, simple: Fitted, rich: Fitted, floor: number, bar: Bar): boolean {
  const extra = Math.max(1, rich.model.parameters.length - simple.model.parameters.length);
  const gained = gain(sample, simple.rms, rich.rms, floor);
  const share = Math.exp(-gained / sample.places.length);
  if (!(gained > PARAMETER_COST * extra && share < (bar.worthwhile ?? WORTHWHILE))) return false;
  return (
    share < bar.share ||
    angleBetween(sample, simple.surface, rich.surface) > bar.angleDeg / DEGREES_PER_RADIAN
  );
}

/** The root mean square sine of the angle between two surfaces, at the sample's points. */
export function angleBetween({ points, places }: Sample, first: Surface, second: Surface): number {
  let sum = 0;
  for (let i = 0; i < NORMALS; i++) {
    const point = pointAt(points, Math.floor(((i + 0.5) * places.length) / NORMALS));
    sum += 1 - dot(normalAt(first, point), normalAt(second, point)) ** 2;
  }
  return Math.sqrt(Math.max(0, sum / NORMALS));
}

/** The cylinder that follows a surface at the sample's middle, in its most curved direction. */
function tangentCylinder({ center, frame, weights }: Sample, surface: Surface): Surface {
  if (surface.kind === 'axial') return { ...surface, angle: 0 };
  if (surface.kind === 'toroidal') {
    const [u] = unrolled(surface, center);
    const along = outOfFrame(surface.frame, [-Math.sin(u), Math.cos(u), 0]);
    return surfaceAbout(
      'axial',
      surfacePoint({ ...surface, radius: 0 }, u, 0),
      along,
      surface.radius,
    );
  }
  const [height, slopeX, slopeY, xx, xy, yy] = weights;
  const sign = xx + yy < 0 ? -1 : 1;
  const curvature = xx + yy + sign * Math.hypot(xx - yy, xy);
  const turn = Math.atan2(sign * xy, sign * (xx - yy)) / 2;
  const normal = normalize(outOfFrame(frame, [-slopeX, -slopeY, 1]));
  const across = outOfFrame(frame, [Math.cos(turn), Math.sin(turn), 0]);
  const point = addScaled(addScaled(center, frame[2], height), normal, 1 / curvature);
  return surfaceAbout('axial', point, normalize(cross(normal, across)), Math.abs(1 / curvature));
}

/**
 * Regresses the deviations from a cylinder on what a taper and a bend would add. A bend of radius R
 * towards the direction b adds z²·(n·b)/2R, where n is the normal.
 */
function changeAlong(
  sample: Sample,
  tube: Surface,
): { rms: number; tapered: Surface; bent: Surface } | undefined {
  const deviations = deviationsOf(sample.points, tube);
  const unit = sample.sigmas[0];
  const rows: number[][] = [];
  const stride = Math.max(1, deviations.length / BEND_POINTS);
  for (let at = 0; at < deviations.length; at += stride) {
    const [x, y, height] = localPoint(tube, pointAt(sample.points, Math.floor(at)));
    const [rho, z] = [Math.sqrt(x * x + y * y), height / unit];
    const [c, s] = [x / rho, y / rho];
    rows.push([z * z * c, z * z * s, c, s, z * c, z * s, 1, z, deviations[Math.floor(at)]]);
  }
  const weights = regress(rows, 1e-9);
  if (!weights) return undefined;
  let [before, after] = [0, 0];
  for (const row of rows) {
    before += row[8] ** 2;
    after += weights.reduce((rest, weight, k) => rest - weight * row[k], row[8]) ** 2;
  }
  const [bendX, bendY, shiftX, shiftY, tiltX, tiltY, swell, taper] = weights;
  const majorRadius = unit ** 2 / (2 * Math.hypot(bendX, bendY));
  const along = normalize(outOfFrame(tube.frame, [tiltX, tiltY, unit]));
  const axis = normalize(cross(outOfFrame(tube.frame, [bendX, bendY, 0]), along));
  const inward = cross(along, axis);
  const middle = add(tube.center, outOfFrame(tube.frame, [shiftX, shiftY, 0]));
  const center = addScaled(middle, inward, majorRadius);
  // The centres of a cone's tangent cylinders lie on its axis.
  const angle = Math.atan(taper / unit);
  const tapered = {
    ...surfaceAbout('axial', tube.anchor, along, (tube.radius + swell) / Math.cos(angle), angle),
    center: middle,
  };
  const bent = {
    ...surfaceAbout('toroidal', tube.anchor, axis, tube.radius + swell),
    center,
    majorRadius,
  };
  const total = Math.sqrt(
    deviations.reduce((sum, value) => sum + value * value, 0) / deviations.length,
  );
  return { rms: total * Math.sqrt(after / before), tapered, bent };
}
