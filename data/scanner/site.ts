/** What layouts are built from: a site, and the rooms, pipes and stations that go on it. */
import { addScaled, cross, DEGREES_PER_RADIAN, scale, type Vec3 } from '../../src/math/vector.js';
import { Draw } from './draw.js';
import { terrestrial, type Scanner, type Span } from './scanners.js';
import { box, sphere, torus, tube, type Solid } from './solids.js';
import type { Run } from './truth.js';

export const X: Vec3 = [1, 0, 0];
export const Y: Vec3 = [0, 1, 0];
export const Z: Vec3 = [0, 0, 1];

/** A hall runs from 0 to `LENGTH` in x. Its stations stand near y = 0, and face the wall at `WALL`. */
export const [LENGTH, WALL, HEIGHT] = [8, 4, 4.5];

/** The outer radii of steel pipe, from DN 25 to DN 600. */
const PIPE_RADII = [
  0.0167, 0.0211, 0.0301, 0.0445, 0.0572, 0.0841, 0.1095, 0.1365, 0.162, 0.2032, 0.254, 0.305,
];

/** Noise along the ray biases even least squares on a pipe's own points, by 2% at about this ratio. */
export const RADIUS_PER_NOISE = 14;

/** A straight length, or an elbow that turns towards a direction at right angles to the pipe. */
export type Step = number | { towards: Vec3; bend: number; deg?: number };

export class Site extends Draw {
  readonly solids: Solid[] = [];
  readonly runs: Run[] = [];
  readonly scanners: Scanner[] = [];
  /** The standard deviation of a range; for a depth camera, at what it looks at. */
  noise = 0;

  add(...solids: Solid[]): void {
    this.solids.push(...solids);
  }

  /** A hall with from `fewest` to `most` tripod stations, which scan between these elevations. */
  hall(noise: number, fewest = 1, most = 3, elevationDeg: Span = [-35, 50]): void {
    this.noise = noise;
    this.add(...box([LENGTH / 2, 0, 0], [LENGTH + 2, 2 * WALL, HEIGHT]));
    const places = this.places(fewest, most, 0, LENGTH);
    const azimuthDeg: Span = [10, 170];
    const area = (azimuthDeg[1] - azimuthDeg[0]) * (elevationDeg[1] - elevationDeg[0]);
    const stepDeg = Math.sqrt((places.length * area) / this.between(400_000, 600_000));
    for (const x of places) {
      const origin: Vec3 = [x, this.between(-0.8, 0), this.between(1.2, 1.8)];
      this.scanners.push(terrestrial(origin, { noise, stepDeg, azimuthDeg, elevationDeg }));
    }
  }

  /** A standard pipe's radius, which the noise leaves measurable. */
  pipeRadius(least: number, most: number): number {
    const allowed = PIPE_RADII.filter((r) => r >= Math.max(least, RADIUS_PER_NOISE * this.noise));
    return this.pick(allowed.filter((radius, i) => i === 0 || radius <= most));
  }

  /** Lays a run from `at`, along the unit `heading`. */
  pipe(at: Vec3, heading: Vec3, radius: number, steps: Step[]): void {
    const run: Run = { solids: [], radius, length: 0, path: [at] };
    for (const step of steps) {
      run.solids.push(this.solids.length);
      if (typeof step === 'number') {
        this.add(tube(at, (at = addScaled(at, heading, step)), radius));
        run.length += step;
      } else {
        const { towards, bend, deg = 90 } = step;
        const angle = deg / DEGREES_PER_RADIAN;
        const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
        const center = addScaled(at, towards, bend);
        this.add(torus(center, cross(heading, towards), scale(towards, -bend), radius, angle));
        at = addScaled(addScaled(center, towards, -bend * cos), heading, bend * sin);
        heading = addScaled(scale(heading, cos), towards, sin);
        run.length += bend * angle;
      }
      run.path.push(at);
    }
    if (steps.length > 1) this.runs.push(run);
  }

  /** Square posts or I-beams, in a row along x. */
  posts(fewest: number, most: number, y: number, width = this.between(0.08, 0.2)): void {
    const rolled = this.chance(0.5);
    for (const x of this.places(fewest, most, 0, LENGTH)) {
      this.add(...box([x, y, 0], [rolled ? 0.01 : width, width, HEIGHT]));
      for (const side of rolled ? [-0.5, 0.5] : [])
        this.add(...box([x, y + side * width, 0], [width, 0.01, HEIGHT]));
    }
  }

  /** A sphere target of a usual size, on a square stand. */
  target(x: number, y: number): void {
    const [radius, height] = [this.pick([0.05, 0.0695, 0.0725, 0.1]), this.between(0.3, 1.6)];
    this.add(sphere([x, y, height + radius], radius), ...box([x, y, 0], [0.02, 0.02, height]));
  }
}
