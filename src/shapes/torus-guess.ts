/**
 * First guesses of a torus. Given its axis as a line, the points lie on a circle in the half-plane
 * of their distance from it and their height, so the search is for lines. Two kinds are tried, both
 * from the normals of a smooth surface through the points:
 *
 * - The line that meets all the normals (Pottmann and Randrup, "Rotational and helical surface
 *   approximation for reverse engineering", 1998).
 * - The axis of the circle that the points come to when each moves along its normal, for several
 *   distances. At the tube's radius that circle is the centre line.
 */
import { measure } from '../kernels/surface.js';
import {
  affineColumns,
  gramMatrix,
  regression,
  submatrix,
  triangularFactor,
} from '../math/factor.js';
import { symmetricEigen } from '../math/matrix.js';
import { surfaceAbout, type Surface } from '../math/surface.js';
import { CYCLIDE_TERMS, QUADRIC_TERMS, taubinFit } from '../math/taubin.js';
import {
  addScaled,
  cross,
  intoFrame,
  norm,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { algebraicCircle, circleAbout } from './guess.js';
import type { Subsample } from './model.js';
import { sphere } from './sphere.js';

interface Line {
  point: Vec3;
  axis: Vec3;
}

/** The tube radii that are tried, in sizes of the points, on either side of the surface. */
const TUBE_RADII = [0.05, 0.1, 0.2, 0.3, 0.45, 0.65, 0.9, 1.2, 1.6, 2.2, 3.2, 5];
/** How many of the best guesses from each set of normals are refined. */
const STARTS = 4;

export function guessTorus(subsample: Subsample): Surface[] {
  const { offsets, points, moments, axis } = subsample;
  const size = Math.hypot(...moments.sigmas);
  const unit = offsets.map((offset) => scale(offset, 1 / size));
  const about = (line: Line): Surface =>
    torusAbout(subsample, { point: scale(line.point, size), axis: axis ?? line.axis });

  const guesses = [QUADRIC_TERMS, CYCLIDE_TERMS].flatMap((terms) => {
    const normals = taubinFit(unit, terms).gradients.map(normalize);
    const moved = (distance: number): Vec3[] =>
      unit.map((p, i) => addScaled(p, normals[i], distance));
    const lines = TUBE_RADII.flatMap((r) => [r, -r]).map((r) => circleAxis(moved(r), axis));
    return [...linesMeeting(unit, normals), ...lines]
      .map(about)
      .filter(isFinite)
      .map((surface) => ({ surface, cost: measure(points, surface).squares }))
      .sort((a, b) => a.cost - b.cost)
      .slice(0, STARTS)
      .map(({ surface }) => surface);
  });
  // A thin ring is its own centre line, and a sphere is a torus whose centre line is a point.
  const [{ center, radius }] = sphere.guess(subsample);
  const ball = { ...surfaceAbout('toroidal', moments.anchor, axis, radius), center };
  return [...guesses, about(circleAxis(unit, axis)), ball].filter(isFinite);
}

function isFinite({ center, radius, majorRadius }: Surface): boolean {
  return Number.isFinite(norm(center) + radius + majorRadius);
}

function torusAbout({ offsets, moments }: Subsample, { point, axis }: Line): Surface {
  const surface = surfaceAbout('toroidal', moments.anchor, axis);
  const local = offsets.map((offset) => intoFrame(surface.frame, subtract(offset, point)));
  const tube = algebraicCircle(
    local.map(([x, y]) => Math.sqrt(x * x + y * y)),
    local.map(([, , z]) => z),
  );
  const center = addScaled(point, axis, tube.y);
  return { ...surface, center, radius: tube.radius, majorRadius: Math.max(0, tube.x) };
}

/** The axis of the circle nearest to the points. */
function circleAxis(offsets: Vec3[], held?: Vec3): Line {
  const factor = triangularFactor(affineColumns(offsets));
  const axis = held ?? (symmetricEigen(gramMatrix(submatrix(factor, 1, 4))).vectors[0] as Vec3);
  return { point: circleAbout(offsets, axis).center, axis };
}

/**
 * A line (a, m) in Plücker coordinates meets the normal (n, p × n) if a·(p × n) + m·n = 0. Each
 * stationary direction a of the summed squares, with its best moment m, gives a line.
 */
function linesMeeting(points: Vec3[], normals: Vec3[]): Line[] {
  const rows = points.map((point, i) => [...normals[i], ...cross(point, normals[i])]);
  const factor = triangularFactor(rows[0].map((_, k) => rows.map((row) => row[k])));
  const slopes = [3, 4, 5].map((target) => regression(factor, 3, target) as Vec3);
  return (symmetricEigen(gramMatrix(submatrix(factor, 3, 6))).vectors as Vec3[]).map((axis) => {
    const moment = slopes.reduce((sum, slope, k) => addScaled(sum, slope, -axis[k]), [0, 0, 0]);
    return { point: cross(axis, moment), axis };
  });
}
