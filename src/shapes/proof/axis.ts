/**
 * Confines the axis of a rival cylinder, among all lines in space. For each direction, the part of
 * δ² that no choice of centre can cancel must be small (see round.ts); that rules out all
 * directions but those near the fitted one.
 */
import { quadricFactor, regression, submatrix } from '../../math/factor.js';
import { zeros, type Matrix } from '../../math/matrix.js';
import { addScaled, subtract, type Vec3 } from '../../math/vector.js';
import { largestIn, largestTilt, POLE_FACE, swing, valueAt, type Cell } from './directions.js';
import { ROUNDING_SHARE, type Evidence, type Reach } from './evidence.js';
import { largestRadius, thinnestSigma } from './round.js';

/** The columns 1, x, y, z come before the six products in the factor. */
const AFFINE = 4;

/** The search stops at this share of the tilt whose second-order terms would begin to count. */
const SMALL_TILT_SHARE = 0.01;

const NEARBY_TILT = 1 / 64;

/** Functionals of a quadric's six products, with the points taken from their centroid. */
export interface QuadricMoments {
  centroid: Vec3;
  /** Its mean value. */
  mean: number[];
  /** Half of its least-squares slope along x, y and z: for δ², the best centre. */
  center: Matrix;
  /** The length of these six is its standard deviation after the slopes are taken off. */
  residual: Matrix;
  sigma: number;
  /** How far rounding can have moved that standard deviation. */
  rounding: number;
  /** A tilt that is small enough for the linear rows to take over. */
  smallTilt: number;
}

export function quadricMoments({ points, bottom, top, farthest }: Evidence): QuadricMoments {
  const centroid = points.reduce(
    (sum, point) => addScaled(sum, point, 1 / points.length),
    [0, 0, 0],
  );
  const factor = quadricFactor(points.map((point) => subtract(point, centroid)));
  const slopes = zeros(6).map((_, m) => regression(factor, AFFINE, AFFINE + m));
  const sigma = thinnestSigma(factor, 3);
  const size = Math.max(farthest, top - bottom);
  return {
    centroid,
    mean: factor[0].slice(AFFINE),
    center: [1, 2, 3].map((k) => slopes.map((slope) => slope[k] / 2)),
    residual: submatrix(factor, AFFINE, AFFINE + 6),
    sigma,
    rounding: ROUNDING_SHARE * size ** 2,
    smallTilt: (SMALL_TILT_SHARE * sigma ** 2) / (size * farthest),
  };
}

/** The least length that the residual can have within the cell. */
function leastResidual(residual: Matrix, cell: Cell): number {
  // A vector is at least as long as its component along the unit vector of the cell's middle.
  const along = [0, 0, 0, 0, 0, 0];
  let squared = 0;
  for (let i = 0; i < 6; i++) {
    const middle = valueAt(residual[i], cell);
    squared += middle * middle;
    for (let j = i; j < 6; j++) along[j] += middle * residual[i][j];
  }
  if (squared === 0) return 0;
  return (squared - swing(along, cell, squared)) / Math.sqrt(squared);
}

export function confineAxis(evidence: Evidence): (width: number) => Reach | null {
  const { centroid, mean, center, residual, sigma, rounding, smallTilt } = quadricMoments(evidence);
  const centerSquared = (cell: Cell): number =>
    center.reduce((sum, row) => sum + largestIn(row, cell) ** 2, 0);

  return (width) => {
    if (!(width < 2 * sigma)) return null;
    const allowed = (cell: Cell): number => {
      const distance = Math.sqrt(centerSquared(cell) + largestIn(mean, cell));
      return largestRadius(distance, width, sigma) * width + rounding;
    };
    // Most cells lie near the fitted axis, where one allowance serves for all.
    const nearby = allowed({ face: POLE_FACE, u: 0, v: 0, half: NEARBY_TILT });
    const ruledOut = (cell: Cell): boolean => {
      const least = leastResidual(residual, cell);
      const reach = Math.max(Math.abs(cell.u), Math.abs(cell.v)) + cell.half;
      const isNearby = cell.face === POLE_FACE && reach <= NEARBY_TILT;
      return least > 0 && ((isNearby && least > nearby) || least > allowed(cell));
    };
    const tilt = largestTilt(ruledOut, smallTilt);
    if (tilt === null) return null;

    // The axis passes near the best centre of some surviving direction, and leans by at most `tilt`.
    const cap = { face: POLE_FACE, u: 0, v: 0, half: tilt };
    const slack = allowed(cap) / (2 * sigma);
    const [x, y] = [0, 1].map((k) => {
      const middle = valueAt(center[k], cap);
      return Math.abs(centroid[k] + middle) + swing(center[k], cap, middle);
    });
    const rise = (Math.sqrt(centerSquared(cap)) + slack) * tilt;
    const lever = Math.max(evidence.top - centroid[2], centroid[2] - evidence.bottom) + rise;
    return { shift: Math.hypot(x, y) + slack + tilt * lever, tilt, opening: 0 };
  };
}
