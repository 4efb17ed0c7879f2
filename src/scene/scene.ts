/**
 * The search of a whole scene, in rounds. Each round segments a sample of the points that are still
 * free, and its regions then claim their points from all of them. Large features thus cost only a
 * small sample, and small ones are seen at full density once the large are out of the way.
 */
import { checkpoint, type Control } from '../base/control.js';
import { boundsOf, isFiniteRow, pickRows, thinned, type Box } from '../cloud/rows.js';
import { PointTree } from '../kernels/neighbours.js';
import { seededRandom } from '../math/random.js';
import { rangeOver } from '../math/statistics.js';
import {
  BAND,
  estimateNoise,
  MOST_NOISE_GROWTH,
  noiseFloor,
  thresholdOf,
} from '../robust/noise.js';
import { deviationsFrom } from '../shapes/models.js';
import { overlap } from './geometry.js';
import type { Graph } from './graph.js';
import { isExact, type Region } from './grow.js';
import { splitRegion, type Piece } from './pieces.js';
import { isThin } from './plausible.js';
import { distinctRows, segment } from './segment.js';
import { settledShape } from './simplest.js';
import { BESIDE, footprintOf } from './span.js';

/** The most points of each round's sample. The last bounds the memory that a search takes. */
const SAMPLE_SIZES = [40_000, 250_000, 1_500_000];
/** A region with fewer points of a sample waits for a denser one, which shows its gaps and edges. */
const WELL_SAMPLED = 400;
/** Taking features away frees their neighbours' seeds, so full rounds repeat, up to this many. */
const MAX_FULL_ROUNDS = 5;
/** Points this many thresholds from a feature are its noise's tail, and seed nothing more. */
const HALO = 2;
/** Rows that share a bounding box, by which a feature passes over those far from it. */
const CHUNK_ROWS = 4096;
/** Points that a claim's refit looks at, and that a piece keeps. */
const FIT_POINTS = 8000;
const SUPPORT_POINTS = 4000;

export interface SceneOptions {
  /** The fewest points of a feature. */
  fewest: number;
  threshold?: number;
  seed?: number;
  float32?: boolean;
  /** How often all the free points are searched, at most. */
  fullRounds?: number;
}

export class Scene {
  readonly pieces: Piece[] = [];
  /** Each row's place in `pieces`, or -1. */
  readonly labels: Int32Array;
  floor = 0;
  /** How unlikely each labelled row is under its piece, by which a later piece may win it. */
  private readonly costs: Float32Array;
  private readonly spent: Uint8Array;
  private readonly chunks: Box[] = [];
  private readonly tree = new PointTree();
  private readonly random: () => number;

  constructor(
    private readonly points: Float64Array,
    private readonly options: SceneOptions,
  ) {
    const count = points.length / 3;
    this.labels = new Int32Array(count).fill(-1);
    this.costs = new Float32Array(count);
    this.spent = new Uint8Array(count);
    this.random = seededRandom(options.seed ?? 1);
    for (let row = 0; row < count; row++) if (!isFiniteRow(points, row)) this.spent[row] = 1;
    for (let row = 0; row < count; row += CHUNK_ROWS) this.chunks.push(boundsOf(this.chunk(row)));
  }

  private chunk(first: number): Float64Array {
    return this.points.subarray(3 * first, 3 * (first + CHUNK_ROWS));
  }

  async search(control: Control): Promise<void> {
    const { fewest, float32, fullRounds: most = MAX_FULL_ROUNDS } = this.options;
    for (let round = 0, fullRounds = 0; fullRounds < most; round++) {
      const size = SAMPLE_SIZES[Math.min(round, SAMPLE_SIZES.length - 1)];
      const { points, share } = this.sampleFree(size);
      if (round === 0 && points.length > 0) this.floor = noiseFloor(points, float32);
      const isLast = share === 1 || round >= SAMPLE_SIZES.length - 1;
      const least = isLast ? Math.ceil(fewest * share) : Math.max(WELL_SAMPLED, fewest * share);
      const stage = `searching, round ${round + 1}`;
      const search = { floor: this.floor, fewest: least, random: this.random };
      const found = await segment(points, search, control, stage);
      if (!found) return;

      // Beside exact surfaces, a noisy region is likely narrow faces taken for one. It waits a round.
      const { graph } = found;
      const exact = found.regions.filter((region) => isExact(region, this.floor));
      const waits =
        share === 1 && 2 * exact.length >= found.regions.length && fullRounds + 1 < most;
      const regions = waits ? exact : found.regions;
      for (const [i, region] of regions.entries()) {
        await checkpoint(control, `collecting, round ${round + 1}`, i / regions.length);
        for (const part of splitRegion(graph, region, Math.min(least, 30))) this.claim(graph, part);
      }
      if (!isLast) continue;
      // Another look at a great many points would cost more than the little that it finds.
      if (regions.length === 0 || points.length > 3 * SAMPLE_SIZES[1]) return;
      fullRounds++;
    }
  }

  /** About `size` of the free points, and what share of them that is. */
  private sampleFree(size: number): { points: Float64Array; share: number } {
    const { spent, random } = this;
    let free = 0;
    for (let row = 0; row < spent.length; row++) free += 1 - spent[row];
    // A sample of more than half saves too little to be worth another round.
    const share = free <= 2 * size && free <= SAMPLE_SIZES[2] ? 1 : size / free;
    const rows: number[] = [];
    for (let row = 0; row < spent.length; row++) {
      if (!spent[row] && (share === 1 || random() < share)) rows.push(row);
    }
    return { points: pickRows(this.points, distinctRows(this.points, rows)), share };
  }

  /** All rows within `band` of a region's shape that one of its members reaches. */
  private rowsNear(graph: Graph, { shape, members }: Region, band: number): number[] {
    const { points, tree } = this;
    const farthest = rangeOver(members.length, (i) => graph.reach(members[i]))[1] + band;
    const box = boundsOf(pickRows(graph.points, members), farthest);
    const { min, max } = box;
    tree.index(graph.points, members);
    const deviations = new Float64Array(CHUNK_ROWS);
    const rows: number[] = [];
    this.chunks.forEach((bounds, c) => {
      if (!overlap(bounds, box)) return;
      const chunk = this.chunk(c * CHUNK_ROWS);
      deviationsFrom(shape, chunk, deviations.subarray(0, chunk.length / 3));
      for (let i = 0; i < chunk.length / 3; i++) {
        if (!(Math.abs(deviations[i]) <= band)) continue;
        const [x, y, z] = [chunk[3 * i], chunk[3 * i + 1], chunk[3 * i + 2]];
        if (x < min[0] || x > max[0] || y < min[1] || y > max[1]) continue;
        if (z < min[2] || z > max[2]) continue;
        const row = c * CHUNK_ROWS + i;
        if (tree.nearest(points, row, 1, farthest) === 0) continue;
        const aside = tree.squares[0] - deviations[i] ** 2;
        if (aside <= graph.reach(tree.found[0]) ** 2) rows.push(row);
      }
    });
    return rows;
  }

  private claim(graph: Graph, region: Region): void {
    const { labels, costs, spent, floor, options } = this;
    const widest = Math.max(4 * region.sigma, options.threshold ?? 0);
    const rows = this.rowsNear(graph, region, (BESIDE + 1) * widest);
    const near = pickRows(this.points, rows);

    // Fit again, to more points than the region had.
    let { shape, sigma } = region;
    const some = pickRows(this.points, thinned(rows, FIT_POINTS));
    let sampled = deviationsFrom(shape, some);
    const onSurface = Array.from(sampled.keys()).filter((i) => Math.abs(sampled[i]) < BAND * sigma);
    shape = settledShape(pickRows(some, onSurface), shape, sigma, floor);
    sampled = deviationsFrom(shape, some);
    const noise = estimateNoise(sampled, sigma, floor);
    sigma = noise.sigma = Math.min(noise.sigma, MOST_NOISE_GROWTH * sigma);
    if (!isThin(shape, sigma, pickRows(some, onSurface))) return;
    const natural = thresholdOf(noise, sampled);
    const threshold = options.threshold ?? natural;

    const deviations = deviationsFrom(shape, near);
    const isInside = footprintOf(shape, near, deviations, natural)(near);
    const sharpness = Math.log(sigma / floor);
    let count = 0;
    rows.forEach((row, i) => {
      const distance = Math.abs(deviations[i]);
      if (distance <= Math.max(HALO * natural, threshold)) spent[row] = 1;
      if (distance > threshold || !isInside(i)) return;
      const cost = (distance / sigma) ** 2 / 2 + sharpness;
      if (labels[row] >= 0 && costs[row] <= cost) return;
      labels[row] = this.pieces.length;
      costs[row] = cost;
      count++;
    });
    const support = pickRows(graph.points, thinned(region.members, SUPPORT_POINTS));
    const thinning = Math.sqrt(Math.max(1, region.members.length / SUPPORT_POINTS));
    const reach = graph.usualReach(region.members) * (shape.type === 'plane' ? thinning / 2 : 0.5);
    this.pieces.push({ shape, sigma, support, reach, threshold, count });
  }
}
