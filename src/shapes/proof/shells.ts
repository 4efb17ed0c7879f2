/** The proofs of the shapes whose walls are two level sets of one quadric. */
import {
  combination,
  minus,
  plus,
  scaled,
  sumOfSquares,
  times,
  type Polynomial,
} from '../../math/polynomial.js';
import { dot, normalize, scale, subtract, type Vec3 } from '../../math/vector.js';
import {
  acrossAxis,
  alongAxis,
  crossAxis,
  gradientIsG,
  isZero,
  levelAt,
  nearNominal,
  quadricAt,
  roundPlacement,
  roundRoots,
} from './quadric.js';
import {
  b,
  BX,
  BY,
  BZ,
  D,
  facesOf,
  g,
  G,
  k,
  w,
  W,
  within,
  type Given,
  type Proof,
  type Ranges,
  type System,
} from './system.js';

/** Q vanishes on the inner wall, or on the middle surface where that has a held radius. */
function shell(
  { radius }: Given,
  a: Polynomial,
  quadraticPart: (point: Vec3) => Polynomial,
): Pick<System, 'conditions' | 'walls'> {
  const held = radius !== undefined;
  const outer = levelAt(held ? 1 / 2 : 1, g, a);
  const inner = held ? levelAt(-1 / 2, g, a) : [];
  return {
    conditions: [...gradientIsG(a), ...(held ? isZero(minus(g, scaled(2 * radius, a))) : [])],
    walls(point) {
      const value = quadricAt(point, quadraticPart(point));
      // A zone about radius 0 has no inner wall.
      return radius === 0 ? [minus(value, outer)] : [minus(value, outer), minus(inner, value)];
    },
  };
}

/** A wider zone about a held radius has lost its inner wall. */
function walled(given: Given): Given {
  return { ...given, widest: Math.min(given.widest, 2 * (given.radius || Infinity)) };
}

/** For circles too, whose axis is held. */
export const cylinderProof: Proof = (given) => {
  const { conditions, walls } = shell(given, sumOfSquares(k), acrossAxis);
  return {
    roots: roundRoots(walled(given), given.tilts ? [BX, BY, BZ] : [BX, BY]),
    conditions: [...conditions, ...isZero(alongAxis(b)), ...nearNominal(given, k)],
    walls,
    placement: (x) => roundPlacement(x, true),
  };
};

/**
 * A point's offset from the line is (k × (p × k) + B/2)/A, and no part of it is over w/2. Its part
 * along the offset from the fitted line makes a row that is nearly linear, and so closes far sooner.
 */
export const lineProof: Proof = (given) => {
  const tube = cylinderProof({ ...given, radius: 0 });
  const halfWidth = scaled(1 / 2, times(w, sumOfSquares(k)));
  const tangent = (point: Vec3): Polynomial => {
    const [x, y] = subtract(point, given.center);
    const outward = scale([x, y, 0], 1 / (Math.hypot(x, y) || 1));
    const [first, second] = [crossAxis(outward), crossAxis(point)];
    const across = first.map((part, i) => times(part, second[i]));
    return minus(plus(...across, combination(scale(outward, 1 / 2), b)), halfWidth);
  };
  return { ...tube, walls: (point) => [tangent(point), ...tube.walls(point)] };
};

export const sphereProof: Proof = (given) => {
  const a = times(k[2], k[2]);
  return {
    ...shell(given, a, (point) => scaled(dot(point, point), a)),
    roots: roundRoots(walled(given), [BX, BY, BZ]),
    placement: (x) => roundPlacement(x, false),
  };
};

/** With A = 0, B is the normal. Taking Q from the other wall reverses it, so three faces serve. */
export const planeProof: Proof = (given) => {
  const { conditions, walls } = shell(given, [], () => []);
  const ranges: Ranges = {
    ...within(1, [BX, BY, BZ]),
    ...within(Math.sqrt(3) * (1 + given.widest), [D]),
    [G]: [1, Math.sqrt(3)],
    [W]: [0, given.widest],
  };
  return {
    roots: facesOf(ranges, [BX, BY, BZ], 1),
    conditions: [...conditions, ...nearNominal(given, b)],
    walls,
    placement: (x) => ({
      center: [0, 0, 0],
      axis: normalize([x[BX], x[BY], x[BZ]]),
      radius: 0,
      angle: 0,
    }),
  };
};
