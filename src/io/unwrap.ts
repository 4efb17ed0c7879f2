/** Takes off what can surround any format: gzip, and UTF-16. */
import { checkpoint, type Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import { asMemoryError } from '../base/memory.js';
import { malformed, pastLimit, truncated } from './format.js';
import { readAt, type Source } from './source.js';
import { gunzip, spool } from './system.node.js';

/** Small, so that little is read ahead of what has been decompressed. */
const PIECE_BYTES = 1 << 18;

const MAX_UNWRAPPED_BYTES = 2 ** 32;
/** Scans shrink about tenfold at most. Past the free allowance, a ratio over this is no scan. */
const MAX_RATIO = 200;
const FREE_BYTES = 1 << 26;
/** A file that was gzipped twice by mistake still reads. */
const MAX_LAYERS = 2;

/** Bytes that are looked at for the zeros of UTF-16 without a byte-order mark. */
const PROBE_BYTES = 64;

export async function unwrap(
  outer: Source,
  control: Control,
): Promise<{ source: Source; details: Record<string, string> }> {
  const details: Record<string, string> = {};
  let source = outer;
  let probe = await readAt(source, 0, PROBE_BYTES);
  for (let layer = 0; layer < MAX_LAYERS && probe[0] === 0x1f && probe[1] === 0x8b; layer++) {
    source = await spool(inflated(source, control));
    probe = await readAt(source, 0, PROBE_BYTES);
    details.compression = 'gzip';
  }
  const encoding = utf16Of(probe);
  if (encoding) {
    source = await spool(transcoded(source, encoding, control));
    details.encoding = encoding.toUpperCase();
  }
  return { source, details };
}

async function* piecesOf(
  source: Source,
  control: Control,
  stage: string,
  seen = { bytes: 0 },
): AsyncGenerator<Uint8Array> {
  while (seen.bytes < source.size) {
    await checkpoint(control, stage, seen.bytes / source.size);
    const piece = await readAt(source, seen.bytes, PIECE_BYTES);
    seen.bytes += piece.length;
    yield piece;
  }
}

async function* inflated(source: Source, control: Control): AsyncGenerator<Uint8Array> {
  const seen = { bytes: 0 };
  let size = 0;
  try {
    for await (const part of gunzip(piecesOf(source, control, 'decompressing', seen))) {
      size += part.length;
      // The ratio so far tells the whole size, long before it is reached.
      const ratio = size / seen.bytes;
      if (size > FREE_BYTES && (ratio > MAX_RATIO || ratio * source.size > MAX_UNWRAPPED_BYTES)) {
        const cause = `the decompressed size is over 4 GiB, or ${MAX_RATIO} times the file's`;
        throw pastLimit(cause, 'decompress it to a file first');
      }
      yield part;
    }
  } catch (error) {
    if (error instanceof ZonefitError || asMemoryError(error)) throw error;
    throw /unexpected end|truncated/i.test((error as Error).message)
      ? truncated('its gzip stream stops early')
      : malformed('the gzip stream does not decompress');
  }
}

function utf16Of(probe: Uint8Array): string | undefined {
  if (probe[0] === 0xff && probe[1] === 0xfe) return 'utf-16le';
  if (probe[0] === 0xfe && probe[1] === 0xff) return 'utf-16be';
  // Only a whole probe of numbers' and labels' characters tells, since a binary STL starts anyhow.
  const isText = (parity: number): boolean =>
    probe.every((byte, i) => (i % 2 === parity ? byte > 0 : byte === 0));
  if (probe.length < 2) return undefined;
  return isText(0) ? 'utf-16le' : isText(1) ? 'utf-16be' : undefined;
}

async function* transcoded(
  source: Source,
  encoding: string,
  control: Control,
): AsyncGenerator<Uint8Array> {
  if (source.size > 2 * MAX_UNWRAPPED_BYTES) {
    throw pastLimit('the UTF-16 text is over 8 GiB', 'save it as UTF-8');
  }
  const [decoder, encoder] = [new TextDecoder(encoding), new TextEncoder()];
  for await (const piece of piecesOf(source, control, 'decoding')) {
    yield encoder.encode(decoder.decode(piece, { stream: true }));
  }
}
