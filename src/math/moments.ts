import { inner, multiply, symmetricEigen, type Matrix } from './matrix.js';
import { add, frameAbout, type Vec3 } from './vector.js';

/** The first two moments of some points. */
export interface Moments {
  count: number;
  anchor: Vec3;
  /** The centroid, from the anchor. */
  mean: Vec3;
  covariance: Matrix;
  /** Standard deviations along the principal `axes`, ascending. */
  sigmas: number[];
  axes: Vec3[];
}

function momentsFrom(count: number, anchor: Vec3, mean: Vec3, covariance: Matrix): Moments {
  const { values, vectors } = symmetricEigen(covariance);
  return { count, anchor, mean, covariance, sigmas: values.map(root), axes: vectors as Vec3[] };
}

/** From the count, then the sums of x, y, z, xx, xy, xz, yy, yz and zz about the anchor. */
export function momentsFromSums(anchor: Vec3, [count, ...sums]: number[]): Moments {
  const [x, y, z, xx, xy, xz, yy, yz, zz] = sums.map((sum) => sum / count);
  const covariance = [
    [xx - x * x, xy - x * y, xz - x * z],
    [xy - x * y, yy - y * y, yz - y * z],
    [xz - x * z, yz - y * z, zz - z * z],
  ];
  return momentsFrom(count, anchor, [x, y, z], covariance);
}

export function centroidOf({ anchor, mean }: Moments): Vec3 {
  return add(anchor, mean);
}

/** The two principal standard deviations of the points as seen along `axis`, ascending. */
export function sigmasAcross({ covariance }: Moments, axis: Vec3): number[] {
  const across = frameAbout(axis).slice(0, 2);
  const seen = across.map((a) => across.map((b) => inner(a, multiply(covariance, b))));
  return symmetricEigen(seen).values.map(root);
}

export function sigmaAlong({ covariance }: Moments, axis: Vec3): number {
  return root(inner(axis, multiply(covariance, axis)));
}

function root(variance: number): number {
  return Math.sqrt(Math.max(0, variance));
}
