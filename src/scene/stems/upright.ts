/**
 * Finds the points that lie on long, nearly upright lines, as those of a stem do and those of
 * branches and foliage do not. It is a Hough transform: for each lean, voxels are slid along it
 * into one plane and summed, and a stem piles up on its outline.
 */
import { Cells } from './cells.js';

/** A band of heights is cut into this many layers of voxels, of this width. */
const LAYERS = 12;
const VOXEL = 0.05;
export const BAND_HEIGHT = 1.2;
/** Leans up to 35° are tried, in steps that move the ends of a line by a voxel. */
export const MAX_LEAN = 0.7;
const LEAN_STEP = (2 * VOXEL) / BAND_HEIGHT;
/** How far to its side the line through a point can reach within the band. */
const LINE_REACH = MAX_LEAN * BAND_HEIGHT;
/** A line with one point in two thirds of its layers, and nothing about it, just has this salience. */
const LEAST_SALIENCE = 0.35;
/** A voxel's lean is the mean of all, weighted by this power of their sums: a soft maximum. */
const SHARPNESS = 8;

/** Moves of x and y for each metre of height. */
const LEANS: [number, number][] = [];
for (let steps = Math.floor(MAX_LEAN / LEAN_STEP), i = -steps; i <= steps; i++) {
  for (let j = -steps; j <= steps; j++) {
    if (Math.hypot(i, j) * LEAN_STEP <= MAX_LEAN) LEANS.push([i * LEAN_STEP, j * LEAN_STEP]);
  }
}

export interface Upright {
  /** The rows of its points. */
  rows: number[];
  /** The mean of log(1 + points) along its best line, less that along all lines through it. */
  salience: number;
  lean: [number, number];
  /** Its layer of the band, from 0. */
  layer: number;
}

/** The upright voxels of points whose x and y run from 0 to `size`, and z from 0 to `BAND_HEIGHT`. */
export function uprightVoxels(points: Float64Array, size: number): Upright[] {
  const voxels = new Cells();
  const voxelOf = new Int32Array(points.length / 3);
  for (let row = 0; row < voxelOf.length; row++) {
    voxelOf[row] = voxels.add(
      Math.floor(points[3 * row] / VOXEL),
      Math.floor(points[3 * row + 1] / VOXEL),
      Math.floor((points[3 * row + 2] * LAYERS) / BAND_HEIGHT),
    );
  }
  const { count } = voxels;
  const [xs, ys, zs, weights, best, sums, soft, leanX, leanY] = Array.from(
    { length: 9 },
    () => new Float64Array(count),
  );
  voxelOf.forEach((voxel, row) => {
    weights[voxel]++;
    xs[voxel] += points[3 * row];
    ys[voxel] += points[3 * row + 1];
    zs[voxel] += points[3 * row + 2];
  });
  for (let v = 0; v < count; v++) {
    xs[v] = (xs[v] / weights[v] + LINE_REACH) / VOXEL;
    ys[v] = (ys[v] / weights[v] + LINE_REACH) / VOXEL;
    zs[v] = (zs[v] / weights[v] - BAND_HEIGHT / 2) / VOXEL;
    // The logarithm lets a dense stem stand out in dense foliage, and no one voxel make a line.
    weights[v] = Math.log1p(weights[v]) / LAYERS;
  }

  const side = Math.ceil((size + 2 * LINE_REACH) / VOXEL);
  const plane = new Float64Array(side * side);
  const places = new Int32Array(count);
  // As a function of its own it is compiled once, and not anew at each of its loops.
  LEANS.forEach(([dx, dy]) => {
    for (let v = 0; v < count; v++) {
      places[v] = ((xs[v] - dx * zs[v]) | 0) * side + ((ys[v] - dy * zs[v]) | 0);
      plane[places[v]] += weights[v];
    }
    for (let v = 0; v < count; v++) {
      const sum = plane[places[v]];
      sums[v] += sum;
      if (sum < LEAST_SALIENCE) continue;
      if (sum > best[v]) best[v] = sum;
      let weight = sum;
      for (let power = 1; power < SHARPNESS; power *= 2) weight *= weight;
      soft[v] += weight;
      leanX[v] += weight * dx;
      leanY[v] += weight * dy;
    }
    for (let v = 0; v < count; v++) plane[places[v]] = 0;
  });

  const found = new Map<number, Upright>();
  voxelOf.forEach((v, row) => {
    const salience = best[v] - sums[v] / LEANS.length;
    if (salience < LEAST_SALIENCE) return;
    if (!found.has(v)) {
      const lean: [number, number] = [leanX[v] / soft[v], leanY[v] / soft[v]];
      found.set(v, { rows: [], salience, lean, layer: voxels.keys[3 * v + 2] });
    }
    found.get(v)?.rows.push(row);
  });
  return [...found.values()];
}
