/** The variable-length records of a LAS file, before its points and after them. */
import { byteText, readAt, viewOf, type Source } from '../source.js';
import type { LasHeader } from './header.js';

/** The content of the record with this number, if there is one. */
export type FindRecord = (id: number) => Promise<Uint8Array | undefined>;

const [HEADER_BYTES, EXTENDED_HEADER_BYTES] = [54, 60];
const [USER_AT, ID_AT, LENGTH_AT] = [2, 18, 20];
/** Far more than files have, and than a coordinate system takes. */
const MAX_RECORDS = 10_000;
const MAX_RECORD_BYTES = 1 << 16;

/** The records of one user, such as `LASF_Projection`. */
export async function recordsOf(
  source: Source,
  header: LasHeader,
  user: string,
): Promise<FindRecord> {
  const places = new Map<number, [start: number, length: number]>();
  async function list(start: number, end: number, count: number, size: number): Promise<void> {
    for (let at = start, i = 0; i < Math.min(count, MAX_RECORDS) && at + size <= end; i++) {
      const bytes = await readAt(source, at, size);
      const view = viewOf(bytes);
      const length =
        size === HEADER_BYTES
          ? view.getUint16(LENGTH_AT, true)
          : Number(view.getBigUint64(LENGTH_AT, true));
      if (byteText(bytes).startsWith(user, USER_AT)) {
        places.set(view.getUint16(ID_AT, true), [at + size, Math.min(length, MAX_RECORD_BYTES)]);
      }
      at += size + length;
    }
  }
  const { headerBytes, layout, recordCount, extended } = header;
  await list(headerBytes, Math.min(layout.start, source.size), recordCount, HEADER_BYTES);
  await list(extended.start, source.size, extended.count, EXTENDED_HEADER_BYTES);
  return async (id) => {
    const place = places.get(id);
    return place && readAt(source, ...place);
  };
}
