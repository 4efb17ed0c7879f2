import { ZonefitError } from '../base/errors.js';
import { allocating, rethrow } from '../base/memory.js';

/** What every module of assembly/ exports beside its kernels. */
export interface KernelModule {
  memory: WebAssembly.Memory;
}

const PAGE_BYTES = 65_536;

export function fromBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** Starts an embedded module. They are small enough to compile at once, without a set-up call. */
export function instantiate<Exports extends KernelModule>(base64: string): Exports {
  try {
    const module = new WebAssembly.Module(fromBase64(base64));
    return new WebAssembly.Instance(module).exports as unknown as Exports;
  } catch (cause) {
    if (!(cause instanceof WebAssembly.CompileError || cause instanceof EvalError)) rethrow(cause);
    const message =
      "WebAssembly could not be compiled here; add 'wasm-unsafe-eval' to the script-src directive " +
      'of the Content-Security-Policy, or use a browser that has WebAssembly SIMD';
    throw new ZonefitError('wasm-blocked', message, { cause });
  }
}

/** Grows the memory to hold at least `bytes`. Views made before a growth are void after it. */
export function reserve({ memory }: KernelModule, bytes: number): ArrayBuffer {
  const missing = bytes - memory.buffer.byteLength;
  if (missing > 0) allocating(() => memory.grow(Math.ceil(missing / PAGE_BYTES)));
  return memory.buffer;
}
