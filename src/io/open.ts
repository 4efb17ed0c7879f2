import { ZonefitError } from '../base/errors.js';
import { blobSource, memorySource, type Source } from './source.js';
import { openPath } from './system.node.js';

/** A path or `file:` URL (in Node), a Blob or File, or bytes. */
export type CloudInput = string | URL | Blob | ArrayBuffer | ArrayBufferView;

export function openInput(input: CloudInput): Source {
  if (typeof input === 'string' || input instanceof URL) return openPath(input);
  if (input instanceof Blob) return blobSource(input);
  if (input instanceof ArrayBuffer) return memorySource([new Uint8Array(input)]);
  if (
    ArrayBuffer.isView(input) &&
    !(input instanceof Float64Array || input instanceof Float32Array)
  ) {
    return memorySource([new Uint8Array(input.buffer, input.byteOffset, input.byteLength)]);
  }
  const message = 'this is no file; pass a path, a Blob or bytes (coordinates go straight to fit)';
  throw new ZonefitError('invalid-input', message);
}
