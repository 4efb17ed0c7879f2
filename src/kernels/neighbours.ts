import type { Plane } from '../base/result.js';
import { wasm } from './generated/neighbours.js';
import { instantiate, reserve, type KernelModule } from './instantiate.js';

interface Kernel extends KernelModule {
  build(xyz: number, ids: number, count: number, splits: number, axes: number): void;
  answerAt(squares: number, ids: number): void;
  nearest(x: number, y: number, z: number, count: number, within: number): number;
  tangentPlane(x: number, y: number, z: number, count: number, out: number): number;
}

/** The most neighbours that one query may ask for. */
const MAX_NEIGHBOURS = 64;

// Byte offsets of the answers, and of the points after them. The module's own data lies before.
const SQUARES = 2048;
const FOUND = SQUARES + 8 * MAX_NEIGHBOURS;
const PLANE = FOUND + 4 * MAX_NEIGHBOURS;
const POINTS = PLANE + 64;

/** A k-d tree over some rows of flat xyz coordinates. Queries answer with those rows' numbers. */
export class PointTree {
  /** The rows that the last query found, nearest first, and their squared distances. */
  found = new Int32Array(0);
  squares = new Float64Array(0);

  private readonly kernel = instantiate<Kernel>(wasm);
  private points: Float64Array = new Float64Array(0);
  private ids = new Int32Array(0);
  private plane = new Float64Array(0);

  /** Indexes the listed rows, which must be finite, in place of any that it held. */
  index(points: Float64Array, rows: ArrayLike<number>): this {
    const count = rows.length;
    const nodes = (count >> 2) + 2;
    const splits = POINTS + 24 * count;
    const ids = splits + 8 * nodes;
    const axes = ids + 4 * count;
    const buffer = reserve(this.kernel, axes + nodes);
    this.points = points;
    this.found = new Int32Array(buffer, FOUND, MAX_NEIGHBOURS);
    this.squares = new Float64Array(buffer, SQUARES, MAX_NEIGHBOURS);
    this.plane = new Float64Array(buffer, PLANE, 7);
    this.ids = new Int32Array(buffer, ids, count);
    this.ids.set(rows);
    const copy = new Float64Array(buffer, POINTS, 3 * count);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < 3; k++) copy[3 * i + k] = points[3 * rows[i] + k];
    }
    this.kernel.answerAt(SQUARES, FOUND);
    this.kernel.build(POINTS, ids, count, splits, axes);
    return this;
  }

  /** Every `stride`-th row in the tree's order, which spreads them evenly among the points. */
  spread(stride: number): Int32Array {
    const length = Math.ceil(this.ids.length / stride);
    return new Int32Array(length).map((_, i) => this.ids[i * stride]);
  }

  /** Fills `found` with up to `count` rows near row `row` of `points`, and returns how many. */
  nearest(points: Float64Array, row: number, count: number, within: number = Infinity): number {
    const at = 3 * row;
    return this.kernel.nearest(points[at], points[at + 1], points[at + 2], count, within);
  }

  /**
   * How far a row's `count` neighbours are from lying in a plane: their median distance from it
   * over their radius. Infinite where they lie on a line.
   */
  roughness(row: number, count: number): number {
    const { points } = this;
    const at = 3 * row;
    return this.kernel.tangentPlane(points[at], points[at + 1], points[at + 2], count, PLANE);
  }

  /** How far the last plane's points spread across their longest direction, over their radius. */
  get breadth(): number {
    return this.plane[6];
  }

  /** The plane of a row's `count` neighbours, unswayed by a minority of stray points. */
  tangentPlane(row: number, count: number): Plane | null {
    if (!Number.isFinite(this.roughness(row, count))) return null;
    const [x, y, z, ...point] = this.plane;
    return { type: 'plane', normal: [x, y, z], point: [point[0], point[1], point[2]] };
  }
}
