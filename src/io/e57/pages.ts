/**
 * An E57 file is cut into pages that each end in a checksum. A physical offset counts the
 * checksums, and a logical one does not.
 */
import { malformed, truncated } from '../format.js';
import { viewOf, type Source } from '../source.js';

export const PAGE_BYTES = 1024;
const PAYLOAD_BYTES = PAGE_BYTES - 4;
const PAYLOAD_WORDS = PAYLOAD_BYTES / 4;

/** Castagnoli's polynomial, with its bits reversed. */
const POLYNOMIAL = 0x82f63b78;

/** The remainder of each byte with up to seven zero bytes after it, for eight bytes at a step. */
const TABLE = new Int32Array(8 * 256);
for (let i = 0; i < TABLE.length; i++) {
  let remainder = i < 256 ? i : TABLE[i - 256];
  for (let bit = 0; bit < 8; bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? POLYNOMIAL : 0);
  TABLE[i] = remainder;
}

/** The remainder of a word that `after` more words follow. */
function remainderOf(word: number, after: 0 | 1): number {
  const at = 1024 * after;
  return (
    TABLE[at + 768 + (word & 255)] ^
    TABLE[at + 512 + ((word >>> 8) & 255)] ^
    TABLE[at + 256 + ((word >>> 16) & 255)] ^
    TABLE[at + (word >>> 24)]
  );
}

/** The CRC-32C of the payload that starts at word `first`. Its number of words is odd. */
function checksum(words: Int32Array, first: number): number {
  let crc = remainderOf(~words[first], 0);
  for (let at = first + 1; at < first + PAYLOAD_WORDS; at += 2) {
    crc = remainderOf(crc ^ words[at], 1) ^ remainderOf(words[at + 1], 0);
  }
  return ~crc;
}

export function logicalOffset(physical: number): number {
  return physical - 4 * Math.floor(physical / PAGE_BYTES);
}

/** Reads logical ranges into a buffer of its own. Each holds its bytes until the next is read. */
export class PageReader {
  private buffer = new Uint8Array(0);

  constructor(
    private readonly source: Source,
    private readonly verify = true,
  ) {}

  async read(offset: number, length: number): Promise<Uint8Array> {
    const first = Math.floor(offset / PAYLOAD_BYTES);
    const pages = Math.ceil((offset + length) / PAYLOAD_BYTES) - first;
    if (!(offset >= 0 && length >= 0 && (first + pages) * PAGE_BYTES <= this.source.size)) {
      throw truncated('a section lies past its end');
    }
    if (this.buffer.length < pages * PAGE_BYTES)
      this.buffer = new Uint8Array((pages + 1) * PAGE_BYTES);
    const bytes = this.buffer.subarray(0, pages * PAGE_BYTES);
    await this.source.fill(bytes, first * PAGE_BYTES);

    const [words, view] = [new Int32Array(bytes.buffer), viewOf(bytes)];
    for (let page = 0, at = 0; page < pages; page++, at += PAGE_BYTES) {
      // The checksum alone is big-endian.
      if (this.verify && checksum(words, at / 4) !== view.getInt32(at + PAYLOAD_BYTES)) {
        throw malformed(`the checksum of page ${first + page + 1} is wrong`);
      }
      bytes.copyWithin(page * PAYLOAD_BYTES, at, at + PAYLOAD_BYTES);
    }
    const from = offset - first * PAYLOAD_BYTES;
    return bytes.subarray(from, from + length);
  }
}
