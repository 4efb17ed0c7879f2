/** A rough surface can be the blur of finer ones: a bank of pipes, or the small faces of a part. */
import { rowsWhere, thinned } from '../cloud/rows.js';
import { isRound } from '../shapes/model.js';
import { distinctAxes, faceSeed, pipeSeed, type Axes } from './aligned.js';
import { flawOf, isNearlyExact, type Flaw } from './evidence.js';
import { grow, RIPPLE_ANGLE, type Region, type Start } from './grow.js';
import { angleBetween } from './kinds.js';
import { noiseAtShare } from './noise.js';
import { ridgesAt } from './ridges.js';
import { sampleOf } from './sample.js';
import type { Search } from './search.js';
import { NEIGHBOURS, scatterAt, seedAt } from './seeds.js';

/** A region is suspect if it is so many times rougher than its neighbourhoods, or than the scene. */
const ROUGHER = 2.5;
const PROBES = 16;
const TRIES = 2;
/** A finer surface is worth seeking if it may have so many points. */
const LEAST_POINTS = 100;
/** A strip that may be pipes side by side is so many times longer than wide. */
const STRIP = 5;
/** No patch of a rough surface is so many times truer than the whole. */
const TRUER = 30;
/** A part is nearly exact if this share of its points are. It is left once so many seeds in a row fail. */
const EXACT_POINTS = 0.1;
const MISSES = 400;
/** A rough surface of such a part stands if exact faces leave it this share of its points. */
const KEPT_SHARE = 0.8;

/**
 * A surface that a region only blurs, if there is one: a face that is far truer, or a pipe that
 * faces otherwise than the bank that it lies in.
 */
export function* finerIn(
  search: Search,
  region: Region,
  flaw?: Flaw,
): Generator<undefined, Region | undefined> {
  const { tree, floor, threshold, refit, isOnPlane, hasTwin } = search;
  const growth = { tree, floor, threshold, refit, isOnPlane, hasTwin, ceiling: region.sigma / 2 };
  for (const seed of finerSeeds(search, region, flaw)) {
    const outcome = seed && (yield* grow(growth, seed, search.flawOf));
    if (!outcome?.region || outcome.flaw) continue;
    const { members, surface, sigma } = outcome.region;
    const angle = angleBetween(sampleOf(tree, members, NEIGHBOURS), surface, region.surface);
    if (angle > RIPPLE_ANGLE || TRUER * sigma < region.sigma) return outcome.region;
  }
  return undefined;
}

function* finerSeeds(
  { tree, floor, regions, random }: Search,
  { members, model, sigma, box }: Region,
  flaw?: Flaw,
): Generator<Start | undefined> {
  if (sigma < ROUGHER * floor || flaw === 'scan-line') return;
  const probes = Array.from(thinned(members, PROBES)).filter((place) => tree.isFree(place));
  if (!flaw && members.length > 4 * LEAST_POINTS) {
    const smooth = probes
      .map((place) => ({ place, rms: scatterAt(tree, place) }))
      .filter(({ rms }) => ROUGHER * rms < sigma)
      .sort((a, b) => a.rms - b.rms);
    if (4 * smooth.length >= PROBES)
      for (const { place } of smooth.slice(0, TRIES)) yield seedAt(tree, place, 1, floor);
  }
  if (members.length <= 2 * LEAST_POINTS) return;
  for (const place of isRound(model) ? [] : Array.from(thinned(probes, flaw ? 1 : 2 * TRIES))) {
    const ridges = ridgesAt(tree, place);
    if (ridges && 2 * ridges.sigma < sigma)
      yield pipeSeed(tree, place, ridges.axis, ridges.sigma, random);
  }
  const usual = box.half[0] > STRIP * box.half[1] ? noiseAtShare(regions, 0.5) : 0;
  if (usual > 0 && sigma > ROUGHER * usual) {
    for (const place of Array.from(thinned(probes, 2 * TRIES)))
      yield pipeSeed(tree, place, box.frame[0], usual, random);
  }
}

/** Adds the small faces of a part that is nearly exact. */
export function* findFaces(search: Search): Generator<undefined> {
  const { tree, regions, floor, threshold, refit, random } = search;
  // Cones do not count, as each line of a scan lies exactly on one.
  const exact = regions.filter((region) => region.surface.angle === 0 && isNearlyExact(region));
  if (exact.reduce((sum, { members }) => sum + members.length, 0) < EXACT_POINTS * tree.count)
    return;
  const sigma = noiseAtShare(exact, 0.5);
  search.isExact = true;
  const growth = { tree, floor, threshold, refit, ceiling: TRUER * sigma, isExact: true };
  const blurs = regions.filter((region) => region.sigma > growth.ceiling);
  for (const region of blurs) search.release(region);
  const knownAxes = (): Axes =>
    distinctAxes(
      regions
        .filter((region) => !blurs.includes(region))
        .sort((a, b) => b.members.length - a.members.length),
    );
  let known = knownAxes();
  const free = rowsWhere(tree.count, (place) => tree.isFree(place));
  for (let misses = 0; misses < Math.min(free.length, MISSES); misses++) {
    const place = free[Math.floor(random() * free.length)];
    const seed = tree.isFree(place) && faceSeed(tree, place, known, sigma, random);
    yield;
    if (!seed) continue;
    const { region, flaw } = yield* grow(growth, seed, flawOf);
    if (!region || flaw) continue;
    yield* search.add(region);
    [known, misses] = [knownAxes(), 0];
  }
  for (const region of blurs) {
    const left = region.members.filter((place) => tree.isFree(place)).length;
    if (left > KEPT_SHARE * region.members.length)
      yield* search.claim(region, regions.indexOf(region));
  }
}
