/** The graph of nearest neighbours over some of a working set's rows, and floods across it. */
import type { Shape } from '../base/result.js';
import { thinned } from '../cloud/rows.js';
import { PointTree } from '../kernels/neighbours.js';
import { quantile, tabulate } from '../math/statistics.js';
import { Gauge } from './geometry.js';

/** Enough that a randomly sampled surface stays connected where half its neighbours are clutter. */
export const NEIGHBOURS = 16;
/** A point with fewer neighbours on the surface lies on it by chance, or at its very edge. */
const LEAST_SUPPORT = 4;
/** Where the noise fills a neighbourhood, this many do for a point of the region's usual density. */
const AMPLE_SUPPORT = 10;
/** A neighbourhood this much wider than the region's usual one is not of its usual density. */
const SPARSER = 1.5;

export interface Flood {
  /** Points on the surface that enough of their neighbours bear out. */
  members: number[];
  /** Every point looked at, on the surface or not. */
  touched: number[];
  /** Whether it ended of itself, and not at the limit. */
  complete: boolean;
}

/** Neighbours are looked up when first asked for, since most clutter is never asked about. */
export class Graph {
  readonly tree: PointTree;
  /** `NEIGHBOURS` rows for each point asked about, from `linksOf(row)` on. */
  links = new Int32Array(1024 * NEIGHBOURS);
  private reaches = new Float64Array(1024);
  private used = 1;
  private readonly slots: Int32Array;
  private readonly marks: Int32Array;
  private mark = 0;

  /** There must be more than `NEIGHBOURS` rows, all distinct points. */
  constructor(
    readonly points: Float64Array,
    readonly rows: Int32Array,
  ) {
    this.tree = new PointTree().index(points, rows);
    this.slots = new Int32Array(points.length / 3);
    this.marks = new Int32Array(points.length / 3);
  }

  linksOf(row: number): number {
    return NEIGHBOURS * (this.slots[row] || this.lookUp(row));
  }

  /** The distance to a point's farthest neighbour. */
  reach(row: number): number {
    const slot = this.slots[row] || this.lookUp(row);
    return this.reaches[slot];
  }

  usualReach(rows: ArrayLike<number>): number {
    const some = thinned(rows, 64);
    return quantile(
      tabulate(some.length, (i) => this.reach(some[i])),
      0.5,
    );
  }

  private lookUp(row: number): number {
    if (this.used === this.reaches.length) {
      const { links, reaches } = this;
      this.links = new Int32Array(2 * links.length);
      this.links.set(links);
      this.reaches = new Float64Array(2 * reaches.length);
      this.reaches.set(reaches);
    }
    const { tree } = this;
    const slot = (this.slots[row] = this.used++);
    // The nearest is the point itself.
    tree.nearest(this.points, row, NEIGHBOURS + 1);
    for (let k = 0; k < NEIGHBOURS; k++) this.links[NEIGHBOURS * slot + k] = tree.found[k + 1];
    this.reaches[slot] = Math.sqrt(tree.squares[NEIGHBOURS]);
    return slot;
  }

  /** Spreads breadth first from `starts` over the points within `band` of the shape. */
  flood(starts: ArrayLike<number>, shape: Shape, band: number, limit: number = Infinity): Flood {
    const { marks } = this;
    const gauge = new Gauge(shape, this.points);
    const off = (this.mark += 3);
    const [on, queued] = [off + 1, off + 2];
    const members: number[] = [];
    const touched: number[] = [];
    const queue: number[] = [];
    const isOn = (row: number): boolean => {
      if (marks[row] < off) {
        marks[row] = Math.abs(gauge.deviation(row)) <= band ? on : off;
        touched.push(row);
      }
      return marks[row] !== off;
    };
    const enqueue = (row: number): void => {
      if (marks[row] !== on) return;
      marks[row] = queued;
      queue.push(row);
    };

    for (let i = 0; i < starts.length; i++) if (isOn(starts[i])) enqueue(starts[i]);
    const sparse = SPARSER * this.usualReach(queue);
    let next = 0;
    for (; next < queue.length && members.length < limit; next++) {
      const row = queue[next];
      const first = this.linksOf(row);
      let support = 0;
      for (let k = first; k < first + NEIGHBOURS; k++) if (isOn(this.links[k])) support++;
      const reach = this.reach(row);
      const ample = reach > sparse ? NEIGHBOURS - 1 : AMPLE_SUPPORT;
      if (support < ample && support < beyondChance(band / reach)) continue;
      members.push(row);
      for (let k = first; k < first + NEIGHBOURS; k++) enqueue(this.links[k]);
    }
    return { members, touched, complete: next === queue.length };
  }
}

/** More neighbours than even clutter puts in a slab of this half-thickness through a unit ball. */
function beyondChance(thickness: number): number {
  const chance = thickness < 1 ? thickness * (1.5 - 0.5 * thickness * thickness) : 1;
  const expected = NEIGHBOURS * chance;
  return Math.max(LEAST_SUPPORT, 1 + expected + 2 * Math.sqrt(expected * (1 - chance)));
}
