/** A few of a surface's points, which stand for all of them while it is sought. */
import { spreadRows } from '../cloud/rows.js';
import { refine } from '../fit/least-squares/levenberg.js';
import { problemOf, type Held } from '../fit/problem.js';
import type { Patch, PointTree } from '../kernels/neighbours.js';
import type { Moments } from '../math/moments.js';
import { localPoint, slid, surfaceAbout, type Surface } from '../math/surface.js';
import { add, dot, frameAbout, subtract, type Vec3 } from '../math/vector.js';
import { isProjected, type ShapeModel } from '../shapes/model.js';

/** So many points place a surface to a sixth of its noise. */
export const SAMPLE_POINTS = 256;

export interface Sample extends Patch {
  places: Int32Array;
  points: Float64Array;
  moments: Moments;
}

/** A surface of some kind, and the root mean square of a sample's deviations from it. */
export interface Fitted {
  model: ShapeModel;
  surface: Surface;
  rms: number;
}

export function sampleOf(tree: PointTree, members: Int32Array, limit: number): Sample {
  const places = members.slice(0, limit);
  if (members.length > limit) {
    const rows = spreadRows(members.length, limit);
    for (let i = 0; i < limit; i++) places[i] = members[rows[i]];
  }
  const patch = tree.patch(places);
  const { center, frame, sigmas } = patch;
  const entry = (i: number, j: number): number =>
    frame.reduce((sum, axis, k) => sum + sigmas[k] ** 2 * axis[i] * axis[j], 0);
  const moments: Moments = {
    count: places.length,
    anchor: center,
    mean: [0, 0, 0],
    covariance: [0, 1, 2].map((i) => [entry(i, 0), entry(i, 1), entry(i, 2)]),
    sigmas: sigmas.toReversed(),
    axes: frame.toReversed(),
  };
  return { ...patch, places, points: tree.pick(places), moments };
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
  const { center, frame, sigmas, moments, points } = sample;
  if (start.kind === 'flat' && !held.axis) {
    return { model, surface: surfaceAbout('flat', center, frame[2]), rms: sigmas[2] };
  }
  let surface = {
    ...start,
    anchor: center,
    center: add(subtract(start.anchor, center), start.center),
  };
  surface = slid(surface, localPoint(surface, center)[2]);
  const axis = held.axis ?? (isProjected(model) ? frame[2] : undefined);
  if (axis) {
    surface.angle *= Math.sign(dot(axis, surface.frame[2]));
    surface.frame = frameAbout(axis);
  }
  surface.radius = held.radius ?? surface.radius;
  const refined = refine(problemOf(model, held, moments), points, surface, steps);
  return { model, surface: refined.surface, rms: refined.rms };
}
