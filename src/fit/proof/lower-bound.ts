/**
 * A width under which no zone can go. For a trial width, every rival that thin is confined to a
 * small reach of the fitted surface; there, weak duality bounds it from below by the contacts'
 * weighted rows, less a remainder. docs/method.md has the derivation.
 */
import { zeros, type Matrix } from '../../math/matrix.js';
import { ANGLE, isTilt, type Parameter } from '../../math/surface.js';
import type { Evidence, Proof, Reach } from '../../shapes/proof/evidence.js';
import { byVariance, byVertex, probesOf, UNBOUNDED, type Contact } from './contract.js';

export interface Claim {
  proof: Proof;
  evidence: Evidence;
  parameters: Parameter[];
  /** The distance rows of the evidence. */
  rows: Matrix;
  /** On one wall only for a line, whose width is twice its largest distance. */
  contacts: Contact[];
  /** The width that was reached. */
  width: number;
  /** The most that rounding, of the coordinates too, can change a width. */
  rounding: number;
}

/** Contraction goes on while it takes off a tenth; the limit only guards against NaN. */
const MAX_CONTRACTIONS = 60;
const USEFUL_CONTRACTION = 0.9;

/** A bound this close to the width is not worth thinner trials. */
const CLOSE_SHARE = 0.999;
/** Trials halve the interval this often, so a bound under 1/256 of the width counts as none. */
const BISECTIONS = 8;

/** Null where the points do not confine the rivals. */
export function proveLowerBound(claim: Claim): number | null {
  const { width, rounding } = claim;
  const boundUnder = prover(claim);

  // Thinner rivals are easier to confine, so a rough part still gets a bound, if a looser one.
  let best = boundUnder(width);
  let failed = width;
  for (let i = 0; i < BISECTIONS && best < CLOSE_SHARE * failed; i++) {
    const trial = (Math.max(best, 0) + failed) / 2;
    const bound = boundUnder(trial);
    if (bound < trial) failed = trial;
    best = Math.max(best, bound);
  }
  return best > 0 ? Math.max(0, best - rounding) : null;
}

/** Gives, for a trial width, a bound of at most that width. */
function prover(claim: Claim): (trial: number) => number {
  const { proof, evidence, parameters, rows, rounding } = claim;
  const twoWalls = claim.contacts.some(({ wall }) => wall < 0);
  const contacts = normalised(claim.contacts, twoWalls ? 1 : 2);
  const [dualValue, ...imbalance] = zeros(1 + parameters.length).map((_, k) =>
    contacts.reduce((sum, { wall, weight, row }) => sum + wall * weight * row[k], 0),
  );
  // The weights balance the gradients only to the solver's accuracy; the rest is paid for here.
  const dualWithin = ({ shift, tilt, opening }: Reach): number =>
    parameters.reduce(
      (value, parameter, k) =>
        value -
        Math.abs(imbalance[k]) * (isTilt(parameter) ? tilt : parameter === ANGLE ? opening : shift),
      dualValue,
    );

  const confine = proof.confine(evidence);
  const probes = probesOf(parameters, evidence);
  const contracts = twoWalls && parameters.length > 0;
  const variance = contracts ? byVariance(rows, probes) : () => UNBOUNDED;
  const vertex = contracts ? byVertex(contacts, probes) : () => UNBOUNDED;

  return (trial) => {
    let reach = confine(trial);
    if (!reach) return -Infinity;
    let remainder = proof.remainder(evidence, reach, trial);
    for (let i = 0; i < MAX_CONTRACTIONS && Number.isFinite(remainder); i++) {
      const seen = trial + remainder + rounding;
      reach = tightest(reach, variance(seen), vertex(seen - dualWithin(reach)));
      const before = remainder;
      remainder = proof.remainder(evidence, reach, trial);
      if (!(remainder < USEFUL_CONTRACTION * before)) break;
    }
    const bound = dualWithin(reach) - remainder;
    return Number.isNaN(bound) ? -Infinity : Math.min(trial, bound);
  };
}

/** The same contacts, with each wall's weights summing to `total`. */
function normalised(contacts: Contact[], total: number): Contact[] {
  const sumOn = (wall: number): number =>
    contacts.reduce((sum, contact) => sum + (contact.wall === wall ? contact.weight : 0), 0);
  return contacts.map((one) => ({ ...one, weight: (total * one.weight) / sumOn(one.wall) }));
}

function tightest(...reaches: Reach[]): Reach {
  // Written with `<` so that a NaN from a singular system is passed over.
  return reaches.reduce((best, { shift, tilt, opening }) => ({
    shift: shift < best.shift ? shift : best.shift,
    tilt: tilt < best.tilt ? tilt : best.tilt,
    opening: opening < best.opening ? opening : best.opening,
  }));
}
