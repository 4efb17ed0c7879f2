/**
 * The regions of a working set, by region growing with a choice of surface as each region grows
 * (Vančo, Hamann and Brunnett, "Surface reconstruction from unorganized point data with quadrics").
 * Seeds come from a pyramid of thinned copies, so that at some level their neighbours reach past
 * the noise. Regions grow without regard to each other, and then compete for the points.
 */
import { checkpoint, type Control } from '../base/control.js';
import { rowsWhere } from '../cloud/rows.js';
import { facesItsShape } from './facing.js';
import { Graph, NEIGHBOURS } from './graph.js';
import { fillIn, fitSeed, grow, PATCH_POINTS, type Region } from './grow.js';

/** Each level of the pyramid has this share of the one below, which doubles its spacing. */
const THINNING = 1 / 4;
const COARSEST_POINTS = 100;
/** One point in this many is weighed as a seed, once a level has more than `ALL_SEEDS`. */
const SEED_STRIDE = 12;
const ALL_SEEDS = 1000;
/** Even clutter seldom looks smoother than this. */
const ROUGHEST_SEED = 0.15;
/** A level is left after this many seeds in a row have failed, and one more for every... */
const PATIENCE = 40;
/** ...this many of its points. */
const POINTS_PER_TRY = 500;
/** A region this much less noisy than another over the same points is the truer account. */
const TIGHTER = 2.5;
/** A growing region with under this share of unexplained points has run into a known one. */
const LEAST_FRESH = 0.15;
/** Seeds inside a region that may fail to show a tighter one, at each level. */
const PROBES = 6;
/** A region is made of others if they cover this share of it, with at most about `PARTS`. */
const COVERED = 0.6;
const PARTS = 16;

export interface Segmentation {
  graph: Graph;
  regions: Region[];
}

export interface Search {
  /** The least noise level. */
  floor: number;
  /** The fewest points of a region. */
  fewest: number;
  random: () => number;
}

/** Seeds of a level, smoothest first. */
function rankSeeds({ tree, rows }: Graph): number[] {
  const stride = Math.max(1, Math.min(SEED_STRIDE, Math.floor(rows.length / ALL_SEEDS)));
  const seeds: { row: number; roughness: number }[] = [];
  for (const row of tree.spread(stride)) {
    const roughness = tree.roughness(row, PATCH_POINTS);
    if (roughness < ROUGHEST_SEED) seeds.push({ row, roughness });
  }
  return seeds.sort((a, b) => a.roughness - b.roughness).map(({ row }) => row);
}

/** Regions that may overlap, and for each point the least noisy that holds it. */
class Candidates {
  readonly regions: Region[] = [];
  readonly tightest: Int32Array;

  constructor(count: number) {
    this.tightest = new Int32Array(count).fill(-1);
  }

  /** The noise of the tightest region that holds the point. */
  sigmaAt(row: number): number {
    return this.tightest[row] < 0 ? Infinity : this.regions[this.tightest[row]].sigma;
  }

  /** The share of its points that no region explains about as well. */
  freshShare({ members, sigma }: Region): number {
    let fresh = 0;
    for (let i = 0; i < members.length; i++)
      if (TIGHTER * sigma < this.sigmaAt(members[i])) fresh++;
    return fresh / members.length;
  }

  add(region: Region): void {
    const { members, sigma } = region;
    for (let i = 0; i < members.length; i++) {
      if (sigma < this.sigmaAt(members[i])) this.tightest[members[i]] = this.regions.length;
    }
    this.regions.push(region);
  }

  /** Whether a few tighter regions cover most of this one, as its faces do a prism. */
  isComposite({ members, sigma }: Region): boolean {
    let covered = 0;
    for (let i = 0; i < members.length; i++) {
      const part = this.regions[this.tightest[members[i]]];
      if (TIGHTER * part.sigma < sigma && PARTS * part.members.length > members.length) covered++;
    }
    return covered > COVERED * members.length;
  }
}

async function growLevel(
  level: Graph,
  levels: Graph[],
  candidates: Candidates,
  { floor }: Search,
  pause: () => Promise<void>,
): Promise<void> {
  const full = levels[levels.length - 1];
  const tried = new Uint8Array(candidates.tightest.length);
  const probes = new Map<number, number>();
  const patience = PATIENCE + level.rows.length / POINTS_PER_TRY;
  const isKnown = (region: Region): boolean => candidates.freshShare(region) < LEAST_FRESH;
  let failures = 0;
  for (const row of rankSeeds(level)) {
    const holder = candidates.tightest[row];
    const known = candidates.sigmaAt(row);
    if (tried[row] || known < TIGHTER * floor || (probes.get(holder) ?? 0) >= PROBES) continue;
    await pause();
    const first = level.linksOf(row);
    for (const near of level.links.subarray(first, first + NEIGHBOURS)) tried[near] = 1;

    const seed = fitSeed(level, row, floor);
    const grown =
      seed && TIGHTER * seed.sigma < known ? grow(level, seed, { floor, isKnown }) : null;
    const real = grown && facesItsShape(grown, levels) ? grown : null;
    const region = real && level !== full ? fillIn(full, real, floor) : real;
    if (real) for (let i = 0; i < real.members.length; i++) tried[real.members[i]] = 1;
    const isNew = region && 2 * candidates.freshShare(region) > 1;
    if (region) candidates.add(region);
    if (isNew) failures = 0;
    else if (holder >= 0) probes.set(holder, (probes.get(holder) ?? 0) + 1);
    else if (++failures > patience) break;
  }
}

/** Hands out the points, first to the regions that describe them in the fewest digits. */
function select(graph: Graph, candidates: Candidates, fewest: number): Region[] {
  const ranked = candidates.regions
    .filter((region) => !candidates.isComposite(region))
    .map((region) => {
      const sharpness = Math.log(Math.E + graph.usualReach(region.members) / region.sigma);
      return { region, worth: region.members.length * sharpness };
    })
    .sort((a, b) => b.worth - a.worth);
  const taken = new Uint8Array(candidates.tightest.length);
  const chosen: Region[] = [];
  for (const { region } of ranked) {
    const members = Array.from(region.members).filter((row) => !taken[row]);
    if (members.length < Math.max(fewest, COVERED * region.members.length)) continue;
    for (const row of members) taken[row] = 1;
    chosen.push({ ...region, members });
  }
  return chosen;
}

/** Takes finite, distinct points; null if they are too few to have neighbours. */
export async function segment(
  points: Float64Array,
  search: Search,
  control: Control,
  stage: string,
): Promise<Segmentation | null> {
  const count = points.length / 3;
  if (count <= PATCH_POINTS) return null;
  const levels = [
    new Graph(
      points,
      rowsWhere(count, () => true),
    ),
  ];
  const [graph] = levels;
  while (levels[0].rows.length * THINNING >= COARSEST_POINTS) {
    levels.unshift(
      new Graph(
        points,
        levels[0].rows.filter(() => search.random() < THINNING),
      ),
    );
  }
  const candidates = new Candidates(count);
  for (const [depth, level] of levels.entries()) {
    const pause = (): Promise<void> => checkpoint(control, stage, depth / levels.length);
    await pause();
    await growLevel(level, levels, candidates, search, pause);
  }
  return { graph, regions: select(graph, candidates, search.fewest) };
}

/** The finite rows among those listed, less any that repeat an earlier point. */
export function distinctRows(points: Float64Array, rows: ArrayLike<number>): Int32Array {
  const bits = new Int32Array(points.buffer, points.byteOffset, 2 * points.length);
  const mask = 2 ** Math.ceil(Math.log2(2 * rows.length + 2)) - 1;
  const table = new Int32Array(mask + 1).fill(-1);
  const same = (a: number, b: number): boolean =>
    points[3 * a] === points[3 * b] &&
    points[3 * a + 1] === points[3 * b + 1] &&
    points[3 * a + 2] === points[3 * b + 2];
  return Int32Array.from(rows).filter((row) => {
    let hash = 0;
    for (let k = 0; k < 6; k++) {
      hash = Math.imul(hash ^ bits[6 * row + k], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    let slot = hash & mask;
    while (table[slot] >= 0 && !same(table[slot], row)) slot = (slot + 1) & mask;
    if (table[slot] >= 0) return false;
    table[slot] = row;
    return true;
  });
}
