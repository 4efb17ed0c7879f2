/** The warnings that a finished fit can carry. */
import type { Dropped, FitResult, StandardErrors, Warning } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { deviationsOf, measure } from '../kernels/surface.js';
import { sigmaAlong, sigmasAcross } from '../math/moments.js';
import { tailsOf } from '../math/statistics.js';
import { isTilt, roundingOf, type Surface } from '../math/surface.js';
import { angleBetweenLines, DEGREES_PER_RADIAN } from '../math/vector.js';
import { isProjected, isRound } from '../shapes/model.js';
import { coordinateStep, pointsNeeded } from './degenerate.js';
import { leastSquaresShape } from './least-squares/in-memory.js';
import type { Start } from './solution.js';

export interface Findings extends Start {
  cloud: Cloud;
  result: FitResult;
  /** As reported. */
  surface: Surface;
  /** The points at and near the walls. */
  outermost: Float64Array;
  converged: boolean;
  errors?: StandardErrors;
}

/** Gives the message, where the warning applies. */
type Check = (findings: Findings) => string | false;

/** A width over this share of the shape's own size is no form error, but another shape. */
const POOR_FIT_SHARE = 0.2;
/** Points whose bulge is under this many times their noise show no curvature. */
const FLAT_RMS = 2;
/** Of the radius: a circle's points scatter further out of its plane only if they are no circle. */
const OUT_OF_PLANE_SHARE = 0.05;
/** Rounding to float32 adds up to about one step to a width; this share of it begins to count. */
const COARSE_SHARE = 0.02;
/** Standard errors past which a size or direction is more a guess than a measurement. */
const UNCERTAIN_RADIUS_SHARE = 0.02;
const UNCERTAIN_AXIS_DEG = 2;
/** A bracket wider than this share of the width can leave a verdict undecided. */
const LOOSE_BRACKET_SHARE = 0.05;

/** A rival fit is ruled out if the best is this many times likelier, and clearly tighter. */
const RIVAL_ODDS = 1000;
const RIVAL_RMS = 1.1;

/** The share of the points, at each wall, that count as few. */
const STRAY_SHARE = 0.005;
/** How many times further than normal noise would, the few must widen the zone. */
const STRAY_FACTOR = 1.5;
/** The extremes of a small set vary more, and under a dozen points say nothing. */
const SMALL_SET = { points: 100, least: 12 };
/** The factor for those, and for tails alike on both walls, which may be the noise's own. */
const WARY_FACTOR = 2.5;

/** A width within this many roundings is that of exact data. */
const EXACT_ROUNDINGS = 100;

const figure = (value: number): string => String(Number(value.toPrecision(3)));

function exactWidth({ problem, surface }: Findings): number {
  return EXACT_ROUNDINGS * (roundingOf(surface, problem.size) + coordinateStep(problem));
}

export function nonFiniteMessage({ nonFinite }: Dropped): string | false {
  return (
    nonFinite > 0 &&
    `${nonFinite} ${nonFinite === 1 ? 'point has' : 'points have'} a coordinate that is not a ` +
      'finite number, and could not be used'
  );
}

const notConverged: Check = ({ converged }) =>
  !converged &&
  'the fit did not converge: the width is measured, but a better fit may exist; ' +
    'check the shape, or hold the axis or radius';

const noRedundancy: Check = ({ problem, result }) =>
  result.points <= pointsNeeded(problem.model, problem) &&
  result.points * (problem.model.enclosed ? 2 : 1) <= problem.parameters.length &&
  `some ${result.shape.type} passes through any ${result.points} points, so the width says ` +
    'nothing about the part; measure more';

const poorFit: Check = ({ problem: { model, moments, size }, surface, result }) => {
  const extent = isRound(model)
    ? Math.min(surface.radius, 2 * size)
    : 3 * moments.sigmas[3 - model.span];
  return (
    result.form.width > POOR_FIT_SHARE * extent &&
    `the points are no ${model.type}, or a very rough one: the width is ` +
      `${figure(result.form.width)} on a size of ${figure(extent)}; ` +
      'try another shape, or robust if there is clutter'
  );
};

const nearlyFlat: Check = ({ problem: { model, moments, radius }, surface, starts }) => {
  if (!isRound(model) || radius !== undefined) return false;
  const across = model.placed !== 'center' && sigmasAcross(moments, surface.frame[2]);
  return (
    (across ? across[0] : moments.sigmas[0]) < FLAT_RMS * starts[0].rms &&
    `a ${model.span === 2 ? 'line' : 'plane'} fits the points about as well, so the radius ` +
      'means little; measure a wider arc, or hold the radius'
  );
};

const notPlanar: Check = ({ problem: { model, moments, axis }, surface }) =>
  isProjected(model) &&
  !axis &&
  moments.sigmas[0] > OUT_OF_PLANE_SHARE * surface.radius &&
  `the points scatter by ${figure(moments.sigmas[0])} out of their plane, and were projected ` +
    'onto it; hold the axis, or use shape cylinder or sections';

/** A tilt t moves points by length·t/2 and squeezes their section by radius·t²/2. */
const tooShort: Check = ({ problem, surface, result }) =>
  problem.model.map.layout === 'tube' &&
  problem.parameters.some(isTilt) &&
  (2 * sigmaAlong(problem.moments, surface.frame[2])) ** 2 < result.form.width * surface.radius &&
  'the points are too short along the axis to fix its direction, and a tilt can hide ovality; ' +
    'hold the axis, or use shape circle';

const ambiguous: Check = (findings) => {
  const { problem, sample, starts } = findings;
  const [best, rival] = starts;
  const freedom = Math.max(1, sample.points.length / 3 - problem.parameters.length);
  const factor = Math.max(RIVAL_RMS, RIVAL_ODDS ** (1 / freedom));
  if (!rival || rival.rms > factor * best.rms + exactWidth(findings)) return false;
  const angle = angleBetweenLines(best.surface.frame[2], rival.surface.frame[2]);
  return (
    `a quite different ${problem.model.type} (radius ${figure(Math.abs(rival.surface.radius))}, axis ` +
    `${(angle * DEGREES_PER_RADIAN).toFixed(0)}° away) fits the points about as well; ` +
    'measure more points, or hold the axis'
  );
};

const uncertain: Check = ({ errors, surface, result }) => {
  const { radius = 0, majorRadius = 0, axisDeg = 0 } = errors ?? {};
  const vague = [
    radius > UNCERTAIN_RADIUS_SHARE * surface.radius && `the radius by ${figure(radius)}`,
    majorRadius > UNCERTAIN_RADIUS_SHARE * surface.majorRadius &&
      `the major radius by ${figure(majorRadius)}`,
    axisDeg > UNCERTAIN_AXIS_DEG && `the direction by ${figure(axisDeg)}°`,
  ].filter(Boolean);
  return (
    vague.length > 0 &&
    `the scatter of the points leaves uncertain ${vague.join(' and ')} (one standard error); ` +
      `measure more of the ${result.shape.type}`
  );
};

const strayPoints: Check = (findings) => {
  const { problem, sample, starts, result } = findings;
  const count = sample.points.length / 3;
  // About a circumscribed or inscribed shape, even clean points can spread far wider.
  if (result.method === 'circumscribed' || result.method === 'inscribed') return false;
  if (count < SMALL_SET.least || result.form.width <= exactWidth(findings)) return false;
  const few = Math.ceil(STRAY_SHARE * count);
  const sorted = tailsOf(deviationsOf(sample.points, starts[0].surface), few + 1);
  const top = sorted[sorted.length - 1 - few];
  const rest = problem.model.enclosed ? 2 * top : top - sorted[few];
  // The range of n normal numbers grows about as √(ln n).
  const natural = Math.sqrt(Math.log(result.points) / Math.log(count / few));
  const { min, max } = measure(findings.outermost, starts[0].surface);
  const tails = [max - top, sorted[few] - min];
  const wary = count < SMALL_SET.points || 3 * Math.min(...tails) > Math.max(...tails);
  return (
    result.form.width > natural * rest * (wary ? WARY_FACTOR : STRAY_FACTOR) &&
    `a few stray points set the width: the rest lie within ${figure(rest)}; look at the contacts, ` +
      'and if they are dirt or noise use rejectSigma'
  );
};

const coarse: Check = ({ cloud, problem, result }) => {
  const step = coordinateStep(problem, true);
  return (
    cloud.float32 === true &&
    step > COARSE_SHARE * result.form.width &&
    `the coordinates are float32, in steps of up to ${figure(step)}, too coarse for a width of ` +
      `${figure(result.form.width)}; export them as doubles, or nearer to the origin`
  );
};

const noLowerBound: Check = ({ problem, result: { method, form, shape } }) =>
  method === 'zone' &&
  form.lowerBound === null &&
  (problem.model.proof
    ? 'no lower bound is proven: the points are too few, too rough or on too small a patch to ' +
      `rule out a quite different ${shape.type}`
    : `no lower bound is proven for a ${shape.type}`) + '; the width is still a true upper bound';

const looseBound: Check = (findings) => {
  const { width, lowerBound } = findings.result.form;
  const held = findings.problem.radius !== undefined;
  return (
    lowerBound !== null &&
    width - lowerBound > LOOSE_BRACKET_SHARE * width + exactWidth(findings) &&
    `the minimum zone is only known to lie between ${figure(lowerBound)} and ${figure(width)}; ` +
      (held
        ? 'free the radius to measure form alone'
        : 'more points over more of the surface narrow that')
  );
};

/** By their stable codes, the gravest first. */
const CHECKS: Record<string, Check> = {
  'poor-fit': poorFit,
  'not-converged': notConverged,
  'no-redundancy': noRedundancy,
  ambiguous,
  'nearly-flat': nearlyFlat,
  'not-planar': notPlanar,
  'too-short': tooShort,
  uncertain,
  'stray-points': strayPoints,
  'float32-precision': coarse,
  'no-lower-bound': noLowerBound,
  'loose-bound': looseBound,
  'non-finite-points': ({ result }) => nonFiniteMessage(result.dropped),
};

/** The simpler shapes that fit about as well. */
function limitsReached(findings: Findings): Warning[] {
  const { problem, sample, starts, surface } = findings;
  const allowed = FLAT_RMS * starts[0].rms + exactWidth(findings);
  return (problem.model.limits ?? [])
    .filter(
      ({ shape, isNear }) =>
        isNear?.(surface, problem.size) ||
        (leastSquaresShape(sample.points, shape)?.rms ?? Infinity) < allowed,
    )
    .map(({ code, message }) => ({ code, message }));
}

export function warningsAbout(findings: Findings): Warning[] {
  const warnings = Object.entries(CHECKS).flatMap(([code, check]) => {
    const message = check(findings);
    return message ? [{ code, message }] : [];
  });
  return [...limitsReached(findings), ...warnings];
}
