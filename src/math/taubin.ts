/** Taubin (1991): the polynomial with the least ratio of squared values to squared gradients. */
import { gramMatrix, submatrix, triangularFactor } from './factor.js';
import { inner, multiply, symmetricEigen, zeros, type Matrix } from './matrix.js';
import { dot, type Vec3 } from './vector.js';

/** Keeps the gradients' moments invertible where the points are nearly flat. */
const LEAST_MOMENT = 1e-12;

/** A quadric has the first nine terms. A Darboux cyclide, which every torus is, has all. */
export const QUADRIC_TERMS = 9;
export const CYCLIDE_TERMS = 13;

/** Each term's value and gradient at a point. */
function termsAt(point: Vec3): [number, ...Vec3][] {
  const [x, y, z] = point;
  const s = dot(point, point);
  return [
    [x, 1, 0, 0],
    [y, 0, 1, 0],
    [z, 0, 0, 1],
    [x * x, 2 * x, 0, 0],
    [y * y, 0, 2 * y, 0],
    [z * z, 0, 0, 2 * z],
    [x * y, y, x, 0],
    [x * z, z, 0, x],
    [y * z, 0, z, y],
    [s * x, 2 * x * x + s, 2 * x * y, 2 * x * z],
    [s * y, 2 * x * y, 2 * y * y + s, 2 * y * z],
    [s * z, 2 * x * z, 2 * y * z, 2 * z * z + s],
    [s * s, 4 * s * x, 4 * s * y, 4 * s * z],
  ];
}

/** The first `count` terms' weights, the constant, and the gradient at each point. */
export function taubinFit(
  points: Vec3[],
  count: number,
): { weights: number[]; constant: number; gradients: Vec3[] } {
  const terms = points.map((point) => termsAt(point).slice(0, count));
  const columns = zeros(count).map((_, k) => terms.map((row) => row[k][0]));
  const factor = triangularFactor([points.map(() => 1), ...columns]);
  const slopes = terms.map((row) => [1, 2, 3].map((k) => row.map((term) => term[k])));

  const { values, vectors } = symmetricEigen(gramMatrix(slopes.flat()));
  const floor = LEAST_MOMENT * values[count - 1];
  const basis: Matrix = vectors.map((vector, k) =>
    vector.map((entry) => entry / Math.sqrt(Math.max(values[k], floor))),
  );
  const whitened = submatrix(factor, 1, 1 + count).map((row) => multiply(basis, row));
  const [least] = symmetricEigen(gramMatrix(whitened)).vectors;
  const weights = zeros(count).map((_, i) =>
    basis.reduce((sum, row, k) => sum + least[k] * row[i], 0),
  );
  return {
    weights,
    constant: -inner(factor[0].slice(1), weights),
    gradients: slopes.map((rows) => multiply(rows, weights) as Vec3),
  };
}
