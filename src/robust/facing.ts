/** Whether the cloud, seen close up, agrees with a surface that was fitted to part of it. */
import { thinned } from '../cloud/rows.js';
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';
import { mean } from '../math/statistics.js';
import { dot } from '../math/vector.js';
import { normalAt } from '../shapes/meridian.js';
import type { Region } from './grow.js';

/** Of the points next to a surface's own, this share must be its own too. */
const LEAST_COHESION = 0.5;
const COHESION_PROBES = 16;
const COHESION_NEIGHBOURS = 9;
/** This share of its neighbourhoods must face within 30° of it. */
const LEAST_FACING = 0.65;
const FACING_COSINE = 0.87;
const FACING_PROBES = 32;
const FACING_NEIGHBOURS = 12;
/** A neighbourhood's thickness over its length, and over its breadth; its length over a radius. */
const BLOB = 0.4;
const SHEET = 0.04;
const WRAPPING = 0.6;
/** All round a tube the cosine is 0.64 on average. Across two scan lines it is near 0. */
const WRAPPED_COSINE = 0.45;

/** Whether its points' neighbours lie on it. Those of a slice through something else do not. */
export function isCohesive(tree: PointTree, { members, surface, threshold }: Region): boolean {
  const places = Array.from(thinned(members, COHESION_PROBES)).flatMap((place) =>
    Array.from(tree.nearest(tree.pointOf(place), COHESION_NEIGHBOURS)).slice(1),
  );
  const deviations = deviationsOf(tree.pick(places), surface);
  return (
    deviations.filter((value) => Math.abs(value) <= threshold).length >=
    LEAST_COHESION * places.length
  );
}

/**
 * Whether its points' neighbourhoods face as it does; twigs and leaves face any way. One that shows
 * only noise, a scan line or a step in range is widened. One that wraps round it is judged as a whole.
 */
export function isFacing(
  tree: PointTree,
  { members, surface, sigma, threshold }: Region,
  radius: number,
): boolean {
  const faces = (place: number): boolean => {
    for (let stride = 1; ; stride *= 2) {
      let near = tree.nearest(tree.pointOf(place), FACING_NEIGHBOURS, stride);
      // At its edge, a few neighbours are the next surface's.
      const deviations = deviationsOf(tree.pick(near), surface);
      const own = near.filter((_, i) => Math.abs(deviations[i]) <= threshold);
      if (3 * own.length >= 2 * near.length) near = own;
      const { sigmas, frame } = tree.patch(near);
      const cosineAt = (other: number): number =>
        Math.abs(dot(frame[2], normalAt(surface, tree.pointOf(other))));
      if (cosineAt(place) > FACING_COSINE) return true;
      if (sigmas[0] > WRAPPING * radius) return mean(Array.from(near, cosineAt)) > WRAPPED_COSINE;
      const isBlob = sigmas[2] > BLOB * sigmas[0] && sigmas[0] < 2 * sigma;
      const isSheet = sigmas[2] <= SHEET * sigmas[1];
      if (!(isBlob || isSheet) || FACING_NEIGHBOURS * stride > members.length / 4) return false;
    }
  };
  const probes = Array.from(thinned(members, FACING_PROBES));
  return probes.filter(faces).length >= LEAST_FACING * probes.length;
}
