/** Where a surface may start: a neighbourhood that spans two directions well beyond its noise. */
import type { PointTree } from '../kernels/neighbours.js';
import { measure } from '../kernels/surface.js';
import { surfaceAbout } from '../math/surface.js';
import { dot, type Vec3 } from '../math/vector.js';
import { cylinderAbout } from '../shapes/guess.js';
import { MODELS } from '../shapes/models.js';
import type { Start } from './grow.js';
import { simplestFit } from './kinds.js';
import { noiseOf } from './noise.js';
import { sampleOf, subsampleOf, type Fitted, type Sample } from './sample.js';

/** A neighbourhood has this many points, and no fewer than half. A wider one takes every n-th. */
export const NEIGHBOURS = 24;
/** Its free points must be one in so many, or they are what other surfaces left over. */
const SPARSEST = 8;
/** Its scatter over its breadth. Clutter that fills a volume has about 0.6. */
export const ROUGHEST = 0.25;
/** Its breadth over its length. A narrower one is a scan line, or a rod. */
export const NARROWEST = 0.3;

/** Its scatter over its breadth, where it is exact. */
const EXACT = 3e-3;
/** The cosine between directions that are the same. */
export const PARALLEL = 0.9999;

/** How far a neighbourhood is from a smooth surface; infinite where it shows none. */
export function roughnessAt(
  tree: PointTree,
  place: number,
  stride: number,
  mustBeRod: boolean,
): number {
  const places = neighboursAt(tree, place, stride);
  if (2 * places.length < NEIGHBOURS) return Infinity;
  const { sigmas, rms } = tree.patch(places);
  const [length, breadth, thickness] = sigmas;
  const freedom = Math.sqrt(places.length / (places.length - 6));
  if (breadth > NARROWEST * length) return mustBeRod ? Infinity : (freedom * rms) / breadth;
  if (!(thickness > NARROWEST * breadth)) return Infinity;
  const rod = rodOf(sampleOf(tree, places, NEIGHBOURS));
  // A pole may be rougher, as its length shows it.
  const allowance = stride > 1 && breadth < (NARROWEST / 2) * length ? 2 : 1;
  return (freedom * rod.rms) / rod.surface.radius / allowance;
}

/**
 * Whether a neighbourhood may owe its exactness to the scanner: it is a terrace, or a wider one is
 * narrow or not exact, as on a scan line.
 */
export function isTooTrue(
  tree: PointTree,
  place: number,
  stride: number,
  terraces?: Vec3,
): boolean {
  const { rms, sigmas, frame } = tree.patch(neighboursAt(tree, place, stride));
  if (rms > EXACT * sigmas[1]) return false;
  if (terraces && Math.abs(dot(frame[2], terraces)) > PARALLEL) return true;
  const wide = tree.patch(tree.nearest(tree.pointOf(place), NEIGHBOURS, 8 * stride));
  return wide.sigmas[1] < NARROWEST * wide.sigmas[0] || wide.rms > 10 * EXACT * wide.sigmas[1];
}

/** The scatter of a point's nearest free neighbours about a paraboloid. */
export function scatterAt(tree: PointTree, place: number): number {
  const places = neighboursAt(tree, place, 1);
  return 2 * places.length < NEIGHBOURS ? Infinity : tree.patch(places).rms;
}

function neighboursAt(tree: PointTree, place: number, stride: number): Int32Array {
  return tree.freeNeighbours(place, NEIGHBOURS, SPARSEST * NEIGHBOURS * stride, stride);
}

function rodOf(sample: Sample): Fitted {
  const surface = cylinderAbout(subsampleOf(sample), sample.frame[0]);
  const isFinite = Number.isFinite(surface.radius) && surface.radius < 4 * sample.sigmas[1];
  const squares = isFinite ? measure(sample.points, surface).squares : Infinity;
  return { model: MODELS.cylinder, surface, rms: Math.sqrt(squares / sample.places.length) };
}

/** The surface of a neighbourhood that is smooth enough, and its points. */
export function seedAt(
  tree: PointTree,
  place: number,
  stride: number,
  floor: number,
): Start & { members: Int32Array } {
  const sample = sampleOf(tree, neighboursAt(tree, place, stride), NEIGHBOURS);
  const [length, breadth] = sample.sigmas;
  const flat = { model: MODELS.plane, surface: surfaceAbout('flat', sample.center) };
  const fitted = breadth > NARROWEST * length ? simplestFit(sample, flat, floor) : rodOf(sample);
  const { model, surface } = fitted;
  const sigma = Math.max(noiseOf(sample.points, surface, model, floor), fitted.rms);
  const box = tree.boxOf(sample.places, sample);
  return { model, surface, sigma, box, count: stride * NEIGHBOURS, members: sample.places };
}
