/**
 * Seeds for surfaces that neighbourhoods do not show: a chamfer two points wide, the two sides of a
 * thin wall, touching conduits. Made things share axes, and three points and an axis give a surface.
 */
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';
import { localPoint, surfaceAbout, type Surface } from '../math/surface.js';
import {
  add,
  addScaled,
  angleBetweenLines,
  cross,
  normalize,
  pointAt,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { algebraicCircle, circleAbout } from '../shapes/guess.js';
import { MODELS } from '../shapes/models.js';
import type { Start } from './grow.js';
import { BAND } from './noise.js';

/** Triples are drawn from the nearest of the neighbours on which they are scored. */
const NEIGHBOURS = 40;
/** Those are free points, sought among so many. */
const CROWD = 50_000;
const DRAWN_FROM = 8;
const TRIPLES = 6;
/** The neighbours that must lie on a surface, its own three included. */
const LEAST_SUPPORT = 9;

/** A surface through three points misses the others by so many times their noise. */
const LEVERAGE = 30;
/** The axes that are tried, and how near two must be to count as one, in radians. */
const MOST_AXES = 8;
const SAME_ANGLE = 1e-3;

export interface Axes {
  directions: Vec3[];
  axes: Surface[];
}

/** Of these surfaces, the first that differ in direction, and the first that differ in axis. */
export function distinctAxes(surfaces: Guess[]): Axes {
  const directions: Vec3[] = [];
  const axes: Surface[] = [];
  for (const { surface } of surfaces.filter(({ model }) => model.holds.includes('axis'))) {
    const isParallel = (other: Vec3): boolean =>
      angleBetweenLines(other, surface.frame[2]) < SAME_ANGLE;
    const isCoaxial = (other: Surface): boolean =>
      isParallel(other.frame[2]) &&
      meridianOf(other, add(surface.anchor, surface.center))[0] < SAME_ANGLE * surface.radius;
    if (!directions.some(isParallel)) directions.push(surface.frame[2]);
    if (surface.radius > 0 && !axes.some(isCoaxial)) axes.push(surface);
  }
  return { directions: directions.slice(0, MOST_AXES), axes: axes.slice(0, MOST_AXES) };
}

function meridianOf(surface: Surface, point: Vec3): [rho: number, z: number] {
  const [x, y, z] = localPoint(surface, point);
  return [Math.hypot(x, y), z];
}

type Guess = Pick<Start, 'model' | 'surface'>;

function cylinderThrough(triple: Vec3[], axis: Vec3): Guess {
  const circle = circleAbout(
    triple.map((point) => subtract(point, triple[0])),
    axis,
  );
  return {
    model: MODELS.cylinder,
    surface: { ...surfaceAbout('axial', triple[0], axis), ...circle },
  };
}

/** The plane, the cylinders along each direction, and the cones and tori about each axis. */
function* facesThrough(triple: Vec3[], { directions, axes }: Axes): Generator<Guess> {
  const normal = cross(subtract(triple[1], triple[0]), subtract(triple[2], triple[0]));
  yield { model: MODELS.plane, surface: surfaceAbout('flat', triple[0], normalize(normal)) };
  for (const axis of directions) yield cylinderThrough(triple, axis);
  for (const known of axes) {
    const [rhos, zs] = [0, 1].map((k) => triple.map((point) => meridianOf(known, point)[k]));
    const about = (z: number): Vec3 =>
      addScaled(add(known.anchor, known.center), known.frame[2], z);
    const angle = Math.atan((rhos[1] - rhos[0]) / (zs[1] - zs[0]));
    yield {
      model: MODELS.cone,
      surface: surfaceAbout('axial', about(zs[0]), known.frame[2], rhos[0], angle),
    };
    const { x, y, radius } = algebraicCircle(rhos, zs);
    yield {
      model: MODELS.torus,
      surface: {
        ...surfaceAbout('toroidal', about(y), known.frame[2], radius),
        majorRadius: Math.abs(x),
      },
    };
  }
}

/** Of the surfaces through a free point, the one with most of its neighbours within `reach`. */
function likeliest(
  tree: PointTree,
  place: number,
  guesses: (triple: Vec3[]) => Iterable<Guess>,
  { reach, triples, random }: { reach: number; triples: number; random: () => number },
): Start | undefined {
  const places = tree.freeNeighbours(place, NEIGHBOURS, CROWD, 1).slice();
  if (places.length < LEAST_SUPPORT) return undefined;
  const points = tree.pick(places);
  const deviations = new Float64Array(places.length);
  let best: (Guess & { on: Int32Array }) | undefined;
  for (let i = 0; i < triples; i++) {
    const [second, third] = [1, 2].map(
      (first) => first + 2 * Math.floor((random() * DRAWN_FROM) / 2),
    );
    for (const guess of guesses([0, second, third].map((row) => pointAt(points, row)))) {
      deviationsOf(points, guess.surface, deviations);
      const on = places.filter((_, k) => Math.abs(deviations[k]) < reach);
      if (on.length > (best?.on.length ?? LEAST_SUPPORT - 1)) best = { ...guess, on };
    }
  }
  return (
    best && {
      model: best.model,
      surface: best.surface,
      sigma: reach / BAND,
      box: tree.boxOf(best.on, tree.patch(best.on)),
    }
  );
}

/** A face of a part whose noise is `sigma`, through a free point. */
export function faceSeed(
  tree: PointTree,
  place: number,
  known: Axes,
  sigma: number,
  random: () => number,
): Start | undefined {
  return likeliest(tree, place, (triple) => facesThrough(triple, known), {
    reach: LEVERAGE * sigma,
    triples: TRIPLES,
    random,
  });
}

/** A pipe along `axis` through a free point, which may be only three points wide. */
export function pipeSeed(
  tree: PointTree,
  place: number,
  axis: Vec3,
  sigma: number,
  random: () => number,
): Start | undefined {
  return likeliest(tree, place, (triple) => [cylinderThrough(triple, axis)], {
    reach: 2 * sigma,
    triples: 4 * TRIPLES,
    random,
  });
}
