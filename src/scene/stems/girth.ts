/**
 * The diameter at one place on a stem, with its standard error.
 *
 * The errors of bark points are far from independent, and a stem that is out of round gives a wrong
 * circle from one side, however many points there are. So the deviations from the fitted cone are
 * averaged in patches, and explained by a linear model with taper, lean, swell, bend and lobes. The
 * last three have normal priors. The lobes' size is unknown, so several are tried, and the results
 * are averaged by their marginal likelihood.
 */
import { rowsWhere } from '../../cloud/rows.js';
import { triangularFactor } from '../../math/factor.js';
import { inner, zeros } from '../../math/matrix.js';
import { mean, median } from '../../math/statistics.js';
import { TURN } from '../../math/vector.js';

/** Patches are a sector of the girth wide, and this long. */
const SECTORS = 24;
const PATCH_LENGTH = 0.125;
/** A sector is seen if it has this share of the points of the mean one that has any. */
const SEEN_SHARE = 0.15;
/** Bark has more than this many points for each that lies just outside it. */
const BARK_CONTRAST = 2;
/** So many points show a sector's wall, up to this share of the radius inside the circle. */
const WALL_POINTS = 4;
const FLATTEST = 0.4;
/** The sizes of the second harmonic, over the radius, that are equally likely beforehand. */
const OVALITIES = [0.001, 0.005, 0.015, 0.04];
/** Higher harmonics fall off with the square of their order. */
const HARMONICS = [2, 3, 4, 5];
/** Standard deviations, a metre away: of the swell over the radius, and of the bend in metres. */
const SWELL = 0.03;
const BEND = 0.02;
/** Ridges hide furrows from slanting rays, which swells a radius by about this share of their scatter. */
const CREST_BIAS = 0.4;
/** As good as no prior, for lengths and slopes in metres. */
const VAGUE = 1;
/** No scanner or bark is truer than this, in metres. */
const LEAST_SCATTER = 1e-4;

/** Points about an axis: their distances along it from the place, their angles, their deviations. */
export interface Unrolled {
  heights: Float64Array;
  angles: Float64Array;
  offsets: Float64Array;
}

interface Patch {
  height: number;
  angle: number;
  offset: number;
  count: number;
}

interface Posterior {
  offset: number;
  variance: number;
  /** Twice the negative log of the marginal likelihood, up to a constant. */
  deviance: number;
  /** The weighted squares that it leaves. */
  squares: number;
}

function sectorOf(angle: number): number {
  return Math.floor((angle / TURN + 1) * SECTORS) % SECTORS;
}

/** How many degrees of a circle hold more than a few strays of these angles. */
export function coverageOf(angles: Float64Array): number {
  const counts = zeros(SECTORS);
  for (const angle of angles) counts[sectorOf(angle)]++;
  const least = (SEEN_SHARE * angles.length) / counts.filter(Boolean).length;
  return (counts.filter((count) => count >= least).length * 360) / SECTORS;
}

/**
 * The points within `threshold` of the surface, but for sectors and patches with much outside them.
 * Those hold foliage or the base of a branch, which on the unseen side would sway the fit most.
 * A stem is solid, so a sector whose points lie inside the surface is its flatter side, and is kept.
 */
export function barkAmong(points: Unrolled, radius: number, threshold: number): Unrolled {
  const { heights, angles } = points;
  const sectors = Array.from({ length: SECTORS }, (): number[] => []);
  points.offsets.forEach((offset, i) => {
    if (offset > -FLATTEST * radius) sectors[sectorOf(angles[i])].push(offset);
  });
  const walls = sectors.map((all) => (all.length < WALL_POINTS ? 0 : Math.min(0, median(all))));
  const offsets = points.offsets.map((offset, i) => offset - walls[sectorOf(angles[i])]);
  const votes = new Map<number, number>();
  const keysOf = (i: number): number[] => [
    patchOf(heights[i], angles[i]),
    sectorOf(angles[i]) + 0.5,
  ];
  offsets.forEach((offset, i) => {
    const vote = offset > threshold ? -BARK_CONTRAST : Number(offset >= -threshold);
    for (const key of keysOf(i)) votes.set(key, (votes.get(key) ?? 0) + vote);
  });
  const kept = rowsWhere(
    offsets.length,
    (i) => Math.abs(offsets[i]) <= threshold && keysOf(i).every((key) => (votes.get(key) ?? 0) > 0),
  );
  const pick = (values: Float64Array): Float64Array => new Float64Array(kept).map((i) => values[i]);
  return { heights: pick(heights), angles: pick(angles), offsets: pick(points.offsets) };
}

function patchOf(height: number, angle: number): number {
  return Math.floor(height / PATCH_LENGTH) * SECTORS + sectorOf(angle);
}

/** What to add to `radius` for the mean radius at height 0, and one standard error of that. */
export function radiusCorrection(
  points: Unrolled,
  radius: number,
): { offset: number; error: number } {
  const { patches, noise } = patchesOf(points);
  const posterior = (ovality: number, bark: number): Posterior =>
    posteriorOf(patches, (count) => noise / count + bark, radius, ovality);

  // The variance of the bark, which a patch's points share, is what their noise does not explain.
  let bark = LEAST_SCATTER ** 2;
  const usual = mean(patches.map(({ count }) => noise / count));
  for (let round = 0; round < 3; round++) {
    const { squares } = posterior(OVALITIES[OVALITIES.length - 1], bark);
    const excess = squares / Math.max(1, patches.length - 6);
    bark = Math.max(LEAST_SCATTER ** 2, (usual + bark) * excess - usual);
  }

  const models = OVALITIES.map((ovality) => posterior(ovality, bark));
  const least = Math.min(...models.map(({ deviance }) => deviance));
  const odds = models.map(({ deviance }) => Math.exp((least - deviance) / 2));
  const average = (values: number[]): number => inner(odds, values) / odds.reduce((a, b) => a + b);
  const offset = average(models.map((model) => model.offset));
  const variance = average(models.map((model) => model.variance + (model.offset - offset) ** 2));
  return { offset, error: Math.sqrt(variance + CREST_BIAS ** 2 * bark) };
}

/** The means of the patches, and the variance of points within one. */
function patchesOf({ heights, angles, offsets }: Unrolled): { patches: Patch[]; noise: number } {
  const groups = new Map<number, number[]>();
  heights.forEach((height, i) => {
    const key = patchOf(height, angles[i]);
    if (!groups.get(key)?.push(i)) groups.set(key, [i]);
  });
  let squares = 0;
  const patches = [...groups.values()].map((group): Patch => {
    const [height, angle, offset] = [heights, angles, offsets].map((values) =>
      mean(group.map((i) => values[i])),
    );
    for (const i of group) squares += (offsets[i] - offset) ** 2;
    return { height, angle, offset, count: group.length };
  });
  return { patches, noise: squares / Math.max(1, heights.length - patches.length) };
}

function posteriorOf(
  patches: Patch[],
  varianceOf: (count: number) => number,
  radius: number,
  ovality: number,
): Posterior {
  type Term = [prior: number, value: (patch: Patch) => number];
  const round = (prior: number, order: number, power: number): Term[] =>
    [Math.cos, Math.sin].map((wave) => [
      prior,
      ({ height, angle }) => height ** power * wave(order * angle),
    ]);
  // The radius comes last, where a triangular factor shows its estimate and its variance.
  const terms: Term[] = [
    ...HARMONICS.flatMap((order) => round(ovality * radius * (2 / order) ** 2, order, 0)),
    ...[VAGUE, VAGUE, BEND].flatMap((prior, power) => round(prior, 1, power)),
    [SWELL * radius, ({ height }) => height * height],
    [VAGUE, ({ height }) => height],
    [VAGUE, () => 1],
  ];
  const weights = patches.map(({ count }) => 1 / Math.sqrt(varianceOf(count)));
  const columns = [...terms, [1, ({ offset }) => offset] as Term].map(([prior, value], k) => [
    ...patches.map((patch, i) => prior * value(patch) * weights[i]),
    ...terms.map((_, j) => Number(j === k)),
  ]);
  const rows = columns[0].length;
  const factor = triangularFactor(columns);
  const last = terms.length - 1;
  const squares = rows * factor[last + 1][last + 1] ** 2;
  return {
    offset: (VAGUE * factor[last][last + 1]) / factor[last][last],
    variance: VAGUE ** 2 / (rows * factor[last][last] ** 2),
    deviance: terms.reduce((sum, _, k) => sum + 2 * Math.log(factor[k][k]), squares),
    squares,
  };
}
