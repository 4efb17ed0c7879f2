/** Deviations in plain TypeScript, from a shape as it is reported. */
export const minus = (a, b) => a.map((value, k) => value - b[k]);
export const dot = (a, b) => a.reduce((sum, value, k) => sum + value * b[k], 0);
export const cross = (a, b) => [1, 2, 0].map((k) => a[k] * b[(k + 1) % 3] - a[(k + 1) % 3] * b[k]);
export const rowOf = (points, row) => Array.from(points.subarray(3 * row, 3 * row + 3));

/** The sine of the angle between two unit directions. */
export const sineBetween = (a, b) => Math.hypot(...cross(a, b));

export function deviationOf(shape, point) {
  const offset = minus(point, shape.point ?? shape.center);
  if (shape.type === 'sphere') return Math.hypot(...offset) - shape.radius;
  const axis = shape.axis ?? shape.normal;
  const height = dot(offset, axis);
  if (shape.type === 'plane') return height;
  if (shape.type === 'torus') {
    return (
      Math.hypot(Math.hypot(...cross(offset, axis)) - shape.majorRadius, height) - shape.radius
    );
  }
  const angle = ((shape.halfAngleDeg ?? 0) * Math.PI) / 180;
  const outward = Math.hypot(...cross(offset, axis)) - (shape.radius ?? 0);
  return outward * Math.cos(angle) - height * Math.sin(angle);
}

/** The range and root mean square of the finite points' deviations. */
export function measured(points, shape) {
  let [min, max, squares, count, largest] = [Infinity, -Infinity, 0, 0, 0];
  for (let row = 0; 3 * row < points.length; row++) {
    const point = rowOf(points, row);
    if (!point.every(Number.isFinite)) continue;
    const value = deviationOf(shape, point);
    [min, max] = [Math.min(min, value), Math.max(max, value)];
    largest = Math.max(largest, ...point.map(Math.abs));
    squares += value * value;
    count++;
  }
  const width = shape.type === 'line' ? 2 * max : max - min;
  return { min, max, width, rms: Math.sqrt(squares / count), count, largest };
}
