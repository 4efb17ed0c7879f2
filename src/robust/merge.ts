/** After a search: joins the pieces of one surface, and drops what other surfaces explain as well. */
import { rowsWhere, thinned } from '../cloud/rows.js';
import type { OrientedBox, PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';
import { median } from '../math/statistics.js';
import { dot, norm, scale, subtract } from '../math/vector.js';
import { isRound } from '../shapes/model.js';
import { MODELS } from '../shapes/models.js';
import { coverageOf } from './coverage.js';
import { flawOf, FEWEST, isNearlyExact, SMALL } from './evidence.js';
import { collect, completed, RIPPLE_ANGLE, type Region } from './grow.js';
import { angleBetween, REFIT_STEPS, simplestFit } from './kinds.js';
import { isSlender, isSupple, isWavy } from './lumps.js';
import { BAND, correlationOf, noiseAtShare, noiseOf, thresholdOf } from './noise.js';
import { fitSample, rmsOf, SAMPLE_POINTS, sampleOf, type Fitted, type Sample } from './sample.js';
import type { Search } from './search.js';

/** The last choice of a surface's kind is made on this many points. */
const FINAL_POINTS = 768;
/** A surface is judged again unless it has kept this share of its points, or that many; if round, these. */
const KEPT_SHARE = 0.8;
const AMPLE_POINTS = 4000;
/** Two pieces are one surface if that raises the scatter of neither by more than this factor. */
const JOINT_SCATTER = 2;
/** Of the radius: the rough pieces of a stem are one if they scatter by less, or by twice that where they overlap. */
const STEM_SCATTER = 0.12;
const JOINT_STEPS = 12;
const CLEARING_ROUNDS = 4;

/** A piece stands if larger ones leave this share of its points unexplained. */
const OWN_SHARE = 0.25;
/** With less than this share of a larger one's noise, it may be a slice through that noise. */
const SLICE_NOISE = 0.65;
/** With this arc it is no slice, unless it faces as the larger one does. */
const WHOLE_ARC_DEG = 150;

/** Ordered deviations of so many times the usual noise are faces that are too small to be found. */
const BLURRED = 50;
/** A small surface that is so many times truer than usual is one step of the scanner's ranges. */
const TERRACE_SHARE = 0.05;
/** A skirt has so many times fewer points than the surface that it trails from, and is as much sparser. */
const SKIRT_SPARSITY = 2.5;
const SKIRT_PROBES = 13;
/** A scrap is small, or rougher than the ball, or as wide as the ball with so many times fewer points. */
const SCRAP = 6;

interface Piece {
  region: Region;
  sample: Sample;
  /** Whether its deviations are ordered in space. */
  isRough: boolean;
}

/** The regions that remain, each with the points that it owns. */
export function* settle(search: Search): Generator<undefined, Region[]> {
  let pieces: Piece[] = [];
  for (const region of search.regions) {
    const piece = refitted(search, region);
    if (piece) pieces.push(piece);
    else search.release(region);
    yield;
  }
  pieces.sort((a, b) => b.region.members.length - a.region.members.length);

  for (let i = 0; i < pieces.length; i++) {
    for (let j = i + 1; j < pieces.length; j++) {
      const joint = jointSurface(search, pieces[i], pieces[j]);
      if (!joint) continue;
      pieces[i] = joined(search, pieces[i].region, pieces[j].region, joint);
      pieces.splice(j, 1);
      // It now reaches further, and is better placed.
      j = i;
      yield;
    }
    yield;
  }

  for (const piece of pieces.toReversed()) {
    const rivals = rivalsFor(piece, pieces);
    yield;
    if (!rivals) continue;
    search.release(piece.region);
    pieces = pieces.filter((other) => other !== piece);
    for (const { region } of rivals) yield* extend(search, region);
  }
  const usual = noiseAtShare(
    pieces.map(({ region }) => region),
    0.5,
  );
  pieces = pieces.filter((piece) => {
    const { region, isRough } = piece;
    const isBlur = region.sigma > BLURRED * usual && isRough;
    const isTerrace =
      BLURRED * region.sigma < usual && region.members.length < TERRACE_SHARE * search.tree.count;
    if (!isBlur && !isTerrace && !pieces.some((other) => isSkirt(search, piece, other)))
      return true;
    search.release(region);
    return false;
  });
  for (const { region } of pieces) yield* search.trim(region);
  return pieces.map(({ region }) => region).filter(({ members }) => members.length >= FEWEST);
}

/** Fitted again to the points that it has kept; undefined if those show no surface. */
function refitted(search: Search, region: Region): Piece | undefined {
  const { tree, floor } = search;
  const before = region.members.length;
  const members = search.owned(region);
  if (members.length < FEWEST) return undefined;
  const sample = sampleOf(tree, members, FINAL_POINTS);
  const { core, start } = isRound(region.model)
    ? clearOfPlanes(search, region, sample)
    : { core: sample, start: region };
  const { model, surface } = simplestFit(core, start, floor, true);
  const isSame =
    isRound(model) === isRound(region.model) &&
    members.length > Math.min(KEPT_SHARE * before, isRound(model) ? AMPLE_POINTS : FINAL_POINTS);
  const sigma = noiseOf(core.points, surface, model, floor);
  const threshold =
    search.threshold ??
    Math.max(Math.min(region.threshold, thresholdOf(sigma, Infinity)), BAND * sigma);
  Object.assign(region, { model, surface, sigma, threshold, box: tree.boxOf(members, sample) });
  return isSame || !flawOf(search, region) ? pieceOf(search, region) : undefined;
}

/** A round surface may have leant on a wall that was found after it. This fits it without that. */
function clearOfPlanes(
  { tree, floor, regions }: Search,
  region: Region,
  sample: Sample,
): { core: Sample; start: Pick<Region, 'model' | 'surface'> } {
  const isClear = new Uint8Array(sample.places.length).fill(1);
  for (const { model, surface, sigma, box, members } of regions) {
    const isWall = !isRound(model) && members.length > region.members.length;
    const isPipe =
      model === MODELS.cylinder &&
      region.model === model &&
      angleBetween(sample, surface, region.surface) > 2 * RIPPLE_ANGLE;
    if (sigma > 2 * region.sigma || !(isWall || isPipe) || gapShare(region.box, box) > 0.1)
      continue;
    deviationsOf(sample.points, surface).forEach((value, i) => {
      if (Math.abs(value) < BAND * sigma) isClear[i] = 0;
    });
  }
  const clear = sample.places.filter((_, i) => isClear[i]);
  if (clear.length === isClear.length || 2 * clear.length < isClear.length)
    return { core: sample, start: region };
  const { model } = region;
  let [core, surface] = [sampleOf(tree, clear, Infinity), region.surface];
  for (let round = 0; round < CLEARING_ROUNDS; round++) {
    ({ surface } = fitSample(core, model, surface, REFIT_STEPS));
    const reach = BAND * noiseOf(core.points, surface, model, floor);
    const deviations = deviationsOf(tree.pick(clear), surface);
    core = sampleOf(
      tree,
      clear.filter((_, i) => Math.abs(deviations[i]) <= reach),
      Infinity,
    );
  }
  return { core, start: { model, surface } };
}

/** The gap between two boxes, over the sum of their lengths, on the line through their centres. */
function gapShare(first: OrientedBox, second: OrientedBox): number {
  const offset = subtract(second.center, first.center);
  const way = scale(offset, 1 / norm(offset));
  const reach = ({ frame, half }: OrientedBox): number =>
    frame.reduce((sum, axis, k) => sum + half[k] * Math.abs(dot(axis, way)), 0);
  return (norm(offset) / (reach(first) + reach(second)) - 1) / 2 || 0;
}

function jointSurface({ tree, floor }: Search, large: Piece, small: Piece): Fitted | undefined {
  const [a, b] = [large.region, small.region];
  if (gapShare(a.box, b.box) > 1) return undefined;
  const isTube = [a, b].every(({ model }) => model.map.layout === 'tube');
  const isShared = isTube && isOneStem(tree, large, small);
  const isStem = isShared || (isTube && large.isRough && small.isRough);
  const least = isStem ? (isShared ? 2 : 1) * STEM_SCATTER * a.surface.radius : floor;
  // Half an elbow says little about where the other half runs.
  const bend =
    a.surface.majorRadius > 0 && b.model === a.model ? STEM_SCATTER * a.surface.radius : 0;
  const lever = norm(subtract(a.box.center, b.box.center)) / a.box.half[0];
  const isApart =
    rmsOf(small.sample, a.surface) >
      Math.max(a.threshold, b.threshold, least, bend) * (1 + lever) ||
    angleBetween(small.sample, a.surface, b.surface) > RIPPLE_ANGLE * (isStem ? 1.5 : 1);
  if (isApart && !isShared) return undefined;

  const both = sampleOf(
    tree,
    Int32Array.of(...large.sample.places, ...small.sample.places),
    Infinity,
  );
  const holds = ({ surface }: Fitted): boolean =>
    [large, small].every(({ region, sample }) => {
      const own = Math.min(rmsOf(sample, region.surface), JOINT_SCATTER * a.sigma);
      return rmsOf(sample, surface) <= Math.max(least, JOINT_SCATTER * Math.max(a.sigma, own));
    });
  const alike = fitSample(both, a.model, a.surface, JOINT_STEPS);
  if (holds(alike)) return alike;
  const tapered = isStem && fitSample(both, MODELS.cone, alike.surface, JOINT_STEPS);
  return tapered && holds(tapered) ? tapered : undefined;
}

/** Whether two long, wavy tubes run through each other, as no two solids do. A sleeve keeps clear of its pipe. */
function isOneStem(tree: PointTree, ...pieces: [Piece, Piece]): boolean {
  const [a, b] = pieces.map(({ region }) => region);
  const isInside = ({ sample }: Piece, { surface }: Region): boolean =>
    deviationsOf(sample.points, surface).filter((value) => value < 0).length >
    sample.places.length / 10;
  return (
    [a, b].every(isSlender) &&
    gapShare(a.box, b.box) < 0 &&
    isInside(pieces[0], b) &&
    isInside(pieces[1], a) &&
    pieces.some(({ region, sample }) => isWavy(tree, region, sample))
  );
}

function pieceOf({ tree }: Search, region: Region): Piece {
  const sample = sampleOf(tree, region.members, SAMPLE_POINTS / 2);
  return { region, sample, isRough: correlationOf(sample.points, region.surface) > 0 };
}

function joined(search: Search, region: Region, other: Region, joint: Fitted): Piece {
  const { tree, floor, owners, regions } = search;
  const members = new Int32Array(region.members.length + other.members.length);
  members.set(region.members);
  members.set(other.members, region.members.length);
  const index = regions.indexOf(region);
  for (const place of other.members) owners[place] = index;
  const sample = sampleOf(tree, members, FINAL_POINTS);
  // A taper or bend that was needed to join a stem must still earn its place.
  const { model, surface, rms } = isSupple(joint.model)
    ? simplestFit(sample, joint, floor, true)
    : joint;
  Object.assign(region, {
    model,
    surface,
    sigma: Math.max(region.sigma, rms),
    members,
    box: tree.boxOf(members, sample),
    threshold: search.threshold ?? Math.max(region.threshold, other.threshold, BAND * rms),
    evidence: region.evidence + other.evidence,
  });
  return pieceOf(search, region);
}

/**
 * The neighbours that between them explain a piece, if some do. It may well fit its points more
 * tightly: so does any slice through their noise.
 */
function rivalsFor(piece: Piece, pieces: Piece[]): Piece[] | undefined {
  const { region, sample } = piece;
  const isLeft = new Uint8Array(sample.places.length).fill(1);
  let left = isLeft.length;
  const isWhole =
    (coverageOf(region.model.toShape(region.surface), sample.points) ?? 0) > WHOLE_ARC_DEG;
  const isPipe = region.model === MODELS.cylinder && !piece.isRough;
  const turn = isPipe ? RIPPLE_ANGLE : isWhole ? 2 * RIPPLE_ANGLE : Infinity;
  const rivals = pieces.filter(({ region: other }) => {
    if (other.members.length <= region.members.length || gapShare(region.box, other.box) > 0.1)
      return false;
    const isBark =
      other.model.map.layout === 'tube' &&
      other.sigma > STEM_SCATTER * other.surface.radius &&
      other.members.length > 2 * SCRAP * region.members.length;
    if (!isBark && angleBetween(sample, region.surface, other.surface) > turn) return false;
    const deviations = deviationsOf(sample.points, other.surface);
    const reach = isBark
      ? other.surface.radius
      : region.sigma < SLICE_NOISE * other.sigma
        ? other.threshold
        : (BAND / 2) * other.sigma;
    const explained = rowsWhere(
      isLeft.length,
      (i) => isLeft[i] === 1 && Math.abs(deviations[i]) < reach,
    );
    if (10 * explained.length < isLeft.length) return false;
    for (const i of explained) isLeft[i] = 0;
    left -= explained.length;
    return true;
  });
  return left < OWN_SHARE * isLeft.length ? rivals : undefined;
}

/** Beams that graze a rim return from behind it. Those points do lie on a surface, but a sparse one. */
function isSkirt(
  { tree }: Search,
  { region: skirt, isRough }: Piece,
  { region: body }: Piece,
): boolean {
  const areaPerPoint = ({ members }: Region): number =>
    median(
      Array.from(thinned(members, SKIRT_PROBES), (place) =>
        tree.squareTo(tree.nearest(tree.pointOf(place), SKIRT_PROBES).length - 1),
      ),
    );
  // A ball is all rim, so any scrap beside it is taken for its skirt.
  const isScrap =
    isRound(skirt.model) &&
    (skirt.members.length < SMALL ||
      skirt.sigma > JOINT_SCATTER * body.sigma ||
      (SCRAP * skirt.members.length < body.members.length &&
        2 * skirt.surface.radius > body.surface.radius)) &&
    !body.model.holds.includes('axis') &&
    !isNearlyExact(skirt);
  const sizes = skirt.box.half[0] / body.box.half[0];
  return (
    isRound(body.model) &&
    body.members.length > SKIRT_SPARSITY * skirt.members.length &&
    sizes < 1.5 &&
    sizes > 1 / 8 &&
    gapShare(skirt.box, body.box) < (isScrap ? 0.25 : 0.1) &&
    (isScrap || (isRough && areaPerPoint(skirt) > SKIRT_SPARSITY * areaPerPoint(body)))
  );
}

/** Lets a region take points that have come free. */
function* extend(search: Search, region: Region): Generator<undefined> {
  const kept = search.owned(region);
  const core = yield* collect(search, region);
  if (!core) return;
  const more = yield* completed(search, core);
  const index = search.regions.indexOf(region);
  const fresh = more.members.filter((place) => search.owners[place] !== index);
  yield* search.claim({ ...region, members: fresh }, index);
  region.members = new Int32Array(kept.length + fresh.length);
  region.members.set(kept);
  region.members.set(fresh, kept.length);
}
