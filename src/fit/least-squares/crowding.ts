/** How far crowds of points, such as the readings of a turntable at rest, pull a least-squares fit. */
import { pickRows, thinRows } from '../../cloud/rows.js';
import { deviationsOf } from '../../kernels/surface.js';
import { median } from '../../math/statistics.js';
import type { Surface } from '../../math/surface.js';
import type { Problem } from '../problem.js';
import { refine } from './levenberg.js';

export interface Crowding {
  /** Of the points: those that the crowded cells hold beyond the usual number. */
  share: number;
  /** The most that a deviation changes when they are left out. */
  pull: number;
}

/** Enough to find a crowd that holds a few hundredths of the points. */
const COUNTED_POINTS = 1024;
/** The cells of a grid, in each of the points' sizes: some sixty round a circle. */
const CELLS_PER_SIZE = 8;
/** A cell is crowded with over this many times the median count. */
const CROWDED = 5;
/** Fewer points than this share cannot pull a fit by a twentieth of its width. */
const LEAST_SHARE = 0.03;
/** Cells this far apart share a key, which is far beyond all but strays. */
const CELLS_PER_SIDE = 1024;

/** Null where there are no crowds. */
export function crowdingOf(problem: Problem, all: Float64Array, surface: Surface): Crowding | null {
  const points = thinRows(all, COUNTED_POINTS);
  const count = points.length / 3;
  const cells = new Map<number, number[]>();
  for (let row = 0; row < count; row++) {
    let key = 0;
    for (let k = 0; k < 3; k++) {
      const offset = points[3 * row + k] - surface.anchor[k];
      key = CELLS_PER_SIDE * key + Math.round((CELLS_PER_SIZE * offset) / problem.size);
    }
    if (!cells.get(key)?.push(row)) cells.set(key, [row]);
  }
  const usual = Math.ceil(median(Array.from(cells.values(), (rows) => rows.length)));
  const kept: number[] = [];
  for (const rows of cells.values()) {
    kept.push(...(rows.length > CROWDED * usual ? rows.slice(0, usual) : rows));
  }
  const share = 1 - kept.length / count;
  if (share < LEAST_SHARE || kept.length <= problem.parameters.length) return null;

  const even = pickRows(points, kept);
  const [before, after] = [points, even].map((fitted) =>
    deviationsOf(even, refine(problem, fitted, surface).surface),
  );
  return { share, pull: Math.max(...before.map((value, i) => Math.abs(value - after[i]))) };
}
