/** The warnings that a finished fit can carry. */
import type { Dropped, FitResult, StandardErrors, Warning } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { deviationsOf, measure } from '../kernels/surface.js';
import { sigmaAlong, sigmasAcross } from '../math/moments.js';
import { tailsOf } from '../math/statistics.js';
import { isTilt, roundingOf, type Surface } from '../math/surface.js';
import { add } from '../math/vector.js';
import { isProjected, isRound } from '../shapes/model.js';
import { coordinateStep, pointsNeeded } from './degenerate.js';
import { oriented } from './extraction.js';
import { crowdingOf } from './least-squares/crowding.js';
import { leastSquaresShape } from './least-squares/in-memory.js';
import { isAtLimit } from './problem.js';
import type { Rivalry } from './rivals.js';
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
  rivalry: Rivalry;
}

/** Gives the message, where the warning applies. */
type Check = (findings: Findings) => string | false;

/** A width over this share of the shape's own size is no form error, but another shape. */
const POOR_FIT_SHARE = 0.2;
/** About the range of some points, in their standard deviations. */
const BREADTH_SIGMAS = 4;
/** Points whose bulge is under this many times their noise show no curvature. */
const FLAT_RMS = 2;
/** Of the radius: a circle's points scatter further out of its plane only if they are no circle. */
const OUT_OF_PLANE_SHARE = 0.05;
/** Rounding to float32 adds up to about one step to a width; this share of it begins to count. */
const COARSE_SHARE = 0.02;
/** Standard errors past which a size or direction is more a guess than a measurement. */
const UNCERTAIN_RADIUS_SHARE = 0.02;
const UNCERTAIN_AXIS_DEG = 2;
/** A bracket wider than this share of the width shows in the digits that a gauge gives. */
const LOOSE_BRACKET_SHARE = 1e-4;

/** A smaller pull of crowded points, as a share of the width, is lost in the form error. */
const BIAS_SHARE = 0.05;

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
const precise = (value: number): string => String(Number(value.toPrecision(6)));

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

const offNominal: Check = ({ problem, surface }) =>
  isAtLimit(problem, surface) &&
  'the fit stopped at 30° from the nominal axis, or from the one that the order of the points ' +
    'suggests, and a better one lies beyond; give the right nominalAxis';

const noRedundancy: Check = ({ problem, result }) =>
  result.points <= pointsNeeded(problem.model, problem) &&
  result.points * (problem.model.enclosed ? 2 : 1) <= problem.parameters.length &&
  `some ${result.shape.type} passes through any ${result.points} points, so the width says ` +
    'nothing about the part; measure more';

const poorFit: Check = ({ problem: { model, moments, size }, surface, result }) => {
  // A pole is no wide surface, however large a radius is fitted along it.
  const breadth = model.span === 3 ? BREADTH_SIGMAS * moments.sigmas[1] : Infinity;
  const extent = isRound(model)
    ? Math.min(surface.radius, 2 * size, breadth)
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
const tooShort: Check = ({ problem, starts: [{ surface }], result }) =>
  problem.model.map.layout === 'tube' &&
  problem.parameters.some(isTilt) &&
  (2 * sigmaAlong(problem.moments, surface.frame[2])) ** 2 < result.form.width * surface.radius &&
  'the points are too short along the axis to fix its direction, and a tilt can hide ovality; ' +
    'hold the axis, or use shape circle';

const ambiguous: Check = ({ problem, rivalry: { surfaces, ordered } }) => {
  if (surfaces.length === 1) return false;
  const tilts = problem.parameters.some(isTilt);
  const listed = surfaces.map((surface) => {
    const { anchor, center, frame, radius } = oriented(problem, surface);
    const where = tilts
      ? `along ${frame[2].map((value) => Number(value.toFixed(3))).join(',')}`
      : `about ${add(anchor, center).map(precise).join(',')}`;
    return `diameter ${precise(2 * Math.abs(radius))} ${where}`;
  });
  return (
    `a ${problem.model.type} fits the points about as well in ${surfaces.length} different ways: ` +
    `${listed.join('; ')}. ` +
    (ordered
      ? 'The order of the points suggests the first, so the fit and any lower bound cover only ' +
        'the axes within 30° of it; '
      : 'The result may be the wrong one; ') +
    (tilts ? 'give nominalAxis, hold the axis, or measure more points' : 'measure more points')
  );
};

const unevenSampling: Check = (findings) => {
  const { problem, sample, starts, result } = findings;
  if (result.method !== 'least-squares' || result.form.width <= exactWidth(findings)) return false;
  const crowding = crowdingOf(problem, sample.points, starts[0].surface);
  return (
    crowding !== null &&
    crowding.pull > BIAS_SHARE * result.form.width &&
    `${Math.round(100 * crowding.share)}% of the points crowd into a few places, and pull the ` +
      `least-squares ${result.shape.type} by up to ${figure(crowding.pull)}; ` +
      'thin them out, or use method zone'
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

const noLowerBound: Check = ({ result: { method, form, shape } }) =>
  method === 'zone' &&
  form.lowerBound === null &&
  `no lower bound is proven for a ${shape.type}; the width is still a true upper bound`;

const looseBound: Check = (findings) => {
  const { width, lowerBound } = findings.result.form;
  return (
    lowerBound !== null &&
    width - lowerBound > LOOSE_BRACKET_SHARE * width + exactWidth(findings) &&
    `the proof stopped short: the minimum zone lies between ${precise(lowerBound)} and ` +
      `${precise(width)}; more points over more of the surface narrow that`
  );
};

/** By their stable codes, the gravest first. */
const CHECKS: Record<string, Check> = {
  'poor-fit': poorFit,
  'not-converged': (findings) => offNominal(findings) || notConverged(findings),
  'no-redundancy': noRedundancy,
  ambiguous,
  'nearly-flat': nearlyFlat,
  'not-planar': notPlanar,
  'too-short': tooShort,
  uncertain,
  'uneven-sampling': unevenSampling,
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
