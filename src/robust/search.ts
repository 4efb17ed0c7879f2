/**
 * All the surfaces of a cloud. Seeds are tried at the finest scale first, so that close pipes are
 * found before the plane that they make from afar. Each point goes to the surface under which it is
 * likeliest, whichever came first.
 */
import { checkpoint, isDue, type Control } from '../base/control.js';
import { spreadRows, thinned } from '../cloud/rows.js';
import { BAND, FLOOR_POINTS, noiseFloor } from './noise.js';
import type { Cloud } from '../cloud/cloud.js';
import { mark, type PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';
import { seededRandom } from '../math/random.js';
import { dot, type Vec3 } from '../math/vector.js';
import { isRound } from '../shapes/model.js';
import { findFaces, finerIn } from './blur.js';
import { flawOf, isNearlyExact, type Flaw } from './evidence.js';
import { grow, type Growth, type Region } from './grow.js';
import { simplestFit } from './kinds.js';
import { isTooTrue, NEIGHBOURS, PARALLEL, ROUGHEST, roughnessAt, seedAt } from './seeds.js';
import { BATCH, trimmed } from './stragglers.js';
import { terraceNormal } from './terraces.js';

export interface SearchOptions extends Control {
  threshold?: number;
  seed?: number;
}

/** Each scale thins the points by this factor, which doubles a neighbourhood's width. */
const THINNING = 4;
/** One point in so many is tried, pass by pass. Large surfaces take theirs before the dense passes. */
const SPACINGS = [1024, 96, NEIGHBOURS / 2];

/** A round surface takes points only from a plane that is so many times rougher. */
const ROUGHER_PLANE = 2.5;

/** A region that is so many times longer than broad may hold a pole. */
const POLE = 3;

/** Parallel pipes whose radii differ by less than this share are of one size. */
const TWIN_RADIUS = 0.05;

export class Search implements Growth {
  readonly regions: Region[] = [];
  /** Each place's index in `regions`, or -1. */
  readonly owners: Int32Array;
  readonly floor: number;
  readonly threshold?: number;
  /** Whether the points have proved to be a part that is nearly exact. */
  isExact = false;
  readonly random: () => number;
  /** Seeds that are too true to be believed while rougher surfaces may yet take their points. */
  private postponed: number[] | undefined = [];
  private readonly terraces?: Vec3;
  /** Twice the scales at which a point was part of a failure; one less if it may yet seed a rod. */
  private readonly tried: Uint8Array;

  constructor(
    readonly tree: PointTree,
    readonly source: Pick<Cloud, 'float32' | 'scans'>,
    readonly options: SearchOptions,
  ) {
    this.owners = new Int32Array(tree.count).fill(-1);
    this.tried = new Uint8Array(tree.count);
    this.floor = noiseFloor(tree.pick(spreadRows(tree.count, FLOOR_POINTS)), source.float32);
    this.threshold = options.threshold;
    this.terraces = terraceNormal(tree);
    this.random = seededRandom(options.seed ?? 1);
  }

  refit: Growth['refit'] = (sample, current) => simplestFit(sample, current, this.floor);

  flawOf = (growth: Growth, region: Region): Flaw | undefined => {
    const { terraces, postponed } = this;
    const isTerrace =
      postponed &&
      terraces &&
      isNearlyExact(region) &&
      !isRound(region.model) &&
      Math.abs(dot(terraces, region.surface.frame[2])) > PARALLEL;
    return isTerrace ? 'scan-line' : flawOf(growth, region);
  };

  isOnPlane = (place: number, sigma: number): boolean => {
    const owner = this.owners[place] < 0 ? undefined : this.regions[this.owners[place]];
    return owner !== undefined && !isRound(owner.model) && owner.sigma < ROUGHER_PLANE * sigma;
  };

  hasTwin = (region: Region): boolean => {
    const { radius, frame } = region.surface;
    return this.regions.some(
      (other) =>
        other !== region &&
        other.model.map.layout === 'tube' &&
        Math.abs(other.surface.radius - radius) < TWIN_RADIUS * radius &&
        Math.abs(dot(other.surface.frame[2], frame[2])) > PARALLEL,
    );
  };

  /** Each scale's stride, up to that at which one neighbourhood holds all the points. */
  private strides(): number[] {
    const strides = [1];
    while (THINNING * NEIGHBOURS * strides[strides.length - 1] <= 2 * this.tree.count) {
      strides.push(THINNING ** strides.length);
    }
    return strides;
  }

  *everywhere(): Generator<number | undefined> {
    const { tree, random } = this;
    const strides = this.strides();
    yield 0;
    for (const [scale, stride] of strides.entries()) {
      for (const spacing of SPACINGS) {
        const places: number[] = [];
        for (let from = 0; from < tree.count; from += spacing * stride) {
          const place = from + Math.floor(random() * spacing * stride);
          if (place < tree.count && tree.isFree(place)) places.push(place);
          if (from % (BATCH * spacing) === 0) yield;
        }
        yield* this.from(places, scale, stride);
      }
      yield (scale + 1) / strides.length;
    }
    yield* this.fromPostponed();
    yield* findFaces(this);
  }

  /** Only until the point that is nearest to `point` has an owner, and then about that owner. */
  *near(point: Vec3): Generator<undefined> {
    const { tree } = this;
    const [nearest] = tree.nearest(point, 1);
    for (const [scale, stride] of this.strides().entries()) {
      if (!tree.isFree(nearest)) break;
      yield* this.from(Array.from(tree.nearest(point, NEIGHBOURS, stride)), scale, stride);
    }
    if (tree.isFree(nearest)) yield* this.fromPostponed();
    // Its other pieces may lie beyond a shadow, or a little off it, as a mug's far wall does.
    const owner = this.regions[this.owners[nearest]] as Region | undefined;
    if (!owner) return;
    const { surface, threshold, box } = owner;
    const reach = Math.max(threshold, Math.min(surface.radius, box.half[1]) / 4);
    const half = box.half.map(() => 4 * box.half[0]) as Vec3;
    const { members } = yield* tree.inliers(surface, reach / BAND, reach, { ...box, half });
    yield* this.from(
      Array.from(
        thinned(
          members.filter((place) => tree.isFree(place)),
          2 * NEIGHBOURS,
        ),
      ),
      0,
      1,
    );
  }

  private *fromPostponed(): Generator<undefined> {
    const { postponed = [] } = this;
    this.postponed = undefined;
    yield* this.from(postponed, 0, 1);
  }

  /** Grows surfaces from these points, the smoothest first. */
  private *from(places: number[], scale: number, stride: number): Generator<undefined> {
    const { tree, tried, floor } = this;
    const roughness = (place: number): number =>
      tree.isFree(place) && tried[place] <= 2 * scale + 1
        ? roughnessAt(tree, place, stride, tried[place] > 2 * scale)
        : Infinity;
    const seeds: { place: number; rank: number }[] = [];
    for (let i = 0; i < places.length; i++) {
      const rank = roughness(places[i]);
      if (rank < ROUGHEST) seeds.push({ place: places[i], rank });
      if (i % 16 === 15) yield;
    }
    for (const { place } of seeds.sort((a, b) => a.rank - b.rank)) {
      if (!tree.isFree(place)) continue;
      yield;
      // Surfaces that have grown since may have taken its neighbours.
      if (!(roughness(place) < ROUGHEST)) continue;
      if (this.postponed && isTooTrue(tree, place, stride, this.terraces)) {
        if (scale === 0) this.postponed.push(place);
        continue;
      }
      const seed = seedAt(tree, place, stride, floor);
      const { region, flaw } = yield* grow(this, seed, this.flawOf);
      const finer = region && (yield* finerIn(this, region, flaw));
      const found = finer ?? (flaw ? undefined : region);
      if (found) yield* this.add(found);
      // A pole with its arm makes a poor plane, and the pole's own few seeds must still have their turn.
      const mayHoldPole =
        !found &&
        region &&
        scale >= 2 &&
        flaw !== 'scan-line' &&
        region.box.half[0] > POLE * region.box.half[1];
      mark(tried, (found ?? region)?.members ?? [], 2 * scale + (mayHoldPole ? 1 : 2));
      mark(tried, seed.members, 2 * scale + 2);
    }
  }

  *add(region: Region): Generator<undefined> {
    yield* this.claim(region, this.regions.push(region) - 1);
  }

  /** Gives a region those of its members that it explains better than their owners do. */
  *claim({ members, model, surface, sigma }: Region, index: number): Generator<undefined> {
    const { tree, owners } = this;
    const size = Math.min(BATCH, members.length);
    const [buffer, values] = [new Float64Array(3 * size), new Float64Array(size)];
    const spares = isRound(model);
    const [logSigma, scale] = [Math.log(sigma), 1 / (2 * sigma ** 2)];
    for (let first = 0; first < members.length; first += BATCH) {
      const places = members.subarray(first, first + BATCH);
      const deviations = deviationsOf(
        tree.pick(places, buffer.subarray(0, 3 * places.length)),
        surface,
        values,
      );
      for (let i = 0; i < places.length; i++) {
        const cost = logSigma + scale * deviations[i] * deviations[i];
        if (cost >= tree.costOf(places[i]) || (spares && this.isOnPlane(places[i], sigma)))
          continue;
        tree.setCost(places[i], cost);
        owners[places[i]] = index;
      }
      yield;
    }
  }

  /** Leaves a region the points that it owns, within its threshold and among their like. */
  *trim(region: Region): Generator<undefined> {
    const index = this.regions.indexOf(region);
    region.members = yield* trimmed(
      this.tree,
      { ...region, members: this.owned(region) },
      (place) => this.owners[place] === index,
    );
  }

  /** Frees a region's points. */
  release(region: Region): void {
    const index = this.regions.indexOf(region);
    for (const place of region.members) {
      if (this.owners[place] !== index) continue;
      this.owners[place] = -1;
      this.tree.setCost(place, Infinity);
    }
  }

  /** Those of a region's members that it still owns. */
  owned(region: Region): Int32Array {
    return (region.members = keepOwned(region.members, this.owners, this.regions.indexOf(region)));
  }
}

function keepOwned(members: Int32Array, owners: Int32Array, index: number): Int32Array {
  let count = 0;
  for (let i = 0; i < members.length; i++)
    if (owners[members[i]] === index) members[count++] = members[i];
  return members.subarray(0, count);
}

/** Runs work that yields now and then, with the share of it that is done, and lets others run. */
export async function paced<Result>(
  work: Generator<number | undefined, Result>,
  control: Control,
  stage: string,
): Promise<Result> {
  for (let fraction = 0; ;) {
    const state = work.next();
    if (state.done) return state.value;
    if (state.value === undefined && !isDue()) continue;
    await checkpoint(control, stage, (fraction = state.value ?? fraction));
  }
}
