/** Each stem once: which seeds are of one stem, and which trails are limbs or clutter. */
import { median } from '../../math/statistics.js';
import { norm, subtract } from '../../math/vector.js';
import { Squares } from './cells.js';
import { seenAt, tangentAt } from './curve.js';
import type { Measured } from './measure.js';
import type { StemSeed } from './seeds.js';
import { pointAtZ } from './tubes.js';

/** Seeds and trails farther apart than this, on the map, are never of one stem. */
const NEARBY = 4;
/** Two stems may touch, and even press each other flat, but not overlap by more than this. */
const LEAST_APART = 0.7;
/** A stem is seen over at least this length. One that is hidden at breast height needs the second. */
const LEAST_LENGTH = { measured: 1.4, hidden: 2.5 };
/** The surface of a shrub scatters more than this many times the plot's usual stem, and this much. */
const ROUGHEST = { times: 3, metres: 0.015 };
const STEP = 0.1;

/** The best seed of each stem, best first. */
export function distinctSeeds(seeds: StemSeed[]): StemSeed[] {
  return firstOfEach(
    seeds.toSorted((a, b) => b.score - a.score),
    ({ shape }) => shape.point,
    ({ shape: a }, { shape: b }) => {
      const apart = [
        [a, b],
        [b, a],
      ].map(([p, q]) => norm(subtract(p.point, pointAtZ(q, p.point[2]))));
      return Math.max(...apart) < LEAST_APART * (a.radius + b.radius);
    },
  );
}

/** `tallest` is the length that the cloud leaves room for, which is short if it is a slab. */
export function distinctStems(found: Measured[], tallest: number): Measured[] {
  const long = found.filter((one) => {
    const least = isSeenAtBreast(one) ? LEAST_LENGTH.measured : LEAST_LENGTH.hidden;
    const top = one.curve.nodes[one.curve.nodes.length - 1].point[2] + one.curve.stretch / 2;
    return lengthOf(one) >= Math.min(least, tallest / 2) && top > one.stem.position[2];
  });
  const usual = median(long.map(({ seed }) => seed.noise));
  const smooth = long.filter(
    ({ seed }) => seed.noise <= Math.max(ROUGHEST.metres, ROUGHEST.times * usual),
  );
  const merit = (one: Measured): number => lengthOf(one) * one.seed.score;
  smooth.sort(
    (a, b) => Number(isSeenAtBreast(b)) - Number(isSeenAtBreast(a)) || merit(b) - merit(a),
  );
  return firstOfEach(smooth, ({ stem }) => stem.position, isPartOf);
}

function isSeenAtBreast({ curve, stem }: Measured): boolean {
  return seenAt(curve, stem.position[2]) !== null && stem.dbh !== null;
}

function lengthOf({ curve: { nodes, stretch } }: Measured): number {
  return ((nodes.length + 1) * stretch) / 2;
}

/**
 * Whether a trail runs into the other stem at breast height or, if it was not seen there, between
 * that and its own lower end. So a fork below breast height makes two stems, and one above does not.
 */
function isPartOf(one: Measured, other: Measured): boolean {
  const breast = one.stem.position[2];
  const highest = Math.max(breast, one.curve.nodes[0].point[2] + one.curve.stretch / 2);
  for (let z = breast; z <= highest; z += STEP) {
    const [a, b] = [one, other].map(({ curve }) => seenAt(curve, z) ?? tangentAt(curve, z));
    const share = isSeenAtBreast(one) ? LEAST_APART : 1;
    if (norm(subtract(a.point, b.point)) < share * (a.radius + b.radius)) return true;
  }
  return false;
}

function firstOfEach<Item>(
  items: Item[],
  placeOf: (item: Item) => number[],
  belongs: (item: Item, kept: Item) => boolean,
): Item[] {
  const kept = new Squares<Item>(NEARBY);
  return items.filter((item) => {
    const [x, y] = placeOf(item);
    if (kept.near(x, y, NEARBY).some((other) => belongs(item, other))) return false;
    kept.add(x, y, item);
    return true;
  });
}
