/** The points at or near the zone's two walls. */
import { spreadRows } from '../cloud/rows.js';
import { deviationsOf, type Band } from '../kernels/surface.js';
import type { Wall } from '../lp/zone-lp.js';
import { tailsOf } from '../math/statistics.js';
import { roundingOf, type Surface } from '../math/surface.js';
import type { Passes, Scan } from './passes.js';
import type { Problem } from './problem.js';
import type { Sample } from './sample.js';

/**
 * A pass brings back the points beyond the sample's twelfth outermost on each wall. Whatever the
 * data, that is about twelve for each sampled share of the cloud, and it nearly always holds every
 * contact of the final fit.
 */
const WALL_RANK = 12;

/** A point this near a wall, as a share of the width, touches it. */
const TOUCH_SHARE = 1e-7;
const TOUCH_ROUNDINGS = 4;

/** Exact or quantised data can touch a wall with millions of points. */
const MAX_CONTACTS_PER_WALL = 32;

/** A surface that was measured against every point. */
export interface Measured {
  surface: Surface;
  scan: Scan;
}

function touchOf({ size }: Problem, surface: Surface, width: number): number {
  return TOUCH_SHARE * width + TOUCH_ROUNDINGS * roundingOf(surface, size);
}

/** The band that leaves out the points near either wall. */
function bandOf(problem: Problem, sample: Sample, surface: Surface): Band {
  const sorted = tailsOf(deviationsOf(sample.points, surface), MAX_CONTACTS_PER_WALL + 1);
  const last = sorted.length - 1;
  const inward = (rank: number): Band => {
    const steps = Math.min(rank, last);
    return { low: sorted[steps], high: sorted[last - steps] };
  };
  // The band leaves out all that touch, unless so many do that they would flood the pass.
  const touch = touchOf(problem, surface, sorted[last] - sorted[0]);
  const near = inward(WALL_RANK);
  const most = inward(sample.complete ? last : MAX_CONTACTS_PER_WALL);
  return {
    low: Math.max(near.low, Math.min(most.low, sorted[0] + touch)),
    high: Math.min(near.high, Math.max(most.high, sorted[last] - touch)),
  };
}

/** The points near either wall, in a pass that measures nothing else. */
export function pointsNearWalls(
  problem: Problem,
  passes: Passes,
  sample: Sample,
  surface: Surface,
): Promise<Float64Array> {
  return passes.sift(surface, bandOf(problem, sample, surface));
}

/** Measures every point, and brings back those near either wall. */
export async function scanWalls(
  problem: Problem,
  passes: Passes,
  sample: Sample,
  surface: Surface,
): Promise<Measured> {
  return { surface, scan: await passes.scan(surface, bandOf(problem, sample, surface)) };
}

/**
 * The input rows that touch these walls, ascending. Where there are too many to list, those with
 * the coordinates of a `support` point come first.
 */
export function contactRows(
  problem: Problem,
  { surface, scan }: Measured,
  walls: readonly Wall[],
  support: Float64Array = new Float64Array(),
): number[] {
  const values = deviationsOf(scan.points, surface);
  const touch = touchOf(problem, surface, scan.max - scan.min);
  const rows = new Set<number>();
  for (const wall of walls) {
    const level = wall > 0 ? scan.max : scan.min;
    let touching: number[] = [];
    for (let i = 0; i < values.length; i++)
      if (wall * (level - values[i]) <= touch) touching.push(i);
    if (touching.length > MAX_CONTACTS_PER_WALL) {
      const holding = matches(scan.points, touching, support);
      const others = spreadRows(touching.length, MAX_CONTACTS_PER_WALL - holding.length);
      touching = [...holding, ...Array.from(others, (k) => touching[k])];
    }
    for (const i of touching) rows.add(scan.outside[i]);
  }
  return [...rows].sort((a, b) => a - b);
}

/** For each wanted point, the first of the listed rows that equals it. */
function matches(points: Float64Array, rows: number[], wanted: Float64Array): number[] {
  const found: number[] = [];
  for (let at = 0; at < wanted.length; at += 3) {
    const [x, y, z] = wanted.subarray(at, at + 3);
    const row = rows.find(
      (i) => points[3 * i] === x && points[3 * i + 1] === y && points[3 * i + 2] === z,
    );
    if (row !== undefined) found.push(row);
  }
  return found;
}
