/**
 * The proof for circles, spheres and cylinders. A rival of mid-radius R′ and width w keeps the
 * squared distances δ² within 2R′w of each other, so their standard deviation is at most R′w.
 * And δ² = pᵀAp − 2c·p + |c|² is linear in the rival's centre c, so least squares confines it.
 */
import {
  affineColumns,
  gramMatrix,
  regression,
  submatrix,
  triangularFactor,
} from '../../math/factor.js';
import { symmetricEigen, type Matrix } from '../../math/matrix.js';
import { ROUNDING_SHARE, type Evidence, type Reach } from './evidence.js';

/** The least standard deviation along any direction, from a factor that starts 1, x, y (, z). */
export function thinnestSigma(factor: Matrix, dimension: number): number {
  const { values } = symmetricEigen(gramMatrix(submatrix(factor, 1, 1 + dimension)));
  return Math.sqrt(Math.max(0, values[0] - ROUNDING_SHARE * values[dimension - 1]));
}

/**
 * The largest mid-radius of a rival, given the root mean square distance of the points from the
 * least-squares centre. There is none once a slab of this width could hold the points.
 */
export function largestRadius(distance: number, width: number, sigma: number): number {
  return width < 2 * sigma ? (distance + width / 2) / (1 - width / (2 * sigma)) : Infinity;
}

/** Confines the centre of a circle (`dimension` 2) or a sphere (3). */
export function confineCenter(
  { points }: Evidence,
  dimension: 2 | 3,
): (width: number) => Reach | null {
  const squared = (point: number[], center: number[]): number =>
    center.reduce((sum, value, k) => sum + (point[k] - value) ** 2, 0);
  const origin = [0, 0, 0].slice(0, dimension);
  const squares = points.map((point) => squared(point, origin));
  const rounding = ROUNDING_SHARE * Math.max(...squares);
  const factor = triangularFactor([...affineColumns(points).slice(0, 1 + dimension), squares]);
  const center = regression(factor, 1 + dimension, 1 + dimension)
    .slice(1)
    .map((slope) => slope / 2);
  const sigma = thinnestSigma(factor, dimension);
  const total = points.reduce((sum, point) => sum + squared(point, center), 0);

  return (width) => {
    const radius = largestRadius(Math.sqrt(total / points.length), width, sigma);
    const shift = Math.hypot(...center) + (radius * width + rounding) / (2 * sigma);
    return Number.isFinite(shift) ? { shift, tilt: 0, opening: 0 } : null;
  };
}

/**
 * A shift m lengthens a distance ρ by at most m²/2(ρ − m) beyond its linear part, and a tilt t
 * shortens it by at most (ρ + m)·t²/2.
 */
export function roundRemainder({ nearest, farthest }: Evidence, { shift, tilt }: Reach): number {
  if (!(shift < nearest)) return Infinity;
  return shift ** 2 / (2 * (nearest - shift)) + ((farthest + shift) * tilt ** 2) / 2;
}
