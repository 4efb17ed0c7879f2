/** Algebraic first guesses that several shapes share. */
import { measure } from '../kernels/surface.js';
import { gramMatrix, quadricFactor, submatrix } from '../math/factor.js';
import { symmetricEigen } from '../math/matrix.js';
import { seededRandom } from '../math/random.js';
import { mean } from '../math/statistics.js';
import { surfaceAbout, type Surface } from '../math/surface.js';
import {
  cross,
  dot,
  frameAbout,
  norm,
  normalize,
  outOfFrame,
  subtract,
  type Vec3,
} from '../math/vector.js';
import type { Subsample } from './model.js';

/** Directions tried over a hemisphere, some 20° apart. Least squares closes that gap. */
const GRID_DIRECTIONS = 48;
/** Planes through three points; on data taken in rings, many are normal to the axis. */
const TRIPLES = 12;
/** Candidates nearer than 12° to a better one would lead to the same fit. */
const SAME_DIRECTION = Math.cos((12 * Math.PI) / 180);

/** Few points leave many local minima, so they get more starts. */
const SPARSE_POINTS = 48;
const SPARSE_STARTS = 24;
const DENSE_STARTS = 3;

const GRID = Array.from({ length: GRID_DIRECTIONS }, (_, i): Vec3 => {
  const z = (i + 0.5) / GRID_DIRECTIONS;
  const turn = i * Math.PI * (3 - Math.sqrt(5));
  return [Math.sqrt(1 - z * z) * Math.cos(turn), Math.sqrt(1 - z * z) * Math.sin(turn), z];
});

/** The algebraic (Kåsa) circle of points in a plane. */
export function algebraicCircle(
  xs: number[],
  ys: number[],
): { x: number; y: number; radius: number } {
  const [meanX, meanY] = [mean(xs), mean(ys)];
  let [xx, xy, yy, xr, yr] = [0, 0, 0, 0, 0];
  for (let i = 0; i < xs.length; i++) {
    const x = xs[i] - meanX;
    const y = ys[i] - meanY;
    xx += x * x;
    xy += x * y;
    yy += y * y;
    xr += x * (x * x + y * y);
    yr += y * (x * x + y * y);
  }
  const twiceDeterminant = 2 * (xx * yy - xy * xy);
  const x = (xr * yy - yr * xy) / twiceDeterminant;
  const y = (yr * xx - xr * xy) / twiceDeterminant;
  return { x: meanX + x, y: meanY + y, radius: Math.sqrt(x * x + y * y + (xx + yy) / xs.length) };
}

/** The same for points that are seen along `axis`. */
export function circleAbout(points: Vec3[], axis: Vec3): { center: Vec3; radius: number } {
  const frame = frameAbout(axis);
  const { x, y, radius } = algebraicCircle(
    points.map((point) => dot(point, frame[0])),
    points.map((point) => dot(point, frame[1])),
  );
  return { center: outOfFrame(frame, [x, y, 0]), radius };
}

export function cylinderAbout({ offsets, moments }: Subsample, axis: Vec3): Surface {
  return { ...surfaceAbout('axial', moments.anchor, axis), ...circleAbout(offsets, axis) };
}

/**
 * Surfaces about the axes worth refining, the best first. The principal axes are always among
 * them: a rod's minimum is too narrow for any search to rank it.
 */
export function searchAxes(
  subsample: Subsample,
  about: (subsample: Subsample, axis: Vec3) => Surface,
): Surface[] {
  if (subsample.axis) return [about(subsample, subsample.axis)];
  const { offsets, points, moments } = subsample;
  const others = [...quadricAxes(offsets), ...tripleNormals(offsets), ...GRID];
  const ranked = [...moments.axes, ...others]
    .map((axis, i) => ({ surface: about(subsample, axis), principal: i < 3, cost: 0 }))
    .filter(({ surface }) => Number.isFinite(surface.radius + norm(surface.center)));
  for (const candidate of ranked) candidate.cost = measure(points, candidate.surface).squares;
  ranked.sort((a, b) => a.cost - b.cost);

  const chosen: Surface[] = [];
  let room = offsets.length <= SPARSE_POINTS ? SPARSE_STARTS : DENSE_STARTS;
  for (const { surface, principal } of ranked) {
    const near = (other: Surface): boolean =>
      Math.abs(dot(other.frame[2], surface.frame[2])) > SAME_DIRECTION;
    if (principal || (!chosen.some(near) && room-- > 0)) chosen.push(surface);
  }
  return chosen;
}

/** The principal axes of the best general quadric: exact for clean points on any patch. */
function quadricAxes(offsets: Vec3[]): Vec3[] {
  const residual = submatrix(quadricFactor(offsets), 4, 10);
  const [xx, yy, zz, xy, xz, yz] = symmetricEigen(gramMatrix(residual)).vectors[0];
  const form = [
    [2 * xx, xy, xz],
    [xy, 2 * yy, yz],
    [xz, yz, 2 * zz],
  ];
  return symmetricEigen(form).vectors as Vec3[];
}

function tripleNormals(offsets: Vec3[]): Vec3[] {
  const random = seededRandom(1);
  const normals: Vec3[] = [];
  for (let i = 0; i < TRIPLES; i++) {
    // Neighbours in the file are likelier to share a ring.
    const start = Math.floor(random() * offsets.length);
    const gap = 1 + Math.floor((random() * offsets.length) / TRIPLES);
    const [a, b, c] = [0, 1, 2].map((k) => offsets[(start + k * gap) % offsets.length]);
    const normal = cross(subtract(b, a), subtract(c, a));
    if (norm(normal) > 0) normals.push(normalize(normal));
  }
  return normals;
}
