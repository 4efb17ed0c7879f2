/**
 * How a length of stem departs from a cylinder, and so its mean radius, with a standard error.
 *
 * The errors of bark points are far from independent, and a stem that is out of round gives a wrong
 * circle from one side, however many points there are. So the deviations from the cylinder are
 * averaged in patches, and explained by a linear model with taper, lean, swell, bend and lobes. The
 * last three have normal priors. The lobes' size is unknown, so several are tried, and the results
 * are averaged by their marginal likelihood.
 */
import { regression } from '../../math/factor.js';
import { inner, zeroMatrix, zeros, type Matrix } from '../../math/matrix.js';
import { mean } from '../../math/statistics.js';

/** The sizes of the second harmonic, over the radius, that are equally likely beforehand. */
const OVALITIES = [0.004, 0.01, 0.025, 0.05];
/** Higher harmonics fall off with the square of their order. */
const HARMONICS = [2, 3, 4, 5];
/** Standard deviations, a metre away, of the bend's square, cube and fourth power, in metres. */
const BENDS = [0.02, 0.007, 0.002];
/** Those of the swell over the radius: the part that bulges, and the butt's, which fades in this length. */
const SWELL = { bulge: 0.01, butt: 0.02, fading: 0.5 };
/**
 * Ridges hide their furrows from grazing rays, so bark seen edge on stands out by this many times its
 * scatter. Narrow furrows are hidden from every side, which adds a little more, and to the error.
 */
const CRESTS = { mean: 1.3, deviation: 0.7, everywhere: 0.15, doubt: 0.3 };
/** The bark's variance is found again until it moves by less than this share. */
const SETTLED = 0.1;
/** As good as no prior, for lengths and slopes in metres. */
const VAGUE = 1;
/** No scanner or bark is truer than this, in metres. */
export const LEAST_SCATTER = 1e-4;

/** The mean of some neighbouring points of bark. */
export interface Patch {
  height: number;
  angle: number;
  offset: number;
  count: number;
  /** From 0 where it faced the scanner to 1 where it was seen edge on. */
  grazing: number;
}

export interface Bark {
  patches: Patch[];
  /** The variance of the points within a patch. */
  noise: number;
}

/** The coefficients of the terms. The last are the cylinder's own: see `cylinderMoves`. */
export type Form = number[];

interface Posterior {
  form: Form;
  /** Of the radius. */
  variance: number;
  /** Twice the negative log of the marginal likelihood, up to a constant. */
  deviance: number;
  /** The weighted squares that it leaves. */
  squares: number;
}

function priorsOf(radius: number, ovality: number): number[] {
  const lobes = HARMONICS.map((order) => ovality * radius * (2 / order) ** 2);
  const pairs = [...lobes, ...BENDS].flatMap((prior) => [prior, prior]);
  return [...pairs, SWELL.bulge * radius, SWELL.butt * radius, ...zeros(6).fill(VAGUE)];
}

/** In the order of the priors. The radius comes last, where a triangular factor shows its variance. */
function termsAt(height: number, angle: number, terms: number[] = []): number[] {
  const cos = Math.cos(angle);
  const sin = Math.sin(angle);
  let k = 0;
  for (let i = 0, c = cos, s = sin; i < HARMONICS.length; i++) {
    terms[k++] = c * cos - s * sin;
    s = terms[k++] = s * cos + c * sin;
    c = terms[k - 2];
  }
  for (let i = 0, power = height * height; i < BENDS.length; i++, power *= height) {
    terms[k++] = power * cos;
    terms[k++] = power * sin;
  }
  terms[k++] = height * height;
  terms[k++] = Math.expm1(-height / SWELL.fading);
  terms[k++] = height;
  terms[k++] = height * cos;
  terms[k++] = height * sin;
  terms[k++] = cos;
  terms[k++] = sin;
  terms[k] = 1;
  return terms;
}

/** The changes to the cylinder's axis, centre and radius, in its frame, and the form that is left. */
export function cylinderMoves(form: Form): {
  tilt: number[];
  shift: number[];
  growth: number;
  rest: Form;
} {
  const moves = form.slice(-5);
  const rest = [...form.slice(0, -5), ...zeros(5)];
  return { tilt: moves.slice(0, 2), shift: moves.slice(2, 4), growth: moves[4], rest };
}

/** How far the form stands outside the cylinder at each of these places. */
export function offsetsOf(form: Form, heights: Float64Array, angles: Float64Array): Float64Array {
  const terms: number[] = [];
  const offsets = new Float64Array(heights.length);
  for (let i = 0; i < offsets.length; i++)
    offsets[i] = inner(form, termsAt(heights[i], angles[i], terms));
  return offsets;
}

/**
 * The expected form, one standard error of its radius at height 0, the bark's variance (from a guess
 * at it), and the excess of that radius that hidden furrows cause.
 */
export function formOf(
  { patches, noise }: Bark,
  radius: number,
  roughness: number,
): { form: Form; error: number; roughness: number; excess: number } {
  const columns = columnsOf(patches);
  const posterior = (ovality: number): Posterior => posteriorOf(moments, priorsOf(radius, ovality));

  // The variance of the bark, which a patch's points share, is what their noise does not explain.
  const usual = 1 / mean(patches.map(({ count }) => count / noise));
  let bark = Math.max(LEAST_SCATTER ** 2, roughness);
  let moments = momentsOf({ patches, noise }, columns, bark);
  for (let round = 0; round < 3; round++) {
    const { squares } = posterior(OVALITIES[OVALITIES.length - 1]);
    const excess = squares / Math.max(1, patches.length - 6);
    const next = Math.max(LEAST_SCATTER ** 2, (usual + bark) * excess - usual);
    if (Math.abs(next - bark) < SETTLED * (usual + bark)) break;
    bark = next;
    moments = momentsOf({ patches, noise }, columns, bark);
  }

  const models = OVALITIES.map(posterior);
  const least = Math.min(...models.map(({ deviance }) => deviance));
  const odds = models.map(({ deviance }) => Math.exp((least - deviance) / 2));
  const average = (of: (model: Posterior) => number): number =>
    inner(odds, models.map(of)) / odds.reduce((a, b) => a + b);
  const form = models[0].form.map((_, k) => average((model) => model.form[k]));
  const last = form.length - 1;
  const variance = average((model) => model.variance + (model.form[last] - form[last]) ** 2);
  return {
    form,
    error: Math.sqrt(variance + CRESTS.doubt ** 2 * bark),
    roughness: bark,
    excess: CRESTS.everywhere * Math.sqrt(bark),
  };
}

/** Each term's value at each patch. */
function columnsOf(patches: Patch[]): Matrix {
  const terms = termsAt(0, 0);
  const columns = zeroMatrix(terms.length, patches.length);
  patches.forEach(({ height, angle }, i) => {
    termsAt(height, angle, terms);
    for (let k = 0; k < terms.length; k++) columns[k][i] = terms[k];
  });
  return columns;
}

/** The upper half of the weighted Gram matrix of the crests, the terms and the offsets. Every prior shares it. */
function momentsOf({ patches, noise }: Bark, terms: Matrix, bark: number): Matrix {
  const crests = patches.map(({ grazing }) => grazing * Math.sqrt(bark));
  const columns = [
    crests.map((crest) => CRESTS.deviation * crest),
    ...terms,
    patches.map(({ offset }, i) => offset - CRESTS.mean * crests[i]),
  ];
  const weights = patches.map(({ count }) => 1 / (noise / count + bark));
  const weighted = zeros(patches.length);
  const moments = zeroMatrix(columns.length);
  for (let j = 0; j < columns.length; j++) {
    for (let i = 0; i < weights.length; i++) weighted[i] = weights[i] * columns[j][i];
    for (let k = j; k < columns.length; k++) moments[j][k] = inner(weighted, columns[k]);
  }
  return moments;
}

/** By the Cholesky factor of the moments, in units of the priors. */
function posteriorOf(moments: Matrix, priors: number[]): Posterior {
  const count = priors.length + 1;
  const scales = [1, ...priors, 1];
  const factor = zeroMatrix(count + 1);
  for (let j = 0; j <= count; j++) {
    const row = factor[j];
    for (let k = j; k <= count; k++) row[k] = scales[j] * scales[k] * moments[j][k];
    if (j < count) row[j]++;
    for (let i = 0; i < j; i++) {
      const above = factor[i];
      for (let k = j; k <= count; k++) row[k] -= above[j] * above[k];
    }
    const pivot = Math.sqrt(Math.max(row[j], Number.EPSILON));
    for (let k = j; k <= count; k++) row[k] /= pivot;
  }
  const solution = regression(factor, count, count);
  const squares = factor[count][count] ** 2;
  return {
    form: priors.map((prior, k) => prior * solution[k + 1]),
    variance: (VAGUE / factor[count - 1][count - 1]) ** 2,
    deviance: solution.reduce((sum, _, k) => sum + 2 * Math.log(factor[k][k]), squares),
    squares,
  };
}
