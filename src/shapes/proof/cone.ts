/**
 * The proof for cones. A rival's deviation d, times the distance d̄ from the opposite generator, is
 * a quadric Q whose quadratic part is A = cos²φ·I − aaᵀ. Q is small at every point, which confines
 * A, and with it the axis, unless a second quadric passes through the points, as on two rings.
 */
import { gramMatrix } from '../../math/factor.js';
import { inner, multiply, symmetricEigen, zeros } from '../../math/matrix.js';
import { norm, subtract } from '../../math/vector.js';
import { quadricMoments } from './axis.js';
import { ROUNDING_SHARE, type Evidence, type Proof, type Reach } from './evidence.js';
import { roundRemainder } from './round.js';

/** With these weights on the six products, a vector's length is the Frobenius norm of its matrix. */
const FROBENIUS = [1, 1, 1, Math.SQRT2, Math.SQRT2, Math.SQRT2];
/** The norms of all such matrices A lie within this factor of each other. */
const NORM_RATIO = Math.sqrt(3);
/** A matrix this near to a multiple of the fitted one has its odd eigenvector within 45° of z. */
const LARGEST_ERROR = 0.25;
/** Each confinement bounds d̄ better, and so tightens the next. */
const ROUNDS = 3;

/** What the tilt and the shift add, beyond first order, to distances from and along the axis. */
function curvature(evidence: Evidence, reach: Reach, axialShare: number): number {
  const { bottom, top, farthest } = evidence;
  const height = Math.max(top, -bottom) + reach.tilt * (farthest + reach.shift);
  return roundRemainder(evidence, reach) + axialShare * reach.tilt ** 2 * height;
}

/** The most that a rival's axis can change the range of a coordinate in the half-plane. */
function slop(evidence: Evidence, reach: Reach): number {
  return 2 * (reach.shift + reach.tilt * evidence.farthest) + curvature(evidence, reach, 1);
}

/** The points lie along the fitted generator, so a rival's cannot turn far from it. */
function withOpening(evidence: Evidence, reach: Reach, width: number): Reach | null {
  const { points, angle } = evidence;
  const rangeAlong = (radial: number, axial: number): number => {
    const values = points.map(([x, y, z]) => Math.hypot(x, y) * radial + z * axial);
    return Math.max(...values) - Math.min(...values);
  };
  const [sin, cos, margin] = [Math.sin(angle), Math.cos(angle), slop(evidence, reach)];
  const sine = (width + rangeAlong(cos, -sin) + margin) / (rangeAlong(sin, cos) - margin);
  return sine >= 0 && sine < cos ? { ...reach, opening: Math.tan(Math.asin(sine)) } : null;
}

function confine(evidence: Evidence): (width: number) => Reach | null {
  const { points, bottom, top, farthest, tilts } = evidence;
  const { centroid, center, residual, sigma, rounding } = quadricMoments(evidence);
  const squares = points.map((point) => norm(subtract(point, centroid)) ** 2);
  const size = Math.sqrt(squares.reduce((sum, value) => sum + value) / points.length);
  const fourth = Math.sqrt(inner(squares, squares) / points.length);

  // A rival's A is a multiple of the fitted one, plus an error e at right angles to it.
  const squaredCos = Math.cos(evidence.angle) ** 2;
  const fitted = [squaredCos, squaredCos, squaredCos - 1, 0, 0, 0];
  const weighted = (row: number[]): number[] => row.map((value, k) => value * FROBENIUS[k]);
  const across = symmetricEigen(gramMatrix([fitted])).vectors.slice(0, 5);
  const seen = residual.map((row) => multiply(across, weighted(row)));
  const { values, vectors } = symmetricEigen(gramMatrix(seen));
  const gains = values.map((value) => 1 / Math.sqrt(value - ROUNDING_SHARE * values[4]));
  /** The most that a functional of e can be, for each unit of e's residual. */
  const worst = (functional: number[]): number =>
    Math.hypot(
      ...multiply(vectors, multiply(across, weighted(functional))).map((v, k) => v * gains[k]),
    );
  const lean = Math.hypot(...[4, 5].map((k) => worst(zeros(6).with(k, 0.5))));
  const ownResidual = Math.hypot(...multiply(residual, fitted));
  const pivot = center.map((row) => inner(row, fitted) / squaredCos);

  function within(width: number, opposite: number): Reach | null {
    const allowed = (width / 2) * opposite + rounding;
    const budget = allowed + NORM_RATIO * ownResidual;
    const error = budget * gains[0];
    if (!(error < LARGEST_ERROR)) return null;
    const tilt = tilts ? Math.tan(Math.asin(2 * budget * lean) / 2) : 0;
    const leastCos = (1 - Math.SQRT2 * error - tilt ** 2) * squaredCos - error;
    if (!(leastCos > 0)) return null;

    // The axis passes through −b/2cos²φ, where Q's linear part b is near its least-squares value.
    const drift = (axes: number[]): number =>
      (error * Math.hypot(...axes.map((k) => pivot[k])) +
        budget * Math.hypot(...axes.map((k) => worst(center[k]))) +
        allowed / (2 * sigma)) /
      leastCos;
    const [x, y, z] = pivot.map((value, k) => value + centroid[k]);
    const lever = Math.max(top - z, z - bottom) + drift([2]);
    return { shift: Math.hypot(x, y) + drift([0, 1]) + tilt * lever, tilt, opening: Infinity };
  }

  return (width) => {
    if (!(width < 2 * sigma)) return null;
    // If d̄ were larger, Q would be nearly linear, and the points would lie in a slab.
    const half = width / 2;
    let opposite = size + (fourth + sigma * (size + half) + half * size) / (sigma - half);
    let reach = within(width, opposite);
    for (let round = 1; reach && round < ROUNDS; round++) {
      opposite = Math.min(opposite, 2 * (farthest + reach.shift) + half);
      reach = within(width, opposite);
    }
    return reach && withOpening(evidence, reach, width);
  };
}

export const coneProof: Proof = {
  confine,
  remainder: (evidence, reach, width) =>
    curvature(evidence, reach, Math.abs(Math.sin(evidence.angle))) +
    reach.opening * slop(evidence, reach) +
    (width * reach.opening ** 2) / 2,
};
