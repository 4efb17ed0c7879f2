/** Puts a scene, with its truth, in another unit, position, orientation and point order. */
import { gaussian, seededRandom } from '../../src/math/random.js';
import {
  addScaled,
  cross,
  frameAbout,
  normalize,
  outOfFrame,
  pointAt,
  type Frame,
  type Vec3,
} from '../../src/math/vector.js';
import { Draw } from './draw.js';
import type { Scene } from './scene.js';

export interface Placement {
  /** How many of the new unit make one of the old: 1000 for millimetres. */
  unit?: number;
  /** Where the origin goes, in the new unit. */
  origin?: Vec3;
  /** Where x, y and z go. */
  frame?: Frame;
  /** The seed of a random point order. */
  shuffle?: number;
}

/** Metres, millimetres, feet, inches and kilometres. */
const UNITS = [1, 1000, 1 / 0.3048, 1 / 0.0254, 0.001];

/** Any orientation, a usual unit, up to a map's distance from the origin, and often a random order. */
export function anyPlacement(seed: number): Placement {
  const draw = new Draw(seed);
  const direction = (): Vec3 => normalize([0, 1, 2].map(() => gaussian(draw.random)) as Vec3);
  const z = direction();
  const x = normalize(cross(z, direction()));
  const unit = draw.pick(UNITS);
  return {
    unit,
    origin: addScaled([0, 0, 0], direction(), unit * draw.pick([0, 30, 5e6])),
    frame: [x, cross(z, x), z],
    shuffle: draw.chance(0.5) ? seed : undefined,
  };
}

function rowOrder(count: number, shuffle?: number): Int32Array {
  const rows = new Int32Array(count).map((_, row) => row);
  if (shuffle === undefined) return rows;
  const random = seededRandom(shuffle);
  for (let row = count - 1; row > 0; row--) {
    const other = Math.floor((row + 1) * random());
    [rows[row], rows[other]] = [rows[other], rows[row]];
  }
  return rows;
}

export function placed(scene: Scene, placement: Placement): Scene {
  const { unit = 1, origin = [0, 0, 0], frame = frameAbout([0, 0, 1]), shuffle } = placement;
  const length = (value: number): number => unit * value;
  const direction = (value: Vec3): Vec3 => outOfFrame(frame, value);
  const position = (value: Vec3): Vec3 => addScaled(origin, direction(value), unit);
  const moves: Record<string, (value: never) => unknown> = {
    ...{ point: position, center: position, start: position, end: position },
    ...{ normal: direction, axis: direction },
    ...{ radius: length, endRadius: length, majorRadius: length, length },
    path: (path: Vec3[]) => path.map(position),
  };
  const moved = <T extends object>(record: T): T =>
    Object.fromEntries(
      Object.entries(record).map(([key, value]) => [key, moves[key]?.(value as never) ?? value]),
    ) as T;

  const rows = rowOrder(scene.labels.length, shuffle);
  const points = new Float64Array(scene.points.length);
  rows.forEach((row, i) => points.set(position(pointAt(scene.points, row)), 3 * i));
  return {
    points,
    labels: rows.map((row) => scene.labels[row]),
    solids: scene.solids.map(moved),
    runs: scene.runs.map(moved),
    stations: scene.stations.map(position),
    noise: length(scene.noise),
  };
}
