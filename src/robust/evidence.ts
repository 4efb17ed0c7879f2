/** What tells a surface from a chance pattern, foliage, a scan line or a crease. */
import { standardErrorsOf } from '../fit/least-squares/standard-errors.js';
import { problemOf } from '../fit/problem.js';
import { localPoint, type Surface } from '../math/surface.js';
import type { Vec3 } from '../math/vector.js';
import { hasRoundMeridian, meridianAt } from '../shapes/meridian.js';
import { isProjected, isRound, type ShapeModel } from '../shapes/model.js';
import { hasCorners } from './corners.js';
import { coverageOf } from './coverage.js';
import { isCohesive, isFacing } from './facing.js';
import type { Growth, Region } from './grow.js';
import { correlationOf } from './noise.js';
import { momentsOfSample, rmsOf, SAMPLE_POINTS, sampleOf, type Sample } from './sample.js';
import { isOneLine, isSwept, lineNoise } from './scan-lines.js';

export type Flaw = 'weak' | 'thick' | 'vague' | 'scan-line' | 'clutter' | 'corners';

/** Fewer points do not show a surface. */
export const FEWEST = 30;
/** In a large scan, one with an axis needs so many for each parameter, unless its noise is under this share of its radius. */
const SPECK = 16;
const CLEAR = 0.025;
/** The log-likelihood ratio that a surface needs. Among a million seeds, chance gives far less. */
const LEAST_EVIDENCE = 40;
/** Points must lie this many times denser on a surface than beside it. */
const LEAST_CONTRAST = 4;
/** A surface that is sought alone and has this share of all points needs no more, however few they are. */
const MAJORITY = 0.6;
/** Its noise over its breadth, if round and if flat, and over a solid's scatter. More is a slab of clutter. */
const THICKEST = 0.3;
const THICKEST_PLATE = 0.15;
const FULLEST = 0.85;
/** A pole is so many times longer than thick, and stands so much denser than what is about it. */
const POLE_LENGTH = 35;
const POLE_CONTRAST = 25;

/** A round surface's points must bulge out of their plane by this many times their noise. */
const LEAST_BULGE = 1.5;
/** The greatest standard error of a radius, as a share of it. */
const VAGUEST_RADIUS = 0.04;
/** However alike its deviations run, a surface has this many independent ones. */
const LEAST_WORTH = 6;
/** A round surface with fewer points needs this arc; on an exact part, with half as many, the second. */
export const SMALL = 180;
const SMALL_ARC_DEG = 110;
const FEW_EDGES_DEG = 75;
/** So does one with fewer than this, if it is so many times longer than broad. */
const STRIP_POINTS = 800;
const STRIP_LENGTH = 30;
/** A round surface that is so many times thinner than its scan lines is seen edge-on everywhere. */
const GRAZING = 6;
/** Of the spacing of its points: no scanner has so little noise. */
const EXACT_SHARE = 1e-3;

/** Why a region is no surface, if it is none. The cheap tests come first. */
export function flawOf(growth: Growth, region: Region): Flaw | undefined {
  const { tree, floor, held } = growth;
  const { members, evidence, contrast, model, surface, sigma } = region;
  const isExact = growth.isExact === true && isNearlyExact(region);
  const isMost = growth.isAlone === true && members.length >= MAJORITY * tree.count;
  const fewest = isMost || isExact ? 2 * model.parameters.length + 1 : FEWEST;
  if (members.length < fewest || (evidence < LEAST_EVIDENCE && !isMost)) return 'weak';
  const sample = sampleOf(tree, members, SAMPLE_POINTS / 2);
  if (isThick(region, sample)) return isPole(region, sample) ? undefined : 'thick';
  // Beside a line there is more room.
  if (contrast < LEAST_CONTRAST / (model.span === 1 ? 2 : 1)) return 'weak';

  const hasRadius = isRound(model) && held?.radius === undefined;
  const rms = rmsOf(sample, surface);
  const isFlat = (noise: number): boolean => sample.sigmas[model.span - 1] < LEAST_BULGE * noise;
  if (hasRadius && isFlat(rms)) return 'vague';
  const correlation =
    hasRadius && rms > floor && !isCurve(model) ? correlationOf(sample.points, surface) : 0;
  if (hasRadius && isVague(growth, region, sample, { rms, correlation })) return 'vague';
  if (isCurve(model)) return undefined;

  let arc: number | undefined;
  const isUnder = (degrees: number): boolean =>
    (arc ??= coverageOf(model.toShape(surface), sample.points) ?? 0) < degrees;
  // Any three parallel edges lie on a cylinder.
  if (isExact && isRound(model))
    return isUnder(members.length < SMALL / 2 ? FEW_EDGES_DEG : 1) ? 'scan-line' : undefined;
  const radius = radiusAt(surface, sample.center);
  if (isMost)
    return hasRadius && hasCorners(growth, region, sample, { radius, least: 0 })
      ? 'corners'
      : undefined;

  // Two scan lines, or any bump, make a small arc. Only a true and wide one is taken for a surface.
  const isSmall = members.length < SMALL;
  const isNarrow = (): boolean => hasRadius && isUnder(leastArcDeg(region));
  const isStrip =
    members.length < STRIP_POINTS && sample.sigmas[0] > STRIP_LENGTH * sample.sigmas[1];
  const speck = rms < CLEAR * radius ? 2 * FEWEST : SPECK * model.parameters.length;
  const isSpeck =
    members.length < Math.min(speck, tree.count / 100) && model.holds.includes('axis');
  if (hasRadius && isSpeck && !isNearlyExact(region)) return 'vague';
  if (hasRadius && isStrip && isUnder(SMALL_ARC_DEG) && !growth.hasTwin?.(region)) return 'vague';
  if (
    (isSmall && correlation && !isNearlyExact(region)) ||
    ((isSmall || correlation || model.holds.includes('axis')) && isNarrow())
  )
    return 'vague';

  const ribbon = lineNoise(tree, members);
  if (ribbon && isRound(model) && (GRAZING * sigma < ribbon || isFlat(ribbon) || isNarrow()))
    return 'scan-line';
  if (ribbon && !isRound(model) && isOneLine(tree, sampleOf(tree, members, SAMPLE_POINTS), sigma))
    return 'scan-line';
  if (isRound(model) && isSwept(tree, region)) return 'scan-line';
  if (!isCohesive(tree, region)) return 'clutter';
  if (
    !isExact &&
    (!ribbon || isRound(model)) &&
    !isFacing(tree, region, isRound(model) ? radius : Infinity)
  )
    return 'clutter';
  return hasRadius && hasCorners(growth, region, sample, { radius, least: ribbon / 2 })
    ? 'corners'
    : undefined;
}

/** The arc that a round surface's points must cover. Two or three strips of anything lie on one. */
export function leastArcDeg(region: Region): number {
  if (isNearlyExact(region)) return 0;
  return SMALL_ARC_DEG / Math.max(1, Math.sqrt(region.members.length / SMALL));
}

/** Whether it is a circle or a line. */
export function isCurve(model: ShapeModel): boolean {
  return model.span === 1 || isProjected(model);
}

export function isNearlyExact({ sigma, box, members }: Region): boolean {
  return sigma < EXACT_SHARE * 2 * Math.sqrt((box.half[0] * box.half[1]) / members.length);
}

function isThick(region: Region, { sigmas, center }: Sample): boolean {
  const { model, sigma } = region;
  if (!isRound(model)) return sigma > THICKEST_PLATE * sigmas[model.span - 1];
  return sigma > THICKEST * sigmas[1] || fillOf(region, sigma, center) > FULLEST;
}

/** Whether it is long, round and free-standing, though too rough to show a wall. */
function isPole({ model, members, contrast, box, surface }: Region, { sigmas }: Sample): boolean {
  return (
    model.map.layout === 'tube' &&
    members.length > 2 * SMALL &&
    contrast > POLE_CONTRAST &&
    box.half[0] > POLE_LENGTH * surface.radius &&
    sigmas[2] > surface.radius / 2
  );
}

/** Whether the points leave the radius open. Deviations that run alike are worth only a few independent ones. */
function isVague(
  { held = {} }: Growth,
  { model, surface, members }: Region,
  sample: Sample,
  { rms, correlation }: { rms: number; correlation: number },
): boolean {
  const worth = correlation
    ? Math.max(LEAST_WORTH, sample.places.length * (1 - correlation) ** 2)
    : members.length;
  const problem = problemOf(model, held, momentsOfSample(sample));
  const errors = standardErrorsOf(
    problem,
    sample.points,
    surface,
    problem.parameters.length + worth,
    rms,
  );
  return !((errors?.radius ?? Infinity) < VAGUEST_RADIUS * radiusAt(surface, sample.center));
}

/** The radius of a round surface's section, on a level with a point. */
function radiusAt(surface: Surface, point: Vec3): number {
  return Math.abs(
    hasRoundMeridian(surface)
      ? surface.radius
      : meridianAt(surface, localPoint(surface, point)[2])[0],
  );
}

/** The scatter over that of points which fill a ball of d dimensions: 1/√(d·(d + 2)) of their mean radius. */
export function fillOf(
  { model, surface }: Pick<Region, 'model' | 'surface'>,
  sigma: number,
  center: Vec3,
): number {
  const dimensions = model.holds.includes('axis') ? 2 : 3;
  return (sigma * Math.sqrt(dimensions * (dimensions + 2))) / radiusAt(surface, center);
}
