/** What reading needs from Node: files, and gzip. No file of the caller's stays open between reads. */
import {
  closeSync,
  fstatSync,
  openSync,
  readFileSync,
  readSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { ZonefitError } from '../base/errors.js';
import { pastLimit } from './format.js';
import { changed, MAX_HELD_BYTES, memorySource, type FileStamp, type Source } from './source.js';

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

function gatherFrom(descriptor: number, into: Uint8Array, offsets: ArrayLike<number>): void {
  const length = into.length / offsets.length;
  for (let i = 0; i < offsets.length; i++) {
    for (let done = 0; done < length;) {
      const count = readSync(descriptor, into, i * length + done, length - done, offsets[i] + done);
      if (count === 0) throw new Error('the file is shorter');
      done += count;
    }
  }
}

export function fileSource(file: FileStamp): Source {
  function gather(into: Uint8Array, offsets: ArrayLike<number>): void {
    let descriptor: number | undefined;
    try {
      descriptor = openSync(file.path, 'r');
      gatherFrom(descriptor, into, offsets);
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

/** The most memory that this process may use, where a container or `ulimit` says. */
export function memoryLimit(): number {
  let limits = '';
  try {
    limits = readFileSync('/proc/self/limits', 'latin1');
  } catch {
    // Only Linux has it.
  }
  const set = [...limits.matchAll(/^Max (?:data size|address space) +(\d+)/gm)];
  return Math.min(
    process.constrainedMemory() || Infinity,
    ...set.map(([, bytes]) => Number(bytes)),
  );
}

/** A temporary file that is gone once it is closed, however the process ends. */
export async function namelessFile(): Promise<number> {
  const { tmpdir } = await import('node:os');
  const file = path.join(tmpdir(), `zonefit-${crypto.randomUUID()}`);
  const descriptor = openSync(file, 'wx+', 0o600);
  unlinkSync(file);
  return descriptor;
}

/** Closes a temporary file when nothing can read it any more. */
const spooled = new FinalizationRegistry<number>(closeSync);

/** Keeps a stream of bytes: a long one in a temporary file, where one can be made. */
export async function spool(parts: AsyncIterable<Uint8Array>): Promise<Source> {
  const held: Uint8Array[] = [];
  let size = 0;
  let file: number | undefined;
  try {
    for await (const part of parts) {
      const crosses = size <= MAX_HELD_BYTES && size + part.length > MAX_HELD_BYTES;
      if (crosses) file = await namelessFile().catch(() => undefined);
      size += part.length;
      held.push(part);
      if (file !== undefined) for (const bytes of held.splice(0)) append(file, bytes);
    }
  } catch (error) {
    if (file !== undefined) closeSync(file);
    throw error;
  }
  if (file === undefined) return memorySource(held);
  const descriptor = file;
  const gather = (into: Uint8Array, offsets: ArrayLike<number>): void =>
    gatherFrom(descriptor, into, offsets);
  spooled.register(gather, descriptor);
  return { size, gather, fill: (into, offset) => gather(into, [offset]) };
}

function append(descriptor: number, bytes: Uint8Array): void {
  try {
    writeFileSync(descriptor, bytes);
  } catch (error) {
    const cause = `the temporary folder cannot hold the content (${(error as NodeJS.ErrnoException).code})`;
    throw pastLimit(cause, 'free some space there, or name another in TMPDIR');
  }
}

export async function* gunzip(pieces: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  const [{ createGunzip }, { pipeline }] = await Promise.all([
    import('node:zlib'),
    import('node:stream'),
  ]);
  // An error reaches the reader of the last stream.
  yield* pipeline(pieces, createGunzip({ chunkSize: INFLATED_PIECE_BYTES }), () => {});
}
