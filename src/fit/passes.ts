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
  type Band,
  type Gram,
  type Measurement,
} from '../kernels/surface.js';
import { zeroMatrix } from '../math/matrix.js';
import type { Column, Surface } from '../math/surface.js';

/** A measurement, with the coordinates of the rows that it lists as outside the band. */
export interface Scan extends Measurement {
  points: Float64Array;
}

export type BlockJob = { surface: Surface } & ({ band: Band } | { columns: readonly Column[] });

/** About what reading and reducing a row of a binary file takes, over the passes of one fit. */
const ROW_MILLISECONDS = 1.5e-5;

export function runJob(block: Float64Array, job: BlockJob): Scan | Gram {
  if ('columns' in job) return gramOf(block, job.surface, job.columns);
  const measured = measure(block, job.surface, job.band);
  return { ...measured, points: pickRows(block, measured.outside) };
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
    await this.run<Scan>({ surface, band }, (part, firstRow) => {
      total.count += part.count;
      total.min = Math.min(total.min, part.min);
      total.max = Math.max(total.max, part.max);
      total.sum += part.sum;
      total.squares += part.squares;
      total.bottom = Math.min(total.bottom, part.bottom);
      total.top = Math.max(total.top, part.top);
      for (const row of part.outside) total.outside.push(firstRow + row);
      found.push(part.points);
    });
    return { ...total, points: joinRows(found) };
  }

  async gram(surface: Surface, columns: readonly Column[]): Promise<Gram> {
    const total = { count: 0, products: zeroMatrix(columns.length) };
    await this.run<Gram>({ surface, columns }, ({ count, products }) => {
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
