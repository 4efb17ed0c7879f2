/** A stem's curve: its tracked nodes by ascending z, and what is read from them. */
import type { Node } from '../../inspect/sections/track.js';
import { regress } from '../../math/matrix.js';
import { firstWhere, median } from '../../math/statistics.js';
import { addScaled, normalize, subtract, type Vec3 } from '../../math/vector.js';
import type { StemSection } from './types.js';

/** Sections are given at multiples of this height. */
const SECTION_STEP = 0.5;
/** A node is compared with so many on each side, and dropped if its radius differs by this share. */
const COMPARED = 3;
const MAX_JUMP = 0.2;
/** A tangent is the line through this many of the nearest nodes. */
const TANGENT_NODES = 5;
/** The cosine of the lean, 60°, beyond which the trail has turned into a limb. */
const LEAST_RISE = 0.5;

export interface Curve {
  nodes: Node[];
  /** The length of stem that each node was fitted to. */
  stretch: number;
}

/** The nodes that rise steadily, and whose radii agree with their neighbours'. */
export function steadyNodes(tracked: Node[]): Node[] {
  const rising: Node[] = [];
  for (const node of tracked) {
    const last = rising.at(-1);
    if (!last || normalize(subtract(node.point, last.point))[2] > LEAST_RISE) rising.push(node);
  }
  return rising.filter(({ radius }, k) => {
    const others = rising.slice(Math.max(0, k - COMPARED), k + COMPARED + 1);
    return Math.abs(radius / median(others.map((other) => other.radius)) - 1) <= MAX_JUMP;
  });
}

/** From its first node to its last, without the gaps. */
export function lengthOf({ nodes, stretch }: Curve): number {
  const rises = nodes.slice(1).map((node, k) => node.point[2] - nodes[k].point[2]);
  return rises.reduce((sum, rise) => sum + Math.min(rise, stretch / 2), 0);
}

/** The curve at this z, or its straight continuation beyond its ends. */
export function tangentAt({ nodes }: Curve, z: number): Node {
  const nearest = nodes
    .toSorted((a, b) => Math.abs(a.point[2] - z) - Math.abs(b.point[2] - z))
    .slice(0, TANGENT_NODES);
  const [first] = nearest;
  const [x, y] = [0, 1].map(
    (k) =>
      regress(nearest.map(({ point }) => [1, point[2] - z, point[k] - first.point[k]])) ?? [0, 0],
  );
  return {
    point: [first.point[0] + x[0], first.point[1] + y[0], z],
    axis: normalize([x[1], y[1], 1]),
    radius: median(nearest.slice(0, 3).map(({ radius }) => radius)),
    threshold: median(nearest.map(({ threshold }) => threshold)),
  };
}

/** The centre and radius at this z; null where the stem was not seen. */
export function seenAt(
  { nodes, stretch }: Curve,
  z: number,
): { point: Vec3; radius: number } | null {
  const k = firstWhere(nodes.length, (i) => nodes[i].point[2] > z);
  const [a, b] = [nodes[k - 1], nodes[k]];
  if (!a || !b || Math.min(z - a.point[2], b.point[2] - z) > stretch / 2) return null;
  const share = (z - a.point[2]) / (b.point[2] - a.point[2]);
  return {
    point: addScaled(a.point, subtract(b.point, a.point), share),
    radius: a.radius + share * (b.radius - a.radius),
  };
}

export function sectionsOf(curve: Curve, ground: number): StemSection[] {
  const top = curve.nodes[curve.nodes.length - 1].point[2];
  const sections: StemSection[] = [];
  for (let height = SECTION_STEP; ground + height < top; height += SECTION_STEP) {
    const place = seenAt(curve, ground + height);
    if (place) sections.push({ height, center: place.point, diameter: 2 * place.radius });
  }
  return sections;
}
