/** What reading needs from Node: files, and gzip. No file stays open between reads. */
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { ZonefitError } from '../base/errors.js';
import { changed, type FileStamp, type Source } from './source.js';

/** Larger than zlib's default, which spends more time on its callbacks than on inflating. */
const INFLATED_PIECE_BYTES = 1 << 20;

export function openPath(location: string | URL): Source {
  if (location instanceof URL ? location.protocol !== 'file:' : /^https?:\/\//i.test(location)) {
    throw new ZonefitError('invalid-input', 'this is a web address; download the file first');
  }
  try {
    const file = location instanceof URL ? fileURLToPath(location) : path.resolve(location);
    const stats = statSync(file);
    if (!stats.isFile()) {
      const kind = stats.isDirectory() ? 'a folder' : 'not an ordinary file';
      throw new ZonefitError('not-a-file', `this is ${kind}; name a file`);
    }
    closeSync(openSync(file, 'r'));
    return fileSource({ path: file, size: stats.size, modified: stats.mtimeMs });
  } catch (cause) {
    if (cause instanceof ZonefitError) throw cause;
    const { code } = cause as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') {
      throw new ZonefitError('file-not-found', 'there is no such file; check the path', { cause });
    }
    const message = `the file cannot be opened (${code}); check its path and permissions`;
    throw new ZonefitError('unreadable-file', message, { cause });
  }
}

export function fileSource(file: FileStamp): Source {
  function gather(into: Uint8Array, offsets: ArrayLike<number>): void {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(file.path, 'r');
      const length = into.length / offsets.length;
      for (let i = 0; i < offsets.length; i++) {
        for (let done = 0; done < length;) {
          const at = i * length + done;
          const count = readSync(descriptor, into, at, length - done, offsets[i] + done);
          if (count === 0) throw new Error('the file is shorter');
          done += count;
        }
      }
      const { size, mtimeMs } = fstatSync(descriptor);
      if (size !== file.size || mtimeMs !== file.modified) throw new Error('the file is newer');
    } catch (cause) {
      throw changed(cause);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
  return { size: file.size, file, gather, fill: (into, offset) => gather(into, [offset]) };
}

export async function* gunzip(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([
    import('node:zlib'),
    import('node:stream'),
  ]);
  // An error reaches the reader of the last stream.
  yield* pipeline(pieces, createGunzip({ chunkSize: INFLATED_PIECE_BYTES }), () => {});
}
