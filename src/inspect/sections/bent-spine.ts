/** A centre line through tracked nodes, and the points that lie on the tube about it. */
import { inner, solve } from '../../math/matrix.js';
import { firstWhere, rangeOf } from '../../math/statistics.js';
import {
  addScaled,
  canonicalSign,
  dot,
  norm,
  normalize,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import { denseEnds } from '../../robust/ends.js';
import type { Neighbourhood } from './neighbourhood.js';
import type { Place, Spine } from './spine.js';
import type { Node } from './track.js';

/** Nodes are smoothed by a parabola through those within this many stretches, which keeps bends. */
const SMOOTHING_STRETCHES = 2.5;

/** A parabola through fewer nodes than this would smooth nothing. */
const MIN_SMOOTHING_NODES = 5;

/** Nodes nearer than this share of a stretch were fitted to the same points. */
const SAME_NODE = 0.2;

/** On the outside of a bend the segments leave a wedge, which they overlap by this share of a radius. */
const OVERLAP = 0.25;

/** With `heldAxis`, stations run along that direction and every section is square to it. */
export function bentSpine(
  near: Neighbourhood,
  tracked: Node[],
  stretch: number,
  heldAxis: Vec3 | undefined,
): Spine {
  const nodes = withEnds(smoothed(oriented(tracked, stretch), stretch), stretch);
  const held = heldAxis && scale(heldAxis, Math.sign(dot(heldAxis, nodes[0].axis)));
  const starts = [0];
  const directions = nodes.slice(1).map((node, k) => {
    const chord = subtract(node.point, nodes[k].point);
    starts.push(starts[k] + (held ? dot(chord, held) : norm(chord)));
    return held ?? normalize(chord);
  });

  const onSegment = (k: number, station: number): Node => {
    const [a, b] = [nodes[k], nodes[k + 1]];
    const share = (station - starts[k]) / (starts[k + 1] - starts[k]);
    return {
      point: addScaled(a.point, subtract(b.point, a.point), share),
      axis: directions[k],
      radius: a.radius + share * (b.radius - a.radius),
      threshold: Math.max(a.threshold, b.threshold),
    };
  };

  const stations = new Float64Array(near.rows.length / 3).fill(NaN);
  directions.forEach((axis, k) => {
    const [from, to] = [starts[k], starts[k + 1]];
    const middle = onSegment(k, (from + to) / 2);
    const overlap = OVERLAP * middle.radius;
    const reach =
      Math.max(nodes[k].radius, nodes[k + 1].radius) + middle.threshold + (held ? to - from : 0);
    for (const row of near.inCylinder(middle.point, axis, reach, (to - from) / 2 + overlap)) {
      const point = pointAt(near.rows, row);
      const station = from + dot(subtract(point, nodes[k].point), axis);
      if ((station < from || station > to) && !Number.isNaN(stations[row])) continue;
      const place = onSegment(k, station);
      const deviation = norm(subtract(point, place.point)) - place.radius;
      if (Math.abs(deviation) <= place.threshold) stations[row] = station;
    }
  });

  const [low, high] = denseRange(stations);
  for (let row = 0; row < stations.length; row++) {
    stations[row] = stations[row] >= low && stations[row] <= high ? stations[row] - low : NaN;
  }
  const at = (station: number): Place => {
    const k = firstWhere(directions.length - 1, (i) => starts[i + 1] > station + low);
    return onSegment(k, station + low);
  };
  return { length: high - low, stations, at };
}

/** The distinct nodes, running the way of the repeatable sign: upwards, for a stem. */
function oriented(tracked: Node[], stretch: number): Node[] {
  const nodes = [tracked[0]];
  for (const node of tracked) {
    const last = nodes[nodes.length - 1];
    if (dot(subtract(node.point, last.point), last.axis) > SAME_NODE * stretch) nodes.push(node);
  }
  const run = nodes.reduce<Vec3>((sum, { axis }) => addScaled(sum, axis, 1), [0, 0, 0]);
  if (dot(canonicalSign(run), run) > 0) return nodes;
  return nodes.reverse().map((node) => ({ ...node, axis: scale(node.axis, -1) }));
}

function smoothed(nodes: Node[], stretch: number): Node[] {
  return nodes.map((node) => {
    const around = nodes.filter(
      ({ point }) => norm(subtract(point, node.point)) <= SMOOTHING_STRETCHES * stretch,
    );
    if (around.length < MIN_SMOOTHING_NODES) return node;
    const offsets = around.map(({ point }) => subtract(point, node.point));
    const along = offsets.map((offset) => dot(offset, node.axis) / stretch);
    const powers = [0, 1, 2].map((power) => along.map((x) => x ** power));
    const normal = powers.map((a) => powers.map((b) => inner(a, b)));
    const parabola = (values: number[]): number[] | null =>
      solve(
        normal,
        powers.map((terms) => inner(terms, values)),
      );

    const [x, y, z] = [0, 1, 2].map((k) => parabola(offsets.map((offset) => offset[k])));
    const radius = parabola(around.map((other) => other.radius));
    if (!x || !y || !z || !radius) return node;
    return {
      point: addScaled(node.point, [x[0], y[0], z[0]], 1),
      axis: normalize([x[1], y[1], z[1]]),
      radius: radius[0],
      threshold: node.threshold,
    };
  });
}

/** The nodes, with one more beyond each end to take in the rest of its stretch. */
function withEnds(nodes: Node[], stretch: number): Node[] {
  const beyond = (end: Node, inner: Node | undefined, distance: number): Node => {
    const apart = inner ? norm(subtract(end.point, inner.point)) : Infinity;
    const growth = (end.radius - (inner ?? end).radius) / apart;
    const point = addScaled(end.point, end.axis, distance);
    return { ...end, point, radius: end.radius + growth * Math.abs(distance) };
  };
  const last = nodes.length - 1;
  const reach = 0.75 * stretch;
  return [
    beyond(nodes[0], nodes[2], -reach),
    ...nodes,
    beyond(nodes[last], nodes[last - 2], reach),
  ];
}

/** The range of the stations, without the clutter that happens to lie in line beyond the ends. */
function denseRange(stations: Float64Array): [number, number] {
  const sorted = stations.filter((station) => !Number.isNaN(station)).sort();
  const [low, high] = denseEnds(sorted);
  return rangeOf(sorted.filter((station) => station >= low && station <= high));
}
