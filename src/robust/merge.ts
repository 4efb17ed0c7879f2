/** After a search: joins the pieces of one surface, and drops what other surfaces explain as well. */
import { rowsWhere } from '../cloud/rows.js';
import type { OrientedBox } from '../kernels/neighbours.js';
import { deviationsOf, measure } from '../kernels/surface.js';
import type { Surface } from '../math/surface.js';
import { dot, norm, scale, subtract } from '../math/vector.js';
import { flawOf, FEWEST } from './evidence.js';
import { collect, SAMPLE_POINTS, type Region } from './grow.js';
import { angleBetween, simplestFit } from './kinds.js';
import { BAND, noiseOf } from './noise.js';
import { fitSample, sampleOf, type Sample } from './sample.js';
import type { Search } from './search.js';

/** The last choice of a surface's kind is made on this many points. */
const FINAL_POINTS = 1024;
/** Two pieces are one surface if that adds no more than this share to the scatter of either. */
const JOINT_SCATTER = 1.25;
/** A piece may belong to a surface that misses it by this angle, in radians, as seen from its middle. */
const AIM = 0.1;

/** A piece stands if larger ones leave this share of its points unexplained. */
const OWN_SHARE = 0.25;

interface Piece {
  region: Region;
  sample: Sample;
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
  const { model, surface } = simplestFit(sample, region, floor, true);
  const isSame = model === region.model && members.length > 0.9 * before;
  const sigma = noiseOf(sample.points, surface, model, floor);
  const threshold = search.threshold ?? Math.max(region.threshold, BAND * sigma);
  Object.assign(region, { model, surface, sigma, threshold, box: tree.boxOf(members, sample) });
  return isSame || !flawOf(search, region)
    ? { region, sample: sampleOf(tree, members, SAMPLE_POINTS / 2) }
    : undefined;
}

/** The gap between two boxes, over the sum of their lengths, on the line through their centres. */
function gapShare(first: OrientedBox, second: OrientedBox): number {
  const offset = subtract(second.center, first.center);
  const way = scale(offset, 1 / norm(offset));
  const reach = ({ frame, half }: OrientedBox): number =>
    frame.reduce((sum, axis, k) => sum + half[k] * Math.abs(dot(axis, way)), 0);
  return (norm(offset) / (reach(first) + reach(second)) - 1) / 2 || 0;
}

function rmsOf({ points, places }: Sample, surface: Surface): number {
  return Math.sqrt(measure(points, surface).squares / places.length);
}

function jointSurface({ tree, floor }: Search, large: Piece, small: Piece): Surface | undefined {
  const [a, b] = [large.region, small.region];
  if (gapShare(a.box, b.box) > 1) return undefined;
  const lever = norm(subtract(a.box.center, b.box.center)) / a.box.half[0];
  if (rmsOf(small.sample, a.surface) > Math.max(a.threshold, b.threshold) * (1 + lever))
    return undefined;
  if (angleBetween(small.sample, a.surface, b.surface) > 3 * AIM) return undefined;

  const both = sampleOf(
    tree,
    Int32Array.of(...large.sample.places, ...small.sample.places),
    Infinity,
  );
  const { surface } = fitSample(both, a.model, a.surface, 8);
  const holds = ({ region, sample }: Piece): boolean =>
    rmsOf(sample, surface) <=
    Math.max(floor, a.sigma, JOINT_SCATTER * rmsOf(sample, region.surface));
  return holds(large) && holds(small) ? surface : undefined;
}

function joined(search: Search, region: Region, other: Region, surface: Surface): Piece {
  const { tree, owners, regions } = search;
  const members = new Int32Array(region.members.length + other.members.length);
  members.set(region.members);
  members.set(other.members, region.members.length);
  const index = regions.indexOf(region);
  for (const place of other.members) owners[place] = index;
  const sample = sampleOf(tree, members, SAMPLE_POINTS / 2);
  Object.assign(region, {
    surface,
    members,
    box: tree.boxOf(members, sample),
    threshold: Math.max(region.threshold, other.threshold),
    evidence: region.evidence + other.evidence,
  });
  return { region, sample };
}

/**
 * The neighbours that between them explain a piece, if some do. It may well fit its points more
 * tightly: so does any slice through their noise.
 */
function rivalsFor(piece: Piece, pieces: Piece[]): Piece[] | undefined {
  const { region, sample } = piece;
  const isLeft = new Uint8Array(sample.places.length).fill(1);
  let left = isLeft.length;
  const rivals = pieces.filter(({ region: other }) => {
    if (other.members.length <= region.members.length || gapShare(region.box, other.box) > 0.1)
      return false;
    const deviations = deviationsOf(sample.points, other.surface);
    const explained = rowsWhere(
      isLeft.length,
      (i) => isLeft[i] === 1 && Math.abs(deviations[i]) < BAND * other.sigma,
    );
    if (10 * explained.length < isLeft.length) return false;
    for (const i of explained) isLeft[i] = 0;
    left -= explained.length;
    return true;
  });
  return left < OWN_SHARE * isLeft.length ? rivals : undefined;
}

/** Lets a region take points that have come free. */
function* extend(search: Search, region: Region): Generator<undefined> {
  const kept = search.owned(region);
  const more = collect(search, region);
  if (!more) return;
  const index = search.regions.indexOf(region);
  const fresh = more.members.filter((place) => search.owners[place] !== index);
  yield* search.claim({ ...region, members: fresh }, index);
  region.members = new Int32Array(kept.length + fresh.length);
  region.members.set(kept);
  region.members.set(fresh, kept.length);
}
