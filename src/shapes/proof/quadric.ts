/** The inequalities and boxes that the shapes' proofs share. */
import type { Box } from '../../kernels/proof.js';
import {
  combination,
  minus,
  plus,
  scaled,
  sumOfSquares,
  times,
  type Polynomial,
} from '../../math/polynomial.js';
import { addScaled, dot, norm, scale, type Vec3 } from '../../math/vector.js';
import {
  b,
  BX,
  d,
  D,
  facesOf,
  g,
  G,
  k,
  KX,
  KY,
  KZ,
  NOMINAL_ANGLE,
  S,
  w,
  W,
  within,
  type Given,
  type Placement,
  type Ranges,
} from './system.js';

/** Where no coordinate of k is over 1, A = |k|² is at most this. */
export const LARGEST_A = 3;

/**
 * The boxes part at |B| = this/σ. Any value is right. With this one a fitted radius lies on the
 * near side, and the far side, which reaches to planes, as a rule falls in one step.
 */
const FAR_SIGMAS = 2;

/** p × k */
export function crossAxis([x, y, z]: Vec3): Polynomial[] {
  return [
    combination([y, -z], [k[2], k[1]]),
    combination([z, -x], [k[0], k[2]]),
    combination([x, -y], [k[1], k[0]]),
  ];
}

/** |p × k|², which is A times the point's squared distance from the line along k. */
export function acrossAxis(point: Vec3): Polynomial {
  return sumOfSquares(crossAxis(point));
}

export function quadricAt(point: Vec3, quadraticPart: Polynomial): Polynomial {
  return plus(quadraticPart, combination(point, b), d);
}

/** Q's value at a distance of share·w outside its wall. */
export function levelAt(share: number, gradient: Polynomial, a: Polynomial): Polynomial {
  return times(scaled(share, w), plus(gradient, times(scaled(share, w), a)));
}

export function isZero(polynomial: Polynomial): Polynomial[] {
  return [polynomial, scaled(-1, polynomial)];
}

/** G² = |B|² − 4CD, where C is Q's coefficient of a squared distance across the axis. */
export function gradientIsG(c: Polynomial): Polynomial[] {
  return isZero(minus(plus(times(g, g), scaled(4, times(c, d))), sumOfSquares(b)));
}

export function alongAxis(vector: Polynomial[]): Polynomial {
  return plus(...vector.map((part, i) => times(part, k[i])));
}

export function nearNominal({ nominalAxis }: Given, direction: Polynomial[]): Polynomial[] {
  if (!nominalAxis) return [];
  const along = combination(nominalAxis, direction);
  const least = scaled(Math.cos(NOMINAL_ANGLE) ** 2, sumOfSquares(direction));
  return [minus(least, times(along, along))];
}

/**
 * Scaling k and s by any number, and B, D, G and e by its square, gives the same zone. So either
 * the largest coordinate of k is 1, or that of B is ±reach. `linear` lists B's free coordinates.
 */
export function roundRoots(given: Given, linear: number[], more: Ranges = {}): Box[] {
  const { tilts, radius, widest, thinnest } = given;
  // The origin is no further than this from any surface within the zone.
  const distance = 1 + widest;
  const reach = radius === undefined ? FAR_SIGMAS / thinnest : 2 * LARGEST_A * (radius + distance);
  const gradient = Math.sqrt(3) * reach + 2 * LARGEST_A * distance;
  const axial = tilts ? [KX, KY, KZ] : [KZ];
  const ranges: Ranges = {
    ...within(1, axial),
    ...within(reach, linear),
    ...within(distance * (gradient + LARGEST_A * distance), [D]),
    [G]: [more[G]?.[0] ?? 0, gradient],
    [W]: [0, widest],
  };
  for (const index of Object.keys(more).map(Number)) ranges[index] ??= more[index];
  if (radius !== undefined) ranges[D][0] = Math.max(ranges[D][0], -LARGEST_A * radius ** 2);
  const near = facesOf(ranges, axial, 1);
  // A held radius keeps the centre within reach.
  if (radius !== undefined) return near;
  ranges[KZ] = [0, 1];
  return [...near, ...facesOf(ranges, linear, reach), ...facesOf(ranges, linear, -reach)];
}

/** The wall that the variables stand for. A sphere's centre is not held to the origin's level. */
export function roundPlacement(x: ArrayLike<number>, level: boolean): Placement {
  const along: Vec3 = [x[KX], x[KY], x[KZ]];
  const linear: Vec3 = [x[BX], x[BX + 1], x[BX + 2]];
  const a = dot(along, along);
  const axis = scale(along, 1 / norm(along));
  const angle = Math.asin(x[S] / norm(along));
  const across = level ? addScaled(linear, axis, -dot(linear, axis)) : linear;
  const center = scale(across, -1 / (2 * (a - x[S] ** 2)));
  return { center, axis, angle, radius: x[G] / (2 * a * Math.cos(angle)) };
}
