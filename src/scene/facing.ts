/**
 * Whether a region is a surface up close. Stems in a row lie on a plane, and a crown on a ball,
 * but the points around each of them do not face the way that the shape does.
 */
import { pickRows, thinned } from '../cloud/rows.js';
import { DEGREES_PER_RADIAN, dot } from '../math/vector.js';
import { normalAt } from '../shapes/meridian.js';
import { surfaceOf } from '../shapes/models.js';
import type { Graph } from './graph.js';
import { PATCH_POINTS, type Region } from './grow.js';
import { isPole, isStreak } from './plausible.js';

/** A neighbourhood shows a direction once it reaches this many times the noise. */
const TELLING_REACH = 2.5;
/** Points that keep to a shape within this share of their spacing need no other evidence. */
const EXACT_SHARE = 0.02;
const TESTED_POINTS = 48;
/** One direction in seven is this near by chance. */
const AGREEING = Math.cos(30 / DEGREES_PER_RADIAN);
/** Over a neighbourhood's radius: a disc has 0.5 and half of one 0.26, a stem or wire far less. */
const LEAST_BREADTH = 0.29;
/** A cylinder of fewer reaches than this in radius turns through 90° within one neighbourhood. */
const NARROW_REACHES = 1.8;
/** Noise under this share of the radius shows a wall, where twigs in a crown show none. */
const CLEAR_WALL = 0.06;
const LEAST_AGREEING_SHARE = 0.6;

/** `levels` are ever denser graphs of the same points. */
export function facesItsShape({ shape, sigma, members }: Region, levels: Graph[]): boolean {
  const some = Array.from(thinned(members, TESTED_POINTS));
  const reaches = levels.map((level) => level.usualReach(some));
  const finest = reaches[levels.length - 1];
  if (sigma < EXACT_SHARE * finest) return true;
  if (isStreak(shape, pickRows(levels[0].points, members))) return false;
  const depth = reaches.findLastIndex((reach) => reach >= TELLING_REACH * sigma);
  const { tree, points } = levels[Math.max(0, depth)];
  // No neighbourhood on a thin pole is flat.
  const isThinPole = 'radius' in shape && shape.radius < finest;
  if (isThinPole && isPole(shape, pickRows(points, some))) return true;

  // A narrow pipe is flat only in strips, so its planes have little breadth.
  const isNarrow = shape.type === 'cylinder' && shape.radius < NARROW_REACHES * finest;
  const leastBreadth = isNarrow && sigma < CLEAR_WALL * shape.radius ? 0 : LEAST_BREADTH;
  const surface = surfaceOf(shape);
  const agreeing = some.filter((row) => {
    const plane = tree.tangentPlane(row, PATCH_POINTS);
    if (!plane || tree.breadth < leastBreadth) return false;
    // At the edge of a narrow arc, the neighbours all lie to one side and face as their middle does.
    return Math.abs(dot(plane.normal, normalAt(surface, plane.point))) >= AGREEING;
  });
  return agreeing.length >= LEAST_AGREEING_SHARE * some.length;
}
