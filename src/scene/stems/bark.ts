/**
 * Which points about a stem are bark. They are taken for a mixture: bark scatters normally about the
 * surface, with a density of its own in each sector, and foliage fills the space outside it. A sector
 * with no more on the surface than foliage would put there is unseen. That matters most on the far
 * side of a half-seen stem, where a few needles would otherwise decide its size.
 */
import type { AxialCoordinates } from '../../inspect/axial.js';
import { zeros } from '../../math/matrix.js';
import { mean, rangeOf } from '../../math/statistics.js';
import { TURN } from '../../math/vector.js';
import { LEAST_SCATTER, type Bark, type Patch } from './form.js';

/** Patches are a sector of the girth wide, and this long. */
const SECTORS = 24;
const PATCH_LENGTH = 0.125;
/** A sector counts towards the coverage if it has this share of the points of the mean one that has any. */
const SEEN_SHARE = 0.15;
/** In standard deviations of the bark: where most of it ends, where all does, and where the foliage counted beyond it does. */
const BARK_REACH = 3;
const BARK_TAIL = 4;
export const FOLIAGE_REACH = 9;
/** No bark is taken to scatter less than this, in metres. */
const LEAST_DEPTH = 0.002;
/** A sector's bark is what exceeds its foliage by so many standard deviations of that count. */
const SIGNIFICANCE = 2;
/** A stem is solid, but strays lie in it at this share of the foliage's density. */
const INSIDE_SHARE = 0.03;
/** A ray's slant is judged against the densest sector within so many. */
const FACING_SECTORS = 5;
/** Furrows are hidden only at a steep slant, so its effect rises with this power. */
const GRAZING_POWER = 3;

function sectorOf(angle: number): number {
  return Math.floor((angle / TURN + 1) * SECTORS) % SECTORS;
}

export function countsBySector(patches: Patch[]): number[] {
  const counts = zeros(SECTORS);
  for (const { angle, count } of patches) counts[sectorOf(angle)] += count;
  return counts;
}

/** How many degrees of the girth hold more than a few strays. */
export function coverageOf(patches: Patch[]): number {
  const counts = countsBySector(patches);
  const least = (SEEN_SHARE * counts.reduce((a, b) => a + b)) / counts.filter(Boolean).length;
  return (counts.filter((count) => count >= least).length * 360) / SECTORS;
}

/**
 * The bark among points that lie `residuals` outside a surface, its new scatter about that, and the
 * share of it that may as well be foliage.
 */
export function barkAmong(
  points: AxialCoordinates,
  residuals: Float64Array,
  scatter: number,
): Bark & { scatter: number; doubt: number } {
  const places = placesOf(points);
  const { on, about } = countsOf(places, residuals, scatter);
  const [sectorsOn, sectorsAbout] = [on, about].map(bySector);
  const usual = mean(sectorsAbout);
  const sectorOdds = sectorsOn.map((count, sector) => {
    const foliage = Math.max(sectorsAbout[sector], usual, Number.EPSILON);
    const chance = BARK_TAIL * foliage;
    return Math.max(0, count - 1 - chance - SIGNIFICANCE * Math.sqrt(chance)) / foliage;
  });
  // The base of a branch fills its own patch.
  const odds = on.map((count, place) =>
    Math.min(sectorOdds[place % SECTORS], count / about[place] - BARK_REACH),
  );
  const weights = weightsOf(places, residuals, scatter, odds);

  const sums = (values?: Float64Array, by = weights): Float64Array =>
    sumsByPlace(places, on.length, by, values);
  const [heights, angles, offsets] = [points.heights, points.angles, points.offsets].map((values) =>
    sums(values),
  );
  const [counts, firsts, sure] = [sums(), sums(residuals), sums(weights)];
  const seconds = sums(
    residuals,
    weights.map((weight, i) => weight * residuals[i]),
  );

  let [total, squares, between, doubtful] = [0, 0, 0, 0];
  const patches: Patch[] = [];
  counts.forEach((count, k) => {
    if (count <= 0.5) return;
    total += count;
    squares += seconds[k];
    between += firsts[k] ** 2 / count;
    doubtful += count - sure[k];
    const [height, angle, offset] = [heights[k] / count, angles[k] / count, offsets[k] / count];
    patches.push({ height, angle, offset, count, grazing: grazingAt(sectorsOn, k % SECTORS) });
  });
  // Where few patches have two points, all of the scatter is taken for noise.
  const noise = (squares - between + squares / total) / (Math.max(0, total - patches.length) + 1);
  return {
    patches,
    noise: Math.max(noise, LEAST_SCATTER ** 2),
    scatter: Math.max(Math.sqrt(squares / total), LEAST_DEPTH),
    doubt: doubtful / total,
  };
}

/** Each point's patch, numbered round the girth and then up. */
function placesOf({ heights, angles }: AxialCoordinates): Int32Array {
  const lowest = Math.floor(rangeOf(heights)[0] / PATCH_LENGTH);
  const places = new Int32Array(angles.length);
  for (let i = 0; i < places.length; i++) {
    places[i] = (Math.floor(heights[i] / PATCH_LENGTH) - lowest) * SECTORS + sectorOf(angles[i]);
  }
  return places;
}

/** Of each patch: its points on the surface, and its foliage for each standard deviation of depth. */
function countsOf(
  places: Int32Array,
  residuals: Float64Array,
  scatter: number,
): { on: Float64Array; about: Float64Array } {
  const size = places.reduce((most, place) => Math.max(most, place + 1), 0);
  const counts = { on: new Float64Array(size), about: new Float64Array(size) };
  for (let i = 0; i < places.length; i++) {
    const out = residuals[i] / scatter;
    if (Math.abs(out) > FOLIAGE_REACH) continue;
    if (out > BARK_REACH) counts.about[places[i]] += 1 / (FOLIAGE_REACH - BARK_REACH);
    else counts.on[places[i]]++;
  }
  return counts;
}

function bySector(counts: Float64Array): Float64Array {
  const sums = new Float64Array(SECTORS);
  for (let place = 0; place < counts.length; place++) sums[place % SECTORS] += counts[place];
  return sums;
}

/** Each point's chance of being bark, from its patch's odds of bark against foliage. */
function weightsOf(
  places: Int32Array,
  residuals: Float64Array,
  scatter: number,
  odds: Float64Array,
): Float64Array {
  const weights = new Float64Array(places.length);
  for (let i = 0; i < places.length; i++) {
    const out = residuals[i] / scatter;
    if (!(odds[places[i]] > 0) || out > BARK_TAIL || out < -FOLIAGE_REACH) continue;
    // All that lies a little inside is the stem's flatter side.
    const depth = Math.max(out, -BARK_REACH);
    const density = (odds[places[i]] * Math.exp(-0.5 * depth * depth)) / Math.sqrt(TURN);
    // The foliage's edge is blurred by the noise; this logistic curve is close to the normal one.
    weights[i] = density / (density + Math.max(INSIDE_SHARE, 1 / (1 + Math.exp(-1.7 * out))));
  }
  return weights;
}

function sumsByPlace(
  places: Int32Array,
  size: number,
  weights: Float64Array,
  values?: Float64Array,
): Float64Array {
  const sums = new Float64Array(size);
  for (let i = 0; i < places.length; i++) sums[places[i]] += weights[i] * (values ? values[i] : 1);
  return sums;
}

/** Points thin out as the cosine of the rays' slant, which so shows without the scanner's place. */
function grazingAt(counts: Float64Array, sector: number): number {
  let most = 0;
  for (let step = -FACING_SECTORS; step <= FACING_SECTORS; step++) {
    most = Math.max(most, counts[(sector + step + SECTORS) % SECTORS]);
  }
  return (1 - counts[sector] / most) ** GRAZING_POWER;
}
