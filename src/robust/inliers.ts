/** The points of the dominant shape amid clutter, or of the shape at a picked point. */
import { attempt } from '../base/attempt.js';
import { watched, type Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { FitResult, Shape, Warning } from '../base/result.js';
import { arrayCloud, type Cloud } from '../cloud/cloud.js';
import { maskCloud } from '../cloud/derive.js';
import { keptCount, sampleKept } from '../cloud/kept.js';
import { finitePoints, thinned } from '../cloud/rows.js';
import { tooFew } from '../fit/degenerate.js';
import { momentsOf } from '../fit/problem.js';
import { PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';
import { isProjected } from '../shapes/model.js';
import { deviationsFrom, MODELS } from '../shapes/models.js';
import { candidatesOf, isAt } from './candidates.js';
import { cleanFit } from './clean.js';
import { COVERAGE_POINTS, coverageOf } from './coverage.js';
import { FEWEST } from './evidence.js';
import type { Region } from './grow.js';
import { heldBy, isAllowed, roughness, SCAN_DOUBTS } from './limits.js';
import { noiseFloor } from './noise.js';
import { paced, Search } from './search.js';
import { inMemory, maskedTo, pointsAbout } from './subset.js';
import type { InlierOptions, RobustSummary } from './types.js';

export interface Inliers {
  /** The same rows, with the clutter masked as outliers. */
  cloud: Cloud;
  /** A shape near the answer. */
  start: Shape;
  robust: RobustSummary;
  warnings: Warning[];
}

/** The samples that are searched. The second is drawn unless the first has ample inliers. */
const SAMPLE_SIZES = [150_000, 1_000_000];
const AMPLE_INLIERS = 3000;
/** Rough points are not clean if this share of them lie on a surface that is so many times truer. */
const TRUER = 2.5;
const TRUER_SHARE = 0.1;
/** A different shape with this share of the winner's points is worth a warning. */
const RIVAL_SHARE = 0.8;
/** Points thinner than this share of their breadth are a slice, whose plane is a circle's. */
const SLICE_SHARE = 0.25;

/** Throws `no-shape-found` if none stands out. */
export async function findInliers(
  whole: Cloud,
  options: InlierOptions,
  given: Control = {},
): Promise<Inliers> {
  const { near, minPoints = 0 } = options;
  const control = watched(given);
  const cloud = await inPlaneOfCircle(
    near ? await inMemory(whole, control) : whole,
    options,
    control,
  );
  let outcome: Inliers | ZonefitError = noShape(options);
  for (const size of SAMPLE_SIZES) {
    const points = near
      ? await pointsAbout(cloud, near, control)
      : finitePoints(await sampleKept(cloud, size, control));
    outcome = await inliersBy(points, cloud, options, control);
    const searched =
      outcome instanceof ZonefitError ? 0 : (outcome.robust.inliers * size) / keptCount(cloud);
    if (near || size >= keptCount(cloud) || searched >= AMPLE_INLIERS) break;
  }
  if (outcome instanceof ZonefitError) throw outcome;
  if (outcome.robust.inliers < minPoints) throw noShape(options);
  return outcome;
}

/** The cloud's inliers, as far as these of its points show them. */
async function inliersBy(
  points: Float64Array,
  cloud: Cloud,
  options: InlierOptions,
  control: Control,
): Promise<Inliers | ZonefitError> {
  const { near } = options;
  const model = MODELS[options.shape];
  const shortage = tooFew(model, heldBy(options), points.length / 3);
  if (shortage) return shortage;

  const clean = near
    ? undefined
    : cleanFit(points, model, options, noiseFloor(points, cloud.float32));
  if (clean?.isSharp) return allInliers(cloud, points, clean, control);

  const tree = await PointTree.of(arrayCloud(points), control);
  const search = new Search(tree, cloud, options);
  const [best, ...others] = await paced(candidatesOf(search, options), control, 'searching');
  const isTruer = (region?: Region): boolean =>
    !!clean &&
    !!region &&
    TRUER * region.sigma < clean.sigma &&
    region.members.length > TRUER_SHARE * tree.count;
  if (clean && ![best, ...search.regions].some(isTruer))
    return allInliers(cloud, points, clean, control);
  if (!best)
    return noShape(options, near && search.regions.find((region) => isAt(search, region, near)));
  const start = model.toShape(best.surface);
  const masked = await maskedTo(cloud, tree, best, control);
  const coverageDeg = coverageOf(start, tree.pick(thinned(best.members, COVERAGE_POINTS)));
  const robust = { inliers: masked.count, threshold: best.threshold, coverageDeg };
  const warnings = near ? [] : rivalWarnings(tree, best, others);
  return { cloud: masked.cloud, start, robust, warnings };
}

async function allInliers(
  cloud: Cloud,
  points: Float64Array,
  { shape, threshold }: { shape: Shape; threshold: number },
  control: Control,
): Promise<Inliers> {
  let inliers = 0;
  const select = (rows: Float64Array): ((row: number) => boolean) => {
    const deviations = deviationsFrom(shape, rows);
    return (row) => Math.abs(deviations[row]) <= threshold && ++inliers > 0;
  };
  const masked = await maskCloud(cloud, 'outliers', select, control);
  const robust = { inliers, threshold, coverageDeg: coverageOf(shape, points) };
  return { cloud: masked, start: shape, robust, warnings: [] };
}

/**
 * The warnings of the inliers' fit. It must keep to the limits that the search did. A width that a
 * threshold has cut off is no sign of a poor fit.
 */
export function judgeInliers(result: FitResult, options: InlierOptions): Warning[] {
  if (!isAllowed(result.shape, options)) throw noShape(options);
  if (!result.dropped.outliers) return result.warnings;
  return [
    ...result.warnings.filter(({ code }) => !SCAN_DOUBTS.includes(code)),
    ...roughness(result),
  ];
}

/** `other` is what was found at the picked point instead. */
function noShape(options: InlierOptions, other?: Region): ZonefitError {
  const { shape, near, radius, axis, minRadius, maxRadius, minPoints } = options;
  const limited = [radius, axis, minRadius, maxRadius, minPoints].some(Boolean);
  const sought = `no ${shape}${limited ? ' within the given limits' : ''}`;
  const mend = limited ? 'widen them' : 'try another shape';
  const there = other?.model.type ?? shape;
  const message = !near
    ? `${sought} stands out from the clutter; ${mend}, crop nearer to it, or use detect`
    : `${sought} passes through ${near.join(',')}; ` +
      (there === shape
        ? `${mend}, or pick a point well inside the surface`
        : `a ${there} does, so use shape ${there}`);
  return new ZonefitError('no-shape-found', message);
}

/** A ring amid clutter in space is first told by its plane. */
async function inPlaneOfCircle(
  cloud: Cloud,
  options: InlierOptions,
  control: Control,
): Promise<Cloud> {
  const { shape, axis, seed, near } = options;
  if (!isProjected(MODELS[shape]) || axis) return cloud;
  const points = finitePoints(await sampleKept(cloud, COVERAGE_POINTS, control));
  if (points.length < 9 * FEWEST) return cloud;
  const { sigmas } = momentsOf(points);
  if (sigmas[0] <= SLICE_SHARE * sigmas[1]) return cloud;
  const plane = await attempt(findInliers(cloud, { shape: 'plane', seed, near }, control));
  return plane instanceof ZonefitError ? cloud : plane.cloud;
}

function rivalWarnings(tree: PointTree, best: Region, others: Region[]): Warning[] {
  const isRival = ({ members }: Region): boolean => {
    const deviations = deviationsOf(tree.pick(thinned(members, COVERAGE_POINTS)), best.surface);
    const apart = deviations.filter((value) => Math.abs(value) > best.threshold);
    return (members.length * apart.length) / deviations.length >= RIVAL_SHARE * best.members.length;
  };
  const message =
    `another ${best.model.type} stands out nearly as well; ` +
    `pick the one that you mean with near, or use detect`;
  return others.some(isRival) ? [{ code: 'several-shapes', message }] : [];
}
