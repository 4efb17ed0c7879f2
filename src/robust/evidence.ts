/** What tells a surface from a chance pattern, a scan line or a crease. */
import { thinned } from '../cloud/rows.js';
import { standardErrorsOf } from '../fit/least-squares/standard-errors.js';
import { problemOf } from '../fit/problem.js';
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf, measure } from '../kernels/surface.js';
import { localPoint, type Surface } from '../math/surface.js';
import { pointAt, type Vec3 } from '../math/vector.js';
import { hasRoundMeridian, meridianAt } from '../shapes/meridian.js';
import { isProjected, isRound } from '../shapes/model.js';
import { fourLobes, twoPlanes } from './corners.js';
import { SAMPLE_POINTS, type Growth, type Region } from './grow.js';
import { gain } from './kinds.js';
import { sampleOf } from './sample.js';
import { isOneLine, lineNoise } from './scan-lines.js';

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
/** A round surface's points must bulge out of their plane by this many times their scatter. */
const LEAST_BULGE = 1.5;
/** The greatest standard error of a radius, as a share of it. */
const VAGUEST_RADIUS = 0.04;

/** The log-likelihood by which a round surface must beat two planes. */
const CORNER_EVIDENCE = 6;
/** Of the radius: a wave of four lobes that is this high, in rms, is a bar's corners. */
const SQUARE_WAVE = 0.045;

/** Why a region is no surface, if it is none. */
export function flawOf({ tree, floor, held = {} }: Growth, region: Region): string | undefined {
  const { members, evidence, contrast, model, surface, sigma } = region;
  const isMost = members.length >= MAJORITY * tree.count;
  if (members.length < FEWEST && !(isMost && members.length > 2 * model.parameters.length))
    return 'few';
  if (evidence < LEAST_EVIDENCE && !isMost) return 'evidence';
  const sample = sampleOf(tree, members, SAMPLE_POINTS);
  const breadth = sample.sigmas[model.span === 1 ? 0 : 1];
  if (sigma > (isRound(model) ? THICKEST : THICKEST_PLATE) * breadth) return 'thick';
  // Beside a line there is three times the room.
  if (contrast < LEAST_CONTRAST / (model.span === 1 ? 2 : 1)) return 'contrast';
  const isCurve = model.span === 1 || isProjected(model);
  const ribbon = isCurve || isMost ? 0 : lineNoise(tree, members);
  if (ribbon > 0 && isOneLine(tree, sample, sigma)) return 'line';
  if (!isCurve && !isMost && cohesionOf(tree, region) < LEAST_COHESION) return 'scattered';
  if (!isRound(model)) return undefined;
  if (fillOf(surface, sigma, sample.center) > FULLEST) return 'thick';
  if (held.radius !== undefined) return undefined;
  const rms = Math.sqrt(measure(sample.points, surface).squares / sample.places.length);
  if (sample.sigmas[model.span - 1] < LEAST_BULGE * Math.max(rms, ribbon)) return 'flat';
  const errors = standardErrorsOf(
    problemOf(model, held, sample.moments),
    sample.points,
    surface,
    members.length,
    rms,
  );
  if (!((errors?.radius ?? Infinity) < VAGUEST_RADIUS * radiusAt(surface, sample.center)))
    return 'vague';
  if (isCurve) return undefined;
  const few = sampleOf(tree, members, SAMPLE_POINTS / 2);
  const scatter = Math.sqrt(measure(few.points, surface).squares / few.places.length);
  if (
    gain(few, twoPlanes(tree, few, surface), Math.max(scatter, ribbon / 2), floor) < CORNER_EVIDENCE
  )
    return 'crease';
  const radius = radiusAt(surface, sample.center);
  if (rms < SQUARE_WAVE * radius) return undefined;
  const { wave, rest } = fourLobes(sample, surface);
  if (wave > SQUARE_WAVE * radius && gain(sample, rms, rest, floor) > 2 * CORNER_EVIDENCE)
    return 'square';
  return undefined;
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
