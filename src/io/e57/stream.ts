/** The values of one field of an E57 scan, packed from the lowest bit up and across packets. */
import { decodeField } from '../scalars.js';
import { viewOf } from '../source.js';

export interface Coding {
  bits: number;
  /** Absent for floats. The value is the stored number plus `least`, times `scale`, plus `offset`. */
  integer?: { least: bigint; scale: number; offset: number };
}

/** Words are read whole, so this many bytes past the last value must exist. */
const MARGIN_BYTES = 12;
/** A value of up to this many bits lies within one word, wherever in a byte it starts. */
const ONE_WORD_BITS = 25;

/** Up to 32 bits, from bit `at` on. */
function bitsAt(view: DataView, at: number, bits: number): number {
  if (bits <= 0) return 0;
  const [byte, shift] = [Math.floor(at / 8), at & 7];
  const word =
    (view.getUint32(byte, true) >>> shift) | ((view.getUint8(byte + 4) << 24) << (8 - shift));
  return (word << (32 - bits)) >>> (32 - bits);
}

export class Stream {
  private bytes = new Uint8Array(MARGIN_BYTES);
  private length = 0;
  /** The next bit to read. */
  private at = 0;

  constructor(private readonly coding: Coding) {}

  /** How many whole values wait. A constant takes no bits, and never runs out. */
  get available(): number {
    const { bits } = this.coding;
    return bits === 0 ? Infinity : Math.floor((8 * this.length - this.at) / bits);
  }

  /** Whether what waits is more than the zeros that fill a last word. */
  get holdsMore(): boolean {
    return this.bytes.subarray(Math.ceil(this.at / 8), this.length).some(Boolean);
  }

  append(more: Uint8Array): void {
    if (this.length + more.length + MARGIN_BYTES > this.bytes.length) {
      const unread = this.bytes.subarray(Math.floor(this.at / 8), this.length);
      const room = 2 * (unread.length + more.length) + MARGIN_BYTES;
      if (room > this.bytes.length) this.bytes = new Uint8Array(2 * room);
      this.bytes.set(unread);
      [this.length, this.at] = [unread.length, this.at & 7];
    }
    this.bytes.set(more, this.length);
    this.length += more.length;
  }

  /** Moves `count` values to places of `out` that are `step` apart. */
  take(count: number, out: Float64Array, step: number): void {
    const { bits, integer } = this.coding;
    const view = viewOf(this.bytes.subarray(Math.floor(this.at / 8)));
    const first = this.at & 7;
    this.at += count * bits;
    if (!integer) {
      const field = { type: bits === 32 ? 'float32' : 'float64', offset: 0 } as const;
      return decodeField(view, { stride: bits / 8, littleEndian: true }, field, count, out, step);
    }

    // The halves are added apart, since a small value may be the sum of two that are past 2⁵³.
    const { scale, offset } = integer;
    const [high, low] = [Number(integer.least >> 32n), Number(BigInt.asUintN(32, integer.least))];
    const end = step * count;
    if (bits <= ONE_WORD_BITS) {
      const [least, mask] = [Number(integer.least), (1 << bits) - 1];
      for (let i = 0, at = first; i < end; i += step, at += bits) {
        out[i] = (((view.getInt32(at >> 3, true) >> (at & 7)) & mask) + least) * scale + offset;
      }
    } else {
      for (let i = 0, at = first; i < end; i += step, at += bits) {
        const upper = (bitsAt(view, at + 32, bits - 32) + high) * 2 ** 32;
        out[i] = (upper + (bitsAt(view, at, Math.min(bits, 32)) + low)) * scale + offset;
      }
    }
  }
}
