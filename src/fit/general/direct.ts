/** First guesses of a general quadric, for points about their centroid and of size 1. */
import {
  affineColumns,
  gramMatrix,
  quadricFactor,
  regression,
  submatrix,
  triangularFactor,
} from '../../math/factor.js';
import { inner, multiply, symmetricEigen, zeros, type Matrix } from '../../math/matrix.js';
import { intoFrame, type Frame, type Vec3 } from '../../math/vector.js';
import { outOfFrameForm } from './family.js';

/** Keeps the gradients' moments invertible where the points are nearly flat. */
const LEAST_MOMENT = 1e-12;

/** Taubin (1991): the least ratio of the squared values to the squared gradients. */
export function taubinFit(points: Vec3[]): number[] {
  // The terms here are x, y, z, x², y², z², xy, xz, yz. The constant follows from their means.
  const factor = quadricFactor(points);
  const gradients = gramMatrix(
    points.flatMap(([x, y, z]) => [
      [1, 0, 0, 2 * x, 0, 0, y, z, 0],
      [0, 1, 0, 0, 2 * y, 0, x, 0, z],
      [0, 0, 1, 0, 0, 2 * z, 0, x, y],
    ]),
  );
  const { values, vectors } = symmetricEigen(gradients);
  const floor = LEAST_MOMENT * values[values.length - 1];
  const basis: Matrix = vectors.map((vector, k) =>
    vector.map((entry) => entry / Math.sqrt(Math.max(values[k], floor))),
  );
  const whitened = submatrix(factor, 1, 10).map((row) => multiply(basis, row));
  const [weights] = symmetricEigen(gramMatrix(whitened)).vectors;
  const terms = zeros(9).map((_, i) => basis.reduce((sum, row, k) => sum + weights[k] * row[i], 0));
  return [...terms.slice(3), ...terms.slice(0, 3), -inner(factor[0].slice(1), terms)];
}

/** The height along the frame's last direction as a quadratic of the other two coordinates. */
export function heightField(points: Vec3[], frame: Frame): { coefficients: number[]; rms: number } {
  const local = points.map((point) => intoFrame(frame, point));
  const [ones, xs, ys, zs] = affineColumns(local);
  const products = [xs.map((x) => x * x), ys.map((y) => y * y), xs.map((x, i) => x * ys[i])];
  const factor = triangularFactor([ones, xs, ys, ...products, zs]);
  const [constant, x, y, xx, yy, xy] = regression(factor, 6, 6);
  const form = [xx, yy, 0, xy, 0, 0, x, y, -1, constant];
  return { coefficients: outOfFrameForm(form, frame), rms: factor[6][6] };
}
