/** How much of its shape a patch uses, and which way it faces. */
import type { Plane, Sphere } from '../base/result.js';
import {
  add,
  addScaled,
  canonicalSign,
  cross,
  DEGREES_PER_RADIAN,
  dot,
  frameAbout,
  norm,
  normalize,
  scale,
  subtract,
  TURN,
  type Vec3,
} from '../math/vector.js';
import { normalAt } from '../shapes/meridian.js';
import { surfaceOf } from '../shapes/models.js';
import { openingsOf, shortStep } from './cover.js';
import { curvatureAt } from './curvature.js';
import { surfaceLocator } from './geometry/locate.js';
import { across, along, ballAround, evenlyPicked, modulo } from './geometry/parametric.js';
import { fitSamples, polesOf, type Patch, type Path } from './patch.js';
import { nodesAlong } from './trim.js';
import type { AnalyticShape, TrimmedRange } from './types.js';

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** These narrow a bracket to a millionth, where a smooth peak is met to twelve digits. */
const GOLDEN_STEPS = 30;
/** Nearer to the axis than this share of the largest radius, an edge's angle is unreliable. */
const NEAR_AXIS = 0.02;
/** An apex or pole is on the surface if it misses it by less than this share of the size. */
const ON_SURFACE = 1e-3;
/** An angle this little short of a full turn, in radians, is rounding on an angle of 0. */
const ANGLE_NOISE = 1e-7;
const SIDE_PROBES = 16;
/** The middle half of so wide a stretch of a patch is sure to hold one of its samples. */
const SAMPLED_ANGLE = TURN / 5;

/** The plane, with its point moved beside `near`. */
export function planeThrough(plane: AnalyticShape, near: Vec3): Plane {
  const { point, normal } = plane as Plane;
  const foot = addScaled(near, normal, dot(subtract(point, near), normal));
  return { type: 'plane', point: foot, normal: canonicalSign(normal) };
}

/** The shape with its point and length taken from the patch; `points` are samples of the patch. */
export function trimShape(
  shape: AnalyticShape,
  patch: Patch,
  points: Vec3[],
): { shape: AnalyticShape; range: TrimmedRange | null } {
  const ball = ballAround(points);
  if (shape.type === 'plane') return { shape: planeThrough(shape, ball.center), range: null };

  const origin = surfaceOf(shape).anchor;
  const turnsAbout = shape.type === 'sphere' ? sphereAxis(shape, patch) : shape.axis;
  const axis = shape.type === 'cone' ? add(turnsAbout, [0, 0, 0]) : canonicalSign(turnsAbout);
  const heightOf = (point: Vec3): number => dot(subtract(point, origin), axis);

  // Height is extreme on the boundary, or at an apex, a pole or a torus's crown inside it.
  const tips = tipsOf(shape, axis).filter((tip) => {
    const { uv, distance } = surfaceLocator({ ...patch.surface, u: patch.u, v: patch.v })(tip);
    return distance <= ON_SURFACE * ball.radius && patch.contains(uv[0], uv[1]);
  });
  const extreme = (sign: number): number => {
    const signed = (point: Vec3): number => sign * heightOf(point);
    return sign * Math.max(highest(patch.edges, signed), ...tips.map(signed));
  };
  const [low, high] = [extreme(-1), extreme(1)];
  const about = { axis, reference: add(frameAbout(axis)[0], [0, 0, 0]) };
  const angleDeg = anglesOf(patch.edges, points, origin, axis);
  if ('center' in shape) return { shape, range: { ...about, height: [low, high], angleDeg } };

  const length = high - low;
  const middle = (low + high) / 2;
  const point = addScaled(origin, axis, middle);
  const range: TrimmedRange = { ...about, height: [-length / 2, length / 2], angleDeg };
  if (shape.type === 'cylinder') {
    return { shape: { type: 'cylinder', point, axis, radius: shape.radius, length }, range };
  }
  const { halfAngleDeg, apex } = shape;
  const radiusAt = (height: number): number =>
    Math.max(0, shape.radius + height * Math.tan(halfAngleDeg / DEGREES_PER_RADIAN));
  return {
    shape: { type: 'cone', point, axis, radius: radiusAt(middle), halfAngleDeg, length, apex },
    range: { ...range, radii: [radiusAt(low), radiusAt(high)] },
  };
}

function tipsOf(shape: Exclude<AnalyticShape, Plane>, axis: Vec3): Vec3[] {
  if (shape.type === 'cylinder') return [];
  if (shape.type === 'cone') return shape.apex ? [shape.apex] : [];
  const middle = addScaled(shape.center, frameAbout(axis)[0], surfaceOf(shape).majorRadius);
  return [-1, 1].map((side) => addScaled(middle, axis, side * shape.radius));
}

/** Through a pole; else square to a closed parameter line; else through the patch's middle. */
function sphereAxis({ center }: Sphere, { surface, u, v }: Patch): Vec3 {
  const [pole] = polesOf(surface);
  if (pole) return normalize(subtract(pole.point, center));
  if (surface.u.closed || surface.v.closed) {
    const [a, b, c] = [0, 1 / 3, 2 / 3].map((share) =>
      surface.u.closed
        ? surface.point(along(surface.u, share), along(v, 0.5))
        : surface.point(along(u, 0.5), along(surface.v, share)),
    );
    const normal = cross(subtract(b, a), subtract(c, a));
    if (norm(normal) > 0) return normalize(normal);
  }
  return normalize(subtract(surface.point(along(u, 0.5), along(v, 0.5)), center));
}

/** The largest value along the edges, by a golden-section search about each one's best node. */
function highest(edges: Path[], valueOf: (point: Vec3) => number): number {
  let top = -Infinity;
  for (const edge of edges) {
    const at = (t: number): number => valueOf(edge.point(t));
    const nodes = nodesAlong(edge);
    const values = nodes.map(at);
    const best = values.reduce((k, value, i) => (value > values[k] ? i : k), 0);
    let [from, to] = [nodes[best - 1] ?? nodes[best], nodes[best + 1] ?? nodes[best]];
    // A closed edge's peak may lie just behind its start.
    if (edge.span.closed && (best === 0 || best === nodes.length - 1)) {
      [from, to] = [nodes[nodes.length - 2] - edge.span.max + edge.span.min, nodes[1]];
    }
    let kept = from + GOLDEN * (to - from);
    let keptValue = at(kept);
    for (let step = 0; step < GOLDEN_STEPS; step++) {
      const trial = to + GOLDEN * (from - to);
      const value = at(trial);
      if (value > keptValue) [to, kept, keptValue] = [kept, trial, value];
      else [from, to] = [to, trial];
    }
    top = Math.max(top, values[best], keptValue);
  }
  return top;
}

function anglesOf(edges: Path[], points: Vec3[], origin: Vec3, axis: Vec3): [number, number] {
  const [x, y] = frameAbout(axis);
  const radiusOf = (point: Vec3): number => norm(across(subtract(point, origin), axis));
  const near = NEAR_AXIS * points.reduce((most, point) => Math.max(most, radiusOf(point)), 0);
  const angleOf = (point: Vec3): number => {
    const offset = subtract(point, origin);
    return radiusOf(point) > near ? Math.atan2(dot(offset, y), dot(offset, x)) : NaN;
  };

  // A step of over a quarter turn has jumped across the axis.
  const steps = edges.flatMap((edge) => {
    const angles = nodesAlong(edge).map((t) => angleOf(edge.point(t)));
    return angles
      .slice(1)
      .map((angle, i): [number, number] => [angles[i], angle])
      .filter(([from, to]) => Math.abs(shortStep(from, to, TURN)) < TURN / 4);
  });

  // An opening in the boundary may be the patch itself, as between the two ends of a bend.
  const opening = openingsOf(steps, TURN)
    .filter(({ length }, rank) => rank === 0 || length > SAMPLED_ANGLE)
    .find(({ start, length }) =>
      points.every(
        (point) => !(Math.abs(shortStep(start + length / 2, angleOf(point), TURN)) < length / 4),
      ),
    );
  if (!opening) return [0, 360];

  const middle = opening.start + opening.length / 2 + TURN / 2;
  const [before, after] = [-1, 1].map((sign) =>
    highest(edges, (point) => sign * shortStep(middle, angleOf(point), TURN) || 0),
  );
  const start = Math.max(0, modulo(middle - before + ANGLE_NOISE, TURN) - ANGLE_NOISE);
  return [start * DEGREES_PER_RADIAN, (start + before + after) * DEGREES_PER_RADIAN];
}

/** Whether the face's normal points to the axis or centre. Null for a plane, or if that varies. */
export function facesInward(shape: AnalyticShape, patch: Patch): boolean | null {
  if (shape.type === 'plane') return null;
  const sides = evenlyPicked(fitSamples(patch), SIDE_PROBES).flatMap(({ uv }) => {
    const probe = curvatureAt(patch.surface, uv[0], uv[1]);
    if (!probe) return [];
    const outward = normalAt(surfaceOf(shape), probe.point);
    return [dot(scale(probe.normal, patch.sameSense ? 1 : -1), outward) < 0];
  });
  return new Set(sides).size === 1 ? sides[0] : null;
}
