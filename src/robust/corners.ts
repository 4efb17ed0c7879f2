/** Flat faces that pass for a round surface: the two sides of a crease, or the four of a bar. */
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';
import { solve, zeroMatrix, zeros } from '../math/matrix.js';
import { localPoint, surfaceAbout, type Surface } from '../math/surface.js';
import { dot, pointAt, subtract } from '../math/vector.js';
import { hasRoundMeridian, unrolled } from '../shapes/meridian.js';
import type { Growth, Region } from './grow.js';
import { gain } from './kinds.js';
import { rmsOf, sampleOf, type Sample } from './sample.js';

/** The log-likelihood by which a round surface must beat two planes. */
const LEAST_GAIN = 6;
/** Of the radius: a square bar scatters by more about any tube. */
const BAR_SCATTER = 0.035;
/** A close result is settled on so many points. */
const MANY_POINTS = 768;
/** The ways that a bar is turned, over a quarter turn, and the steps that fit each. */
const BAR_TURNS = 12;
const BAR_ROUNDS = 4;

export function hasCorners(
  { tree, floor }: Growth,
  { members, surface }: Region,
  sample: Sample,
  { radius, least }: { radius: number; least: number },
): boolean {
  const noiseIn = (some: Sample): number => Math.max(least, rmsOf(some, surface));
  const lead = (some: Sample, noise: number): number =>
    gain(some, twoPlanes(tree, some, surface), noise, floor);
  const noise = noiseIn(sample);
  const first = lead(sample, noise);
  if (first < -LEAST_GAIN) return true;
  const isClose = first < LEAST_GAIN;
  const mayBeBar = !(noise < BAR_SCATTER * radius || surface.kind === 'central');
  if (!isClose && !mayBeBar) return false;

  const many = sampleOf(tree, members, MANY_POINTS);
  if (isClose && lead(many, noiseIn(many)) < LEAST_GAIN) return true;
  return mayBeBar && squareBar(many, surface) < rmsOf(many, surface);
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

/** The least rms of a square bar that follows a tube. It has one parameter more: how it is turned. */
function squareBar({ points }: Sample, surface: Surface): number {
  const which = surface.majorRadius > 0 ? 1 : 0;
  const deviations = deviationsOf(points, surface);
  const angles = deviations.map((_, i) => unrolled(surface, pointAt(points, i))[which]);
  const xs = angles.map((angle, i) => (surface.radius + deviations[i]) * Math.cos(angle));
  const ys = angles.map((angle, i) => (surface.radius + deviations[i]) * Math.sin(angle));
  let least = Infinity;
  for (let turn = 0; turn < BAR_TURNS; turn++) {
    const [cos, sin] = [Math.cos, Math.sin].map((of) => of((turn * Math.PI) / 2 / BAR_TURNS));
    // Its middle and half its side, by turns with the side that each point is nearest to.
    let bar: number[] | null = [0, 0, surface.radius];
    for (let round = 0; bar && round < BAR_ROUNDS; round++) {
      const [midU, midV, half]: number[] = bar;
      const normal = zeroMatrix(3);
      const right = zeros(3);
      let squares = 0;
      for (let i = 0; i < xs.length; i++) {
        const u = cos * xs[i] + sin * ys[i] - midU;
        const v = cos * ys[i] - sin * xs[i] - midV;
        const k = Math.abs(u) > Math.abs(v) ? 0 : 1;
        const sign = Math.sign(k ? v : u);
        const deviation = Math.abs(k ? v : u) - half;
        squares += deviation * deviation;
        normal[k][k]++;
        normal[k][2] = normal[2][k] += sign;
        right[k] += sign * deviation;
        right[2] += deviation;
      }
      least = Math.min(least, squares);
      normal[2][2] = xs.length;
      for (const k of [0, 1, 2]) normal[k][k] += 1;
      const step = solve(normal, right);
      bar = step && [midU + step[0], midV + step[1], half + step[2]];
    }
  }
  return Math.sqrt(least / xs.length);
}
