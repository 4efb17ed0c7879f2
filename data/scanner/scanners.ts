/** Scanners: where each sends its rays, and how it errs. Lengths are in metres, and z is up. */
import { gaussian } from '../../src/math/random.js';
import {
  cross,
  DEGREES_PER_RADIAN,
  dot,
  normalize,
  outOfFrame,
  subtract,
  type Frame,
  type Vec3,
} from '../../src/math/vector.js';

export interface Scanner {
  origin: Vec3;
  rows: number;
  columns: number;
  /** Its rows are lasers: a denser scan adds none, and no beam spans two. */
  lines: boolean;
  far: number;
  /** The unit ray at these fractions of the columns and rows. */
  aim(across: number, up: number): Vec3;
  /** The range that it reports for a true one. */
  measure(range: number, ray: Vec3, random: () => number): number;
}

export type Span = [from: number, to: number];

export interface Sweep {
  /** The standard deviation of a range. */
  noise: number;
  /** Between neighbouring rays. */
  stepDeg?: number;
  azimuthDeg?: Span;
  elevationDeg?: Span;
  far?: number;
}

/** A scanner on a tripod, with equal steps in azimuth and elevation. */
export function terrestrial(origin: Vec3, sweep: Sweep): Scanner {
  const { noise, stepDeg = 0.2, azimuthDeg = [0, 360], elevationDeg = [-55, 65] } = sweep;
  const steps = (span: Span): number => Math.round((span[1] - span[0]) / stepDeg);
  const angle = (span: Span, share: number): number =>
    (span[0] + share * (span[1] - span[0])) / DEGREES_PER_RADIAN;
  return {
    origin,
    rows: steps(elevationDeg),
    columns: steps(azimuthDeg),
    lines: false,
    far: sweep.far ?? Infinity,
    aim(across, up) {
      const azimuth = angle(azimuthDeg, across);
      const elevation = angle(elevationDeg, up);
      const level = Math.cos(elevation);
      return [level * Math.cos(azimuth), level * Math.sin(azimuth), Math.sin(elevation)];
    },
    measure: (range, _, random) => range + noise * gaussian(random),
  };
}

/** One turn of a vehicle's scanner, with so many scan lines. */
export function spinning(origin: Vec3, lines: number, sweep: Sweep): Scanner {
  const turn = terrestrial(origin, { elevationDeg: [-25, 15], far: 80, ...sweep });
  return { ...turn, rows: lines, lines: true };
}

export interface Camera {
  /** The standard deviation of a depth of 1 m. It grows with the square of the depth. */
  noise: number;
  /** The step between depths at 1 m. It grows likewise, as disparity comes in equal steps. */
  quantum?: number;
  columns?: number;
  rows?: number;
  /** From left to right. */
  fieldDeg?: number;
  far?: number;
}

/** A stereo or structured-light camera, upright, that looks at `target`. */
export function depthCamera(origin: Vec3, target: Vec3, camera: Camera): Scanner {
  const { noise, quantum = 2 * noise, columns = 640, rows = 480, fieldDeg = 58, far = 5 } = camera;
  const forward = normalize(subtract(target, origin));
  const right = normalize(cross(forward, [0, 0, 1]));
  const frame: Frame = [right, cross(forward, right), forward];
  const width = 2 * Math.tan(fieldDeg / 2 / DEGREES_PER_RADIAN);
  const height = (width * rows) / columns;
  return {
    origin,
    rows,
    columns,
    lines: false,
    far,
    aim: (across, up) =>
      normalize(outOfFrame(frame, [width * (across - 0.5), height * (up - 0.5), 1])),
    measure(range, ray, random) {
      const cosine = dot(ray, forward);
      const disparity = 1 / (range * cosine) + noise * gaussian(random);
      return 1 / (quantum ? quantum * Math.round(disparity / quantum) : disparity) / cosine;
    },
  };
}
