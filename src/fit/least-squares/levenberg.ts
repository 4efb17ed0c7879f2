/**
 * Least squares on orthogonal distances, by Levenberg's method. With r the deviations and J their
 * derivatives, a step solves (JᵀJ + damping·n·I)·x = −Jᵀr, each parameter in its own unit.
 */
import { gramOf, type Gram } from '../../kernels/surface.js';
import { inner, multiply, solve } from '../../math/matrix.js';
import { moved, parameterUnit, roundingOf, VALUE, type Surface } from '../../math/surface.js';
import type { Passes } from '../passes.js';
import { isPlausible, type Problem } from '../problem.js';

export interface Refined<S = Surface> {
  surface: S;
  rms: number;
  converged: boolean;
  /** Where each accepted step led, and how far it moved the surface. */
  steps: { surface: S; length: number }[];
}

/** The surfaces that a search moves among. */
export interface Space<S> {
  /** Of each unknown, so that one unit moves the surface by about one. */
  units: number[];
  leastDamping: number;
  moved(surface: S, step: number[]): S;
  /** Of one deviation. */
  rounding(surface: S): number;
  isPlausible(surface: S): boolean;
}

/** Enough for slow, large-residual problems; most take under ten. */
const MAX_STEPS = 300;
/** Each step over a whole cloud is a pass, and starts from the sample's converged fit. */
const MAX_PASSES = 60;

/** The fit is done when the deviations will change by less than this share of their size. */
const SETTLED_SHARE = 1e-10;
/** A sample stands in for a pass if that errs by less: under a thousandth of a standard error. */
const SAMPLED_SHARE = 1e-7;
/** What summing the squares can lose. */
const SUM_ROUNDING = 1e-13;

/** Keeps a singular system solvable, and is too small to slow any other. */
const LEAST_DAMPING = 1e-15;
const DAMPING_FACTOR = 6;

interface Step {
  x: number[];
  /** The root mean square change of the deviations, and the length of the step. */
  change: number;
  length: number;
}

/** Refines a surface on points in memory. */
export function refine(
  problem: Problem,
  points: Float64Array,
  start: Surface,
  maxSteps = MAX_STEPS,
): Refined {
  const columns = [VALUE, ...problem.parameters] as const;
  const search = levenberg(spaceOf(problem), start, maxSteps);
  let state = search.next();
  while (!state.done) state = search.next(gramOf(points, state.value, columns));
  return state.value;
}

/** Refines a sample's fit on the whole cloud, one pass a step. */
export async function refineOnAll(
  problem: Problem,
  passes: Passes,
  sample: Float64Array,
  start: Surface,
): Promise<Refined> {
  const columns = [VALUE, ...problem.parameters] as const;
  const all = await passes.gram(start, columns);
  const finished = finishedOnSample(problem, sample, start, all);
  if (finished) return finished;

  const search = levenberg(spaceOf(problem), start, MAX_PASSES);
  search.next();
  let state = search.next(all);
  while (!state.done) state = search.next(await passes.gram(state.value, columns));
  return state.value;
}

/**
 * The step that all points ask for, and a second for what its linear model missed. That is small,
 * and the sample shows it to within 1/√m of itself. Null where this is not near enough.
 */
function finishedOnSample(
  problem: Problem,
  sample: Float64Array,
  start: Surface,
  all: Gram,
): Refined | null {
  const { units, leastDamping, moved, isPlausible } = spaceOf(problem);
  const first = dampedStep(all, units, leastDamping);
  if (!first) return null;
  // A step turns each row by about its length over the radius of curvature.
  const rms = rmsOf(all);
  const turn = first.length / Math.min(problem.size, Math.abs(start.radius));
  const missed = (turn * (rms + first.length) * first.length) / first.change;
  if (!(missed < SAMPLED_SHARE * rms * Math.sqrt(sample.length / 3))) return null;

  const between = moved(start, first.x);
  const [before, after] = [start, between].map((surface) =>
    gramOf(sample, surface, [VALUE, ...problem.parameters]),
  );
  const slopes = after.products[0].map(
    (slope, k) => slope - inner(before.products[k], [1, ...first.x]),
  );
  const second = dampedStep(
    { ...after, products: after.products.with(0, slopes) },
    units,
    leastDamping,
  );
  const surface = second && moved(between, second.x);
  if (!surface || !isPlausible(surface)) return null;
  return { surface, rms, converged: true, steps: [{ surface, length: first.length }] };
}

function spaceOf(problem: Problem): Space<Surface> {
  const { parameters, size } = problem;
  return {
    units: parameters.map((parameter) => parameterUnit(parameter, size)),
    leastDamping: LEAST_DAMPING,
    moved: (surface, step) => moved(surface, parameters, step),
    rounding: (surface) => roundingOf(surface, size),
    isPlausible: (surface) => isPlausible(problem, surface),
  };
}

/** Yields each surface whose normal equations it needs, so that any source can supply them. */
export function* levenberg<S>(
  space: Space<S>,
  start: S,
  maxSteps: number,
): Generator<S, Refined<S>, Gram> {
  const { units, leastDamping } = space;
  const steps: Refined<S>['steps'] = [];
  let surface = start;
  let gram = yield surface;
  let damping = leastDamping;
  let lastChange = 0;
  const outcome = (converged: boolean): Refined<S> => ({
    surface,
    rms: rmsOf(gram),
    converged,
    steps,
  });

  for (let i = 0; i < maxSteps; i++) {
    const rms = rmsOf(gram);
    const rounding = space.rounding(surface);
    const step = rms > rounding ? dampedStep(gram, units, damping) : null;
    if (!step) return outcome(rms <= rounding);
    const trial = space.moved(surface, step.x);
    const plausible = space.isPlausible(trial);

    // While steps shrink at a steady rate, the next one is known without taking it.
    const settled = Math.max(SETTLED_SHARE * rms, rounding / 4);
    const undamped = damping === leastDamping;
    if (plausible && undamped && step.change ** 2 <= settled * Math.max(settled, lastChange)) {
      surface = trial;
      steps.push({ surface, length: step.length });
      return outcome(true);
    }

    // Near the minimum the sum of squares changes by less than its rounding; the steps still tell.
    const noise = rms * (2 * rounding + SUM_ROUNDING * rms);
    const trialGram = plausible ? yield trial : null;
    if (trialGram && rmsOf(trialGram) ** 2 <= rms ** 2 + noise) {
      const stalled = step.change ** 2 <= noise && lastChange > 0 && step.change >= lastChange;
      [surface, gram] = [trial, trialGram];
      steps.push({ surface, length: step.length });
      if (stalled && undamped) return outcome(true);
      lastChange = undamped ? step.change : 0;
      damping = step.change ** 2 <= noise ? 0 : damping / DAMPING_FACTOR;
      damping = Math.max(leastDamping, damping);
    } else {
      if (step.change ** 2 <= noise) return outcome(plausible);
      // Damping equal to the curvature along the step about halves it.
      damping = Math.max(DAMPING_FACTOR * damping, (step.change / step.length) ** 2);
      lastChange = 0;
    }
  }
  return outcome(false);
}

function rmsOf({ count, products }: Gram): number {
  return Math.sqrt(products[0][0] / count);
}

function dampedStep({ count, products }: Gram, units: number[], damping: number): Step | null {
  const normal = units.map((a, i) => units.map((b, j) => (products[i + 1][j + 1] * a * b) / count));
  const damped = normal.map((row, i) => row.with(i, row[i] + damping));
  const downhill = units.map((unit, i) => (-products[0][i + 1] * unit) / count);
  const y = solve(damped, downhill);
  if (!y) return null;
  return {
    x: y.map((value, i) => value * units[i]),
    change: Math.sqrt(Math.abs(inner(y, multiply(normal, y)))),
    length: Math.sqrt(inner(y, y)),
  };
}
