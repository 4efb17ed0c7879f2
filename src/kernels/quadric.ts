/** Runs the point-to-quadric kernel over points of any number, one chunk at a time. */
import type { ImplicitQuadric } from '../base/result.js';
import { symmetricEigen } from '../math/matrix.js';
import { dot, type Vec3 } from '../math/vector.js';
import { CONSTANT, LINEAR, quadraticPart } from '../quadric/coefficients.js';
import { wasm } from './generated/quadric.js';
import { instantiate, reserve, type KernelModule } from './instantiate.js';

interface Exports extends KernelModule {
  heapBase(): number;
  distances(points: number, count: number, form: number, values: number): void;
}

const CHUNK = 1024;
/** As assembly/quadric.ts reads it. */
const FORM_LENGTH = 19;

function start(): { kernels: Exports } & Record<'form' | 'points' | 'values', Float64Array> {
  const kernels = instantiate<Exports>(wasm);
  const base = 8 * Math.ceil(kernels.heapBase() / 8);
  const length = 4 * CHUNK + FORM_LENGTH;
  const all = new Float64Array(reserve(kernels, base + 8 * length), base, length);
  const [points, values] = [all.subarray(0, 3 * CHUNK), all.subarray(3 * CHUNK, 4 * CHUNK)];
  return { kernels, points, values, form: all.subarray(4 * CHUNK) };
}

let shared: ReturnType<typeof start> | undefined;

/**
 * Each row's distance from the quadric, signed like its equation; NaN for a non-finite row. `feet`
 * receives the nearest points, which are exact only where there is just one.
 */
export function quadricDeviations(
  { origin, coefficients }: ImplicitQuadric,
  rows: Float64Array,
  out: Float64Array = new Float64Array(rows.length / 3),
  feet?: Float64Array,
): Float64Array {
  const { kernels, form, points, values } = (shared ??= start());
  const { values: squares, vectors } = symmetricEigen(quadraticPart(coefficients));
  const linear = coefficients.slice(LINEAR, CONSTANT) as Vec3;
  const slopes = vectors.map((axis) => dot(axis as Vec3, linear) / 2);
  form.set([...origin, ...vectors.flat(), ...squares, ...slopes, coefficients[CONSTANT]]);
  for (let first = 0; 3 * first < rows.length; first += CHUNK) {
    const chunk = rows.subarray(3 * first, 3 * (first + CHUNK));
    points.set(chunk);
    kernels.distances(points.byteOffset, chunk.length / 3, form.byteOffset, values.byteOffset);
    out.set(values.subarray(0, chunk.length / 3), first);
    feet?.set(points.subarray(0, chunk.length), 3 * first);
  }
  return out;
}
