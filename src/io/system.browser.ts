/** What reading needs from a browser: it has gzip, and no paths. */
import { ZonefitError } from '../base/errors.js';
import { blobSource, MAX_HELD_BYTES, memorySource, type Source } from './source.js';

export function openPath(): never {
  throw new ZonefitError(
    'invalid-input',
    'a browser cannot open a path; pass a File, a Blob or bytes, as from fetch',
  );
}

export function memoryLimit(): number {
  return Infinity;
}

/** Keeps a stream of bytes. A long one goes into blobs, which the browser may move to its disk. */
export async function spool(parts: AsyncIterable<Uint8Array>): Promise<Source> {
  const blobs: Blob[] = [];
  const held: Uint8Array[] = [];
  const putAside = (): number => blobs.push(new Blob(held.splice(0) as BlobPart[]));
  let size = 0;
  for await (const part of parts) {
    held.push(part);
    size += part.length;
    if (size > (blobs.length + 1) * MAX_HELD_BYTES) putAside();
  }
  if (blobs.length === 0) return memorySource(held);
  putAside();
  return blobSource(new Blob(blobs));
}

export async function* gunzip(
  pieces: AsyncIterator<Uint8Array<ArrayBuffer>>,
): AsyncGenerator<Uint8Array> {
  const reader = new ReadableStream<BufferSource>({
    async pull(controller) {
      const { done, value } = await pieces.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
  })
    .pipeThrough(new DecompressionStream('gzip'))
    .getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}
