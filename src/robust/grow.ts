/** The one consensus loop: from a start to the surface that its own inliers fit. */
import type { Held } from '../fit/problem.js';
import type { OrientedBox, PointTree, Support } from '../kernels/neighbours.js';
import type { Surface } from '../math/surface.js';
import { DEGREES_PER_RADIAN } from '../math/vector.js';
import { isRound, type ShapeModel } from '../shapes/model.js';
import type { Flaw } from './evidence.js';
import { angleBetween, REFIT_STEPS } from './kinds.js';
import { BAND, noiseOf, thresholdOf } from './noise.js';
import { fitSample, SAMPLE_POINTS, sampleOf, type Fitted, type Sample } from './sample.js';

export interface Start {
  model: ShapeModel;
  surface: Surface;
  /** The standard deviation of its noise. */
  sigma: number;
  /** What holds its points. */
  box: OrientedBox;
  /** About how many those are. */
  count?: number;
}

export interface Region extends Start {
  /** The places of its points in the tree. */
  members: Int32Array;
  threshold: number;
  /** The log-likelihood that it gains, and how many times denser points are on it than beside it. */
  evidence: number;
  contrast: number;
}

/** With the inliers of its last step. */
type Growing = Start & { count: number; contrast: number };

/** A region whose fringe has not yet been looked at. */
type Core = Region & { fringe: Int32Array };

export interface Growth {
  tree: PointTree;
  /** The least noise that the coordinates can show. */
  floor: number;
  /** In place of the one that the noise gives. */
  threshold?: number;
  held?: Held;
  /** Whether one surface is sought, of a given kind. */
  isAlone?: boolean;
  /** The most noise that a surface may have. */
  ceiling?: number;
  /** Whether the points are so exact that a few of them on a surface prove it. */
  isExact?: boolean;
  /** Whether a plane owns the point, and is not much rougher than `sigma`. */
  isOnPlane?: (place: number, sigma: number) => boolean;
  /** Whether a pipe of the same radius is known to run beside it. */
  hasTwin?: (region: Region) => boolean;
  /** The next surface, from the inliers of the last. */
  refit(sample: Sample, current: Start): Fitted;
}

/** The box doubles in a step, so a surface of any size needs far fewer. */
const MAX_STEPS = 24;
/** It has settled once a step adds less than this share to its points, its length and its noise. */
const SETTLED = 0.04;
/** While it grows, a large surface is thinned to no fewer points than this. */
const THINNED_POINTS = 2048;
/** A round surface's kind is chosen again when its points have grown by this factor. */
const RECHOOSING = 1.3;

/** A settled surface is tried again with so many times its noise, and must gain this share of points. */
const LOOSENING = 2.5;
const LOOSER_GAIN = 1.25;
/** One of so many points, with this contrast, has nothing beside it to gain. */
const LARGE = 20_000;
const CRISP = 100;
/** The looser one must face as the tighter does, to within this angle in rms. */
export const RIPPLE_ANGLE = 20 / DEGREES_PER_RADIAN;

export interface Outcome {
  /** Null if the points give no evidence for the surface. */
  region: Region | null;
  /** Why it is no surface, if it is none. */
  flaw?: Flaw;
}

/**
 * Inliers hide what their surface misses: a strip of an elbow is a fine cylinder, and a patch of
 * bark a fine plane. So a settled surface is loosened for as long as that finds much more of it.
 */
export function* grow(
  growth: Growth,
  start: Start,
  flawOf: (growth: Growth, region: Region) => Flaw | undefined,
): Generator<undefined, Outcome> {
  const { tree } = growth;
  let [best, bestFlaw]: [Core | null, Flaw | undefined] = [null, 'weak'];
  for (let from: Growing = { count: 0, ...start, contrast: 0 }, least = 0; ;) {
    const settled = yield* converge(growth, from);
    const region = settled && settled.count >= least ? yield* collect(growth, settled) : null;
    if (!settled || !region) break;
    yield;
    const flaw = flawOf(growth, region);
    if (best && !bestFlaw) {
      const tight = sampleOf(tree, best.members, SAMPLE_POINTS / 4);
      const angle = angleBetween(tight, best.surface, region.surface);
      const misses = noiseOf(tight.points, region.surface, region.model, 0) > region.threshold;
      if (flaw || misses || angle > RIPPLE_ANGLE) break;
    }
    const isHopeless =
      flaw === 'thick' || flaw === 'clutter' || flaw === 'scan-line' || (flaw && best);
    [best, bestFlaw] = [region, flaw];
    if (isHopeless || (settled.count > LARGE && settled.contrast > CRISP)) break;
    least = LOOSER_GAIN * settled.count;
    from = { ...settled, sigma: LOOSENING * settled.sigma };
    if ((yield* supportOf(growth, from)).count < least) break;
    yield;
  }
  yield;
  return { region: best && (bestFlaw ? best : yield* completed(growth, best)), flaw: bestFlaw };
}

/** Some of its inliers, and how many they stand for. */
function* supportOf(
  { tree }: Growth,
  start: Growing,
): Generator<undefined, Support & { count: number }> {
  const { surface, sigma, count } = start;
  const stride = 2 ** Math.floor(Math.log2(Math.max(1, count / THINNED_POINTS)));
  const support = yield* tree.inliers(surface, sigma, BAND * sigma, widened(start), stride);
  return { ...support, count: stride * support.members.length };
}

/** Fits a surface to its inliers, again and again, in a box that grows with them. */
function* converge(growth: Growth, start: Growing): Generator<undefined, Growing | null> {
  const { tree, floor, held } = growth;
  let current = start;
  for (let step = 0, most = 0, chosenAt = 0; step < MAX_STEPS; step++) {
    const { members, beside, count } = yield* supportOf(growth, current);
    if (members.length <= current.model.parameters.length + 1) return null;
    const sample = fitSampleOf(growth, members, current);
    const box = tree.boxOf(members, sample);
    const isKindDue = count > RECHOOSING * chosenAt || !isRound(current.model);
    if (isKindDue) chosenAt = count;
    const { model, surface } = isKindDue
      ? growth.refit(sample, current)
      : fitSample(sample, current.model, current.surface, REFIT_STEPS, held);
    const sigma = noiseOf(sample.points, surface, model, floor);
    if (!(sigma < (growth.ceiling ?? Infinity))) return null;

    // The noise of a sample varies by some 7% of itself, so only a clear fall counts.
    const isSettled =
      count < (1 + SETTLED) * most &&
      box.half[0] < (1 + SETTLED) * current.box.half[0] &&
      sigma > current.sigma / 1.3 &&
      model === current.model;
    most = Math.max(most, count);
    current = { model, surface, sigma, box, count, contrast: members.length / beside };
    if (isSettled) break;
    yield;
  }
  return current;
}

/** A tube would gladly lean on the wall behind it, whose few points have a long lever. */
function fitSampleOf(
  { tree, isOnPlane }: Growth,
  members: Int32Array,
  { model, sigma }: Start,
): Sample {
  const sample = sampleOf(
    tree,
    members,
    members.length > 4 * SAMPLE_POINTS ? SAMPLE_POINTS : SAMPLE_POINTS / 2,
  );
  if (!isOnPlane || !isRound(model)) return sample;
  const own = sample.places.filter((place) => !isOnPlane(place, sigma));
  return own.length < sample.places.length && 2 * own.length > sample.places.length
    ? sampleOf(tree, own, Infinity)
    : sample;
}

/** The points of a surface that has settled, but for its fringe. */
export function* collect(
  { tree, threshold: given }: Growth,
  start: Start & { contrast: number },
): Generator<undefined, Core | null> {
  const { model, surface, sigma, box, contrast } = start;
  const threshold = given ?? thresholdOf(sigma, contrast);
  const { members, fringe, evidence } = yield* tree.inliers(
    surface,
    sigma,
    threshold,
    widened(start),
  );
  if (members.length <= model.parameters.length) return null;
  return {
    model,
    surface,
    sigma,
    box,
    contrast,
    threshold,
    evidence,
    members: members.slice(),
    fringe: fringe.slice(),
  };
}

export function* completed(
  { tree }: Growth,
  { fringe, ...region }: Core,
): Generator<undefined, Region> {
  return { ...region, members: yield* tree.withFringe(region.members, fringe) };
}

/** Twice as large, with room for the surface to curve out of it. */
function widened({ box, sigma }: Start): OrientedBox {
  const [long, wide, thick] = box.half;
  const margin = BAND * sigma;
  return { ...box, half: [2 * long + margin, 2 * wide + margin, 2 * thick + margin + wide / 4] };
}
