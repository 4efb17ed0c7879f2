/** Points on part of a torus, in a seeded pose. */
import type { Torus } from '../src/base/result.js';
import { gaussian, seededRandom } from '../src/math/random.js';
import {
  add,
  canonicalSign,
  DEGREES_PER_RADIAN,
  frameAbout,
  normalize,
  outOfFrame,
  type Vec3,
} from '../src/math/vector.js';

export interface TorusPatch {
  majorRadius: number;
  radius: number;
  /** About the axis. */
  sweepDeg?: number;
  /** Round the tube, from its outermost point. */
  tubeDeg?: [number, number];
  count?: number;
  /** The standard deviation along the normal. */
  noise?: number;
  seed?: number;
  center?: Vec3;
}

export function torusPatch(patch: TorusPatch): { points: Float64Array; truth: Torus } {
  const { majorRadius, radius, sweepDeg = 360, tubeDeg: [from, to] = [-180, 180] } = patch;
  const { count = 1000, noise = 0, seed = 1, center = [30, -20, 50] } = patch;
  const random = seededRandom(seed);
  const frame = frameAbout(normalize([gaussian(random), gaussian(random), gaussian(random)]));
  const start = 360 * random();
  const points = new Float64Array(3 * count);
  for (let i = 0; i < count;) {
    const u = (start + sweepDeg * random()) / DEGREES_PER_RADIAN;
    const v = (from + (to - from) * random()) / DEGREES_PER_RADIAN;
    const tube = radius + noise * gaussian(random);
    const rho = majorRadius + tube * Math.cos(v);
    // Past the axis lies the inside of an overlapping tube.
    if (rho < 0) continue;
    points.set(
      add(center, outOfFrame(frame, [rho * Math.cos(u), rho * Math.sin(u), tube * Math.sin(v)])),
      3 * i++,
    );
  }
  return {
    points,
    truth: { type: 'torus', center, axis: canonicalSign(frame[2]), majorRadius, radius },
  };
}
