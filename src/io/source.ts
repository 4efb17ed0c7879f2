/** Bytes that can be read at any place, again and again. */
import { ZonefitError } from '../base/errors.js';

/** A file as it was when it was first opened. */
export interface FileStamp {
  path: string;
  size: number;
  modified: number;
}

export interface Source {
  size: number;
  /** Fills `into` from `offset`. The range must lie within the source. */
  fill(into: Uint8Array, offset: number): void | Promise<void>;
  /** Fills each equal part of `into` from its own offset, where small reads are cheap. */
  gather?(into: Uint8Array, offsets: Float64Array): void;
  file?: FileStamp;
}

/** A copy of up to `length` bytes; fewer at the end of the source. */
export async function readAt(
  source: Source,
  offset: number,
  length: number,
): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(Math.max(0, Math.min(length, source.size - offset)));
  if (bytes.length > 0) await source.fill(bytes, offset);
  return bytes;
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

/** One character a byte, so that a position in the text is a position in the file. */
export function byteText(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

/** A longer stream of bytes is put aside, so that it needs no more memory than a file does. */
export const MAX_HELD_BYTES = 1 << 26;

/** The parts, one after another, without copying them. */
export function memorySource(parts: Uint8Array[]): Source {
  const starts = [0];
  parts.forEach((part, i) => starts.push(starts[i] + part.length));
  const fill = (into: Uint8Array, offset: number): void => {
    let [low, high] = [0, parts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    for (let done = 0, i = low; done < into.length; i++) {
      const from = offset + done - starts[i];
      const piece = parts[i].subarray(from, from + into.length - done);
      into.set(piece, done);
      done += piece.length;
    }
  };
  return {
    size: starts[parts.length],
    fill,
    gather(into, offsets) {
      const length = into.length / offsets.length;
      offsets.forEach((offset, i) => fill(into.subarray(i * length, (i + 1) * length), offset));
    },
  };
}

export function blobSource(blob: Blob): Source {
  return {
    size: blob.size,
    async fill(into, offset) {
      try {
        into.set(new Uint8Array(await blob.slice(offset, offset + into.length).arrayBuffer()));
      } catch (cause) {
        throw changed(cause);
      }
    },
  };
}

export function changed(cause?: unknown): ZonefitError {
  const message = 'the file changed or went away while it was in use; read it again';
  return new ZonefitError('file-changed', message, { cause });
}
