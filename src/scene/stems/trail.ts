/** Follows a seed up and down with the tracker of `sections`. */
import { pickRows } from '../../cloud/rows.js';
import { Neighbourhood } from '../../inspect/sections/neighbourhood.js';
import { type Tube } from '../../inspect/sections/stretch.js';
import { trackPart } from '../../inspect/sections/track.js';
import { deviationsFrom } from '../../shapes/models.js';
import { lengthOf, steadyNodes, type Curve } from './curve.js';
import { girthAt } from './girth.js';
import { CLEAR, RADII, type StemSeed } from './seeds.js';
import { BAND_HEIGHT } from './upright.js';

/** Shorter stretches would only follow the bark, and take longer. */
const STRETCH = 0.5;
/** Over the seed's radius. A stem narrows upwards, so a wider trail has strayed into the crown. */
const WIDEST = { above: 1.25, below: 2 };
/** A trail that twigs end before this length is tried again, within so many standard deviations of the bark. */
const NARROW = { length: 4, sigmas: 1.8 };

/** The curve, and the seed that it was followed from. `room` is the cloud's height there. */
export async function trailOf(
  rows: Float64Array,
  given: StemSeed,
  room: number,
): Promise<{ curve: Curve; seed: StemSeed } | null> {
  const near = new Neighbourhood(rows);
  if (given.clutter <= CLEAR || given.isAlone) {
    const curve = await follow(near, given);
    if (given.clutter <= CLEAR) return curve && { curve, seed: given };
    // Most seeds are of shrubs, and lead no farther than their own band.
    if (!curve || lengthOf(curve) < Math.min(BAND_HEIGHT, room / 2)) return null;
  }

  // A long query would make the tracker's short ones slow.
  const seed = onBark(new Neighbourhood(rows), given);
  if (!seed) return null;
  let curve = await follow(near, seed);
  const length = curve ? lengthOf(curve) : 0;
  if (length < NARROW.length) {
    const narrow = await follow(near, seed, NARROW.sigmas * seed.noise);
    if (narrow && lengthOf(narrow) > length) curve = narrow;
  }
  return curve && { curve, seed };
}

/** The seed without the twigs that swell it. Null if it shows no bark. */
export function onBark(near: Neighbourhood, seed: StemSeed): StemSeed | null {
  const girth = girthAt(near, { ...seed.shape, threshold: seed.threshold });
  if (!girth) return null;
  const { point, axis, radius } = girth.shape;
  const noise = Math.min(seed.noise, girth.scatter);
  return { ...seed, shape: { ...seed.shape, point, axis, radius }, noise };
}

/** With `band`, the tracker looks only so far from the surface. */
async function follow(
  near: Neighbourhood,
  { shape, threshold, noise }: StemSeed,
  band?: number,
): Promise<Curve | null> {
  const inliers = rowsOn(near, shape, threshold);
  if (inliers.length === 0) return null;
  const allows = ({ point, radius }: Tube): boolean =>
    radius >= RADII.least / 2 &&
    radius <= shape.radius * (point[2] > shape.point[2] ? WIDEST.above : WIDEST.below);
  const seed = {
    shape,
    threshold: band ?? threshold,
    noise,
    inliers,
    allows,
    fixedThreshold: band !== undefined,
    leastStretch: STRETCH,
  };
  const tracked = await trackPart(near, seed, {});
  const nodes = steadyNodes(tracked.nodes).map((node) => (band ? { ...node, threshold } : node));
  return nodes.length < 2 ? null : { nodes, stretch: tracked.stretch };
}

function rowsOn(near: Neighbourhood, shape: Tube, threshold: number): Int32Array {
  const rows = near.inCylinder(shape.point, shape.axis, shape.radius + threshold, BAND_HEIGHT / 2);
  const deviations = deviationsFrom(shape, pickRows(near.rows, rows));
  return rows.filter((_, i) => deviations[i] >= -threshold);
}
