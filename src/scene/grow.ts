/** One region: fitted to a seed's neighbours, then grown and refitted in turns. */
import type { Shape } from '../base/result.js';
import { pickRows, thinned } from '../cloud/rows.js';
import { momentsOf } from '../fit/problem.js';
import { quantile, tabulate } from '../math/statistics.js';
import { BAND, contrastOf, estimateNoise, roughSigma } from '../robust/noise.js';
import { deviationsFrom } from '../shapes/models.js';
import { Gauge, radiusAmong } from './geometry.js';
import { NEIGHBOURS, type Flood, type Graph } from './graph.js';
import { bendOf } from './guess.js';
import { isShallow, isThin, LEAST_CONTRAST, LEAST_EVIDENCE } from './plausible.js';
import { cylinderGuesses, planeOf, refit, simplestShape } from './simplest.js';
import type { FeatureShape } from './types.js';

/** The neighbours that a seed's first shape is fitted to. */
export const PATCH_POINTS = 32;
/** Fewer points than this carry no fit. */
const FEWEST = 10;
/** How much a region grows between fits, which is as far as a fit can be trusted to reach. */
const GROWTH = 2.5;
/** A region that a turn enlarges by less than this has stopped. */
const STILL_GROWING = 1.03;
const MAX_TURNS = 20;
/** Points that a turn's fit and its noise estimate look at; more would change little. */
const FIT_POINTS = 300;
const NOISE_POINTS = 1500;
/** Noise that passes this share of the neighbours' reach belongs to a coarser graph. */
const THICKEST = 0.4;
/** The 16th neighbour lies twice as far as the 4th on a surface, and four times on a curve. */
const CURVE_SPACING = 3.1;

/** Over a neighbourhood's radius: more than the bend of a curve gives. */
const CURVE_BREADTH = 0.1;
const EXACT_FLOORS = 2.5;

export interface Region {
  shape: FeatureShape;
  sigma: number;
  members: ArrayLike<number>;
}

function within(points: Float64Array, shape: Shape, band: number): Float64Array {
  const rows: number[] = [];
  deviationsFrom(shape, points).forEach((value, row) => Math.abs(value) <= band && rows.push(row));
  return pickRows(points, rows);
}

/** The shape and noise of a seed's neighbourhood, part of which may be clutter. */
export function fitSeed(graph: Graph, seed: number, floor: number): Region | null {
  const { tree } = graph;
  const members = tree.found.slice(0, tree.nearest(graph.points, seed, PATCH_POINTS));
  const patch = pickRows(graph.points, members);
  let shape: FeatureShape | null = tree.tangentPlane(seed, PATCH_POINTS);
  if (!shape) return null;
  let sigma = roughSigma(deviationsFrom(shape, patch));

  // The patch may bend, or wrap right round a thin pole, which no plane shows.
  const spread = momentsOf(patch);
  for (const guess of cylinderGuesses(patch, spread, bendOf(patch, spread))) {
    const level = roughSigma(deviationsFrom(guess, patch));
    if (level < 0.7 * sigma) [shape, sigma] = [guess as FeatureShape, level];
  }

  for (let turn = 0; turn < 4; turn++) {
    const near = within(patch, shape, 2 * Math.max(sigma, floor));
    if (near.length < 3 * FEWEST) return null;
    shape = simplestShape(near, shape, floor).shape;
    const deviations = deviationsFrom(shape, patch);
    const before = sigma;
    sigma = estimateNoise(deviations, roughSigma(deviations), floor).sigma;
    if (sigma > 0.8 * before) break;
  }
  return sigma < THICKEST * graph.reach(seed) ? { shape, sigma, members } : null;
}

/** Whether the members spread over a surface, rather than along one scan line, wire or edge. */
export function coversSurface(graph: Graph, members: ArrayLike<number>): boolean {
  const some = thinned(members, 40);
  const { tree, points } = graph;
  const ratios = tabulate(some.length, (i) => {
    tree.nearest(points, some[i], NEIGHBOURS + 1);
    return Math.sqrt(tree.squares[NEIGHBOURS] / tree.squares[NEIGHBOURS / 4]);
  });
  return quantile(ratios, 0.5) < CURVE_SPACING;
}

export function isExact({ sigma }: Region, floor: number): boolean {
  return sigma < EXACT_FLOORS * floor;
}

/** Whether exact points leave the smooth curve that they follow, as on a narrow chamfer. */
function hasBreadth({ tree }: Graph, members: ArrayLike<number>): boolean {
  const some = thinned(members, 40);
  const breadths = tabulate(some.length, (i) =>
    tree.tangentPlane(some[i], FEWEST) ? tree.breadth : 0,
  );
  return quantile(breadths, 0.5) > CURVE_BREADTH;
}

interface Turn extends Region {
  points: Float64Array;
  deviations: Float64Array;
}

function refitFlood(
  graph: Graph,
  { members, touched }: Flood,
  sigma: number,
  floor: number,
  fit: (points: Float64Array) => FeatureShape,
): Turn {
  const points = pickRows(graph.points, thinned(members, FIT_POINTS));
  const shape = fit(points);
  const gauge = new Gauge(shape, graph.points);
  const some = thinned(touched, NOISE_POINTS);
  const deviations = tabulate(some.length, (i) => gauge.deviation(some[i]));
  const noise = estimateNoise(deviations, 1.2 * sigma, floor);
  return { shape, sigma: noise.sigma, members, points, deviations };
}

export interface Growth {
  floor: number;
  /** Whether a region only repeats those that were found before. */
  isKnown(region: Region): boolean;
}

/** Grows a region until it stops, and returns the last state in which it was a clear surface. */
export function grow(graph: Graph, seed: Region, growth: Growth, flat = false): Region | null {
  const { floor } = growth;
  let region = seed;
  let clear: Turn | null = null;
  let doubts = 0;
  for (let turn = 0; turn < MAX_TURNS && doubts < 3; turn++) {
    const { shape, sigma, members } = region;
    const flood = graph.flood(members, shape, BAND * sigma, GROWTH * members.length);
    if (flood.members.length < FEWEST) break;
    const stopped = flood.complete && flood.members.length < STILL_GROWING * members.length;
    const next = refitFlood(graph, flood, sigma, floor, (points) => {
      if (flat) return planeOf(momentsOf(points)).shape;
      return simplestShape(points, shape, floor, stopped && clear !== null).shape;
    });
    region = next;
    if (growth.isKnown(next)) return null;
    if (next.sigma > THICKEST * graph.usualReach(next.members)) break;

    const { ratio, evidence } = contrastOf(next.deviations, next.sigma);
    const standsOut = ratio >= LEAST_CONTRAST;
    if (!standsOut) doubts++;
    if (standsOut && evidence >= LEAST_EVIDENCE && isThin(next.shape, next.sigma, next.points)) {
      clear = next;
    }
    if (stopped && next.shape.type === shape.type && Math.abs(Math.log(next.sigma / sigma)) < 0.2) {
      break;
    }
  }
  if (!clear) return null;
  const { shape, sigma, members, points } = clear;
  if (isShallow(shape, sigma, points)) {
    const plane = planeOf(momentsOf(points));
    return grow(graph, { shape: plane.shape, sigma: plane.rms, members }, growth, true);
  }
  const isLong =
    shape.type === 'cylinder' && momentsOf(points).sigmas[2] > radiusAmong(shape, points);
  const isBand = isExact(clear, floor) && hasBreadth(graph, members);
  return isLong || isBand || coversSurface(graph, members) ? { shape, sigma, members } : null;
}

/** Carries a region that was grown on a thinned graph over to the full one. */
export function fillIn(graph: Graph, region: Region, floor: number): Region | null {
  const flood = graph.flood(region.members, region.shape, BAND * region.sigma);
  if (flood.members.length < FEWEST) return null;
  const fit = (points: Float64Array): FeatureShape =>
    refit(points, region.shape)?.shape ?? region.shape;
  const { shape, sigma, members } = refitFlood(graph, flood, region.sigma, floor, fit);
  return { shape, sigma, members };
}
