/** Straight pipes and elbows, joined end to end where their centre lines meet. */
import {
  addScaled,
  canonicalSign,
  cross,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  TURN,
  type Vec3,
} from '../math/vector.js';
import { valuesOf } from '../shapes/models.js';
import type { Feature, Run } from './types.js';

/** A fitting is wider than its pipe by up to this share. A reducer changes it by more. */
const RADIUS_SLACK = 0.15;
/** In radii: how far centre lines may miss each other, and how much of each a joint may hide. */
const [WIDEST_MISS, LONGEST_GAP] = [0.5, 10];
/** A pipe leaves an elbow along its tangent. Two straight pipes may meet in a mitre or an unseen elbow. */
const [ELBOW_KINK, SHARPEST_CORNER] = [TURN / 24, TURN / 3];
/** The weight that keeps a joint near the two ends, where collinear pipes leave it free to slide. */
const DAMPING = 0.02;
const JOINT_STEPS = 8;
/** A chord over this angle leaves its arc by a five-hundredth of the bend's radius. */
const PATH_STEP = TURN / 48;

/** One end of a feature's centre line. Distances along it count outward from that end. */
interface End {
  feature: number;
  radius: number;
  length: number;
  point: Vec3;
  heading: Vec3;
  /** Towards the centre of the bend, and one over its radius long. */
  curvature: Vec3;
  /** What it is joined to, and how far out the joint is. */
  next?: End;
  reach: number;
}

export function findRuns(features: readonly Feature[]): Run[] {
  const pieces = features.map(endsOf);
  const ends = pieces.flat();
  const joints = ends.flatMap((a, i) => ends.slice(0, i).flatMap((b) => jointOf(a, b) ?? []));
  for (const { a, b, s, t } of joints.sort((x, y) => x.cost - y.cost)) {
    if (a.next || b.next) continue;
    Object.assign(a, { next: b, reach: s });
    Object.assign(b, { next: a, reach: t });
  }

  const farEnd = (end: End): End => pieces[end.feature][pieces[end.feature][0] === end ? 1 : 0];
  const taken = new Set<number>();
  const runs: Run[] = [];
  // Free ends go first, so that what is left are closed loops.
  for (const first of [...ends.filter(({ next }) => !next), ...ends]) {
    const chain: End[][] = [];
    for (let end: End | undefined = first; end && !taken.has(end.feature); end = farEnd(end).next) {
      taken.add(end.feature);
      chain.push([end, farEnd(end)]);
    }
    if (chain.length > 1) runs.push(runOf(chain, features));
  }
  return runs.sort((a, b) => b.length - a.length);
}

/** None for what is no pipe: a shape with no centre line, a cone, or a closed ring. */
function endsOf({ shape, extent }: Feature, feature: number): End[] {
  const { start, end, length, sweepDeg } = extent;
  const { position, direction, radius, majorRadius, halfAngleDeg } = valuesOf(shape);
  if (!start || !end || !position || !direction || !radius || halfAngleDeg) return [];
  if (sweepDeg === 360 || majorRadius === 0) return [];
  return [start, end].map((point, k) => {
    const outward = subtract(point, position);
    const forward = majorRadius ? normalize(cross(direction, outward)) : direction;
    const curvature = scale(outward, majorRadius ? -1 / majorRadius ** 2 : 0);
    const heading = scale(forward, k ? 1 : -1);
    return { feature, radius, length, point, heading, curvature, reach: 0 };
  });
}

/** The centre line at `distance` beyond an end. */
function beyond(end: End, distance: number): Pick<End, 'point' | 'heading' | 'curvature'> {
  const { point, heading, curvature } = end;
  const k = norm(curvature);
  if (k === 0) return { point: addScaled(point, heading, distance), heading, curvature };
  const [sin, cos] = [Math.sin(k * distance), Math.cos(k * distance)];
  return {
    point: addScaled(addScaled(point, heading, sin / k), curvature, (1 - cos) / k ** 2),
    heading: addScaled(scale(heading, cos), curvature, sin / k),
    curvature: addScaled(scale(curvature, cos), heading, -sin * k),
  };
}

interface Joint {
  a: End;
  b: End;
  /** How far beyond each end it lies. */
  s: number;
  t: number;
  cost: number;
}

/** Where two centre lines come nearest in place and in direction, by Gauss–Newton, if they join there. */
function jointOf(a: End, b: End): Joint | undefined {
  const radius = Math.max(a.radius, b.radius);
  if (a.feature === b.feature || Math.abs(a.radius - b.radius) > RADIUS_SLACK * radius) return;
  if (norm(subtract(a.point, b.point)) > 2 * LONGEST_GAP * radius) return;
  const sharpest = Math.max(norm(a.curvature), norm(b.curvature));
  const lever = sharpest ? 1 / sharpest ** 2 : 0;
  let [s, t] = [0, 0];
  for (let step = 0; ; step++) {
    const [p, q] = [beyond(a, s), beyond(b, t)];
    const [miss, kink] = [subtract(p.point, q.point), addScaled(p.heading, q.heading, 1)];
    if (step === JOINT_STEPS) {
      const angle = 2 * Math.asin(Math.min(1, norm(kink) / 2));
      const isNear = (end: End, reach: number): boolean =>
        reach < LONGEST_GAP * radius && -reach < Math.min(end.length / 2, LONGEST_GAP * radius);
      if (!isNear(a, s) || !isNear(b, t) || norm(miss) > WIDEST_MISS * radius) return;
      if (angle > (sharpest ? ELBOW_KINK : SHARPEST_CORNER)) return;
      return { a, b, s, t, cost: (Math.abs(s) + Math.abs(t) + norm(miss)) / radius + angle };
    }
    const [ss, tt] = [p, q].map(({ curvature: c }) => 1 + lever * dot(c, c) + DAMPING ** 2);
    const st = lever * dot(p.curvature, q.curvature) - dot(p.heading, q.heading);
    const gs = lever * dot(kink, p.curvature) + dot(miss, p.heading) + DAMPING ** 2 * s;
    const gt = lever * dot(kink, q.curvature) - dot(miss, q.heading) + DAMPING ** 2 * t;
    s -= (tt * gs - st * gt) / (ss * tt - st * st);
    t -= (ss * gt - st * gs) / (ss * tt - st * st);
  }
}

/** From each feature's two ends, in the order that they are met. */
function runOf(chain: End[][], features: readonly Feature[]): Run {
  const path: Vec3[] = [];
  let [length, points, radii] = [0, 0, 0];
  for (const [first, last] of chain) {
    const span = first.reach + first.length + last.reach;
    const steps = Math.max(1, Math.ceil((span * norm(first.curvature)) / PATH_STEP));
    const along = (step: number): Vec3 => beyond(first, first.reach - (span * step) / steps).point;
    // A joint lies midway between the two centre lines.
    const before = path.pop() ?? along(0);
    path.push(addScaled(before, subtract(along(0), before), 0.5));
    for (let step = 1; step <= steps; step++) path.push(along(step));
    length += span;
    points += features[first.feature].points;
    radii += features[first.feature].points * first.radius;
  }
  const indices = chain.map(([{ feature }]) => feature);
  const chord = subtract(path[path.length - 1], path[0]);
  if (dot(chord, canonicalSign(chord)) < 0) for (const list of [indices, path]) list.reverse();
  return { features: indices, radius: radii / points, length, path };
}
