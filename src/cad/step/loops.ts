/** A face's boundary: loops of edges, each running with the face on its left. */
import type { Vec3 } from '../../math/vector.js';
import { arc, reversed, segment } from '../geometry/curves.js';
import { curveLocator } from '../geometry/locate.js';
import { ballAround, distance, STATIONS, along, type Curve } from '../geometry/parametric.js';
import { readCurve, type Setting } from './curves.js';
import { Unread, type Entity } from './entity.js';
import { readPoint } from './placements.js';

/** Edges that miss each other by more than this share of the loop's size do not form one. */
const MAX_BREAK = 0.01;

/** Every edge serves two faces, and is read for the first. */
export type EdgeCache = Map<number, Curve>;

export function pointsOn(curves: Curve[]): Vec3[] {
  return curves.flatMap(({ span, point }) => STATIONS.map((share) => point(along(span, share))));
}

export function readLoops(face: Entity, setting: Setting, cache: EdgeCache): Curve[][] {
  return face.children('bounds', 'FACE_BOUND').flatMap((bound) => {
    const edges = readLoop(bound.child('bound'), setting, cache);
    if (edges.length === 0) return [];
    return [bound.flag('orientation') ? edges : edges.map(reversed).reverse()];
  });
}

/** Whether each edge starts where the one before it ends. */
export function isJoined(loop: Curve[]): boolean {
  const allowed = MAX_BREAK * 2 * ballAround(pointsOn(loop)).radius;
  return loop.every((edge, i) => {
    const next = loop[(i + 1) % loop.length];
    return distance(edge.point(edge.span.max), next.point(next.span.min)) <= allowed;
  });
}

function readLoop(loop: Entity, setting: Setting, cache: EdgeCache): Curve[] {
  // A lone vertex marks an apex or pole, and encloses nothing.
  if (loop.is('VERTEX_LOOP')) return [];
  if (loop.is('POLY_LOOP')) {
    const corners = loop.children('polygon').map(readPoint);
    return corners.map((corner, i) => segment(corner, corners[(i + 1) % corners.length]));
  }
  if (!loop.is('PATH')) throw new Unread(`a loop given as ${loop.type} is not read`);
  const edges = loop.children('edge_list');
  // Nor do seams alone, as round a whole torus: each is passed twice.
  const ids = edges.map(
    (edge) => (edge.is('ORIENTED_EDGE') ? edge.child('edge_element') : edge).id,
  );
  if (ids.every((id) => ids.indexOf(id) < ids.lastIndexOf(id))) return [];
  return edges.map((edge) => readEdge(edge, setting, cache));
}

function readEdge(edge: Entity, setting: Setting, cache: EdgeCache): Curve {
  if (edge.is('ORIENTED_EDGE')) {
    const element = readEdge(edge.child('edge_element'), setting, cache);
    return edge.flag('orientation') ? element : reversed(element);
  }
  if (!edge.is('EDGE_CURVE')) throw new Unread(`an edge given as ${edge.type} is not read`);
  const curve = cache.get(edge.id) ?? readEdgeCurve(edge, setting);
  cache.set(edge.id, curve);
  return curve;
}

function readEdgeCurve(edge: Entity, setting: Setting): Curve {
  const [start, end] = ['edge_start', 'edge_end'].map((name) => {
    const vertex = edge.child(name);
    if (vertex.is('VERTEX_POINT')) return readPoint(vertex.child('vertex_geometry'));
    throw new Unread(`a vertex given as ${vertex.type} is not read`);
  });
  if (edge.value('edge_geometry') === null) throw new Unread('an edge has no curve');

  // The vertices trim the edge, so any trims of its curve are passed over.
  let geometry = edge.child('edge_geometry');
  let forward = edge.flag('same_sense');
  while (geometry.is('SURFACE_CURVE') || geometry.is('TRIMMED_CURVE')) {
    const trimmed = geometry.is('TRIMMED_CURVE');
    if (trimmed && !geometry.flag('sense_agreement')) forward = !forward;
    geometry = geometry.child(trimmed ? 'basis_curve' : 'curve_3d');
  }
  if (geometry.is('LINE')) return segment(start, end);

  const curve = readCurve(geometry, { ...setting, reach: ballAround([start, end]) });
  if (distance(start, end) === 0 && !curve.span.closed) {
    // A ring whose spline does not quite close, or else an edge of no length.
    const whole = forward ? curve : reversed(curve);
    return isJoined([whole]) ? whole : segment(start, end);
  }
  const locate = curveLocator(curve);
  return arc(curve, locate(start), locate(end), forward);
}
