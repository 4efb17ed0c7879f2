/** What tells a surface from a chance pattern, a scan line or a crease. */
import { thinned } from '../cloud/rows.js';
import { standardErrorsOf } from '../fit/least-squares/standard-errors.js';
import { problemOf } from '../fit/problem.js';
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf, measure } from '../kernels/surface.js';
import { localPoint, type Surface } from '../math/surface.js';
import { mean } from '../math/statistics.js';
import { dot, pointAt, type Vec3 } from '../math/vector.js';
import { hasRoundMeridian, meridianAt, normalAt } from '../shapes/meridian.js';
import { isProjected, isRound } from '../shapes/model.js';
import { fourLobes, twoPlanes } from './corners.js';
import { coverageOf } from './coverage.js';
import type { Growth, Region } from './grow.js';
import { gain } from './kinds.js';
import { correlationOf } from './noise.js';
import { SAMPLE_POINTS, sampleOf, type Sample } from './sample.js';
import { isOneLine, isSwept, lineNoise } from './scan-lines.js';

/** Fewer points do not show a surface. */
export const FEWEST = 30;
/** The log-likelihood ratio that a surface needs. Among a million seeds, chance gives far less. */
export const LEAST_EVIDENCE = 40;
/** Points must lie this many times denser on a surface than beside it. */
const LEAST_CONTRAST = 4;
/** Its noise over its breadth. More is a slab of clutter, or a strip of something. */
const THICKEST = 0.3;
const THICKEST_PLATE = 0.15;

/** A surface with this share of all points needs no more, however few they are. */
const MAJORITY = 0.6;
/** Of a solid's scatter. A surface that grew amid clutter must be hollower. */
const FULLEST = 0.85;
/** Of the points next to a surface's own, this share must be its own too. */
const LEAST_COHESION = 0.5;
const COHESION_PROBES = 24;
const COHESION_NEIGHBOURS = 9;
/** This share of its neighbourhoods must face within 30° of it. */
const LEAST_FACING = 0.65;
const FACING_COSINE = 0.87;
const FACING_PROBES = 32;
const FACING_NEIGHBOURS = 12;
/** A neighbourhood's thickness over its length, and over its breadth; its length over a radius. */
const BLOB = 0.4;
const SHEET = 0.04;
const WRAPPING = 0.6;
/** All round a tube the cosine is 0.64 on average. Across two scan lines it is near 0. */
const WRAPPED_COSINE = 0.45;
/** A round surface's points must bulge out of their plane by this many times their scatter. */
const LEAST_BULGE = 1.5;
/** The greatest standard error of a radius, as a share of it. */
const VAGUEST_RADIUS = 0.04;
/** However alike its deviations run, a surface has this many independent ones. */
const LEAST_WORTH = 6;

/** The log-likelihood by which a round surface must beat two planes. */
const CORNER_EVIDENCE = 6;
/** Of the radius: a wave of four lobes that is this high, in rms, is a bar's corners. */
const SQUARE_WAVE = 0.035;

/** A round surface with fewer points needs this arc; on an exact part, with half as many, the second. */
const SMALL = 180;
const SMALL_ARC_DEG = 110;
const FEW_EDGES_DEG = 75;
/** Of the spacing of its points: no scanner has so little noise. */
const EXACT_SHARE = 1e-3;
/** A round surface that is so many times thinner than its scan lines is seen edge-on everywhere. */
const GRAZING = 6;
/** A pole is so many times longer than thick, and stands so much denser than what is about it. */
const POLE_LENGTH = 25;
const POLE_CONTRAST = 25;

/** Why a region is no surface, if it is none. */
export function flawOf(growth: Growth, region: Region): string | undefined {
  const { tree, floor, held = {} } = growth;
  const { members, evidence, contrast, model, surface, sigma } = region;
  const isExact = growth.isExact === true && isNearlyExact(region);
  const isMost = members.length >= MAJORITY * tree.count;
  if (
    members.length < FEWEST &&
    !((isMost || isExact) && members.length > 2 * model.parameters.length)
  )
    return 'few';
  if (evidence < LEAST_EVIDENCE && !isMost) return 'evidence';
  const sample = sampleOf(tree, members, SAMPLE_POINTS);
  const breadth = sample.sigmas[model.span === 1 ? 0 : 1];
  const isThick = isRound(model)
    ? sigma > THICKEST * breadth || fillOf(surface, sigma, sample.center) > FULLEST
    : sigma > THICKEST_PLATE * breadth;
  if (isThick) return isPole(region, sample) ? undefined : 'thick';
  // Beside a line there is three times the room.
  if (contrast < LEAST_CONTRAST / (model.span === 1 ? 2 : 1)) return 'contrast';
  const isCurve = model.span === 1 || isProjected(model);
  const isPlain = isCurve || isMost || (isExact && isRound(model));
  const ribbon = isPlain ? 0 : lineNoise(tree, members);
  if (ribbon > 0 && isOneLine(tree, sample, sigma)) return 'line';
  if (!isPlain && cohesionOf(tree, region) < LEAST_COHESION) return 'scattered';
  if (
    !isPlain &&
    !isExact &&
    (!ribbon || isRound(model)) &&
    facingOf(tree, region, sample) < LEAST_FACING
  )
    return 'clutter';
  if (!isRound(model)) return undefined;
  if (GRAZING * sigma < ribbon || (!isPlain && isSwept(tree, region))) return 'line';

  if (held.radius !== undefined) return undefined;
  const rms = Math.sqrt(measure(sample.points, surface).squares / sample.places.length);
  if (sample.sigmas[model.span - 1] < LEAST_BULGE * Math.max(rms, ribbon)) return 'flat';
  const few = sampleOf(tree, members, SAMPLE_POINTS / 2);
  const radius = radiusAt(surface, sample.center);
  // Deviations that run alike over a surface are worth only a few independent ones.
  const correlation = rms > floor && !isCurve ? correlationOf(few.points, surface) : 0;
  const worth = correlation
    ? Math.max(LEAST_WORTH, few.places.length * (1 - correlation) ** 2)
    : members.length;
  const problem = problemOf(model, held, sample.moments);
  const errors = standardErrorsOf(
    problem,
    sample.points,
    surface,
    problem.parameters.length + worth,
    rms,
  );
  if (!((errors?.radius ?? Infinity) < VAGUEST_RADIUS * radius)) return 'vague';
  if (isCurve) return undefined;
  const arc = (): number => coverageOf(model.toShape(surface), sample.points) ?? 0;
  // Any three parallel edges lie on a cylinder.
  if (isExact) return arc() > (members.length < SMALL / 2 ? FEW_EDGES_DEG : 1) ? undefined : 'line';
  // Two scan lines, or any bump, make a small arc. Only a true and wide one is taken for a surface.
  const isSmall = members.length < SMALL;
  if (!isMost && !isNearlyExact(region) && (isSmall || correlation || ribbon)) {
    if (
      arc() * Math.max(1, Math.sqrt(members.length / SMALL)) < SMALL_ARC_DEG ||
      (isSmall && correlation)
    )
      return 'small';
  }
  const scatter = Math.sqrt(measure(few.points, surface).squares / few.places.length);
  if (
    gain(few, twoPlanes(tree, few, surface), Math.max(scatter, ribbon / 2), floor) < CORNER_EVIDENCE
  )
    return 'crease';
  if (rms < SQUARE_WAVE * radius) return undefined;
  const many = sampleOf(tree, members, 4 * SAMPLE_POINTS);
  const { wave, rest } = fourLobes(many, surface);
  if (
    wave > SQUARE_WAVE * radius &&
    gain(many, Math.hypot(wave, rest), rest, floor) > 2 * CORNER_EVIDENCE
  )
    return 'square';
  return undefined;
}

export function isNearlyExact({ sigma, box, members }: Region): boolean {
  return sigma < EXACT_SHARE * 2 * Math.sqrt((box.half[0] * box.half[1]) / members.length);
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

/** The radius of a round surface's section, on a level with a point. */
export function radiusAt(surface: Surface, point: Vec3): number {
  return hasRoundMeridian(surface)
    ? surface.radius
    : meridianAt(surface, localPoint(surface, point)[2])[0];
}

/** The scatter over that of points which fill a ball of d dimensions: 1/√(d·(d + 2)) of their mean radius. */
export function fillOf(surface: Surface, sigma: number, center: Vec3): number {
  const dimensions = surface.kind === 'central' ? 3 : 2;
  return (sigma * Math.sqrt(dimensions * (dimensions + 2))) / Math.abs(radiusAt(surface, center));
}

/**
 * The share of its points whose neighbourhoods face as it does; twigs and leaves face any way. One
 * that shows only noise, a scan line or a step in range is widened. One that wraps round it is judged as a whole.
 */
function facingOf(
  tree: PointTree,
  { members, surface, sigma, model }: Region,
  { center }: Sample,
): number {
  const widest = isRound(model) ? WRAPPING * radiusAt(surface, center) : Infinity;
  const faces = (place: number): boolean => {
    const point = tree.pointOf(place);
    for (let stride = 1; ; stride *= 2) {
      const near = tree.nearest(point, FACING_NEIGHBOURS, stride);
      const { sigmas, frame } = tree.patch(near);
      const cosineAt = (other: number): number =>
        Math.abs(dot(frame[2], normalAt(surface, tree.pointOf(other))));
      if (cosineAt(place) > FACING_COSINE) return true;
      if (sigmas[0] > widest) return mean(Array.from(near, cosineAt)) > WRAPPED_COSINE;
      const isBlob = sigmas[2] > BLOB * sigmas[0] && sigmas[0] < 2 * sigma;
      const isSheet = sigmas[2] <= SHEET * sigmas[1];
      if (!(isBlob || isSheet) || FACING_NEIGHBOURS * stride > members.length / 4) return false;
    }
  };
  const probes = Array.from(thinned(members, FACING_PROBES));
  return probes.filter(faces).length / probes.length;
}

/** The share of its points' neighbours that lie on it. A slice through something else has few. */
function cohesionOf(tree: PointTree, { members, surface, threshold }: Region): number {
  const probes = tree.pick(thinned(members, COHESION_PROBES));
  const places: number[] = [];
  for (let i = 0; 3 * i < probes.length; i++) {
    places.push(...tree.nearest(pointAt(probes, i), COHESION_NEIGHBOURS).subarray(1));
  }
  const deviations = deviationsOf(tree.pick(places), surface);
  return deviations.filter((value) => Math.abs(value) <= threshold).length / places.length;
}
