/** The choice among plane, sphere, cylinder and cone: the simplest that explains the points. */
import type { Plane, Shape } from '../base/result.js';
import { leastSquaresShape } from '../fit/least-squares/in-memory.js';
import { momentsOf } from '../fit/problem.js';
import { inner } from '../math/matrix.js';
import { centroidOf, type Moments } from '../math/moments.js';
import { deviationsFrom } from '../shapes/models.js';
import { radiusAmong } from './geometry.js';
import { asCone, asCylinder, bendOf, cylinderAlong, sphereThrough, type Bend } from './guess.js';
import { isShallow } from './plausible.js';
import type { FeatureShape } from './types.js';

export interface Fitted<S extends Shape = FeatureShape> {
  shape: S;
  rms: number;
}

/** n·ln(variance ratio) that a richer shape must gain. Chance gains this once in 10,000 fits. */
const SIGNIFICANT = 20;
/** And it must cut the scatter by this factor, since real surfaces are never exactly ideal. */
const WORTHWHILE = 1.1;
/** A taper under this half-angle is common in real poles, stems and cups, which are cylinders... */
const SLIGHT_TAPER_DEG = 3;
/** ...unless the cone cuts the scatter by this factor. */
const PLAIN_TAPER = 2;
/** A start that misses the points by this many times the best fit's scatter is not worth a fit. */
const HOPELESS = 4;
/** Least-squares steps for one trial. A start that is any good needs fewer. */
const TRIAL_STEPS = 12;
/** Fewer points than this leave a cone's six values too free. */
const CONE_POINTS = 24;

export function refit<S extends Shape>(points: Float64Array, start: S): Fitted<S> | null {
  const fitted = leastSquaresShape(points, start.type, { start, maxSteps: TRIAL_STEPS });
  return fitted as Fitted<S> | null;
}

export function rmsFrom(shape: Shape, points: Float64Array): number {
  const deviations = deviationsFrom(shape, points);
  return Math.sqrt(inner(deviations, deviations) / deviations.length);
}

/** Whether a richer shape's scatter is enough below a simpler one's. */
export function improves(rich: number, simple: number, count: number, floor: number): boolean {
  const ratio = Math.max(simple, floor) / Math.max(rich, floor);
  return ratio > WORTHWHILE && 2 * count * Math.log(ratio) > SIGNIFICANT;
}

/** Cylinders to start from: a shallow patch's, a long tube's and a short ring's. */
export function cylinderGuesses(points: Float64Array, spread: Moments, bend: Bend | null): Shape[] {
  const axes = [spread.axes[2], spread.axes[0], bend?.cylinder.axis];
  const guesses = [bend?.cylinder, ...axes.map((a) => a && cylinderAlong(points, spread, a))];
  return guesses.filter((guess) => !!guess);
}

function nearestOf(points: Float64Array, starts: (Shape | null | undefined)[]): Fitted | null {
  let best: Fitted | null = null;
  for (const shape of starts) {
    const rms = shape ? rmsFrom(shape, points) : NaN;
    if (rms < (best?.rms ?? Infinity)) best = { shape: shape as FeatureShape, rms };
  }
  return best;
}

export function planeOf(spread: Moments): Fitted<Plane> {
  const shape: Plane = { type: 'plane', point: centroidOf(spread), normal: spread.axes[0] };
  return { shape, rms: spread.sigmas[0] };
}

/**
 * Fits the kinds that have a chance, from `current` and from fresh guesses, and returns the
 * simplest that no richer one improves on. `thorough` also seeks a cone with no start.
 */
export function simplestShape(
  points: Float64Array,
  current: FeatureShape,
  floor: number,
  thorough: boolean = false,
): Fitted {
  const count = points.length / 3;
  const spread = momentsOf(points);
  const flat: Fitted = planeOf(spread);
  if (flat.rms <= floor) return flat;
  const own = current.type === 'plane' ? null : refit(points, current);
  const bend = bendOf(points, spread);
  const reachable = Math.min(flat.rms, own?.rms ?? Infinity, bend?.rms ?? Infinity);

  const trial = (start: Fitted | null): Fitted | null => {
    if (!start || start.rms > Math.max(HOPELESS * reachable, flat.rms / 2)) return null;
    const promising = improves(Math.min(start.rms, reachable), flat.rms, count, floor);
    return promising ? refit(points, start.shape) : null;
  };
  const ball =
    current.type === 'sphere'
      ? own
      : trial(nearestOf(points, [bend?.sphere, sphereThrough(points, spread)]));
  const earlier = current.type === 'cone' ? asCylinder(current) : own?.shape;
  const starts = [...cylinderGuesses(points, spread, bend), earlier];
  const start = nearestOf(
    points,
    starts.filter((shape) => shape?.type === 'cylinder'),
  );
  const tube = start?.shape === own?.shape ? own : trial(start);

  let best = flat;
  const round = ball && ball.rms < (tube?.rms ?? Infinity) ? ball : tube;
  if (round && improves(round.rms, flat.rms, count, floor)) best = round;
  if (count < CONE_POINTS || best.rms <= floor) return best;

  let cone: Fitted | null = current.type === 'cone' ? own : null;
  if (!cone && best !== flat && tube?.shape.type === 'cylinder') {
    cone = refit(points, asCone(tube.shape));
  }
  if (thorough && best !== flat) {
    const fresh = leastSquaresShape(points, 'cone') as Fitted | null;
    if (fresh && fresh.rms < (cone?.rms ?? Infinity)) cone = fresh;
  }
  if (cone?.shape.type !== 'cone' || !(radiusAmong(cone.shape, points) > 0)) return best;
  return beatsSimpler(cone, best, count, floor) ? cone : best;
}

/** A region's shape on more of its points, which may show that it is of a simpler kind. */
export function settledShape(
  points: Float64Array,
  grown: FeatureShape,
  sigma: number,
  floor: number,
): FeatureShape {
  const own = refit(points, grown);
  if (!own) return grown;
  if (isShallow(own.shape, sigma, points)) return planeOf(momentsOf(points)).shape;
  const tube = own.shape.type === 'cone' && refit(points, asCylinder(own.shape));
  return tube && !beatsSimpler(own, tube, points.length / 3, floor) ? tube.shape : own.shape;
}

function beatsSimpler(cone: Fitted, simpler: Fitted, count: number, floor: number): boolean {
  const angle = cone.shape.type === 'cone' ? cone.shape.halfAngleDeg : 0;
  const slight = simpler.shape.type === 'cylinder' && angle < SLIGHT_TAPER_DEG;
  return improves(cone.rms * (slight ? PLAIN_TAPER / WORTHWHILE : 1), simpler.rms, count, floor);
}
