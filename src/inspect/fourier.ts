/**
 * Real Fourier series at arbitrary angles, in time linear in their number. Each sample is spread
 * over a regular grid by a Gaussian, the grid is transformed, and the Gaussian's own transform is
 * divided out (a non-uniform FFT by Gaussian gridding).
 */
import { TURN } from '../math/vector.js';

/** f(θ) = Σ cos[k]·cos kθ + sin[k]·sin kθ, for k from 0. */
export interface Series {
  cos: Float64Array;
  sin: Float64Array;
}

/** Grid cells on each side that a sample reaches; 12 leave a relative error near 1e-11. */
const REACH = 12;

/** The Gaussian is exp(−STEEPNESS·cells²), which balances its cut tails against aliasing. */
const STEEPNESS = (0.75 * Math.PI) / REACH;

const BELL = Float64Array.from({ length: 2 * REACH }, (_, i) =>
  Math.exp(-STEEPNESS * (i + 1 - REACH) ** 2),
);

/** Cosines and sines of the first half turn of a grid, kept for the last size that was used. */
let roots = { size: 0, cos: new Float64Array(0), sin: new Float64Array(0) };

export function zeroSeries(order: number): Series {
  return { cos: new Float64Array(order + 1), sin: new Float64Array(order + 1) };
}

/** The series with harmonic k multiplied by `gain(k)`. */
export function scaleSeries({ cos, sin }: Series, gain: (k: number) => number): Series {
  const scaled = zeroSeries(cos.length - 1);
  for (let k = 0; k < cos.length; k++) {
    const factor = gain(k);
    scaled.cos[k] = cos[k] * factor;
    scaled.sin[k] = sin[k] * factor;
  }
  return scaled;
}

/** The smallest power of two that samples harmonic `order` more than four times a wave. */
export function gridSize(order: number): number {
  return 2 ** Math.ceil(Math.log2(4 * order + 2));
}

/** The series at `size` evenly spaced angles. */
export function seriesOnGrid({ cos, sin }: Series, size: number): Float64Array {
  const [real, imaginary] = [new Float64Array(size), new Float64Array(size)];
  real.set(cos);
  for (let k = 1; k < sin.length; k++) imaginary[k] = -sin[k];
  transform(real, imaginary);
  return real;
}

/** Σ value·cos kθ and Σ value·sin kθ over evenly spaced angles, for k up to `order`. */
export function sumsOverGrid(values: Float64Array, order: number): Series {
  const [real, imaginary] = [values.slice(), new Float64Array(values.length)];
  transform(real, imaginary);
  return { cos: real.slice(0, order + 1), sin: imaginary.slice(0, order + 1) };
}

/** Σ value·cos kθ and Σ value·sin kθ over any angles, for k up to `order`. */
export function sumsOver(angles: Float64Array, values: Float64Array, order: number): Series {
  const grid = new Float64Array(gridSize(order));
  const [bell, wrap] = [new Float64Array(2 * REACH), grid.length - 1];
  for (let i = 0; i < angles.length; i++) {
    const first = placeBell(angles[i], grid.length, bell);
    for (let j = 0; j < 2 * REACH; j++) grid[(first + j) & wrap] += values[i] * bell[j];
  }
  return undoBell(sumsOverGrid(grid, order), grid.length);
}

/** The series at any angles. */
export function seriesAt(series: Series, angles: Float64Array): Float64Array {
  const size = gridSize(series.cos.length - 1);
  const grid = seriesOnGrid(undoBell(series, size), size);
  const bell = new Float64Array(2 * REACH);
  return angles.map((angle) => {
    const first = placeBell(angle, size, bell);
    let sum = 0;
    for (let j = 0; j < 2 * REACH; j++) sum += grid[(first + j) & (size - 1)] * bell[j];
    return sum;
  });
}

/** Fills `bell` with the Gaussian about `angle`, and returns the grid cell of its first value. */
function placeBell(angle: number, size: number, bell: Float64Array): number {
  const position = (angle * size) / TURN;
  const cell = Math.floor(position);
  const offset = position - cell;
  // exp(−s(j − x)²) = exp(−sj²) · exp(2sx)ʲ · exp(−sx²), so two exponentials serve all cells.
  const ratio = Math.exp(2 * STEEPNESS * offset);
  let factor = Math.exp(-STEEPNESS * offset * (offset + 2 * (REACH - 1)));
  for (let j = 0; j < 2 * REACH; j++, factor *= ratio) bell[j] = BELL[j] * factor;
  return cell + 1 - REACH;
}

function undoBell(series: Series, size: number): Series {
  const peak = Math.sqrt(Math.PI / STEEPNESS);
  return scaleSeries(series, (k) => Math.exp(((Math.PI * k) / size) ** 2 / STEEPNESS) / peak);
}

/** Replaces z[k] by Σ z[j]·exp(2πi·jk/size), by radix-2 butterflies. */
function transform(real: Float64Array, imaginary: Float64Array): void {
  const size = real.length;
  if (roots.size !== size) {
    const angles = Float64Array.from({ length: size / 2 }, (_, j) => (TURN * j) / size);
    roots = { size, cos: angles.map(Math.cos), sin: angles.map(Math.sin) };
  }
  const { cos, sin } = roots;
  for (let i = 1, reversed = 0; i < size; i++) {
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed ^= bit;
    if (i >= reversed) continue;
    const x = real[i];
    const y = imaginary[i];
    real[i] = real[reversed];
    imaginary[i] = imaginary[reversed];
    real[reversed] = x;
    imaginary[reversed] = y;
  }
  for (let half = 1; half < size; half *= 2) {
    const stride = size / (2 * half);
    for (let start = 0; start < size; start += 2 * half) {
      for (let a = start, root = 0; a < start + half; a++, root += stride) {
        const b = a + half;
        const x = real[b] * cos[root] - imaginary[b] * sin[root];
        const y = real[b] * sin[root] + imaginary[b] * cos[root];
        real[b] = real[a] - x;
        imaginary[b] = imaginary[a] - y;
        real[a] += x;
        imaginary[a] += y;
      }
    }
  }
}
