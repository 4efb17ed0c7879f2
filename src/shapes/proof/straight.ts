/** The proofs for planes and lines, whose rows err only by the cosine of the tilt. */
import { affineColumns, triangularFactor } from '../../math/factor.js';
import type { Evidence, Proof, Reach } from './evidence.js';
import { thinnestSigma } from './round.js';

/** Rows measure along z or across it, which overstates a tilted width by √(1 + t²) ≤ 1 + t²/2. */
function remainder(_: Evidence, { tilt }: Reach, width: number): number {
  return (width * tilt ** 2) / 2;
}

export const planeProof: Proof = {
  /** Along a normal of tilt t, the points deviate by at least (t·σ − σ_z)/(1 + t). */
  confine({ points, tilts }) {
    if (!tilts) return () => ({ shift: 0, tilt: 0, opening: 0 });
    const factor = triangularFactor(affineColumns(points));
    const sigma = thinnestSigma(factor, 2);
    const thickness = Math.hypot(factor[1][3], factor[2][3], factor[3][3]);
    return (width) =>
      width < 2 * sigma
        ? { shift: 0, tilt: (width / 2 + thickness) / (sigma - width / 2), opening: 0 }
        : null;
  },
  remainder,
};

export const lineProof: Proof = {
  /** A rival line passes within half its width of the lowest point and of the highest. */
  confine({ tilts, bottom, top, farthest }) {
    return (width) => {
      if (tilts && !(width < top - bottom)) return null;
      const tilt = tilts ? (width + 2 * farthest) / (top - bottom - width) : 0;
      return { shift: farthest + (width / 2) * (1 + tilt), tilt, opening: 0 };
    };
  },
  remainder,
};
