/** The surfaces of one given kind among some points. */
import { spreadRows } from '../cloud/rows.js';
import { leastSquaresShape } from '../fit/least-squares/in-memory.js';
import { deviationsOf } from '../kernels/surface.js';
import { DEGREES_PER_RADIAN, norm, subtract, type Vec3 } from '../math/vector.js';

import { isRound } from '../shapes/model.js';
import { MODELS, surfaceOf } from '../shapes/models.js';
import { consensus, type Guess } from './consensus.js';
import { flawOf, isCurve } from './evidence.js';
import { grow, type Growth, type Region, type Start } from './grow.js';
import { angleBetween, REFIT_STEPS } from './kinds.js';
import { heldBy, isAllowed } from './limits.js';
import { settle } from './merge.js';
import { BAND, noiseOf } from './noise.js';
import { fitSample, SAMPLE_POINTS, sampleOf } from './sample.js';
import type { Search } from './search.js';
import { trimmed } from './stragglers.js';
import type { InlierOptions } from './types.js';

/** Random sets are drawn from and scored on this many points; near a picked point, on fewer. */
const SCORED_POINTS = 1500;
const NEAR_POINTS = 64;
/** Of the regions that the kind can stand for, so many are tried, the largest first. */
const TRIED_REGIONS = 5;
/** It can stand for one whose normals differ from its own by less than this angle, in rms. */
const KIN_ANGLE = 12 / DEGREES_PER_RADIAN;
/** A picked point's own surface holds one of this many points next to it. */
const PICKED_POINTS = 4;

/** Those that stand out, with the most points first; with `near`, only those at that point. */
export function* candidatesOf(
  search: Search,
  options: InlierOptions,
): Generator<number | undefined, Region[]> {
  const { tree, floor } = search;
  const { near, hint, threshold } = options;
  const model = MODELS[options.shape];
  const held = heldBy(options);
  const growth: Growth = {
    tree,
    floor,
    threshold,
    held,
    isAlone: true,
    isOnPlane: search.isOnPlane,
    refit: (sample, { surface }) => fitSample(sample, model, surface, REFIT_STEPS, held),
  };
  const found: Region[] = [];
  function* consider(start: Start, fallback?: Region): Generator<undefined> {
    const grown = yield* grow(growth, start, flawOf);
    const region =
      grown.flaw || 2 * (grown.region?.members.length ?? 0) < (fallback?.members.length ?? 0)
        ? fallback
        : grown.region;
    if (!region || !isAllowed(model.toShape(region.surface), options)) return;
    const isOwn = new Uint8Array(tree.count);
    for (const place of region.members) isOwn[place] = 1;
    region.members = yield* trimmed(tree, region, (place) => isOwn[place] === 1);
    if (!near || isAt(search, region, near)) found.push(region);
  }

  let regions: Region[] = [];
  if (!isCurve(model)) {
    yield* near ? search.near(near) : search.everywhere();
    regions = yield* settle(search);
  }
  let tried = 0;
  for (const region of regions.sort((a, b) => b.members.length - a.members.length)) {
    const start = tried < TRIED_REGIONS && startFrom(search, region, options);
    yield;
    if (!start) continue;
    tried++;
    search.release(region);
    // Its points are a surface already, even where this kind fits them too loosely to grow.
    const threshold = options.threshold ?? Math.max(region.threshold, BAND * start.sigma);
    const isKin = isRound(model) === isRound(region.model);
    yield* consider(start, isKin ? { ...region, ...start, threshold } : undefined);
  }

  const isPlain = found.length > 0 && (near || tree.count > SCORED_POINTS);
  const guesses: Guess[] = hint ? [{ shape: hint, sigma: threshold ?? floor }] : [];
  const places = near
    ? tree
        .nearest(near, NEAR_POINTS, Math.max(1, 2 ** Math.floor(Math.log2(tree.count / 4000))))
        .slice()
    : Int32Array.from(spreadRows(tree.count, SCORED_POINTS));
  const sample = sampleOf(tree, places, Infinity);
  if (!isPlain) {
    const through = tree.pick(near ? tree.nearest(near, 1) : []);
    const plain = leastSquaresShape(sample.points, model.type, held);
    if (plain) guesses.push({ shape: plain.shape, sigma: plain.rms / 2 });
    guesses.push(...(yield* consensus(sample.points, model, options, { floor, through })));
  }
  const box = tree.boxOf(places, sample);
  for (const { shape, sigma } of guesses) {
    yield* consider({ model, surface: surfaceOf(shape), sigma: Math.max(sigma, floor), box });
  }
  return found.sort((a, b) => worthOf(b, box.half[0]) - worthOf(a, box.half[0]));
}

/** Of two accounts of the same points, the one that takes fewer digits is the better. */
function worthOf({ members, sigma }: Region, size: number): number {
  return members.length * Math.log(Math.E + size / sigma);
}

/** A region's points as the kind that is sought, if that can stand for the region's own. */
function startFrom(
  { tree, floor }: Search,
  region: Region,
  options: InlierOptions,
): Start | undefined {
  const model = MODELS[options.shape];
  if (model.span > region.model.span) return undefined;
  const sample = sampleOf(tree, region.members, SAMPLE_POINTS);
  const shape =
    model === region.model
      ? model.toShape(region.surface)
      : leastSquaresShape(sample.points, model.type)?.shape;
  if (!shape || !isAllowed(shape, options)) return undefined;
  const { surface } = fitSample(sample, model, surfaceOf(shape), REFIT_STEPS, heldBy(options));
  if (!(angleBetween(sample, surface, region.surface) < KIN_ANGLE)) return undefined;
  return { model, surface, sigma: noiseOf(sample.points, surface, model, floor), box: region.box };
}

/** Whether the point lies on a region, or no further from it than the region is broad. */
export function isAt(
  { tree }: Search,
  { members, box, threshold, surface }: Region,
  point: Vec3,
): boolean {
  const place = tree.nearest(point, PICKED_POINTS).find((place) => members.includes(place));
  if (place === undefined) return false;
  const gap = norm(subtract(tree.pointOf(place), point));
  const [off] = deviationsOf(Float64Array.from(point), surface);
  const reach = 2 * box.half[1] + threshold;
  return Math.abs(off) <= reach && gap <= reach + box.half[0] / 4;
}
