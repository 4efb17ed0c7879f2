/** The one consensus loop: from a start to the surface that its own inliers fit. */
import type { Held } from '../fit/problem.js';
import type { OrientedBox, PointTree } from '../kernels/neighbours.js';
import type { Surface } from '../math/surface.js';
import { DEGREES_PER_RADIAN } from '../math/vector.js';
import type { ShapeModel } from '../shapes/model.js';
import { angleBetween } from './kinds.js';
import { BAND, noiseOf, thresholdOf } from './noise.js';
import { SAMPLE_POINTS, sampleOf, type Fitted, type Sample } from './sample.js';

export interface Start {
  model: ShapeModel;
  surface: Surface;
  /** The standard deviation of its noise. */
  sigma: number;
  /** What holds its points. */
  box: OrientedBox;
}

export interface Region extends Start {
  /** The places of its points in the tree. */
  members: Int32Array;
  threshold: number;
  /** The log-likelihood that it gains, and how many times denser points are on it than beside it. */
  evidence: number;
  contrast: number;
}

export interface Growth {
  tree: PointTree;
  /** The least noise that the coordinates can show. */
  floor: number;
  /** In place of the one that the noise gives. */
  threshold?: number;
  held?: Held;
  /** The most noise that a surface may have. */
  ceiling?: number;
  /** Whether the points are so exact that a few of them on a surface prove it. */
  isExact?: boolean;
  /** The next surface, from the inliers of the last. */
  refit(sample: Sample, current: Start): Fitted;
}

/** The box doubles in a step, so a surface of any size needs far fewer. */
const MAX_STEPS = 40;
/** It has settled once a step adds less than this share to its points, its length and its noise. */
const SETTLED = 0.04;

/** A settled surface is tried again with so many times its noise, and must gain this share of points. */
const LOOSENING = 2.5;
const LOOSER_GAIN = 1.25;
/** The looser one must face as the tighter does, to within this angle in rms. */
export const RIPPLE_ANGLE = 20 / DEGREES_PER_RADIAN;

export interface Outcome {
  /** Null if the points give no evidence for the surface. */
  region: Region | null;
  /** Why it is no surface, if it is none. */
  flaw?: string;
}

/**
 * Inliers hide what their surface misses: a strip of an elbow is a fine cylinder, and a patch of
 * bark a fine plane. So a settled surface is loosened for as long as that finds much more of it.
 */
export function* grow(
  growth: Growth,
  start: Start,
  flawOf: (growth: Growth, region: Region) => string | undefined,
): Generator<undefined, Outcome> {
  const { tree } = growth;
  let outcome: Outcome = { region: null, flaw: 'lost' };
  for (let from = start, least = 0; ;) {
    const settled = yield* converge(growth, from);
    const region = settled && settled.count >= least ? collect(growth, settled) : null;
    if (!settled || !region) return outcome;
    const flaw = flawOf(growth, region);
    if (outcome.region && !outcome.flaw) {
      const tight = sampleOf(tree, outcome.region.members, SAMPLE_POINTS / 4);
      const angle = angleBetween(tight, outcome.region.surface, region.surface);
      const misses = noiseOf(tight.points, region.surface, region.model, 0) > region.threshold;
      if (flaw || misses || angle > RIPPLE_ANGLE) return outcome;
    }
    const isHopeless = flaw === 'thick' || flaw === 'clutter' || (flaw && outcome.region);
    outcome = { region, flaw };
    if (isHopeless) return outcome;
    yield;
    least = LOOSER_GAIN * settled.count;
    from = { ...settled, sigma: LOOSENING * settled.sigma };
    if (inliersOf(growth, from).length < least) return outcome;
  }
}

function inliersOf({ tree }: Growth, start: Start): Int32Array {
  return tree.inliers(start.surface, start.sigma, BAND * start.sigma, widened(start)).members;
}

/** Fits a surface to its inliers, again and again, in a box that grows with them. */
function* converge(
  growth: Growth,
  start: Start,
): Generator<undefined, (Start & { count: number }) | null> {
  const { tree, floor } = growth;
  let current = { ...start, count: 0 };
  for (let step = 0, most = 0; step < MAX_STEPS; step++) {
    const members = inliersOf(growth, current);
    const count = members.length;
    if (count <= current.model.parameters.length + 1) return null;
    const sample = sampleOf(tree, members, SAMPLE_POINTS);
    const box = tree.boxOf(members, sample);
    const { model, surface } = growth.refit(sample, current);
    const sigma = noiseOf(sample.points, surface, model, floor);
    if (!(sigma < (growth.ceiling ?? Infinity))) return null;

    // The noise of a sample varies by some 7% of itself, so only a clear fall counts.
    const isSettled =
      count < (1 + SETTLED) * most &&
      box.half[0] < (1 + SETTLED) * current.box.half[0] &&
      sigma > current.sigma / 1.3 &&
      model === current.model;
    most = Math.max(most, count);
    current = { model, surface, sigma, box, count };
    if (isSettled) break;
    yield;
  }
  return current;
}

/** All the points of a surface that has settled. */
export function collect({ tree, threshold: given }: Growth, start: Start): Region | null {
  const { surface, sigma } = start;
  const box = widened(start);
  const near = tree.inliers(surface, sigma, BAND * sigma, box);
  const contrast = near.members.length / Math.max(near.beside, 1 / 2);
  const threshold = given ?? thresholdOf(sigma, near.beside > 0 ? contrast : Infinity);
  const support = tree.inliers(surface, sigma, threshold, box);
  const members = tree.withFringe(support);
  if (members.length <= start.model.parameters.length) return null;
  return { ...start, members, threshold, evidence: support.evidence, contrast };
}

/** Twice as large, with room for the surface to curve out of it. */
function widened({ box, sigma }: Start): OrientedBox {
  const [long, wide, thick] = box.half;
  const margin = BAND * sigma;
  return { ...box, half: [2 * long + margin, 2 * wide + margin, 2 * thick + margin + wide / 4] };
}
