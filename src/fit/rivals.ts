/**
 * Rivals: different shapes that fit the points alike. Two rings of four points are the corners of
 * a box, and lie on three cylinders.
 */
import { rangeOf } from '../math/statistics.js';
import { isTilt, localPoint, type Surface } from '../math/surface.js';
import { angleBetweenLines, pointAt, TURN } from '../math/vector.js';
import { NOMINAL_ANGLE } from '../shapes/proof/system.js';
import type { Refined } from './least-squares/levenberg.js';
import { closeRms, differenceOf } from './least-squares/start.js';
import type { Problem } from './problem.js';
import type { Start } from './solution.js';

export interface Rivalry {
  /** The fit to go on from, then its rivals if it has any. */
  surfaces: Surface[];
  /** The first one's fit, where the order of the points chose it. */
  ordered?: Refined;
}

/** A fit is ruled out if the best is this many times likelier, and clearly tighter. */
const RIVAL_ODDS = 1000;
const RIVAL_RMS = 1.1;

/** Eight points fix a cylinder with three to spare. */
const BOX_FREEDOM = 3;
/** Of the points' thinnest extent. */
const BOX_SHARE = 0.02;

/** In radians, or as a share of the size. Nearer rivals are one feature, poorly fixed. */
const OTHER_FEATURE = 0.25;

/** Of the length: a smaller step along the axis stays on its ring. */
const LEVEL_SHARE = 0.25;
/** Of a turn: a smaller step stays on its line, and one as near to a half has no sense. */
const STILL_SHARE = 0.02;

export function rivalryOf({ problem, sample, starts }: Start): Rivalry {
  const freedom = Math.max(1, sample.points.length / 3 - problem.parameters.length);
  const factor = Math.max(RIVAL_RMS, RIVAL_ODDS ** (1 / freedom));
  const [best] = starts;
  // The best may only have turned the part's form error along its own surface. That takes a box's
  // few corners, or a shape across the part, which meets it in two narrow strips.
  const mayBeOwn = ({ surface, rms }: Refined): boolean =>
    (freedom <= BOX_FREEDOM && rms <= BOX_SHARE * problem.moments.sigmas[0]) ||
    (problem.model.map.layout === 'tube' &&
      rms <= closeRms(problem) &&
      spreadAbout(surface, sample.points) > 2 * spreadAbout(best.surface, sample.points));
  const fits = starts.filter((fit) => fit.rms <= factor * best.rms || mayBeOwn(fit));
  const surfaces = fits.map(({ surface }) => surface);
  if (fits.length === 1 || problem.nominalAxis || !problem.parameters.some(isTilt)) {
    return { surfaces };
  }

  const paths = surfaces.map((surface) => stepsAbout(surface, sample.points));
  for (const shows of ORDERS) {
    const [ordered, second] = fits.filter((_, i) => shows(paths[i]));
    if (!ordered || second) continue;
    const others = surfaces.filter((surface) => surface !== ordered.surface);
    const isApart = ({ frame }: Surface): boolean =>
      angleBetweenLines(frame[2], ordered.surface.frame[2]) > NOMINAL_ANGLE;
    if (others.some(isApart)) return { surfaces: [ordered.surface, ...others], ordered };
    break;
  }
  return { surfaces };
}

/** From 0, where the points lie on one or two opposite lines along the axis, to 1 all round it. */
function spreadAbout(surface: Surface, points: Float64Array): number {
  let [cosines, sines] = [0, 0];
  for (let row = 0; 3 * row < points.length; row++) {
    const [x, y] = localPoint(surface, pointAt(points, row));
    cosines += Math.cos(2 * Math.atan2(y, x));
    sines += Math.sin(2 * Math.atan2(y, x));
  }
  return 1 - Math.hypot(cosines, sines) / (points.length / 3);
}

/** The same start, kept to the axes near the one that the order of the points shows. */
export function chosenStart(start: Start, { ordered }: Rivalry): Start {
  if (!ordered) return start;
  const problem = { ...start.problem, nominalAxis: ordered.surface.frame[2] };
  return { ...start, problem, starts: [ordered] };
}

/** A minimax fit that has turned away from all of least squares' is a rival of theirs. */
export function withResult({ model }: Problem, rivalry: Rivalry, result: Surface): Rivalry {
  const isApart = (surface: Surface): boolean =>
    angleBetweenLines(surface.frame[2], result.frame[2]) > OTHER_FEATURE;
  if (model.map.layout !== 'tube' || !rivalry.surfaces.every(isApart)) return rivalry;
  return { ...rivalry, surfaces: [...rivalry.surfaces, result] };
}

/**
 * Whether a fit can be judged in spite of its rivals. An order settles nothing, since a zigzag round
 * a bore is also two rings across it. Without one, a bound over the tolerance fails them all.
 */
export function isSettled(
  problem: Problem,
  { surfaces: [first, ...rivals], ordered }: Rivalry,
  lowerBound: number | null,
  tolerance: number,
): boolean {
  return (
    rivals.every((rival) => differenceOf(problem, first, rival) <= OTHER_FEATURE) ||
    (!ordered && (lowerBound ?? 0) > tolerance)
  );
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

/** The usual orders of probing, the most telling first. */
const ORDERS = [roundRings, inLines, inRings];
