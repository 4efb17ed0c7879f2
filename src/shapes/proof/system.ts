/**
 * What a shape gives to the proof: polynomial inequalities that every zone around the points
 * meets, and boxes that hold every such zone. docs/method.md has the derivation.
 *
 * A zone's variables are its width w and the quadric Q(p) = quadratic part + B·p + D of one wall.
 * The vector k runs along the axis, with A = |k|². G is the length of Q's gradient on the wall.
 * A cone also has s = |k|·sin(half-angle), and e, the most that Q is negative behind its apex.
 */
import { VARIABLES, type Box } from '../../kernels/proof.js';
import { variable, type Polynomial } from '../../math/polynomial.js';
import type { Vec3 } from '../../math/vector.js';

export const [KX, KY, KZ, S, BX, BY, BZ, D, G, E, W] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

export const k = [KX, KY, KZ].map(variable);
export const b = [BX, BY, BZ].map(variable);
export const [s, d, g, e, w] = [S, D, G, E, W].map(variable);

/** In the proof's frame: the points lie within 1 of the origin, and a held axis runs along z. */
export interface Given {
  /** Whether the axis or normal is free. */
  tilts: boolean;
  /** The held radius of the zone's middle. */
  radius?: number;
  /** A unit direction. Only axes or normals within `NOMINAL_ANGLE` of it are covered. */
  nominalAxis?: Vec3;
  /** A point on the fitted axis, which runs along z. */
  center: Vec3;
  /** Wider zones are of no interest. */
  widest: number;
  /** The points' least standard deviation in a direction that the shape curves in. */
  thinnest: number;
  /** The lowest and the highest point along x, then along y and z. */
  outermost: Vec3[];
}

export interface Placement {
  center: Vec3;
  axis: Vec3;
  radius: number;
  angle: number;
}

export interface System {
  /** Each zone up to the boxes' width lies in one of them. */
  roots: Box[];
  /** At most 0 for every zone. */
  conditions: Polynomial[];
  /** At most 0 for every zone that holds the point. */
  walls(point: Vec3): Polynomial[];
  /** Shrinks a box by a rule that no polynomial states. */
  narrow?(box: Box): void;
  /** About where the zone with these variables lies. It need not be finite. */
  placement(x: ArrayLike<number>): Placement;
}

export type Proof = (given: Given) => System;

export const NOMINAL_ANGLE = Math.PI / 6;

export type Ranges = Record<number, [low: number, high: number]>;

/** Variables that are not named are 0. */
export function boxOf(ranges: Ranges): Box {
  return Array.from(
    { length: 2 * VARIABLES },
    (_, i) => ranges[i % VARIABLES]?.[i < VARIABLES ? 0 : 1] ?? 0,
  );
}

/** Each of the variables within ±reach. */
export function within(reach: number, variables: number[]): Ranges {
  return Object.fromEntries(variables.map((index) => [index, [-reach, reach]]));
}

/** A box for each of the variables, in which it has this value. */
export function facesOf(ranges: Ranges, variables: number[], value: number): Box[] {
  return variables.map((index) => boxOf({ ...ranges, [index]: [value, value] }));
}
