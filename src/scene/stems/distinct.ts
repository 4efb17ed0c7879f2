/** Each stem once: which seeds are of one stem, and which trails are limbs or clutter. */
import type { Cylinder } from '../../base/result.js';
import { median } from '../../math/statistics.js';
import { angleBetweenLines, DEGREES_PER_RADIAN, norm, subtract } from '../../math/vector.js';
import { Squares } from './cells.js';
import { lengthOf, sectionsOf, seenAt, tangentAt } from './curve.js';
import type { Measured } from './measure.js';
import { CLEAR, type StemSeed } from './seeds.js';
import { pointAtZ } from './tubes.js';
import { BAND_HEIGHT } from './upright.js';

/** Seeds and trails farther apart than this, on the map, are never of one stem. */
const NEARBY = 4;
/** Two stems may touch, and even press each other flat, but not overlap by more than this share of the lesser radius. */
const OVERLAP = 0.6;
/** A doubtful trail that stands nearer another than this share has borrowed that stem's bark. */
const CLEARANCE = 0.25;
/** So has any trail that has more than this share of its bark on another. */
const MAX_BORROWED = 1 / 3;
/** A stem is followed for this length, as the shoots of a shrub are not. */
const LEAST_LENGTH = 2.2;
/** A shorter one needs a sure DBH and so many points: as a snag that stands clear, or when it is lost in twigs. */
const PLAIN = { snag: 0.4, inTwigs: 1.5, count: 150 };
/**
 * A seed with so many points, and others above it, is a stem even if twigs end its trail or make it
 * zigzag. A shoot that leans more than this may point at anything.
 */
const GOING_ON = { count: 120, leanDeg: 10 };
/** The usual angle between a stem's steps, in degrees. A trail through foliage zigzags more. */
const MAX_KINK_DEG = 7;
/** Foliage scatters more than this many times the plot's usual stem, this much, and more than any bark. */
const ROUGHEST = { times: 3, metres: 0.015, ofRadius: 0.05 };
const STEP = 0.1;

/** The best seed of each stem, best first. */
export function distinctSeeds(seeds: StemSeed[]): StemSeed[] {
  const ranked = seeds.toSorted((a, b) => b.score - a.score);
  // Most seeds may be of shrubs, but stems have most of the score.
  let rest = ranked.reduce((sum, { score }) => sum + score, 0) / 2;
  const leading = ranked.filter(({ score }) => (rest -= score) + score > 0);
  const usual = median(leading.map(({ noise }) => noise));
  const { times, metres, ofRadius } = ROUGHEST;
  const kept = new Squares<StemSeed>(NEARBY);
  // Each seed, with the score of the best one of its stem.
  const all = new Squares<{ shape: Cylinder; best: number }>(NEARBY);
  const distinct = ranked.filter((seed) => {
    const { noise, shape } = seed;
    const [x, y] = shape.point;
    const isSame = ({ shape: other }: StemSeed): boolean =>
      Math.max(offAxis(shape, other), offAxis(other, shape)) <
      leastApart(shape.radius, other.radius);
    const better = kept.near(x, y, NEARBY).find(isSame);
    all.add(x, y, { shape, best: (better ?? seed).score });
    if (better || noise > Math.max(times * usual, metres, ofRadius * shape.radius)) return false;
    kept.add(x, y, seed);
    return true;
  });
  return distinct.map((seed) => {
    const [x, y, z] = seed.shape.point;
    // A shoot may point at the tree beside it.
    const rises = all
      .near(x, y, NEARBY)
      .filter(({ best }) => best <= seed.score)
      .filter(({ shape }) => offAxis(shape, seed.shape) < shape.radius + seed.shape.radius)
      .map(({ shape }) => (shape.point[2] - z) / BAND_HEIGHT);
    const isAlone = rises.every((rise) => Math.abs(rise) < 0.5);
    return { ...seed, goesOn: rises.some((rise) => rise > 1.5), isAlone };
  });
}

function offAxis({ point }: Cylinder, other: Cylinder): number {
  return norm(subtract(point, pointAtZ(other, point[2])));
}

/** `tallest` is the length that the cloud leaves room for, which is short if it is a slab. */
export function distinctStems(found: Measured[], tallest: number): Measured[] {
  const stems = found.filter((one) => isStem(one, tallest));
  const merit = (one: Measured): number => lengthOf(one.curve) * one.seed.score;
  stems.sort((a, b) => Number(isSure(b)) - Number(isSure(a)) || merit(b) - merit(a));
  const kept = new Squares<Measured>(NEARBY);
  return stems.flatMap((one) => {
    const [x, y] = one.stem.position;
    const others = kept.near(x, y, NEARBY);
    if (others.some((other) => isPartOf(one, other))) return [];
    const own = withoutShared(one, others);
    if (own.curve.nodes.length < 2 || !isStem(own, tallest)) return [];
    kept.add(x, y, own);
    return [own];
  });
}

/** A trail from a shrub or a log may cross a gap and go on up another stem. */
function withoutShared(one: Measured, others: Measured[]): Measured {
  const nodes = one.curve.nodes.filter(({ point, radius }) =>
    others.every(({ curve }) => {
      const other = seenAt(curve, point[2]);
      return !other || norm(subtract(point, other.point)) > Math.min(radius, other.radius);
    }),
  );
  const curve = { ...one.curve, nodes };
  const sections = nodes.length > 0 ? sectionsOf(curve, one.stem.ground) : [];
  return { ...one, curve, stem: { ...one.stem, sections } };
}

/** Whether it is seen at breast height, and measured there without a doubt. */
function isSure({ curve, stem }: Measured): boolean {
  return seenAt(curve, stem.position[2]) !== null && stem.warnings.length === 0;
}

function isStem(one: Measured, tallest: number): boolean {
  const {
    curve: { nodes, stretch },
    seed,
    stem,
  } = one;
  if (nodes[nodes.length - 1].point[2] + stretch / 2 < stem.position[2]) return false;
  const steps = nodes.slice(1).map((node, k) => subtract(node.point, nodes[k].point));
  const kinks = steps.slice(1).map((step, k) => angleBetweenLines(step, steps[k]));
  const goesOn = seed.goesOn && seed.count >= GOING_ON.count && stem.leanDeg <= GOING_ON.leanDeg;
  if (goesOn && stem.dbh !== null && seenAt(one.curve, stem.position[2])) return true;
  if (median(kinks) * DEGREES_PER_RADIAN > MAX_KINK_DEG) return false;
  const isPlain = isSure(one) && seed.count >= PLAIN.count;
  const least = !isPlain ? LEAST_LENGTH : seed.clutter <= CLEAR ? PLAIN.snag : PLAIN.inTwigs;
  return lengthOf(one.curve) >= Math.min(least, tallest / 2);
}

/**
 * Whether a trail runs into the other stem at breast height or, if it was not seen there, between
 * that and its own lower end. So a fork below breast height makes two stems, and one above does not.
 */
function isPartOf(one: Measured, other: Measured): boolean {
  const breast = one.stem.position[2];
  // A short arc of bark also fits a circle that curves the other way, out into the twigs.
  const host = tangentAt(other.curve, breast);
  const borrowed = one.sectors.filter(
    ({ point }) =>
      norm(subtract(point, pointAtZ(host, point[2]))) < host.radius + host.threshold / 2,
  );
  if (borrowed.reduce((sum, { share }) => sum + share, 0) > MAX_BORROWED) return true;
  const highest = Math.max(breast, one.curve.nodes[0].point[2] + one.curve.stretch / 2);
  for (let z = breast; z <= highest; z += STEP) {
    const [a, b] = [one, other].map(({ curve }) => seenAt(curve, z) ?? tangentAt(curve, z));
    const share = isSure(one) ? OVERLAP : -CLEARANCE;
    if (norm(subtract(a.point, b.point)) < leastApart(a.radius, b.radius, share)) return true;
  }
  return false;
}

function leastApart(a: number, b: number, overlap: number = OVERLAP): number {
  return a + b - overlap * Math.min(a, b);
}
