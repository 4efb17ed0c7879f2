/** The records of an E57 scan. Its section is a run of packets, each with a piece of every stream. */
import { BLOCK_ROWS } from '../../cloud/cloud.js';
import { malformed, tooShort } from '../format.js';
import { viewOf } from '../source.js';
import type { ScanEntry } from './directory.js';
import { logicalOffset, type PageReader } from './pages.js';
import { Stream } from './stream.js';

const SECTION = { id: 1, headerBytes: 32, lengthAt: 8, dataAt: 16 };
const PACKET = { data: 1, lastType: 2, lengthAt: 2, streamsAt: 4, headerBytes: 4 };

/** Several of the longest packets. A Blob answers slowly, so it is no smaller. */
const WINDOW_BYTES = 1 << 20;

/**
 * The fields at `picks`, up to `BLOCK_ROWS` records at a time, one record after another. Each
 * array holds its values until the next is asked for.
 */
export async function* recordsOf(
  pages: PageReader,
  scan: ScanEntry,
  picks: number[],
): AsyncGenerator<Float64Array> {
  const header = viewOf(await pages.read(scan.start, SECTION.headerBytes));
  const long = (at: number): number => Number(header.getBigUint64(at, true));
  const end = scan.start + long(SECTION.lengthAt);
  let offset = logicalOffset(long(SECTION.dataAt));
  if (header.getUint8(0) !== SECTION.id)
    throw malformed('the points of a scan are not where its XML says');

  const streams = picks.map((k) => new Stream(scan.fields[k].coding()));
  const byField = scan.fields.map((_, k): Stream | undefined => streams[picks.indexOf(k)]);
  const values = new Float64Array(picks.length * Math.min(scan.count, BLOCK_ROWS));
  let left = scan.count;
  do {
    if (offset < end)
      offset += unpack(await pages.read(offset, Math.min(WINDOW_BYTES, end - offset)), byField);
    for (
      let count;
      (count = Math.min(left, BLOCK_ROWS, ...streams.map((s) => s.available))) > 0;
      left -= count
    ) {
      streams.forEach((stream, k) => stream.take(count, values.subarray(k), picks.length));
      yield values.subarray(0, count * picks.length);
    }
    if (left === 0 && streams.every((s) => s.available > 0) && streams.some((s) => s.holdsMore)) {
      throw malformed(`a scan holds more than the ${scan.count} points that it declares`);
    }
  } while (offset < end);
  if (left > 0) throw tooShort(scan.count, scan.count - left);
}

/** Hands each whole packet's pieces to their streams. Returns how many bytes those packets took. */
function unpack(bytes: Uint8Array, streams: (Stream | undefined)[]): number {
  const view = viewOf(bytes);
  let start = 0;
  while (start + PACKET.headerBytes <= bytes.length) {
    const end = start + view.getUint16(start + PACKET.lengthAt, true) + 1;
    if (bytes[start] > PACKET.lastType || end < start + PACKET.headerBytes) throw badPacket();
    if (end > bytes.length) break;
    // The other packets are an index, and padding.
    if (bytes[start] === PACKET.data) {
      const lengths = start + PACKET.streamsAt + 2;
      let at = lengths + 2 * streams.length;
      if (at > end || view.getUint16(lengths - 2, true) !== streams.length) throw badPacket();
      streams.forEach((stream, k) => {
        const from = at;
        at += view.getUint16(lengths + 2 * k, true);
        if (at > end) throw badPacket();
        stream?.append(bytes.subarray(from, at));
      });
    }
    start = end;
  }
  if (start === 0) throw badPacket();
  return start;
}

function badPacket(): Error {
  return malformed("a packet of points does not fit its scan's section and fields");
}
