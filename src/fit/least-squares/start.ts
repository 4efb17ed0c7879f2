/** From no guess at all to the least-squares fits of a sample, the best first. */
import { joinRows, pickRows, thinRows } from '../../cloud/rows.js';
import { deviationsOf, measure } from '../../kernels/surface.js';
import { extremesOf } from '../../math/extremes.js';
import { slid, surfaceAbout, type Surface } from '../../math/surface.js';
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
import { isProjected, type Subsample } from '../../shapes/model.js';
import { surfaceOf } from '../../shapes/models.js';
import { isPlausible, type Problem } from '../problem.js';
import { refine, type Refined } from './levenberg.js';

/** Points that the guesses are made from and first refined on. */
const SUBSAMPLE_POINTS = 96;
const SUBSAMPLE_STEPS = 25;

/** A subsample can misjudge a fit's root mean square by about this factor. */
const SURVIVING_RMS = 1.6;
const MAX_SURVIVORS = 6;

/** Fits that differ by less than this, in radians or as a share of their size, are one fit. */
const SAME_SHARE = 0.05;

/** In sizes. A fit this flat may have run off on the wrong side of the points. */
const FLAT_RADIUS = 30;

/** Of the points' thinnest extent. A chance fit seldom comes this close. */
const CLOSE_SHARE = 0.2;

/** A fit with a smaller root mean square may be the part's own, even beside a far closer one. */
export function closeRms({ moments }: Problem): number {
  return CLOSE_SHARE * moments.sigmas[0];
}

/** Empty if no guess could be made. */
export function startingFits(problem: Problem, points: Float64Array, maxSteps?: number): Refined[] {
  const { model, start, nominalAxis } = problem;
  if (model.closedForm) {
    const [surface] = model.guess({ ...problem, points, offsets: [] });
    if (!isPlausible(problem, surface)) return [];
    const { squares, count } = measure(points, surface);
    return [{ surface, rms: Math.sqrt(squares / count), converged: true, steps: [] }];
  }
  const given = start && placedStart(problem, surfaceOf(start));
  if (given && isPlausible(problem, given)) return [refine(problem, points, given, maxSteps)];

  const subsample = subsampleOf(problem, points);
  const refined = (guess: Surface): Refined =>
    refine(problem, subsample.points, guess, SUBSAMPLE_STEPS);
  const nominal = nominalAxis ? model.guess({ ...subsample, axis: nominalAxis }) : [];
  const guesses = [...nominal, ...model.guess(subsample)].map((guess) => holding(problem, guess));
  let fits = guesses.filter((guess) => isPlausible(problem, guess)).map(refined);
  fits = distinct(problem, fits);
  if (fits.length === 0) return [];
  if (fits[0].surface.radius > FLAT_RADIUS * problem.size || problem.radius !== undefined) {
    fits = distinct(problem, [...fits, refined(mirrored(problem, fits[0].surface))]);
  }

  // An unfinished fit may yet overtake the others.
  const limit = Math.max(SURVIVING_RMS * fits[0].rms, closeRms(problem));
  const sparse = subsample.points === points && points.length < SUBSAMPLE_POINTS;
  const survivors = fits.filter(({ rms }) => sparse || rms <= limit).slice(0, MAX_SURVIVORS);
  return distinct(
    problem,
    survivors.map(({ surface }) => refine(problem, points, surface, maxSteps)),
  );
}

/** An even choice of the points, and the outermost along each principal axis. */
function subsampleOf({ moments, axis }: Problem, all: Float64Array): Subsample {
  let points = thinRows(all, SUBSAMPLE_POINTS);
  if (points !== all) {
    const outermost = moments.axes.flatMap((direction) => {
      const heights = deviationsOf(all, surfaceAbout('flat', moments.anchor, direction));
      return extremesOf(heights);
    });
    points = joinRows([points, pickRows(all, outermost)]);
  }
  const offsets = [];
  for (let i = 0; 3 * i < points.length; i++)
    offsets.push(subtract(pointAt(points, i), moments.anchor));
  return { points, offsets, moments, axis };
}

/** A caller's start, about the problem's anchor and with all that is held. */
function placedStart(problem: Problem, start: Surface): Surface {
  const { moments, model } = problem;
  const center = add(subtract(start.anchor, moments.anchor), start.center);
  const surface = level(problem, { ...start, anchor: moments.anchor, center });
  const axis = problem.axis ?? (isProjected(model) ? moments.axes[0] : undefined);
  if (!axis) return holding(problem, surface);
  const angle = dot(axis, surface.frame[2]) < 0 ? -surface.angle : surface.angle;
  return holding(problem, { ...surface, frame: frameAbout(axis), angle });
}

/** The same surface, with its centre on a level with the centroid. */
function level({ moments }: Problem, surface: Surface): Surface {
  return slid(surface, dot(subtract(moments.mean, surface.center), surface.frame[2]));
}

/** With the held radius. Scaling about the centroid keeps an arc on its points. */
function holding({ radius, moments }: Problem, surface: Surface): Surface {
  if (radius === undefined) return surface;
  const outward = subtract(surface.center, moments.mean);
  const factor = (surface.majorRadius + radius) / (surface.majorRadius + surface.radius);
  return { ...surface, radius, center: addScaled(moments.mean, outward, factor) };
}

/** The surface that bends the other way. */
function mirrored({ moments }: Problem, surface: Surface): Surface {
  const center = addScaled(moments.mean, subtract(surface.center, moments.mean), -1);
  return { ...surface, center, angle: -surface.angle };
}

/** The fits in order of merit, without repeats. */
function distinct(problem: Problem, fits: Refined[]): Refined[] {
  const kept: Refined[] = [];
  for (const fit of fits.toSorted((a, b) => a.rms - b.rms)) {
    const isNew = ({ surface }: Refined): boolean =>
      differenceOf(problem, surface, fit.surface) >= SAME_SHARE;
    if (kept.every(isNew)) kept.push(fit);
  }
  return kept;
}

/** How far two surfaces differ, in radians or as a share of their size. */
export function differenceOf(problem: Problem, first: Surface, second: Surface): number {
  const [a, b] = [level(problem, first), level(problem, second)];
  const distance = norm(subtract(a.center, b.center)) + Math.abs(a.majorRadius - b.majorRadius);
  const apart = distance / Math.max(problem.size, a.radius, a.majorRadius);
  const opening = Math.abs(Math.abs(a.angle) - Math.abs(b.angle));
  return Math.max(apart, opening, angleBetweenLines(a.frame[2], b.frame[2]));
}
