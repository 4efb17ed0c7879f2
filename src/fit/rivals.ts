/**
 * Rivals: different shapes that fit the points alike. Two rings of four points are the corners of
 * a box, and lie on three cylinders.
 */
import { measure } from '../kernels/surface.js';
import { rangeOf } from '../math/statistics.js';
import { isTilt, localPoint, type Surface } from '../math/surface.js';
import { angleBetweenLines, pointAt, TURN } from '../math/vector.js';
import { widthOf } from '../shapes/model.js';
import { NOMINAL_ANGLE } from '../shapes/proof/system.js';
import type { Refined } from './least-squares/levenberg.js';
import { closeRms, differenceOf } from './least-squares/start.js';
import type { Start } from './solution.js';

export interface Rivalry {
  /** The fit to go on from, then its rivals if it has any. */
  fits: Refined[];
  /** Where the order of the points chose the first: whether it left no doubt. */
  order?: 'clear' | 'likely';
}

/** A fit is ruled out if the best is this many times likelier, and clearly tighter. */
const RIVAL_ODDS = 1000;
const RIVAL_RMS = 1.1;

/** In radians, or as a share of the size. Nearer rivals are one feature, poorly fixed. */
const OTHER_FEATURE = 0.25;

/** Of the length: a smaller step along the axis stays on its ring. */
const LEVEL_SHARE = 0.25;
/** Of a turn: a smaller step stays on its line, and one as near to a half has no sense. */
const STILL_SHARE = 0.02;

export function rivalryOf({ problem, sample, starts }: Start): Rivalry {
  const freedom = Math.max(1, sample.points.length / 3 - problem.parameters.length);
  const factor = Math.max(RIVAL_RMS, RIVAL_ODDS ** (1 / freedom));
  const limit = Math.max(factor * starts[0].rms, closeRms(problem));
  const fits = starts.filter(({ rms }) => rms <= limit);
  if (fits.length === 1 || problem.nominalAxis || !problem.parameters.some(isTilt)) return { fits };

  const paths = fits.map(({ surface }) => stepsAbout(surface, sample.points));
  for (const [shows, order] of ORDERS) {
    const [chosen, second] = fits.filter((_, i) => shows(paths[i]));
    if (!chosen || second) continue;
    const others = fits.filter((fit) => fit !== chosen);
    const isApart = ({ surface }: Refined): boolean =>
      angleBetweenLines(surface.frame[2], chosen.surface.frame[2]) > NOMINAL_ANGLE;
    return others.some(isApart) ? { fits: [chosen, ...others], order } : { fits };
  }
  return { fits };
}

/** The same start, kept to the axes near the one that the order of the points shows. */
export function chosenStart(start: Start, { fits: [chosen], order }: Rivalry): Start {
  if (!order) return start;
  return {
    ...start,
    problem: { ...start.problem, nominalAxis: chosen.surface.frame[2] },
    starts: [chosen],
  };
}

/**
 * Whether a fit of this width and bound can be judged against the tolerance in spite of its rivals.
 * An order can mislead, as a zigzag round a bore is also two rings across it, so it passes no part
 * that a rival would not pass too.
 */
export function isSettled(
  { problem, sample }: Start,
  { fits: [first, ...rivals], order }: Rivalry,
  { width, lowerBound }: { width: number; lowerBound: number | null },
  tolerance: number,
): boolean {
  const others = rivals.filter(
    ({ surface }) => differenceOf(problem, first.surface, surface) > OTHER_FEATURE,
  );
  if (others.length === 0) return true;
  // With no order, the bound covers the rivals too.
  if (!order) return lowerBound !== null && lowerBound > tolerance;
  const passes = ({ surface }: Refined): boolean =>
    widthOf(problem.model, measure(sample.points, surface)) <= tolerance;
  return order === 'clear' && (width > tolerance || others.every(passes));
}

/** From each point to the next: along the axis as a share of the length, and round it in turns. */
type Path = { rise: number; turn: number }[];

function stepsAbout(surface: Surface, points: Float64Array): Path {
  const local = Array.from({ length: points.length / 3 }, (_, row) =>
    localPoint(surface, pointAt(points, row)),
  );
  const [bottom, top] = rangeOf(local.map(([, , z]) => z));
  return local.slice(1).map(([x, y, z], i) => {
    const [fromX, fromY, fromZ] = local[i];
    const turn = Math.atan2(fromX * y - fromY * x, fromX * x + fromY * y) / TURN;
    return { rise: (z - fromZ) / (top - bottom), turn };
  });
}

const isLevel = ({ rise }: Path[number]): boolean => Math.abs(rise) < LEVEL_SHARE;
const isStill = ({ turn }: Path[number]): boolean => Math.abs(turn) < STILL_SHARE;

/** Whether the steps all go the same way round. */
function goRound(steps: Path): boolean {
  return steps.every(({ turn }) => turn * steps[0].turn > 0 && Math.abs(turn) < 0.5 - STILL_SHARE);
}

/** One ring after another: the path never comes back along the axis. */
function inRings(path: Path): boolean {
  return path
    .filter((step) => !isLevel(step))
    .every(({ rise }, _, [first]) => rise * first.rise > 0);
}

function roundRings(path: Path): boolean {
  const onRing = (i: number): boolean => i > 0 && isLevel(path[i - 1]) && isLevel(path[i]);
  return inRings(path) && path.every((step, i) => !onRing(i) || goRound([path[i - 1], step]));
}

/** One line along the axis after another, once round. */
function inLines(path: Path): boolean {
  const across = path.filter((step) => !isStill(step));
  const turns = across.reduce((sum, { turn }) => sum + Math.abs(turn), 0);
  return 2 * across.length <= path.length && goRound(across) && turns < 1;
}

/** The usual orders of probing. Eight shuffled points are in one of the first two in 2% of cases. */
const ORDERS = [
  [roundRings, 'clear'],
  [inLines, 'clear'],
  [inRings, 'likely'],
] as const;
