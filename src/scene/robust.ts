/** The points of the dominant shape amid clutter. */
import { attempt } from '../base/attempt.js';
import { checkpoint, type Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { FitResult, Shape, ShapeType, Warning } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { maskCloud } from '../cloud/derive.js';
import { keptCount, sampleKept } from '../cloud/kept.js';
import { finitePoints, thinRows } from '../cloud/rows.js';
import { tooFew } from '../fit/degenerate.js';
import { leastSquaresShape } from '../fit/least-squares/in-memory.js';
import { momentsOf } from '../fit/problem.js';
import { seededRandom } from '../math/random.js';
import { noiseFloor, roughSigma } from '../robust/noise.js';
import type { RobustSummary } from '../robust/types.js';
import { deviationsFrom, MODELS } from '../shapes/models.js';
import { consensusStarts, type Start } from './consensus.js';
import { radiusAmong } from './geometry.js';
import { heldBy, isAllowed, type Limits } from './limits.js';
import { mergePieces } from './pieces.js';
import {
  isRough,
  isShallow,
  isThin,
  LEAST_CONTRAST,
  LEAST_EVIDENCE,
  roughness,
} from './plausible.js';
import { polish, type Polished } from './polish.js';
import { Scene } from './scene.js';
import { coverageOf } from './span.js';

export interface InlierOptions extends Limits {
  shape: ShapeType;
  seed?: number;
  /** A shape near the wanted one, such as a neighbouring section, tried beside the search's own. */
  hint?: Shape;
}

interface Candidate extends Polished {
  worth: number;
}

export interface Inliers {
  /** The same rows, with the clutter masked as outliers. */
  cloud: Cloud;
  start: Shape;
  robust: RobustSummary;
  warnings: Warning[];
}

/** The samples that are searched. The next is drawn unless one shows the shape plainly. */
const SAMPLE_SIZES = [8000, 150_000, 1_000_000];
const AMPLE_INLIERS = 1200;
const PLAIN_SHARE = 0.4;
/** A region counts for no more than this many times its own points, whatever else it meets. */
const REGION_REACH = 1.5;
/** Random sets are scored on this many points. */
const SCORED_POINTS = 1500;
/** The regions of the right kind that are polished, the largest first. */
const POLISHED_REGIONS = 5;
const FEWEST_IN_REGION = 30;
/** A cone stands for a cylinder, or the reverse, if that is no more than this much noisier. */
const KIN_NOISE = 3;
/** Of its radius. A rougher shape counts only if it grew as a surface; a whole tree is one too. */
const UNGROWN_NOISE = 0.06;
/** A shape with this share of the points is dominant, however few they are. */
const MAJORITY = 0.6;
/** A pole that is too rough to show its wall counts this much, beside a stretch that shows it. */
const ROUGH_WORTH = 0.3;
/** A different shape with this share of the winner's worth is worth a warning. */
const RIVAL_SHARE = 0.8;
/** Points thinner than this share of their breadth are a slice, whose plane is a circle's. */
const SLICE_SHARE = 0.25;

/** Throws `no-shape-found` if none stands out. */
export async function findInliers(
  whole: Cloud,
  options: InlierOptions,
  control: Control = {},
): Promise<Inliers> {
  const cloud = await inPlaneOfCircle(whole, options, control);
  let found: Candidate[] = [];
  for (const size of SAMPLE_SIZES) {
    const points = finitePoints(await sampleKept(cloud, size, control));
    const isAll = size >= keptCount(cloud);
    const shortage = tooFew(MODELS[options.shape], heldBy(options), points.length / 3);
    if (shortage && isAll) throw shortage;
    found = shortage ? [] : await candidatesIn(points, options, cloud.float32, control);
    if (isAll || (found.length > 0 && isPlain(found[0], size))) break;
  }
  if (found.length === 0) throw noShape(options);

  const [{ shape, threshold, footprint, inliers }] = found;
  let count = 0;
  const select = (rows: Float64Array): ((row: number) => boolean) => {
    const [deviations, isInside] = [deviationsFrom(shape, rows), footprint(rows)];
    return (row) => Math.abs(deviations[row]) <= threshold && isInside(row) && ++count > 0;
  };
  const masked = await maskCloud(cloud, 'outliers', select, control);
  if (count < (options.minPoints ?? 0)) throw noShape(options);
  const robust = { inliers: count, threshold, coverageDeg: coverageOf(shape, inliers) };
  return { cloud: masked, start: shape, robust, warnings: rivalWarnings(found) };
}

/**
 * The warnings of the inliers' fit, by rules that allow for a scan's noise. It must keep to the
 * limits that the search did.
 */
export function judgeInliers(result: FitResult, options: InlierOptions): Warning[] {
  if (!isAllowed(result.shape, options)) throw noShape(options);
  return [...result.warnings.filter(({ code }) => code !== 'poor-fit'), ...roughness(result)];
}

/** In the first sample it must be smooth or large too, since thinning blurs a small shape into a large one. */
function isPlain({ shape, sigma, inliers }: Polished, size: number): boolean {
  const smooth = sigma < UNGROWN_NOISE * radiusAmong(shape, inliers);
  return (
    inliers.length >= 3 * AMPLE_INLIERS &&
    (smooth || size > SAMPLE_SIZES[0] || inliers.length >= 3 * PLAIN_SHARE * size)
  );
}

function noShape(options: Limits & { shape: ShapeType }): ZonefitError {
  const { radius, axis, minRadius, maxRadius, minPoints } = options;
  const limited = [radius, axis, minRadius, maxRadius, minPoints].some(Boolean);
  return new ZonefitError(
    'no-shape-found',
    `no ${options.shape} ${limited ? 'within the given limits ' : ''}stands out from the ` +
      `clutter; ${limited ? 'widen them' : 'try another shape'}, crop nearer to it, or use detect`,
  );
}

/** A ring amid clutter in space is first told by its plane. */
async function inPlaneOfCircle(
  cloud: Cloud,
  options: InlierOptions,
  control: Control,
): Promise<Cloud> {
  if (options.shape !== 'circle' || options.axis) return cloud;
  const points = finitePoints(await sampleKept(cloud, SCORED_POINTS, control));
  if (points.length < 3 * FEWEST_IN_REGION) return cloud;
  const { sigmas } = momentsOf(points);
  if (sigmas[0] <= SLICE_SHARE * sigmas[1]) return cloud;
  const plane = await attempt(findInliers(cloud, { shape: 'plane', seed: options.seed }, control));
  return plane instanceof ZonefitError ? cloud : plane.cloud;
}

/** The shapes that stand out, the dominant one first. */
async function candidatesIn(
  points: Float64Array,
  options: InlierOptions,
  float32: boolean | undefined,
  control: Control,
): Promise<Candidate[]> {
  const { shape: type, hint, seed = 1 } = options;
  const floor = noiseFloor(points, float32);
  const few = thinRows(points, SCORED_POINTS);
  const isCurve = type === 'circle' || type === 'line';
  const size = Math.hypot(...momentsOf(few).sigmas);
  const found: Candidate[] = [];
  const consider = async (starts: Start[]): Promise<boolean> => {
    for (const start of starts) {
      await checkpoint({ signal: control.signal }, 'searching', 0);
      const polished = polish(points, start, options, floor);
      if (!polished || !isAllowed(polished.shape, options)) continue;
      const { shape, sigma, inliers } = polished;
      if (options.radius === undefined && isShallow(shape, sigma, inliers)) continue;
      const isSmooth =
        start.grown || isCurve || sigma < UNGROWN_NOISE * radiusAmong(shape, inliers);
      if (isSmooth && (start.grown ? isThin(shape, sigma, inliers) : standsOut(polished, points))) {
        const own = Math.min(inliers.length / 3, REGION_REACH * (start.grown ?? Infinity));
        const sharpness = Math.log(Math.E + size / sigma);
        // Of two accounts of the same points, the one that takes fewer digits is the better.
        found.push({
          ...polished,
          worth: own * sharpness * (isRough(shape, sigma) ? ROUGH_WORTH : 1),
        });
      }
    }
    return found.some(({ inliers }) => inliers.length >= MAJORITY * points.length);
  };
  const startOn = (some: Float64Array): Start[] => {
    const shape = leastSquaresShape(some, type, heldBy(options))?.shape;
    return shape ? [{ shape, sigma: roughSigma(deviationsFrom(shape, some)) }] : [];
  };

  if (!isCurve) {
    const scene = new Scene(points, { fewest: FEWEST_IN_REGION, seed, float32, fullRounds: 1 });
    await scene.search(control);
    const kin = mergePieces(scene.pieces)
      .merged.filter(
        ({ shape }) => shape.type === type || ('axis' in shape && /cone|cyl/.test(type)),
      )
      .filter(({ shape }) => isAllowed(shape, options))
      .sort((a, b) => b.count - a.count)
      .slice(0, POLISHED_REGIONS);
    for (const { support, shape, sigma, count } of kin) {
      const starts = shape.type === type ? [{ shape, sigma }] : startOn(support);
      const near = starts.filter((start) => start.sigma < KIN_NOISE * sigma);
      await consider(near.map((start) => ({ ...start, grown: count })));
    }
  }
  if (hint) await consider([{ shape: hint, sigma: options.threshold ?? floor }]);
  const isSettled = await consider(startOn(few));
  if (isCurve || (!isSettled && (found.length === 0 || few === points))) {
    const axis = heldBy(options).axis ?? (type === 'circle' ? momentsOf(few).axes[0] : undefined);
    await consider(
      consensusStarts(few, type, options, { random: seededRandom(seed), floor, axis }),
    );
  }
  return found.sort((a, b) => b.worth - a.worth);
}

function standsOut(polished: Polished, points: Float64Array): boolean {
  const { shape, sigma, inliers, ratio, evidence } = polished;
  const isClear = evidence >= LEAST_EVIDENCE || inliers.length >= MAJORITY * points.length;
  return isClear && ratio >= LEAST_CONTRAST && isThin(shape, sigma, inliers);
}

function rivalWarnings([best, ...others]: Candidate[]): Warning[] {
  const rival = others.find(({ inliers, worth }) => {
    const apart = deviationsFrom(best.shape, inliers).filter((d) => Math.abs(d) > best.threshold);
    return (worth * apart.length) / (inliers.length / 3) >= RIVAL_SHARE * best.worth;
  });
  if (!rival) return [];
  const message =
    `another ${rival.shape.type} stands out nearly as well; ` +
    `crop to the one that you mean, or use detect`;
  return [{ code: 'several-shapes', message }];
}
