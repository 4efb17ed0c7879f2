/** Plain TypeScript twins of the surface kernels, one point at a time. */
import type { Surface } from '../../src/math/surface.js';

function localOf({ anchor, center, frame }: Surface, points: Float64Array, row: number) {
  const dx = points[3 * row] - anchor[0] - center[0];
  const dy = points[3 * row + 1] - anchor[1] - center[1];
  const dz = points[3 * row + 2] - anchor[2] - center[2];
  const [a, b, c] = frame;
  return {
    x: a[0] * dx + a[1] * dy + a[2] * dz,
    y: b[0] * dx + b[1] * dy + b[2] * dz,
    z: c[0] * dx + c[1] * dy + c[2] * dz,
  };
}

/** Each point's deviation. */
export function twinDeviations(points: Float64Array, surface: Surface) {
  const { kind, radius, angle } = surface;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const values = new Float64Array(points.length / 3);
  for (let row = 0; row < values.length; row++) {
    const { x, y, z } = localOf(surface, points, row);
    if (kind === 'flat') values[row] = z;
    else if (kind === 'toroidal')
      values[row] = Math.hypot(Math.hypot(x, y) - surface.majorRadius, z) - radius;
    else if (kind === 'central') values[row] = Math.sqrt(x * x + y * y + z * z) - radius;
    else values[row] = (Math.sqrt(x * x + y * y) - radius) * cos - z * sin;
  }
  return values;
}

export function twinMeasure(points: Float64Array, surface: Surface) {
  const values = twinDeviations(points, surface);
  let [min, max, squares] = [Infinity, -Infinity, 0];
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value < min) min = value;
    if (value > max) max = value;
    squares += value * value;
  }
  return { min, max, squares };
}

/** The value, then its derivatives by the three shifts, two tilts, radius, half-angle and major radius. */
export function twinRow(points: Float64Array, row: number, surface: Surface, model = 'distance') {
  const { kind, radius, angle } = surface;
  const { x, y, z } = localOf(surface, points, row);
  if (kind === 'toroidal') {
    const [about, round] = [
      Math.atan2(y, x),
      Math.atan2(z, Math.hypot(x, y) - surface.majorRadius),
    ];
    const [nx, ny, nz] = [
      Math.cos(round) * Math.cos(about),
      Math.cos(round) * Math.sin(about),
      Math.sin(round),
    ];
    const value = Math.hypot(Math.hypot(x, y) - surface.majorRadius, z) - radius;
    return [value, -nx, -ny, -nz, nz * x - nx * z, nz * y - ny * z, -1, NaN, -Math.cos(round)];
  }
  const depth = kind === 'central' ? z : 0;
  const rho = Math.sqrt(x * x + y * y + depth * depth);
  const [cos, sin] = kind === 'flat' ? [0, -1] : [Math.cos(angle), Math.sin(angle)];
  const paper = model === 'hyperboloid';
  const slope = paper ? 1 / radius : cos / rho;
  const [nx, ny, nz] = [x * slope, y * slope, depth * slope - sin];
  const value = paper
    ? (rho * rho - radius * radius) / (2 * radius)
    : (rho - radius) * cos - z * sin;
  const opening = paper ? 0 : -(rho - radius) * sin - z * cos;
  return [value, -nx, -ny, -nz, nz * x - nx * z, nz * y - ny * z, -cos, opening];
}

export function twinGram(points: Float64Array, surface: Surface, columns: readonly number[]) {
  const products = columns.map(() => columns.map(() => 0));
  for (let row = 0; 3 * row < points.length; row++) {
    const entries = twinRow(points, row, surface);
    for (let i = 0; i < columns.length; i++) {
      for (let j = 0; j <= i; j++) products[i][j] += entries[columns[i]] * entries[columns[j]];
    }
  }
  return products.map((line, i) => line.map((_, j) => products[Math.max(i, j)][Math.min(i, j)]));
}
