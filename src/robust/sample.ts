/** A few of a surface's points, which stand for all of them while it is sought. */

import { refine } from '../fit/least-squares/levenberg.js';
import { problemOf, type Held } from '../fit/problem.js';
import type { Patch, PointTree } from '../kernels/neighbours.js';
import { measure } from '../kernels/surface.js';
import type { Moments } from '../math/moments.js';
import { localPoint, slid, surfaceAbout, type Surface } from '../math/surface.js';
import { add, dot, frameAbout, subtract, type Vec3 } from '../math/vector.js';
import { isProjected, type ShapeModel, type Subsample } from '../shapes/model.js';
import { MODELS } from '../shapes/models.js';

/** So many points place a surface to a sixth of its noise. */
export const SAMPLE_POINTS = 256;
const GUESS_POINTS = 32;

export interface Sample extends Patch {
  places: Int32Array;
  points: Float64Array;
}

/** A surface of some kind, and the root mean square of a sample's deviations from it. */
export interface Fitted {
  model: ShapeModel;
  surface: Surface;
  rms: number;
}

/** Steps of this share never fall in with the period of a scan. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

export function sampleOf(tree: PointTree, members: Int32Array, limit: number): Sample {
  const places = members.slice(0, limit);
  if (members.length > limit) {
    const stretch = members.length / limit;
    for (let i = 0, start = 0; i < limit; i++) {
      const end = Math.min(members.length, Math.round((i + 1) * stretch));
      places[i] = members[start + Math.floor(((i * GOLDEN) % 1) * (end - start))];
      start = end;
    }
  }
  const { center, frame, sigmas, weights, rms } = tree.patch(places);
  return { center, frame, sigmas, weights, rms, places, points: tree.pick(places) };
}

export function rmsOf({ points, places }: Sample, surface: Surface): number {
  return Math.sqrt(measure(points, surface).squares / places.length);
}

export function momentsOfSample({
  places,
  center,
  frame: [a, b, c],
  sigmas: [x, y, z],
}: Sample): Moments {
  const entry = (i: number, j: number): number =>
    x * x * a[i] * a[j] + y * y * b[i] * b[j] + z * z * c[i] * c[j];
  const row = (i: number): number[] => [entry(i, 0), entry(i, 1), entry(i, 2)];
  return {
    count: places.length,
    anchor: center,
    mean: [0, 0, 0],
    covariance: [row(0), row(1), row(2)],
    sigmas: [z, y, x],
    axes: [c, b, a],
  };
}

/** What a shape's model makes its guess from. */
export function subsampleOf(sample: Sample, axis?: Vec3): Subsample {
  return {
    points: sample.points,
    offsets: offsetsOf(sample, GUESS_POINTS),
    moments: momentsOfSample(sample),
    axis,
  };
}

/** Up to about `limit` of the sample's points, from its centroid. */
export function offsetsOf({ points, center: [x, y, z] }: Sample, limit = Infinity): Vec3[] {
  const stride = 3 * Math.max(1, Math.floor(points.length / 3 / limit));
  const offsets: Vec3[] = [];
  for (let at = 0; at < points.length; at += stride) {
    offsets.push([points[at] - x, points[at + 1] - y, points[at + 2] - z]);
  }
  return offsets;
}

/** Up to `steps` steps of least squares from `start`. */
export function fitSample(
  sample: Sample,
  model: ShapeModel,
  start: Surface,
  steps: number,
  held: Held = {},
): Fitted {
  const { center, frame, sigmas, points } = sample;
  if (model === MODELS.plane && !held.axis) {
    return { model, surface: surfaceAbout('flat', center, frame[2]), rms: sigmas[2] };
  }
  const { kind, radius, angle, majorRadius } = start;
  const offset = add(subtract(start.anchor, center), start.center);
  let surface: Surface = {
    kind,
    anchor: center,
    center: offset,
    frame: start.frame,
    radius,
    angle,
    majorRadius,
  };
  surface = slid(surface, localPoint(surface, center)[2]);
  const axis = held.axis ?? (isProjected(model) ? frame[2] : undefined);
  if (axis) {
    surface.angle *= Math.sign(dot(axis, surface.frame[2]));
    surface.frame = frameAbout(axis);
  }
  surface.radius = held.radius ?? surface.radius;
  const refined = refine(problemOf(model, held, momentsOfSample(sample)), points, surface, steps);
  return { model, surface: refined.surface, rms: refined.rms };
}
