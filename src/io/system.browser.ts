/** What reading needs from a browser: it has gzip, and no paths. */
import { ZonefitError } from '../base/errors.js';

export function openPath(): never {
  throw new ZonefitError(
    'invalid-input',
    'a browser cannot open a path; pass a File, a Blob or bytes, as from fetch',
  );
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
