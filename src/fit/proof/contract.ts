/**
 * Two ways to shrink a rival's reach, both from the linear rows f + g·x of the fitted surface.
 * Each is told how wide the rival can look to those rows.
 */
import { gramMatrix, regression, submatrix, triangularFactor } from '../../math/factor.js';
import {
  inner,
  inverseColumns,
  multiply,
  symmetricEigen,
  zeros,
  type Matrix,
} from '../../math/matrix.js';
import { ANGLE, isTilt, SHIFT_X, SHIFT_Z, TILT_X, type Parameter } from '../../math/surface.js';
import type { Evidence, Reach } from '../../shapes/proof/evidence.js';

/** A point that holds the zone, with its row f, g and its weight in the LP's dual. */
export interface Contact {
  wall: 1 | -1;
  weight: number;
  row: number[];
}

/** Linear maps of the step x: the reach bounds the length of each one's image. */
export type Probes = Record<keyof Reach, Matrix[]>;

export const UNBOUNDED: Reach = { shift: Infinity, tilt: Infinity, opening: Infinity };

/** Covers the rounding in the small solves below, which would need a condition number of 1e12. */
const SAFETY = 1.001;

export function probesOf(parameters: Parameter[], { bottom, top }: Evidence): Probes {
  const pick = (parameter: number, weight = 1): number[] =>
    parameters.map((candidate) => (candidate === parameter ? weight : 0));
  const shifts = parameters.filter((parameter) => parameter <= SHIFT_Z);
  const offsetAt = (height: number): Matrix =>
    shifts.map((shift) => {
      const lean = pick(shift < SHIFT_Z ? shift - SHIFT_X + TILT_X : NaN, height);
      return pick(shift).map((entry, k) => entry + lean[k]);
    });
  const tilts = parameters.filter(isTilt).map((tilt) => pick(tilt));
  return {
    shift: shifts.length > 0 ? [offsetAt(bottom), offsetAt(top)] : [],
    tilt: tilts.length > 0 ? [tilts] : [],
    opening: parameters.includes(ANGLE) ? [[pick(ANGLE)]] : [],
  };
}

function lengthOf(probe: Matrix, x: number[]): number {
  const image = multiply(probe, x);
  return Math.sqrt(inner(image, image));
}

function reachBy(probes: Probes, bound: (probe: Matrix) => number): Reach {
  const largest = (maps: Matrix[]): number => SAFETY * Math.max(0, ...maps.map(bound));
  return {
    shift: largest(probes.shift),
    tilt: largest(probes.tilt),
    opening: largest(probes.opening),
  };
}

/** Values within `width` of each other deviate by at most half of it: x lies in an ellipsoid. */
export function byVariance(rows: Matrix, probes: Probes): (width: number) => Reach {
  const size = rows[0].length;
  const column = (k: number): number[] => rows.map((row) => row[k]);
  const gradients = zeros(size - 1).map((_, k) => column(k + 1));
  const factor = triangularFactor([rows.map(() => 1), ...gradients, column(0)]);
  const inverse = inverseColumns(submatrix(factor, 1, size));
  if (!inverse) return () => UNBOUNDED;
  const best = regression(factor, size, size).slice(1);
  const leastSigma = factor[size][size] / SAFETY;

  const stretches = new Map<Matrix, number>();
  for (const probe of Object.values(probes).flat()) {
    const { values } = symmetricEigen(gramMatrix(inverse.map((axis) => multiply(probe, axis))));
    stretches.set(probe, Math.sqrt(values[values.length - 1]));
  }
  return (width) => {
    const radius = Math.sqrt(Math.max(0, (width / 2) ** 2 - leastSigma ** 2));
    return reachBy(probes, (probe) => lengthOf(probe, best) + radius * (stretches.get(probe) ?? 0));
  };
}

/**
 * At a vertex of the LP, the contacts' distances from their walls determine x, and their weighted
 * sum is at most the `excess` of the width over the LP's optimum: x lies in a simplex.
 */
export function byVertex(contacts: Contact[], probes: Probes): (excess: number) => Reach {
  const size = contacts[0].row.length - 1;
  // Row i maps (x, η, τ) to the contact's distance from its wall, plus wall·f.
  const slacks = contacts.map(({ wall, row }) => [
    ...row.slice(1).map((entry) => -wall * entry),
    wall > 0 ? 1 : 0,
    wall > 0 ? 0 : -1,
  ]);
  const edges = contacts.length === size + 2 ? inverseColumns(slacks) : null;
  if (!edges) return () => UNBOUNDED;
  const vertex = zeros(size).map((_, k) =>
    contacts.reduce((sum, { wall, row }, i) => sum + edges[i][k] * wall * row[0], 0),
  );
  return (excess) => {
    const corners = contacts.map(({ weight }, i) =>
      vertex.map((value, k) => value + (edges[i][k] * Math.max(0, excess)) / weight),
    );
    return reachBy(probes, (probe) =>
      Math.max(...[vertex, ...corners].map((corner) => lengthOf(probe, corner))),
    );
  };
}
