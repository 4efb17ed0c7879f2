import { fromBase64 } from '../kernels/instantiate.js';
import type { Solver } from './solver.node.js';

/** glpk.js with its WebAssembly embedded, as scripts/build-kernels.ts prepares it. */
export async function startSolver(): Promise<Solver> {
  const { startGlpk, wasm } = await import('../kernels/generated/glpk.js');
  const bytes = new Blob([fromBase64(wasm)]).stream().pipeThrough(new DecompressionStream('gzip'));
  const wasmBinary = await new Response(bytes).arrayBuffer();
  return startGlpk({ wasmBinary, locateFile: (name: string) => name }) as Promise<Solver>;
}
