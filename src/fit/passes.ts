/** Full passes over a cloud. Each is a pure job on one block, and a merge in block order. */
import { checkpoint, type Control } from '../base/control.js';
import { onWorkers, threadsFor } from '../base/threads/in-order.js';
import { BLOCK_ROWS, type Cloud } from '../cloud/cloud.js';
import { forEachBlock } from '../cloud/derive.js';
import { finitePoints, joinRows, pickRows } from '../cloud/rows.js';
import {
  emptyMeasurement,
  gramOf,
  measure,
  rowsOutside,
  sumsOf,
  type Band,
  type Gram,
  type Measurement,
} from '../kernels/surface.js';
import { zeroMatrix } from '../math/matrix.js';
import { momentsFromSums, type Moments } from '../math/moments.js';
import type { Column, Surface } from '../math/surface.js';
import type { Vec3 } from '../math/vector.js';

/** A measurement, with the coordinates of the rows that it lists as outside the band. */
export interface Scan extends Measurement {
  points: Float64Array;
}

/** What can be asked of a block. */
const JOBS = {
  scan(block: Float64Array, surface: Surface, band: Band): Scan {
    const measured = measure(block, surface, band);
    return { ...measured, points: pickRows(block, measured.outside) };
  },
  sift: (block: Float64Array, surface: Surface, band: Band) =>
    pickRows(block, rowsOutside(block, surface, band)),
  gram: gramOf,
  sums: sumsOf,
};

/** A job's name and its arguments after the block, as plain data that a worker can be sent. */
export type BlockJob = [keyof typeof JOBS, ...unknown[]];

/** About what reading and reducing a row of a binary file takes, over the passes of one fit. */
const ROW_MILLISECONDS = 1.5e-5;

export function runJob(block: Float64Array, [name, ...rest]: BlockJob): unknown {
  return (JOBS[name] as (...given: unknown[]) => unknown)(block, ...rest);
}

export class Passes {
  /** How many have been made. */
  count = 0;

  constructor(
    readonly cloud: Cloud,
    readonly control: Control,
  ) {}

  async scan(surface: Surface, band: Band): Promise<Scan> {
    const total = emptyMeasurement();
    const found: Float64Array[] = [];
    await this.run<Scan>(['scan', surface, band], (part, firstRow) => {
      total.count += part.count;
      total.min = Math.min(total.min, part.min);
      total.max = Math.max(total.max, part.max);
      total.squares += part.squares;
      total.bottom = Math.min(total.bottom, part.bottom);
      total.top = Math.max(total.top, part.top);
      for (const row of part.outside) total.outside.push(firstRow + row);
      found.push(part.points);
    });
    return { ...total, points: joinRows(found) };
  }

  /** Just the points outside the band, which takes less work than a scan. */
  async sift(surface: Surface, band: Band): Promise<Float64Array> {
    const found: Float64Array[] = [];
    await this.run<Float64Array>(['sift', surface, band], (points) => found.push(points));
    return joinRows(found);
  }

  async moments(anchor: Vec3): Promise<Moments> {
    const total: number[] = [];
    await this.run<number[]>(['sums', anchor], (sums) =>
      sums.forEach((sum, k) => (total[k] = (total[k] ?? 0) + sum)),
    );
    return momentsFromSums(anchor, total);
  }

  async gram(surface: Surface, columns: readonly Column[]): Promise<Gram> {
    const total = { count: 0, products: zeroMatrix(columns.length) };
    await this.run<Gram>(['gram', surface, columns], ({ count, products }) => {
      total.count += count;
      products.forEach((row, i) => row.forEach((value, j) => (total.products[i][j] += value)));
    });
    return total;
  }

  /** Every finite row, for a cloud that has few. */
  async finite(): Promise<Float64Array> {
    const found: Float64Array[] = [];
    await forEachBlock(this.cloud, this.control, this.nextStage(), (block) => {
      found.push(finitePoints(block).slice());
    });
    return joinRows(found);
  }

  private nextStage(): string {
    return `pass ${++this.count}`;
  }

  private async run<Part>(
    job: BlockJob,
    merge: (part: Part, firstRow: number) => void,
  ): Promise<void> {
    const { cloud, control } = this;
    const { records, count } = cloud;
    const stage = this.nextStage();
    const blocks = Math.ceil(count / BLOCK_ROWS);
    const threads = records ? await threadsFor(control, blocks, count * ROW_MILLISECONDS) : 1;
    if (threads === 1) {
      return forEachBlock(cloud, control, stage, (block, firstRow) =>
        merge(runJob(block, job) as Part, firstRow),
      );
    }
    let done = 0;
    const inputAt = (block: number): object => ({ records, block, job });
    for await (const part of onWorkers<Part>('pass', blocks, inputAt, threads)) {
      merge(part, BLOCK_ROWS * done++);
      await checkpoint(control, stage, done / blocks);
    }
  }
}
