/**
 * The proof for cones. At a distance ρ from the axis, the inner wall is ρ·cos φ = m, where m grows
 * along the axis by sin φ. Then Q = A(ρ²cos²φ − m²), and its gradient has the length 2Am.
 */
import { VARIABLES, type Box } from '../../kernels/proof.js';
import {
  combination,
  minus,
  plus,
  scaled,
  sumOfSquares,
  times,
  type Polynomial,
} from '../../math/polynomial.js';
import { dot, type Vec3 } from '../../math/vector.js';
import {
  acrossAxis,
  alongAxis,
  gradientIsG,
  isZero,
  LARGEST_A,
  levelAt,
  nearNominal,
  quadricAt,
  roundPlacement,
  roundRoots,
} from './quadric.js';
import { b, BX, BY, BZ, e, E, g, G, k, KX, s, S, w, type Given, type Proof } from './system.js';

/** Far above the rounding of the few products below. */
const MARGIN = 1 + 1e-12;

function gradientAt(point: Vec3): Polynomial {
  return plus(g, scaled(2, times(s, combination(point, k))));
}

export const coneProof: Proof = (given) => {
  const { widest, outermost } = given;
  const a = sumOfSquares(k);
  const squaredSine = times(s, s);
  return {
    roots: roundRoots(given, [BX, BY, BZ], {
      [S]: [-Math.sqrt(LARGEST_A), Math.sqrt(LARGEST_A)],
      [G]: [-2 * LARGEST_A * (1 + widest), 0],
      [E]: [0, LARGEST_A * widest ** 2],
    }),
    conditions: [
      ...gradientIsG(minus(a, squaredSine)),
      ...isZero(plus(alongAxis(b), times(g, s))),
      minus(squaredSine, a),
      minus(e, times(a, times(w, w))),
      // No point lies behind the outer wall's apex, where Q has the cone's other half.
      ...outermost.map((point) => scaled(-1, plus(gradientAt(point), scaled(2, times(a, w))))),
      ...nearNominal(given, k),
    ],
    walls(point) {
      const quadraticPart = minus(acrossAxis(point), scaled(dot(point, point), squaredSine));
      const value = quadricAt(point, quadraticPart);
      return [minus(value, levelAt(1, gradientAt(point), a)), scaled(-1, plus(value, e))];
    },
    narrow(box) {
      if (box[VARIABLES + E] > 0 && isApexClear(given, box)) box[VARIABLES + E] = 0;
    },
    placement: (x) => roundPlacement(x, true),
  };
};

/** Whether G + 2s·(k·p) is positive throughout the box, for every point. */
function isApexClear({ outermost }: Given, box: Box): boolean {
  const ends = (index: number): number[] => [box[index], box[VARIABLES + index]];
  let most = 0;
  for (const sine of ends(S)) {
    let fall = 0;
    for (let i = 0; i < 3; i++) {
      const [from, to] = ends(KX + i).map((along) => -2 * sine * along);
      const [low, high] = [outermost[2 * i][i], outermost[2 * i + 1][i]];
      fall += Math.max(from * low, from * high, to * low, to * high);
    }
    most = Math.max(most, fall);
  }
  return box[G] > MARGIN * most;
}
