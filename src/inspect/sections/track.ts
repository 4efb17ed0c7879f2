/**
 * Follows a stem or pipe from a stretch that is known, in both directions. Each step fits a short
 * cylinder to the points near where the last one leads, so lean, sweep and taper are followed, and
 * what stands off the surface, such as a branch, is never looked at.
 */
import { checkpoint, type Control } from '../../base/control.js';
import { pickRows, thinned } from '../../cloud/rows.js';
import { mean, median, rangeOf } from '../../math/statistics.js';
import {
  angleBetweenLines,
  DEGREES_PER_RADIAN,
  dot,
  norm,
  normalize,
  scale,
  subtract,
} from '../../math/vector.js';
import { heightsAlong } from '../axial.js';
import type { Neighbourhood } from './neighbourhood.js';
import type { Place } from './spine.js';
import {
  advance,
  levelWith,
  MAX_FIT_POINTS,
  MIN_FIT_POINTS,
  settle,
  type Tube,
} from './stretch.js';

/** A stretch that was found. Its points lie within `threshold` of the surface. */
export interface Node extends Place {
  threshold: number;
}

export interface Seed {
  shape: Tube;
  threshold: number;
  /** The rows of its points. */
  inliers: Int32Array;
  /** Whether the caller set the threshold, which then holds all along. */
  fixedThreshold: boolean;
  /** Whether a stretch lies within the caller's limits on radius and direction. */
  allows(shape: Tube): boolean;
  /** Its own noise, if known. No free axis is tried where the held one fits about as well. */
  noise?: number;
  /** No stretch is shorter than this, unless the seed is. */
  leastStretch?: number;
  /** A search among these points for a shape like `hint`, for where the trail is lost. */
  search?(points: Float64Array, hint: Tube): Promise<Tube | null>;
}

/** A stretch is a diameter long, or long enough to hold this many points. Steps are half of it. */
const STRETCH_POINTS = 120;

/** A stretch's threshold stays within these multiples of the seed's, lest foliage inflate it. */
const THRESHOLD_RANGE = [0.25, 1.25];

/** A free axis is believed only if it fits this much better than the one that the trail leads to. */
const FREE_GAIN = 1.25;

/** The trail's direction is taken over this many steps. */
const TRAIL_STEPS = 5;

/** The most that radius and centre may jump, over the radius, and the axis turn, in degrees. */
const MAX_RESIZE = 0.25;
const MAX_SHIFT = 0.5;
const MAX_TURN_DEG = 20;

/** Steps with no surface, such as behind a whorl of branches, before the trail ends. */
const MAX_MISSES = 12;

/** After a gap, it takes this many stretches in a row to believe that the part goes on. */
const CONFIRMING = 2;

/** The nodes in order along the seed's axis, and the length of their stretches. */
export async function trackPart(
  near: Neighbourhood,
  seed: Seed,
  control: Control,
): Promise<{ nodes: Node[]; stretch: number }> {
  const heights = heightsAlong(seed.shape, near.rows, seed.inliers);
  const [low, high] = rangeOf(heights);
  const sorted = heights.sort();
  const quartiles = [0.25, 0.75].map((share) => sorted[Math.floor(share * sorted.length)]);
  const density = sorted.length / 2 / (quartiles[1] - quartiles[0]);
  const stretch = Math.min(
    high - low,
    Math.max(seed.leastStretch ?? 0, 2 * seed.shape.radius, STRETCH_POINTS / density),
  );

  const middle = median(sorted);
  const start = advance(seed.shape, seed.shape.axis, middle);
  const trail = { near, seed, stretch, control };
  const down = await follow(trail, advance(start, seed.shape.axis, -stretch / 2), -1, middle - low);
  const up = await follow(trail, start, 1, high - middle);
  return { nodes: [...down.reverse(), ...up], stretch };
}

interface Trail {
  near: Neighbourhood;
  seed: Seed;
  stretch: number;
  control: Control;
}

/** The nodes from `start` on. Gaps do not end the trail within the seed's own `known` length. */
async function follow(trail: Trail, start: Tube, way: 1 | -1, known: number): Promise<Node[]> {
  const step = trail.stretch / 2;
  const nodes: Node[] = [];
  let heading = scale(start.axis, way);
  let [expected, misses, unconfirmed] = [start, 0, 0];
  let usual = trail.seed.threshold;

  for (let travelled = 0; misses < MAX_MISSES || travelled < known; travelled += step) {
    await checkpoint(trail.control, 'following the axis', Math.min(1, (travelled + step) / known));
    const found = await findStretch(trail, expected, usual, misses);
    if (!found) {
      // A lone stretch amid misses is chance; and the trail's run is surer than its last axis.
      if (unconfirmed > 0) nodes.length -= CONFIRMING - unconfirmed;
      unconfirmed = travelled < known ? 0 : CONFIRMING;
      misses++;
    } else {
      const { shape, threshold, middle } = found;
      heading = scale(shape.axis, Math.sign(dot(shape.axis, heading)));
      const { point, radius } = advance(shape, shape.axis, middle);
      // A closed ring of pipe would otherwise be followed for ever.
      if (nodes.slice(0, -MAX_MISSES).some((node) => norm(subtract(node.point, point)) < step))
        break;
      nodes.push({ point, radius, axis: scale(heading, way), threshold });
      const behind = nodes.at(-1 - TRAIL_STEPS);
      if (behind && found.held) heading = normalize(subtract(point, behind.point));
      expected = { ...shape, axis: scale(heading, Math.sign(dot(shape.axis, heading))) };
      usual = (usual + threshold) / 2;
      unconfirmed = Math.max(0, unconfirmed - 1);
      if (unconfirmed === 0) misses = 0;
    }
    expected = advance(expected, heading, step);
    if (!(expected.radius > 0)) break;
  }
  return nodes;
}

interface Stretch {
  /** With its point level with the expected one. */
  shape: Tube;
  threshold: number;
  /** The mean height of its points above that. */
  middle: number;
  /** Whether it kept the expected axis. */
  held: boolean;
}

async function findStretch(
  trail: Trail,
  expected: Tube,
  threshold: number,
  misses: number,
): Promise<Stretch | null> {
  const { near, seed, stretch } = trail;
  const reach = (1 + MAX_SHIFT + MAX_RESIZE) * expected.radius + 3 * threshold;
  const list = near.inCylinder(expected.point, expected.axis, reach, stretch / 2);
  if (list.length < MIN_FIT_POINTS) return null;
  const points = pickRows(near.rows, thinned(list, MAX_FIT_POINTS));

  // So short a stretch hardly fixes its own axis, and a branch can swing it right round.
  const straight = continuation(points, expected, { expected, threshold, held: true }, seed);
  if (straight && straight.noise <= (seed.noise ?? 0) * Math.sqrt(FREE_GAIN)) return straight;
  const free = continuation(points, expected, { expected, threshold, held: false }, seed);
  const turns = free && (!straight || FREE_GAIN * free.noise < straight.noise);
  const settled = turns ? free : straight;
  if (settled || misses === 0) return settled;
  const searched = await seed.search?.(points, expected);
  return searched
    ? continuation(points, searched, { expected, threshold, held: false }, seed)
    : null;
}

/** The surface that `start` settles on, if it stands out and continues the expected one. */
function continuation(
  points: Float64Array,
  start: Tube,
  { expected, threshold: usual, held }: { expected: Tube; threshold: number; held: boolean },
  seed: Seed,
): (Stretch & { noise: number }) | null {
  const range = THRESHOLD_RANGE.map(
    (factor) => (seed.fixedThreshold ? 1 : factor) * seed.threshold,
  );
  const settled = settle(points, start, {
    threshold: usual,
    range,
    axis: held ? expected.axis : undefined,
  });
  if (!settled?.standsOut) return null;

  const { threshold, noise, inliers } = settled;
  const shape = levelWith(settled.shape, expected.point);
  if (!agrees(shape, expected, threshold) || !seed.allows(shape)) return null;
  return { shape, threshold, noise, held, middle: mean(heightsAlong(shape, points, inliers)) };
}

/** Whether a surface, with its point level with the expected one's, is much the same. */
export function agrees(shape: Tube, expected: Tube, threshold: number): boolean {
  return (
    Math.abs(shape.radius - expected.radius) <= MAX_RESIZE * expected.radius &&
    norm(subtract(shape.point, expected.point)) <= MAX_SHIFT * expected.radius + threshold &&
    angleBetweenLines(shape.axis, expected.axis) * DEGREES_PER_RADIAN <= MAX_TURN_DEG
  );
}
