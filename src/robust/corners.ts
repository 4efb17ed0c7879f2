/** Flat faces that pass for a round surface: the two sides of a crease, or the four of a bar. */
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';
import { inner, regress } from '../math/matrix.js';
import { localPoint, surfaceAbout, type Surface } from '../math/surface.js';
import { dot, pointAt, subtract } from '../math/vector.js';
import { hasRoundMeridian, unrolled } from '../shapes/meridian.js';
import type { Growth, Region } from './grow.js';
import { gain } from './kinds.js';
import { rmsOf, sampleOf, type Sample } from './sample.js';

/** The log-likelihood by which a round surface must beat two planes. */
const LEAST_GAIN = 6;
/** Of the radius: a wave of four lobes that is this high, in rms, is a bar's corners. */
const SQUARE_WAVE = 0.035;
const WAVE_POINTS = 1024;

export function hasCorners(
  { tree, floor }: Growth,
  { members, surface }: Region,
  sample: Sample,
  { radius, least }: { radius: number; least: number },
): boolean {
  const lead = (some: Sample): number =>
    gain(some, twoPlanes(tree, some, surface), Math.max(least, rmsOf(some, surface)), floor);
  const first = lead(sample);
  // A close result is settled on more points.
  if (
    first < -LEAST_GAIN ||
    (first < LEAST_GAIN && lead(sampleOf(tree, members, WAVE_POINTS)) < LEAST_GAIN)
  )
    return true;
  const noise = Math.max(least, rmsOf(sample, surface));
  if (noise < SQUARE_WAVE * radius) return false;
  const many = sampleOf(tree, members, WAVE_POINTS);
  const { wave, rest } = fourLobes(many, surface);
  return (
    wave > SQUARE_WAVE * radius && gain(many, Math.hypot(wave, rest), rest, floor) > 2 * LEAST_GAIN
  );
}

/** The least rms of two planes, among several ways to cut the sample in two. */
function twoPlanes(tree: PointTree, sample: Sample, surface: Surface): number {
  const { places, points, center, frame } = sample;
  const count = places.length;
  const [u0, v0] = unrolled(surface, center);
  const coordinates = Array.from(places, (_, i) => {
    const point = pointAt(points, i);
    const [u, v] = unrolled(surface, point);
    const turn = (angle: number): number => Math.atan2(Math.sin(angle), Math.cos(angle));
    return [
      turn(u - u0),
      hasRoundMeridian(surface) ? turn(v - v0) : v,
      dot(subtract(point, center), frame[1]),
    ];
  });
  const planeOf = (some: Int32Array): { squares: number; surface: Surface } => {
    const patch = tree.patch(some);
    return {
      squares: some.length * patch.sigmas[2] ** 2,
      surface: surfaceAbout('flat', patch.center, patch.frame[2]),
    };
  };
  let best = { squares: Infinity, planes: [] as Surface[] };
  const consider = (first: Int32Array, second: Int32Array): void => {
    if (Math.min(first.length, second.length) < 4) return;
    const [a, b] = [planeOf(first), planeOf(second)];
    if (a.squares + b.squares < best.squares)
      best = { squares: a.squares + b.squares, planes: [a.surface, b.surface] };
  };
  for (let k = 0; k < 3; k++) {
    const order = Int32Array.from(places.keys())
      .sort((i, j) => coordinates[i][k] - coordinates[j][k])
      .map((i) => places[i]);
    for (let part = 1; part < 8; part++) {
      const cut = Math.round((part * count) / 8);
      consider(order.subarray(0, cut), order.subarray(cut));
    }
  }
  // The crease itself is where the two planes meet, which may lie between the cuts.
  for (let round = 0; round < 2 && best.planes.length > 0; round++) {
    const [first, second] = best.planes.map((plane) => deviationsOf(points, plane).map(Math.abs));
    const [a, b] = best.planes.map((plane) => {
      const values = deviationsOf(points, plane);
      const side = Math.sign(localPoint(plane, center)[2]);
      return values.map((value) => value * side);
    });
    consider(
      places.filter((_, i) => a[i] < b[i]),
      places.filter((_, i) => a[i] >= b[i]),
    );
    consider(
      places.filter((_, i) => first[i] < second[i]),
      places.filter((_, i) => first[i] >= second[i]),
    );
  }
  return Math.sqrt(best.squares / count);
}

/**
 * The wave with four lobes in a tube's deviations: its rms, and that of what it leaves. On a square
 * bar the first is a tenth of the radius.
 */
function fourLobes({ points }: Sample, surface: Surface): { wave: number; rest: number } {
  const which = surface.majorRadius > 0 ? 1 : 0;
  const rows = Array.from(deviationsOf(points, surface), (deviation, i) => {
    const angle = unrolled(surface, pointAt(points, i))[which];
    return [
      1,
      Math.cos(angle),
      Math.sin(angle),
      Math.cos(4 * angle),
      Math.sin(4 * angle),
      deviation,
    ];
  });
  const weights = regress(rows, 1e-9) ?? [];
  let [before, after] = [0, 0];
  for (const row of rows) {
    before += row[5] ** 2;
    after += (row[5] - inner(weights, row)) ** 2;
  }
  return { wave: Math.sqrt((before - after) / rows.length), rest: Math.sqrt(after / rows.length) };
}
