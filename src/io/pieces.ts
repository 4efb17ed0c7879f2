/**
 * Points that take work to decode, in pieces that each decode by themselves. All are decoded once,
 * which checks and counts them. Those that fit in the budget are kept; the rest are decoded again
 * in each pass.
 */
import { checkpoint, type Control } from '../base/control.js';
import { inOrder, threadsFor, type Task } from '../base/threads/in-order.js';
import { BLOCK_ROWS, sampleByPass, type Cloud } from '../cloud/cloud.js';
import { spreadRows } from '../cloud/rows.js';
import { memoryLimit } from './system.node.js';

/** Bytes of decoded points that are kept: 44 million points. */
const BUDGET = 2 ** 30;
/** Under a limit on memory they get this share of it, since Node and the work need the rest. */
const BUDGET_SHARE = 1 / 8;

export interface Pieces<Input, Output extends { points: Float64Array }> {
  task: Task<Input, Output>;
  count: number;
  inputAt(index: number): Input | Promise<Input>;
  /** About how long all take on one thread. */
  milliseconds: number;
  /** Sees each piece's output once, in order, and may throw. */
  check?(output: Output): void;
}

async function* decoded<Input, Output extends { points: Float64Array }>(
  pieces: Pieces<Input, Output>,
  control: Control,
  first = 0,
): AsyncGenerator<Output> {
  const left = pieces.count - first;
  const threads = await threadsFor(control, left, (pieces.milliseconds * left) / pieces.count);
  const inputAt = (index: number): Input | Promise<Input> => pieces.inputAt(first + index);
  yield* inOrder({ ...pieces.task, brief: true }, left, inputAt, threads);
}

/** The numbers of each piece from `first` on, decoded anew. */
export async function* valuesOf<Input, Output extends { points: Float64Array }>(
  pieces: Pieces<Input, Output>,
  control: Control = {},
  first: number = 0,
): AsyncGenerator<Float64Array> {
  for await (const { points } of decoded(pieces, control, first)) yield points;
}

export async function piecewiseCloud<Input, Output extends { points: Float64Array }>(
  pieces: Pieces<Input, Output>,
  reading: Control,
  budget: number = Math.min(BUDGET, BUDGET_SHARE * memoryLimit()),
): Promise<Cloud> {
  const kept: Float64Array[] = [];
  let [count, done] = [0, 0];
  for await (const output of decoded(pieces, reading)) {
    pieces.check?.(output);
    count += output.points.length / 3;
    if (24 * count <= budget) kept.push(output.points);
    await checkpoint(reading, 'reading', ++done / pieces.count);
  }
  const whole = kept.length === pieces.count;

  async function* parts(control: Control = {}): AsyncGenerator<Float64Array> {
    yield* kept;
    if (!whole) yield* valuesOf(pieces, control, kept.length);
  }
  const cloud: Cloud = {
    count,
    blocks: (control) => inBlocks(parts(control), count),
    sample: (limit, control) =>
      whole ? pickAcross(kept, spreadRows(count, limit)) : sampleByPass(cloud, limit, control),
  };
  return cloud;
}

type Part = Float64Array | Uint8Array;

/** Cuts parts of any length, with `size` numbers to a row, where every cloud's blocks end. */
export async function* inBlocks(
  parts: AsyncIterable<Part> | Iterable<Part>,
  count: number,
  size: number = 3,
): AsyncGenerator<Float64Array> {
  const block = new Float64Array(size * Math.min(count, BLOCK_ROWS));
  let filled = 0;
  for await (const part of parts) {
    for (let at = 0; at < part.length;) {
      const piece = part.subarray(at, at + block.length - filled);
      at += piece.length;
      if (piece.length === block.length && piece instanceof Float64Array) {
        yield piece;
        continue;
      }
      block.set(piece, filled);
      filled = (filled + piece.length) % block.length;
      if (filled === 0) yield block;
    }
  }
  if (filled > 0) yield block.subarray(0, filled);
}

function pickAcross(parts: Float64Array[], rows: Float64Array): Float64Array {
  const picked = new Float64Array(3 * rows.length);
  let [part, first] = [0, 0];
  rows.forEach((row, i) => {
    while (3 * row >= first + parts[part].length) first += parts[part++].length;
    for (let k = 0; k < 3; k++) picked[3 * i + k] = parts[part][3 * row - first + k];
  });
  return picked;
}
