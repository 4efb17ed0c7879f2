/** From no guess at all to the least-squares fits of a sample, the best first. */
import { joinRows, pickRows, thinRows } from '../../cloud/rows.js';
import { deviationsOf, measure } from '../../kernels/surface.js';
import { roundingOf, slid, surfaceAbout, type Surface } from '../../math/surface.js';
import {
  add,
  addScaled,
  angleBetweenLines,
  dot,
  frameAbout,
  norm,
  pointAt,
  subtract,
} from '../../math/vector.js';
import type { Glimpse } from '../../shapes/model.js';
import { surfaceOf } from '../../shapes/models.js';
import { isPlausible, type Problem } from '../problem.js';
import { refine, type Refined } from './levenberg.js';

/** Points that the guesses are made from and first refined on. */
const GLIMPSE_POINTS = 96;
const GLIMPSE_STEPS = 25;

/** A glimpse can misjudge a fit's root mean square by about this factor. */
const SURVIVING_RMS = 1.6;
const MAX_SURVIVORS = 6;

/** Fits that differ by less than this, in radians or as a share of their size, are one fit. */
const SAME_SHARE = 0.05;

/** In sizes. A fit this flat may have run off on the wrong side of the points. */
const FLAT_RADIUS = 30;

/** Empty if no guess could be made. */
export function startingFits(problem: Problem, points: Float64Array, maxSteps?: number): Refined[] {
  const { model, start } = problem;
  if (model.closedForm) {
    const [surface] = model.guess({ ...problem, points, offsets: [] });
    const { squares, count } = measure(points, surface);
    return [{ surface, rms: Math.sqrt(squares / count), converged: true, steps: [] }];
  }
  const given = start && placedStart(problem, surfaceOf(start));
  if (given && isPlausible(problem, given)) return [refine(problem, points, given, maxSteps)];

  const glimpse = glimpseOf(problem, points);
  const glimpsed = (guess: Surface): Refined =>
    refine(problem, glimpse.points, guess, GLIMPSE_STEPS);
  const guesses = model.guess(glimpse).map((guess) => holding(problem, guess));
  let fits = guesses.filter((guess) => isPlausible(problem, guess)).map(glimpsed);
  fits = distinct(problem, fits);
  if (fits.length === 0) return [];
  if (fits[0].surface.radius > FLAT_RADIUS * problem.size || problem.radius !== undefined) {
    fits = distinct(problem, [...fits, glimpsed(mirrored(problem, fits[0].surface))]);
  }

  // An unfinished fit may yet overtake the others.
  const limit = SURVIVING_RMS * fits[0].rms + roundingOf(fits[0].surface, problem.size);
  const sparse = glimpse.points === points && points.length < GLIMPSE_POINTS;
  const survivors = fits.filter(({ rms }) => sparse || rms <= limit).slice(0, MAX_SURVIVORS);
  return distinct(
    problem,
    survivors.map(({ surface }) => refine(problem, points, surface, maxSteps)),
  );
}

/** An even choice of the points, and the outermost along each principal axis. */
function glimpseOf({ spread, axis }: Problem, all: Float64Array): Glimpse {
  let points = thinRows(all, GLIMPSE_POINTS);
  if (points !== all) {
    const outermost = spread.axes.flatMap((direction) => {
      const heights = deviationsOf(all, surfaceAbout('flat', spread.anchor, direction));
      let [lowest, highest] = [0, 0];
      for (let i = 1; i < heights.length; i++) {
        if (heights[i] < heights[lowest]) lowest = i;
        if (heights[i] > heights[highest]) highest = i;
      }
      return [lowest, highest];
    });
    points = joinRows([points, pickRows(all, outermost)]);
  }
  const offsets = [];
  for (let i = 0; 3 * i < points.length; i++)
    offsets.push(subtract(pointAt(points, i), spread.anchor));
  return { points, offsets, spread, axis };
}

/** A caller's start, about the problem's anchor and with all that is held. */
function placedStart(problem: Problem, start: Surface): Surface {
  const { spread, model } = problem;
  const center = add(subtract(start.anchor, spread.anchor), start.center);
  const surface = level(problem, { ...start, anchor: spread.anchor, center });
  const axis = problem.axis ?? (model.type === 'circle' ? spread.axes[0] : undefined);
  if (!axis) return holding(problem, surface);
  const angle = dot(axis, surface.frame[2]) < 0 ? -surface.angle : surface.angle;
  return holding(problem, { ...surface, frame: frameAbout(axis), angle });
}

/** The same surface, with its centre on a level with the centroid. */
function level({ spread }: Problem, surface: Surface): Surface {
  if (surface.kind !== 'axial') return surface;
  return slid(surface, dot(subtract(spread.mean, surface.center), surface.frame[2]));
}

/** With the held radius. Scaling about the centroid keeps an arc on its points. */
function holding({ radius, spread }: Problem, surface: Surface): Surface {
  if (radius === undefined) return surface;
  const outward = subtract(surface.center, spread.mean);
  return { ...surface, radius, center: addScaled(spread.mean, outward, radius / surface.radius) };
}

/** The surface that bends the other way. */
function mirrored({ spread }: Problem, surface: Surface): Surface {
  const center = addScaled(spread.mean, subtract(surface.center, spread.mean), -1);
  return { ...surface, center, angle: -surface.angle };
}

/** The fits in order of merit, without repeats. */
function distinct(problem: Problem, fits: Refined[]): Refined[] {
  const kept: Refined[] = [];
  for (const fit of fits.toSorted((a, b) => a.rms - b.rms)) {
    if (!kept.some(({ surface }) => areAlike(problem, surface, fit.surface))) kept.push(fit);
  }
  return kept;
}

function areAlike(problem: Problem, first: Surface, second: Surface): boolean {
  const [a, b] = [level(problem, first), level(problem, second)];
  const apart = norm(subtract(a.center, b.center)) / Math.max(problem.size, a.radius);
  const opening = Math.abs(Math.abs(a.angle) - Math.abs(b.angle));
  return Math.max(apart, opening, angleBetweenLines(a.frame[2], b.frame[2])) < SAME_SHARE;
}
