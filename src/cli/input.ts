/** FILE operands. Fits read their input many times, so one that can be read only once is kept. */
import { closeSync, openSync, statSync } from 'node:fs';
import { MAX_HELD_BYTES } from '../io/source.js';
import { namelessFile } from '../io/system.node.js';
import { readUpTo, writeAll } from './descriptors.js';

const STDIN = 0;
const PIECE_BYTES = 1 << 22;
/** Elsewhere a file without a name has no path to be opened by. */
const CAN_SPOOL = process.platform === 'linux' || process.platform === 'darwin';

/** A path that can be read again and again, or the bytes. */
export type Input = string | Uint8Array;

/** Does the work on a file, on standard input for `-`, or on a named pipe. */
export async function withInput<T>(
  file: string,
  work: (input: Input) => T | Promise<T>,
): Promise<T> {
  const isStdin = file === '-' || file === '/dev/stdin';
  if (!isStdin && !statSync(file).isFIFO()) return work(file);
  const source = isStdin ? STDIN : openSync(file, 'r');
  let kept: number | Uint8Array;
  try {
    kept = await keep(source);
  } finally {
    if (source !== STDIN) closeSync(source);
  }
  if (typeof kept !== 'number') return work(kept);
  try {
    return await work(`/dev/fd/${kept}`);
  } finally {
    closeSync(kept);
  }
}

/** The stream's bytes, or the descriptor of a temporary file that holds them. */
async function keep(source: number): Promise<number | Uint8Array> {
  const pieces: Uint8Array[] = [];
  while (!CAN_SPOOL || pieces.length * PIECE_BYTES < MAX_HELD_BYTES) {
    const piece = readUpTo(source, PIECE_BYTES);
    pieces.push(piece);
    if (piece.length < PIECE_BYTES) return Buffer.concat(pieces);
  }

  const spool = await namelessFile();
  try {
    for (const piece of pieces.splice(0)) writeAll(spool, piece);
    for (let piece; (piece = readUpTo(source, PIECE_BYTES)).length > 0;) writeAll(spool, piece);
  } catch (error) {
    closeSync(spool);
    throw error;
  }
  return spool;
}
