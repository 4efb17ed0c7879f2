/** The first pass: the lowest layer of points in each column of the plot. */
import { checkpoint, type Control } from '../../base/control.js';
import { ZonefitError } from '../../base/errors.js';
import { blocksWith } from '../../cloud/attributes.js';
import type { Cloud } from '../../cloud/cloud.js';
import { isFiniteRow } from '../../cloud/rows.js';
import { tabulate } from '../../math/statistics.js';
import { pointAt, type Vec3 } from '../../math/vector.js';
import { Cells } from './cells.js';
import { isOnEarth, Reservoirs } from './reservoirs.js';

export const COLUMN_WIDTH = 0.5;
/** Enough to hold some ground where a crown has 99 of 100 points. */
const COLUMN_POINTS = 400;
/** 25 hectares. A plot in millimetres would open a column for every point. */
const MAX_COLUMNS = 1_000_000;
/** A layer is so many points, and this share of its column, within this height. Strays make none. */
const LAYER = { points: 4, share: 0.015, height: 0.15 };
/** No tree is taller. */
export const TALLEST_TREE = 130;
/** Birds and stray returns make a few columns taller than that, but not this share; or, if no stem shows that the unit is right, the second. */
export const TALL_SHARE = { anywhere: 0.1, treeless: 0.01 };
const GROUND_CLASS = 2;

export interface Column {
  lowest: Vec3;
  /** A point of its lowest layer, if it has one. */
  layer?: Vec3;
  top: number;
}

export interface Survey {
  /** How many points are finite. */
  points: number;
  columns: Column[];
  /** The columns of the points that the file classes as ground. */
  classed: Column[];
}

export async function surveyColumns(cloud: Cloud, control: Control): Promise<Survey> {
  const [all, classed] = [0, 1].map(() => ({
    cells: new Cells(),
    bins: new Reservoirs(COLUMN_POINTS),
  }));
  let [points, rows] = [0, 0];
  for await (const [block, classes] of blocksWith(cloud, ['classification'], control)) {
    for (let row = 0; 3 * row < block.length; row++) {
      if (!isFiniteRow(block, row)) continue;
      points++;
      const x = block[3 * row];
      const y = block[3 * row + 1];
      const z = block[3 * row + 2];
      if (!isOnEarth(x, y, z)) continue;
      const { cells, bins } = classes?.[row] === GROUND_CLASS ? classed : all;
      bins.add(cells.add(Math.floor(x / COLUMN_WIDTH), Math.floor(y / COLUMN_WIDTH)), x, y, z);
    }
    if (all.cells.count > MAX_COLUMNS) throw notMetres('cover more than 25 hectares');
    rows += block.length / 3;
    await checkpoint(control, 'finding the ground', rows / cloud.count);
  }
  if (points === 0) {
    throw new ZonefitError('too-few-points', 'there are no usable points; give some');
  }
  const [columns, ground] = [all, classed].map(({ cells, bins }) =>
    Array.from({ length: cells.count }, (_, cell) => columnOf(bins.rows(cell))),
  );
  if (columns.length + ground.length === 0) throw notMetres('lie farther out than any map reaches');
  checkHeights(columns, TALL_SHARE.anywhere);
  return { points, columns, classed: ground };
}

function columnOf(rows: Float64Array): Column {
  const heights = tabulate(rows.length / 3, (row) => rows[3 * row + 2]);
  const sorted = heights.toSorted();
  const at = (rank: number): Vec3 => pointAt(rows, heights.indexOf(sorted[rank]));
  const needed = Math.max(LAYER.points, Math.ceil(LAYER.share * sorted.length));
  const first = sorted.findIndex((z, rank) => sorted[rank + needed - 1] <= z + LAYER.height);
  const column = { lowest: at(0), top: sorted[sorted.length - 1] };
  if (first < 0) return column;
  // The lower quartile lies above the noise's tail and below the grass.
  const within = sorted.findLastIndex((z) => z <= sorted[first] + LAYER.height) - first;
  return { ...column, layer: at(first + Math.round(within / 4)) };
}

/** In too small a unit, columns are so narrow that they hold one point, or else are very tall. */
export function checkHeights(columns: Column[], share: number): void {
  const heights = columns.map(({ lowest, top }) => top - lowest[2]).filter((height) => height > 0);
  const tall = heights.filter((height) => height > TALLEST_TREE);
  if (tall.length > share * heights.length) {
    throw notMetres(`stand more than ${TALLEST_TREE} m above one another, as no tree does`);
  }
}

function notMetres(finding: string): ZonefitError {
  return new ZonefitError(
    'not-metres',
    `taken as metres, the points ${finding}; scale them to metres, or crop them to one plot`,
  );
}
