/** Second and fourth moments of points, as triangular factors that keep their small values' digits. */
import { inner, zeroMatrix, type Matrix } from './matrix.js';
import type { Vec3 } from './vector.js';

/**
 * The upper triangular R for which |R·q| is the root mean square of Σ qₖ·columns[k]. Modified
 * Gram–Schmidt, which overwrites the columns.
 */
export function triangularFactor(columns: Matrix): Matrix {
  const count = columns[0].length;
  const factor = zeroMatrix(columns.length);
  columns.forEach((pivot, k) => {
    const squared = inner(pivot, pivot);
    if (squared === 0) return;
    factor[k][k] = Math.sqrt(squared / count);
    for (let j = k + 1; j < columns.length; j++) {
      const column = columns[j];
      const share = inner(pivot, column) / squared;
      factor[k][j] = share * factor[k][k];
      for (let i = 0; i < count; i++) column[i] -= share * pivot[i];
    }
  });
  return factor;
}

/** The weights of columns 0 to `size - 1` that come nearest to column `target`; 0 where unused. */
export function regression(factor: Matrix, size: number, target: number): number[] {
  const weights = factor.slice(0, size).map((row) => row[target]);
  for (let i = size - 1; i >= 0; i--) {
    for (let j = i + 1; j < size; j++) weights[i] -= factor[i][j] * weights[j];
    weights[i] = factor[i][i] > 0 ? weights[i] / factor[i][i] : 0;
  }
  return weights;
}

/** The columns 1, x, y, z. */
export function affineColumns(points: Vec3[]): Matrix {
  return [points.map(() => 1), ...[0, 1, 2].map((k) => points.map((point) => point[k]))];
}

/** The factors of x², y², z², xy, xz and yz. */
const MONOMIALS = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [0, 2],
  [1, 2],
] as const;

/** The factor of the columns 1, x, y, z, x², y², z², xy, xz, yz. */
export function quadricFactor(points: Vec3[]): Matrix {
  const products = MONOMIALS.map(([i, j]) => points.map((point) => point[i] * point[j]));
  return triangularFactor([...affineColumns(points), ...products]);
}

/** AᵀA */
export function gramMatrix(rows: Matrix): Matrix {
  const gram = zeroMatrix(rows[0].length);
  for (const row of rows) {
    for (let i = 0; i < row.length; i++) {
      for (let j = 0; j < row.length; j++) gram[i][j] += row[i] * row[j];
    }
  }
  return gram;
}

/** Rows and columns `start` to `end - 1`. */
export function submatrix(matrix: Matrix, start: number, end: number): Matrix {
  return matrix.slice(start, end).map((row) => row.slice(start, end));
}
