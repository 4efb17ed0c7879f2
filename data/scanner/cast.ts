/** Casts scanners' rays at solids. The points have shadows, scan lines, dropouts and stray returns. */
import { seededRandom } from '../../src/math/random.js';
import { addScaled, dot, norm, type Vec3 } from '../../src/math/vector.js';
import { Hierarchy } from './hierarchy.js';
import type { Scanner } from './scanners.js';
import type { Solid } from './solids.js';

export interface CastOptions {
  seed?: number;
  /** Multiplies the number of rays. */
  density?: number;
  /** The chance that a beam at an edge mixes the ranges of both sides. */
  strays?: number;
  /** The cosine of incidence under which returns start to be lost; edge-on, all are. */
  grazing?: number;
}

export interface Scan {
  /** Scanner by scanner, and row by row. */
  points: Float64Array;
  /** The index of each point's solid, or `STRAY`. */
  labels: Int32Array;
  /** How many points each solid has. */
  counts: number[];
}

export const STRAY = -1;

/** In metres. A smaller step in range is no edge, and the echoes of a larger one are told apart. */
const [LEAST_EDGE, PULSE_LENGTH] = [0.03, 1];

function gridOf({ rows, columns, lines }: Scanner, density: number): [number, number] {
  const factors = lines ? [1, density] : [Math.sqrt(density), Math.sqrt(density)];
  return [Math.ceil(rows * factors[0]), Math.ceil(columns * factors[1])];
}

function incidence(solid: Solid, point: Vec3, ray: Vec3): number {
  const normal = solid.normal?.(point);
  return normal ? Math.abs(dot(normal, ray)) / norm(normal) : 1;
}

export function cast(solids: Solid[], scanners: Scanner[], options: CastOptions = {}): Scan {
  const { seed = 1, density = 1, strays = 0.2, grazing = 0.1 } = options;
  const random = seededRandom(seed);
  const hierarchy = new Hierarchy(solids);
  const grids = scanners.map((scanner) => gridOf(scanner, density));
  const rays = grids.reduce((sum, [rows, columns]) => sum + rows * columns, 0);
  const [points, labels] = [new Float64Array(3 * rays), new Int32Array(rays)];
  const counts = solids.map(() => 0);
  let count = 0;

  scanners.forEach((scanner, station) => {
    const { origin, far, lines } = scanner;
    const [rows, columns] = grids[station];
    // The latest ray of each column: this row's up to the current column, then the last row's.
    const ranges = new Float64Array(columns).fill(Infinity);
    const hits = new Int32Array(columns);
    for (let row = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) {
        const ray = scanner.aim((column + 0.5) / columns, (row + 0.5) / rows);
        let range = hierarchy.trace(origin, ray, far);
        let label = hierarchy.solid;
        const beside = column > 0 && (lines || random() < 0.5) ? column - 1 : column;
        const step = hits[beside] === label ? 0 : ranges[beside] - range;
        ranges[column] = range;
        hits[column] = label;
        if (range === Infinity) continue;

        if (Math.abs(step) > LEAST_EDGE && Math.abs(step) < PULSE_LENGTH && random() < strays) {
          range += step * random();
          label = STRAY;
        } else {
          const cosine = incidence(solids[label], addScaled(origin, ray, range), ray);
          if (cosine < grazing && cosine < grazing * random()) continue;
          counts[label]++;
        }
        range = scanner.measure(range, ray, random);
        for (let k = 0; k < 3; k++) points[3 * count + k] = origin[k] + range * ray[k];
        labels[count++] = label;
      }
    }
  });
  return { points: points.slice(0, 3 * count), labels: labels.slice(0, count), counts };
}
