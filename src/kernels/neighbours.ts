/** The k-d tree of assembly/neighbours/, and the queries of a search amid clutter. */
import { checkpoint, type Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Cloud } from '../cloud/cloud.js';
import { forEachBlock } from '../cloud/derive.js';
import { keptCount } from '../cloud/kept.js';
import { weightsOf, type Surface } from '../math/surface.js';
import { add, addScaled, pointAt, type Frame, type Vec3 } from '../math/vector.js';
import { wasm } from './generated/neighbours.js';
import { instantiate, reserve, type KernelModule } from './instantiate.js';

type Call = (...values: (number | boolean)[]) => number;
type Kernel = KernelModule &
  Record<'begin' | 'build' | 'finish' | 'nodeCount' | 'nearest' | 'nearestOthers', Call> &
  Record<'patch' | 'extent' | 'startInliers' | 'inliers' | 'attach', Call>;

export interface OrientedBox {
  center: Vec3;
  frame: Frame;
  /** Half of each side. */
  half: Vec3;
}

/** Some points as a height z over their principal plane. */
export interface Patch {
  center: Vec3;
  /** By falling standard deviation. */
  frame: Frame;
  sigmas: Vec3;
  /** The weights of 1, x, y, x², xy and y² in the nearest paraboloid, and the rms about that. */
  weights: number[];
  rms: number;
}

export interface Support {
  /** Ascending places. They hold until the next query for inliers. */
  members: Int32Array;
  /** Points as near to the surface that it may win, in cells that gave no evidence. */
  fringe: Int32Array;
  /** The log-likelihood ratio against clutter, and against the points' present owners. */
  evidence: number;
  /** The points in a layer as thick as the inliers', half on each side of it. */
  beside: number;
}

// Byte offsets. The first is the module's own, whose scratch ends at the second.
const SQUARES = 1024;
const NUMBERS = 2048;
const LIST = NUMBERS + 512;
/** The most points of a patch. */
const MAX_LISTED = 2048;
const POINTS = LIST + 4 * MAX_LISTED;

/** With some 60 bytes each, more do not fit in WebAssembly's 4 GB. */
const MAX_POINTS = 60_000_000;
/** The points that one call moves or visits, so that it ends within milliseconds. */
const SLICE = 500_000;
/** The same for queries of neighbours. */
const QUERIES = 10_000;
/** A memory up to this size is kept for the next tree, as small searches come by the thousand. */
const SPARE_BYTES = 2 ** 26;

let spare: Kernel | undefined;

/** The finite points of a cloud. They are named by their places, in which near points come together. */
export class PointTree {
  count = 0;
  private readonly kernel = spare ?? instantiate<Kernel>(wasm);
  private numbers = new Float64Array(0);
  private squares = new Float64Array(0);
  private list = new Int32Array(0);
  private doubles = new Float64Array(0);
  private rows = new Int32Array(0);
  private costs = new Float32Array(0);
  private found = new Int32Array(0);
  private marks = new Uint8Array(0);

  static async of(cloud: Cloud, control: Control): Promise<PointTree> {
    const tree = new PointTree();
    spare = undefined;
    await tree.load(cloud, control);
    await tree.build(control);
    return tree;
  }

  /** Ends its use. */
  release(): void {
    if (this.kernel.memory.buffer.byteLength <= SPARE_BYTES) spare = this.kernel;
  }

  private view(bytes: number): void {
    const buffer = reserve(this.kernel, bytes);
    const { count } = this;
    this.numbers = new Float64Array(buffer, NUMBERS, 64);
    this.squares = new Float64Array(buffer, SQUARES, 64);
    this.list = new Int32Array(buffer, LIST, MAX_LISTED);
    this.doubles = new Float64Array(buffer, POINTS, 4 * count);
    this.rows = new Int32Array(buffer, POINTS, 8 * count);
    this.costs = new Float32Array(buffer, POINTS, 8 * count);
    this.found = new Int32Array(buffer, POINTS + 32 * count, count + 2);
    this.marks = new Uint8Array(buffer, POINTS + 36 * count + 8, count);
  }

  private async load(cloud: Cloud, control: Control): Promise<void> {
    const kept = keptCount(cloud);
    if (kept > MAX_POINTS) {
      const message = `a search holds ${MAX_POINTS} points at most; thin, crop or split the scan`;
      throw new ZonefitError('too-many-points', message);
    }
    let count = 0;
    await forEachBlock(cloud, control, 'loading points', (block, first) => {
      this.count = count + block.length / 3;
      this.view(POINTS + 40 * Math.max(this.count, kept) + 8);
      const { doubles, rows, costs } = this;
      let place = count;
      for (let at = 0, row = first; at < block.length; at += 3, row++) {
        const x = (doubles[4 * place] = block[at]);
        const y = (doubles[4 * place + 1] = block[at + 1]);
        const z = (doubles[4 * place + 2] = block[at + 2]);
        rows[8 * place + 6] = row;
        costs[8 * place + 7] = Infinity;
        if (x * 0 + y * 0 + z * 0 === 0) place++;
      }
      count = place;
    });
    this.count = count;
  }

  private async build(control: Control): Promise<void> {
    const { kernel, count } = this;
    const nodes = 64 * Math.ceil((POINTS + 37 * count + 8) / 64);
    // Each split moves more than 24 points, and adds two nodes.
    const room = (): number =>
      nodes + 64 * (kernel.nodeCount() + Math.min(2 * count, SLICE / 12) + 3);
    reserve(kernel, nodes + 64);
    kernel.begin(POINTS, count, nodes);
    do {
      this.view(room());
      await checkpoint(control, 'indexing', Math.min(1, (8 * kernel.nodeCount()) / (count + 8)));
    } while (kernel.build(SLICE));
    this.marks.fill(0);
    do await checkpoint(control, 'indexing', 1);
    while (kernel.finish(SLICE / 8));
  }

  rowOf(place: number): number {
    return this.rows[8 * place + 6];
  }

  /** Whether no surface owns it, and it is not one of a pile of equal points. */
  isFree(place: number): boolean {
    return this.costs[8 * place + 7] === Infinity;
  }

  /** The negative log density under its owner, without the constant. */
  costOf(place: number): number {
    return this.costs[8 * place + 7];
  }

  setCost(place: number, cost: number): void {
    this.costs[8 * place + 7] = cost;
  }

  pointOf(place: number): Vec3 {
    return [this.doubles[4 * place], this.doubles[4 * place + 1], this.doubles[4 * place + 2]];
  }

  /** The flat coordinates of the listed points. */
  pick(places: ArrayLike<number>, into = new Float64Array(3 * places.length)): Float64Array {
    const { doubles } = this;
    for (let i = 0; i < places.length; i++) {
      const at = 4 * places[i];
      into[3 * i] = doubles[at];
      into[3 * i + 1] = doubles[at + 1];
      into[3 * i + 2] = doubles[at + 2];
    }
    return into;
  }

  /** Up to 64 points, nearest first, of every `stride`-th. The list holds until the next query. */
  nearest([x, y, z]: Vec3, count: number, stride = 1, within = Infinity): Int32Array {
    return this.list.subarray(0, this.kernel.nearest(x, y, z, count, within, stride, false, LIST));
  }

  /** The squared distance of the last query's neighbour of this rank. */
  squareTo(rank: number): number {
    return this.squares[rank];
  }

  /** The nearest free points about one, as far as they lie among its nearest `crowd` or so. */
  freeNeighbours(place: number, count: number, crowd: number, stride: number): Int32Array {
    return this.list.subarray(
      0,
      this.kernel.nearestOthers(place, count, crowd, stride, true, LIST),
    );
  }

  patch(places: Int32Array): Patch {
    const { numbers: values, list } = this;
    if (places.buffer !== list.buffer || places.byteOffset !== LIST) list.set(places);
    this.kernel.patch(LIST, places.length, NUMBERS);
    return {
      center: pointAt(values, 0),
      frame: [pointAt(values, 1), pointAt(values, 2), pointAt(values, 3)],
      sigmas: pointAt(values, 4),
      weights: [values[15], values[16], values[17], values[18], values[19], values[20]],
      rms: values[21],
    };
  }

  /** The box along these axes that holds the listed points. */
  boxOf(places: Int32Array, { center, frame }: Pick<Patch, 'center' | 'frame'>): OrientedBox {
    const { numbers, found } = this;
    if (places.buffer !== found.buffer) found.set(places);
    this.place(0, center, frame);
    this.kernel.extent(found.byteOffset, places.length, NUMBERS);
    const [low, high] = [pointAt(numbers, 4), pointAt(numbers, 5)];
    return {
      center: frame.reduce((sum, axis, k) => addScaled(sum, axis, (low[k] + high[k]) / 2), center),
      frame,
      half: [(high[0] - low[0]) / 2, (high[1] - low[1]) / 2, (high[2] - low[2]) / 2],
    };
  }

  private place(at: number, center: Vec3, frame: Frame): void {
    for (let k = 0; k < 3; k++) {
      this.numbers[at + k] = center[k];
      for (let j = 0; j < 3; j++) this.numbers[at + 3 + 3 * k + j] = frame[k][j];
    }
  }

  /**
   * The points in the box and within `threshold` of the surface, where they give evidence for it.
   * It looks at about one point in `stride`, a power of two.
   */
  *inliers(
    surface: Surface,
    sigma: number,
    threshold: number,
    box: OrientedBox,
    stride = 1,
  ): Generator<undefined, Support> {
    const { numbers, found } = this;
    const { anchor, center, frame, radius, majorRadius } = surface;
    this.place(0, add(anchor, center), frame);
    this.place(12, box.center, box.frame);
    numbers.set([...box.half, radius, ...weightsOf(surface), majorRadius, sigma, threshold], 24);
    this.kernel.startInliers(
      NUMBERS,
      found.byteOffset,
      found.byteOffset + found.byteLength,
      stride,
    );
    let count = 0;
    for (let first = 0; first < this.count; first += 2 * SLICE) {
      if (first > 0) yield;
      count = this.kernel.inliers(first, first + 2 * SLICE);
    }
    return {
      members: found.subarray(0, count),
      fringe: found.subarray(found.length - numbers[36]),
      evidence: numbers[34],
      beside: numbers[35],
    };
  }

  /** The members, and those of the fringe that lie next to them. */
  *withFringe(members: Int32Array, fringe: Int32Array): Generator<undefined, Int32Array> {
    const { found, marks, kernel } = this;
    mark(marks, members, 1);
    let count = members.length;
    for (let first = 0; first < fringe.length; first += QUERIES) {
      const some = fringe.subarray(first, first + QUERIES);
      if (members.length + fringe.length > QUERIES) yield;
      found.set(some, count);
      count += kernel.attach(found.byteOffset + 4 * count, some.length, marks.byteOffset);
    }
    mark(marks, members, 0);
    found.set(members);
    return found.slice(0, count);
  }
}

export function mark(marks: Uint8Array, places: ArrayLike<number>, value: number): void {
  for (let i = 0; i < places.length; i++) marks[places[i]] = value;
}
