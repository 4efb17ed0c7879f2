/**
 * Which points about a stem are bark. They are taken for a mixture: bark scatters normally about the
 * surface, with a density of its own in each sector, and foliage fills the space outside it. A sector
 * with no more on the surface than foliage would put there is unseen. That matters most on the far
 * side of a half-seen stem, where a few needles would otherwise decide its size.
 */
import type { AxialCoordinates } from '../../inspect/axial.js';
import { zeros } from '../../math/matrix.js';
import { rangeOf } from '../../math/statistics.js';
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
  { heights, angles, offsets }: AxialCoordinates,
  residuals: Float64Array,
  scatter: number,
): Bark & { scatter: number; doubt: number } {
  const lowest = Math.floor(rangeOf(heights)[0] / PATCH_LENGTH);
  const places = new Int32Array(angles.length);
  let size = 0;
  for (let i = 0; i < places.length; i++) {
    places[i] = (Math.floor(heights[i] / PATCH_LENGTH) - lowest) * SECTORS + sectorOf(angles[i]);
    size = Math.max(size, places[i] + 1);
  }

  // Counts are of a sector, or of a patch. Those of foliage are for each standard deviation of depth.
  const [on, about, patchOn, patchAbout] = [SECTORS, SECTORS, size, size].map(zeros);
  for (let i = 0; i < places.length; i++) {
    const out = residuals[i] / scatter;
    if (out > FOLIAGE_REACH || out < -FOLIAGE_REACH) continue;
    const isFoliage = out > BARK_REACH;
    const share = isFoliage ? 1 / (FOLIAGE_REACH - BARK_REACH) : 1;
    (isFoliage ? about : on)[places[i] % SECTORS] += share;
    (isFoliage ? patchAbout : patchOn)[places[i]] += share;
  }
  const usual = about.reduce((a, b) => a + b) / SECTORS;
  const foliage = about.map((own) => Math.max(own, usual, Number.EPSILON));
  const bark = on.map((count, sector) => {
    const chance = BARK_TAIL * foliage[sector];
    return Math.max(0, count - 1 - chance - SIGNIFICANCE * Math.sqrt(chance));
  });

  let doubtful = 0;
  const sums = patchOn.map(() => ({
    height: 0,
    angle: 0,
    offset: 0,
    count: 0,
    residual: 0,
    squares: 0,
  }));
  for (let i = 0; i < places.length; i++) {
    const residual = residuals[i];
    const out = residual / scatter;
    const sector = places[i] % SECTORS;
    // The base of a branch fills its own patch.
    const odds = Math.min(
      bark[sector] / foliage[sector],
      patchOn[places[i]] / patchAbout[places[i]] - BARK_REACH,
    );
    if (!(odds > 0) || out > BARK_TAIL || out < -FOLIAGE_REACH) continue;
    // All that lies a little inside is the stem's flatter side.
    const density = (odds * Math.exp(-0.5 * Math.max(out, -BARK_REACH) ** 2)) / Math.sqrt(TURN);
    // The foliage's edge is blurred by the noise; this logistic curve is close to the normal one.
    const weight = density / (density + Math.max(INSIDE_SHARE, 1 / (1 + Math.exp(-1.7 * out))));
    const sum = sums[places[i]];
    doubtful += weight * (1 - weight);
    sum.count += weight;
    sum.height += weight * heights[i];
    sum.angle += weight * angles[i];
    sum.offset += weight * offsets[i];
    sum.residual += weight * residual;
    sum.squares += weight * residual * residual;
  }

  let [total, squares, between] = [0, 0, 0];
  const patches = sums
    .filter(({ count }) => count > 0.5)
    .map((sum): Patch => {
      const { count } = sum;
      total += count;
      squares += sum.squares;
      between += sum.residual ** 2 / count;
      const angle = sum.angle / count;
      const grazing = grazingAt(on, sectorOf(angle));
      return { height: sum.height / count, angle, offset: sum.offset / count, count, grazing };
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

/** Points thin out as the cosine of the rays' slant, which so shows without the scanner's place. */
function grazingAt(counts: number[], sector: number): number {
  let most = 0;
  for (let step = -FACING_SECTORS; step <= FACING_SECTORS; step++) {
    most = Math.max(most, counts[(sector + step + SECTORS) % SECTORS]);
  }
  return (1 - counts[sector] / most) ** GRAZING_POWER;
}
