import { checkpoint, type Control } from '../base/control.js';
import type { Dropped, Warning } from '../base/result.js';
import type { Vec3 } from '../math/vector.js';
import { pickRows, spreadRows } from './rows.js';

/**
 * Rows in a block. Every source cuts at the same rows, and results are combined in block order, so
 * the same points give the same bits from any source and on any number of threads.
 */
export const BLOCK_ROWS = 65_536;

export type Blocks = Iterable<Float64Array> | AsyncIterable<Float64Array>;

/** The rows that one set-up of a scanner measured. */
export interface Scan {
  first: number;
  /** Rows, non-finite ones included. */
  count: number;
  /** Where the scanner stood, in the cloud's coordinates, if the file says. */
  position?: Vec3;
}

/** What a row may carry beside its coordinates. A colour has three numbers, and the others one. */
export type AttributeName = 'classification' | 'intensity' | 'color';

/**
 * Each reads its values as the file stores them, so a colour may run to 1, 255 or 65,535. Their
 * blocks hold the same rows as the cloud's, on the same terms. Nothing is read until one is called.
 */
export type Attributes = Partial<Record<AttributeName, (control?: Control) => Blocks>>;

/**
 * Points that can be read again and again, in blocks of float64 xyz. A row with a non-finite
 * coordinate keeps its place, so a row's index is always its index in the input.
 */
export interface Cloud {
  /** Rows, non-finite ones included. */
  readonly count: number;
  /**
   * Every row in order, `BLOCK_ROWS` to a block but for the last. A block must not be changed, and
   * holds its values only until the next one is asked for.
   */
  blocks(control?: Control): Blocks;
  /** Up to `limit` rows, spread over the whole input and the same each time; all, if they fit. */
  sample(limit: number, control?: Control): Float64Array | Promise<Float64Array>;
  /** Whether the coordinates were rounded to float32 before they came here. */
  readonly float32?: boolean;
  /** Rows that were set to NaN on purpose, by reason. */
  readonly masked?: Partial<Omit<Dropped, 'nonFinite'>>;
  /** Doubts about how the input was read; fits pass them on. */
  readonly warnings?: readonly Warning[];
  /** In the order of their rows. */
  readonly scans?: readonly Scan[];
  readonly attributes?: Attributes;
  /** Plain data from which a worker thread can read any block by itself. */
  readonly records?: object;
}

/** The sample of a cloud that can only be read in order. */
export async function sampleByPass(
  cloud: Cloud,
  limit: number,
  control: Control = {},
): Promise<Float64Array> {
  const rows = spreadRows(cloud.count, limit);
  const picked = new Float64Array(3 * rows.length);
  let [next, first] = [0, 0];
  for await (const block of cloud.blocks(control)) {
    const end = first + block.length / 3;
    for (; next < rows.length && rows[next] < end; next++) {
      const at = 3 * (rows[next] - first);
      for (let k = 0; k < 3; k++) picked[3 * next + k] = block[at + k];
    }
    first = end;
    await checkpoint(control, 'sampling', end / cloud.count);
  }
  return picked;
}

/** A cloud over flat xyz coordinates, which it neither copies nor changes. */
export function arrayCloud(points: Float64Array | Float32Array): Cloud {
  const count = points.length / 3;
  return {
    count,
    float32: points instanceof Float32Array,
    *blocks() {
      let widened: Float64Array | undefined;
      for (let start = 0; start < points.length; start += 3 * BLOCK_ROWS) {
        const block = points.subarray(start, start + 3 * BLOCK_ROWS);
        if (block instanceof Float64Array) {
          yield block;
        } else {
          widened ??= new Float64Array(block.length);
          widened.set(block);
          yield widened.subarray(0, block.length);
        }
      }
    },
    sample: (limit) => pickRows(points, spreadRows(count, limit)),
  };
}
