/** The points and the upright voxels of a band that lie near a line. */
import type { Vec3 } from '../../math/vector.js';
import { Squares } from './cells.js';
import type { Line } from './start.js';
import { BAND_HEIGHT, type Upright } from './upright.js';

const SQUARE = 0.25;

export interface Voxel extends Upright {
  /** Its first point. */
  point: Vec3;
  /** A stretch has explained it, or it has been tried. */
  isSpent: boolean;
  isTaken: boolean;
}

export interface Search {
  points: Float64Array;
  /** Those that no stretch has taken, and that have at least this salience. */
  voxelsNear(line: Line, reach: number, salience?: number): Voxel[];
  rowsNear(line: Line, reach: number): number[];
}

export function searchOf(points: Float64Array, voxels: Voxel[]): Search {
  const [upright, all] = [new Squares<number>(SQUARE), new Squares<number>(SQUARE)];
  const places = new Float64Array(3 * voxels.length);
  voxels.forEach(({ point }, i) => {
    upright.add(point[0], point[1], i);
    places.set(point, 3 * i);
  });
  for (let at = 0; at < points.length; at += 3) all.add(points[at], points[at + 1], at / 3);
  return {
    points,
    voxelsNear: (line, reach, least = 0) =>
      within(upright, places, line, reach)
        .map((i) => voxels[i])
        .filter(({ isTaken, salience }) => !isTaken && salience >= least),
    rowsNear: (line, reach) => within(all, points, line, reach),
  };
}

function within(
  squares: Squares<number>,
  points: Float64Array,
  line: Line,
  reach: number,
): number[] {
  const [px, py, pz] = line.point;
  const [ax, ay, az] = line.axis;
  const drift = (BAND_HEIGHT * Math.hypot(ax, ay)) / Math.abs(az);
  const rows: number[] = [];
  for (const list of squares.listsNear(px, py, reach + drift)) {
    for (let i = 0; i < list.length; i++) {
      const x = points[3 * list[i]] - px;
      const y = points[3 * list[i] + 1] - py;
      const z = points[3 * list[i] + 2] - pz;
      const along = x * ax + y * ay + z * az;
      if (x * x + y * y + z * z - along * along <= reach * reach) rows.push(list[i]);
    }
  }
  return rows;
}
