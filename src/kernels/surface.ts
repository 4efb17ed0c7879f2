/** Runs the surface kernels over points of any number, one chunk at a time. */
import { ZonefitError } from '../base/errors.js';
import { isFiniteRow } from '../cloud/rows.js';
import { zeroMatrix, zeros, type Matrix } from '../math/matrix.js';
import { surfaceAbout, weightsOf, type Column, type Surface } from '../math/surface.js';
import { dot, type Vec3 } from '../math/vector.js';
import { wasm } from './generated/surface.js';
import { instantiate, reserve, type KernelModule } from './instantiate.js';

export type RowModel = 'hyperboloid' | 'distance';

/** The values from `low` to `high`. */
export interface Band {
  low: number;
  high: number;
}

export interface Measurement {
  /** Finite points. */
  count: number;
  min: number;
  max: number;
  squares: number;
  /** The least and greatest height along the surface's axis. */
  bottom: number;
  top: number;
  /** The rows outside the band, and one from each rim that none lies beyond. */
  outside: number[];
}

export interface Gram {
  count: number;
  /** The inner products of the columns, over the finite points. */
  products: Matrix;
}

type RowKernel = (points: number, count: number, at: number, out: number, stride: number) => void;

type BandKernel = (
  points: number,
  count: number,
  at: number,
  low: number,
  high: number,
  indices: number,
  summary: number,
) => number;

interface Exports extends KernelModule {
  heapBase(): number;
  deviations(points: number, count: number, at: number, values: number): void;
  measure: BandKernel;
  sift: BandKernel;
  sums(points: number, count: number, at: number, out: number): void;
  distanceRows: RowKernel;
  hyperboloidRows: RowKernel;
  torusRows: RowKernel;
  combine(list: number, weights: number, size: number, count: number, values: number): void;
  outside(values: number, count: number, low: number, high: number, indices: number): number;
  gram(list: number, size: number, count: number, products: number): void;
}

/** Points in a chunk: few enough that they and their rows stay in the processor's cache. */
const CHUNK = 4096;
/** A column has room for the padding of an odd count, and keeps its neighbours off its cache sets. */
const STRIDE = CHUNK + 8;
const COLUMNS = 9;

/** As assembly/surface/placement.ts numbers them. A cone's follows the cylinder's. */
const FORMULAS = { axial: 0, central: 2, toroidal: 3, flat: 4 };

/** A smaller length has lost digits in its square. */
const TINY = 1e-150;

const NO_BAND: Band = { low: -Infinity, high: Infinity };

/** The module and its fixed buffers. All use is synchronous, so concurrent fits can share them. */
class Workspace {
  readonly kernels = instantiate<Exports>(wasm);
  private readonly buffer = reserve(this.kernels, this.kernels.heapBase() + 8 * 16 * STRIDE);
  private free = 64 * Math.ceil(this.kernels.heapBase() / 64);
  readonly points = this.doubles(3 * STRIDE);
  readonly columns = this.doubles(COLUMNS * STRIDE);
  readonly values = this.doubles(STRIDE);
  readonly placement = this.doubles(56);
  readonly small = this.doubles(48);
  readonly list = new Int32Array(this.buffer, this.doubles(COLUMNS + 1).byteOffset, COLUMNS);
  readonly indices = new Int32Array(this.buffer, this.doubles(CHUNK).byteOffset, 2 * CHUNK);
  /** Where each point of a chunk stood before its non-finite neighbours were taken out. */
  readonly origins = new Int32Array(CHUNK);
  private distanceRows = this.kernels.distanceRows;

  private doubles(length: number): Float64Array {
    const view = new Float64Array(this.buffer, this.free, length);
    this.free += view.byteLength;
    return view;
  }

  /** Stores the surface as assembly/surface/placement.ts reads it. */
  place(surface: Surface): this {
    const { kind, anchor, center, frame, radius, angle, majorRadius } = surface;
    this.distanceRows = kind === 'toroidal' ? this.kernels.torusRows : this.kernels.distanceRows;
    for (let i = 0; i < 3; i++) {
      this.setField(i, anchor[i]);
      for (let j = 0; j < 3; j++) this.setField(3 + 3 * i + j, frame[i][j]);
      this.setField(12 + i, dot(frame[i], center));
    }
    this.setField(15, radius);
    weightsOf(surface).forEach((weight, k) => this.setField(16 + k, weight));
    this.setField(19, majorRadius);
    this.setField(20, FORMULAS[kind] + (angle === 0 ? 0 : 1));
    const [x, y, z] = frame[2];
    const level = Math.sqrt(x * x + z * z);
    const [cos, sin] = level > TINY ? [z / level, x / level] : [1, 0];
    const w = center[0] * sin + center[2] * cos;
    this.setField(21, cos);
    this.setField(22, sin);
    this.setField(23, level);
    this.setField(24, y);
    this.setField(25, center[0] * cos - center[2] * sin);
    this.setField(26, center[1] * level - w * y);
    this.setField(27, center[1] * y + w * level);
    return this;
  }

  private setField(index: number, value: number): void {
    this.placement[2 * index] = this.placement[2 * index + 1] = value;
  }

  select(columns: readonly Column[]): this {
    columns.forEach((column, k) => (this.list[k] = this.columns.byteOffset + 8 * STRIDE * column));
    return this;
  }

  /** Copies in the chunk that starts at row `first`, and returns its count. */
  load(points: Float64Array, first: number): number {
    const whole = first === 0 && points.length <= 3 * CHUNK;
    const chunk = whole ? points : points.subarray(3 * first, 3 * (first + CHUNK));
    this.points.set(chunk);
    return chunk.length / 3;
  }

  /** Closes the gaps that the chunk's non-finite points leave, and returns the new count. */
  private compact(count: number): number {
    const { points, origins } = this;
    let kept = 0;
    for (let row = 0; row < count; row++) {
      if (!isFiniteRow(points, row)) continue;
      for (let k = 0; k < 3; k++) points[3 * kept + k] = points[3 * row + k];
      origins[kept++] = row;
    }
    return kept;
  }

  deviations(count: number): Float64Array {
    const { points, placement, values } = this;
    this.kernels.deviations(points.byteOffset, count, placement.byteOffset, values.byteOffset);
    return values.subarray(0, count);
  }

  /** Returns how many points lie outside the band, which are then in `indices`. */
  scan(kernel: BandKernel, count: number, { low, high }: Band): number {
    const { points, placement, indices, small } = this;
    return kernel(
      points.byteOffset,
      count,
      placement.byteOffset,
      low,
      high,
      indices.byteOffset,
      small.byteOffset,
    );
  }

  /** Returns the sum of the squared lengths, which is finite if every point is. */
  sums(count: number): number {
    const { points, placement, small } = this;
    this.kernels.sums(points.byteOffset, count, placement.byteOffset, small.byteOffset);
    return small[3] + small[6] + small[8];
  }

  /** Reduces a loaded chunk's finite points, and returns their count. `reduce` tells if all were. */
  overFinite(count: number, reduce: (count: number) => number): number {
    if (Number.isFinite(reduce(count))) return count;
    const kept = this.compact(count);
    if (kept === 0 || Number.isFinite(reduce(kept))) return kept;
    throw new ZonefitError(
      'out-of-range',
      'a coordinate is too large to square in float64; remove such points, or crop them away',
    );
  }

  rows(count: number, model: RowModel): void {
    const kernel = model === 'distance' ? this.distanceRows : this.kernels.hyperboloidRows;
    const { points, placement, columns } = this;
    kernel(points.byteOffset, count, placement.byteOffset, columns.byteOffset, 8 * STRIDE);
  }

  /** Returns the first product, which is finite if every point is. */
  gram(count: number, size: number): number {
    this.rows(count, 'distance');
    this.kernels.gram(this.list.byteOffset, size, count, this.small.byteOffset);
    return this.small[0];
  }

  outside(count: number, { low, high }: Band): number {
    return this.kernels.outside(this.values.byteOffset, count, low, high, this.indices.byteOffset);
  }

  /** Reads the listed columns of one point into `row`. */
  readRow(index: number, columns: readonly Column[], row: number[]): number[] {
    for (let k = 0; k < columns.length; k++) row[k] = this.columns[STRIDE * columns[k] + index];
    return row;
  }
}

let shared: Workspace | undefined;

function workspace(surface: Surface): Workspace {
  shared ??= new Workspace();
  return shared.place(surface);
}

export function emptyMeasurement(): Measurement {
  const [min, max, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  return { count: 0, min, max, squares: 0, bottom, top, outside: [] };
}

/** Sums up the finite points' deviations from the surface. */
export function measure(points: Float64Array, surface: Surface, band = NO_BAND): Measurement {
  const space = workspace(surface);
  const { kernels, small, indices, origins } = space;
  const total = emptyMeasurement();
  let found = 0;
  const reduce = (count: number): number => {
    found = space.scan(kernels.measure, count, band);
    return small[2];
  };
  for (let first = 0; 3 * first < points.length; first += CHUNK) {
    const loaded = space.load(points, first);
    const count = space.overFinite(loaded, reduce);
    if (count === 0) continue;
    const [least, greatest] = [small[0], small[1]];
    if (least === band.low && least < total.min)
      indices[found++] = space.deviations(count).indexOf(least);
    if (greatest === band.high && greatest > total.max && greatest !== band.low) {
      indices[found++] = space.deviations(count).indexOf(greatest);
    }
    for (let i = 0; i < found; i++) {
      total.outside.push(first + (count < loaded ? origins[indices[i]] : indices[i]));
    }
    total.count += count;
    total.min = Math.min(total.min, least);
    total.max = Math.max(total.max, greatest);
    total.squares += small[2];
    total.bottom = Math.min(total.bottom, small[3]);
    total.top = Math.max(total.top, small[4]);
  }
  return total;
}

/** The finite rows outside the band, to within a rounding. It takes less work than `measure`. */
export function rowsOutside(points: Float64Array, surface: Surface, band: Band): number[] {
  const space = workspace(surface);
  const { kernels, indices } = space;
  const rows: number[] = [];
  for (let first = 0; 3 * first < points.length; first += CHUNK) {
    const found = space.scan(kernels.sift, space.load(points, first), band);
    for (let i = 0; i < found; i++)
      if (isFiniteRow(space.points, indices[i])) rows.push(first + indices[i]);
  }
  return rows;
}

/** The count of the finite points, then the sums of x, y, z, xx, xy, xz, yy, yz and zz from `anchor`. */
export function sumsOf(points: Float64Array, anchor: Vec3): number[] {
  const space = workspace(surfaceAbout('flat', anchor));
  const sums = zeros(10);
  for (let first = 0; 3 * first < points.length; first += CHUNK) {
    const count = space.overFinite(space.load(points, first), (count) => space.sums(count));
    sums[0] += count;
    for (let k = 1; k < sums.length && count > 0; k++) sums[k] += space.small[k - 1];
  }
  return sums;
}

/** Each row's deviation; NaN for a non-finite row. */
export function deviationsOf(
  points: Float64Array,
  surface: Surface,
  out: Float64Array = new Float64Array(points.length / 3),
): Float64Array {
  const space = workspace(surface);
  for (let first = 0; 3 * first < points.length; first += CHUNK) {
    const values = space.deviations(space.load(points, first));
    // A product with zero adds nothing to a finite number, and turns the rest into NaN.
    for (let i = 0; i < values.length; i++) out[first + i] = values[i] + 0 * values[i];
  }
  return out;
}

/** The normal equations of the distance rows. The first column must be `VALUE`. */
export function gramOf(points: Float64Array, surface: Surface, columns: readonly Column[]): Gram {
  const space = workspace(surface).select(columns);
  const size = columns.length;
  const products = zeroMatrix(size);
  let total = 0;
  for (let first = 0; 3 * first < points.length; first += CHUNK) {
    const count = space.overFinite(space.load(points, first), (count) => space.gram(count, size));
    if (count === 0) continue;
    total += count;
    for (let i = 0, at = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) products[j][i] = products[i][j] += space.small[at++];
    }
  }
  return { count: total, products };
}

/** The constraint rows of some finite points about a surface. */
export interface Rows {
  points: Float64Array;
  surface: Surface;
  model: RowModel;
  columns: readonly Column[];
}

/** The rows as numbers, for a few points. */
export function listRows({ points, surface, model, columns }: Rows): Matrix {
  const space = workspace(surface);
  const rows: Matrix = [];
  for (let first = 0; 3 * first < points.length; first += CHUNK) {
    const count = space.load(points, first);
    space.rows(count, model);
    for (let i = 0; i < count; i++) rows.push(space.readRow(i, columns, []));
  }
  return rows;
}

/**
 * Evaluates every row with the columns weighted by `weights`, and visits those whose value lies
 * outside the band. `visit` must not keep `row`, nor call a kernel.
 */
export function visitViolated(
  { points, surface, model, columns }: Rows,
  weights: number[],
  band: Band,
  visit: (index: number, value: number, row: number[]) => void,
): void {
  const space = workspace(surface).select(columns);
  const { kernels, list, small, values, indices } = space;
  const row: number[] = [];
  small.set(weights);
  for (let first = 0; 3 * first < points.length; first += CHUNK) {
    const count = space.load(points, first);
    space.rows(count, model);
    kernels.combine(list.byteOffset, small.byteOffset, columns.length, count, values.byteOffset);
    const found = space.outside(count, band);
    for (let i = 0; i < found; i++) {
      visit(first + indices[i], values[indices[i]], space.readRow(indices[i], columns, row));
    }
  }
}
