/** Where one surface is several features, and where several regions are one. */
import {
  boundsOf,
  joinRows,
  pickRows,
  rowsWhere,
  thinned,
  thinRows,
  type Box,
} from '../cloud/rows.js';
import { momentsOf } from '../fit/problem.js';
import { PointTree } from '../kernels/neighbours.js';
import { centroidOf } from '../math/moments.js';
import { rangeOver } from '../math/statistics.js';
import {
  angleBetweenLines,
  DEGREES_PER_RADIAN,
  norm,
  subtract,
  type Vec3,
} from '../math/vector.js';
import { directionOf, Gauge, overlap, radiusAmong } from './geometry.js';
import { NEIGHBOURS, type Graph } from './graph.js';
import { coversSurface, type Region } from './grow.js';
import { isThin } from './plausible.js';
import { refit, rmsFrom } from './simplest.js';
import type { FeatureShape } from './types.js';

/** A gap under this share of a feature's length is a shadow or a seam, not an end. */
const SHADOW = 0.03;
/** Two regions are one if a joint fit's scatter is within this factor of their own. */
const JOINT_SCATTER = 1.6;
/** Along one surface, the noise differs by no more than this factor. */
const UNEVEN_NOISE = 3;
/** A piece is part of another whose shape it keeps to within this factor of its own noise. */
const PART_SCATTER = 1.3;
/** Pieces whose axes or normals differ by more are not worth a joint fit. */
const JOINT_ANGLE_DEG = 20;
/** Points of each piece in a joint fit. */
const JOINT_POINTS = 400;

/** A surface, and a sample of its points. */
export interface Piece {
  shape: FeatureShape;
  sigma: number;
  threshold: number;
  /** How many points of the scene it took. */
  count: number;
  support: Float64Array;
  /** The usual distance across which the sample's points count as neighbours. */
  reach: number;
}

const isAxial = (shape: FeatureShape): boolean => 'axis' in shape;

/** The widest gap that does not part a feature with these points. */
function shadowOf(shape: FeatureShape, points: Float64Array): number {
  const length = Math.sqrt(12) * momentsOf(points).sigmas[2];
  return Math.min(SHADOW * length, 2 * radiusAmong(shape, points));
}

class Groups {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = rowsWhere(count, () => true);
  }

  find(item: number): number {
    const { parents } = this;
    while (parents[item] !== item) item = parents[item] = parents[parents[item]];
    return item;
  }

  join(a: number, b: number): void {
    this.parents[this.find(a)] = this.find(b);
  }
}

/** Joins points that lie within about `gap` of each other: along an axis, or else in space. */
function joinAcross(groups: Groups, shape: FeatureShape, points: Float64Array, gap: number): void {
  const count = points.length / 3;
  const gauge = new Gauge(shape, points);
  if (isAxial(shape)) {
    const order = rowsWhere(count, () => true).sort((a, b) => gauge.station(a) - gauge.station(b));
    for (let i = 1; i < count; i++) {
      const apart = gauge.station(order[i]) - gauge.station(order[i - 1]);
      if (apart <= gap) groups.join(order[i], order[i - 1]);
    }
    return;
  }
  const [, across, along] = momentsOf(points).axes;
  const stride = 2 ** 20;
  const cells = new Map<number, number>();
  for (let i = 0; i < count; i++) {
    const [u, v] = [gauge.along(i, along), gauge.along(i, across)];
    const key = Math.floor((2 * u) / gap) * stride + Math.floor((2 * v) / gap);
    groups.join(i, cells.get(key) ?? i);
    cells.set(key, i);
  }
  for (const [key, i] of cells) {
    for (const step of [1, stride - 1, stride, stride + 1]) {
      groups.join(i, cells.get(key + step) ?? i);
    }
  }
}

/** Cuts a region at its real gaps. Bits too small to stand alone stay with the nearest piece. */
export function splitRegion(graph: Graph, region: Region, fewest: number): Region[] {
  const { shape, members } = region;
  if (shape.type === 'sphere') return [region];
  const points = pickRows(graph.points, members);
  const places = new Map(Array.from(members, (row, i) => [row, i]));
  const groups = new Groups(members.length);
  for (const [row, i] of places) {
    const first = graph.linksOf(row);
    for (let k = first; k < first + NEIGHBOURS; k++) {
      const other = places.get(graph.links[k]);
      // A stray point in a gap reaches both sides, but neither side reaches it.
      if (other !== undefined && graph.reach(graph.links[k]) > graph.reach(row) / 2) {
        groups.join(i, other);
      }
    }
  }
  joinAcross(groups, shape, points, shadowOf(shape, points));

  const parts = new Map<number, number[]>();
  for (const [row, i] of places) {
    const part = parts.get(groups.find(i));
    if (part) part.push(row);
    else parts.set(groups.find(i), [row]);
  }
  const standsAlone = (part: number[]): boolean =>
    part.length >= fewest && (coversSurface(graph, part) || isLong(shape, graph.points, part));
  const pieces = [...parts.values()].filter(standsAlone);
  if (pieces.length < 2) return [region];
  const middleOf = (part: number[]): Vec3 =>
    centroidOf(momentsOf(pickRows(graph.points, thinned(part, 200))));
  const middles = pieces.map(middleOf);
  for (const part of parts.values()) {
    if (pieces.includes(part)) continue;
    const middle = middleOf(part);
    const distances = middles.map((other) => norm(subtract(other, middle)));
    const nearest = pieces[distances.indexOf(Math.min(...distances))];
    for (const row of part) nearest.push(row);
  }
  return pieces.map((part) => ({ ...region, members: part }));
}

function isLong(shape: FeatureShape, points: Float64Array, rows: number[]): boolean {
  if (shape.type !== 'cylinder') return false;
  const gauge = new Gauge(shape, points);
  const [low, high] = rangeOver(rows.length, (i) => gauge.station(rows[i]));
  return high - low > shape.radius;
}

/** Whether two sets of a shape's points come within `gap`: along an axis, or else in space. */
function touch(shape: FeatureShape, a: Float64Array, b: Float64Array, gap: number): boolean {
  if (shape.type === 'sphere') return true;
  if (isAxial(shape)) {
    const [first, second] = [a, b].map((points) => {
      const gauge = new Gauge(shape, points);
      return rangeOver(points.length / 3, (row) => gauge.station(row));
    });
    return Math.max(first[0] - second[1], second[0] - first[1]) <= gap;
  }
  const tree = new PointTree().index(
    a,
    rowsWhere(a.length / 3, () => true),
  );
  return rowsWhere(b.length / 3, (row) => tree.nearest(b, row, 1, gap) > 0).length > 0;
}

/** The one piece that two make, if they lie on one surface with no real gap between them. */
function unite(a: Piece, b: Piece): Piece | null {
  const [first, second] = [a, b].map(({ support }) => thinRows(support, JOINT_POINTS));
  const both = joinRows([first, second]);
  // A strip of a pipe can pass for a plane, and is then simply part of it.
  const isPart = rmsFrom(a.shape, second) <= PART_SCATTER * b.sigma;
  const shape = isPart ? a.shape : mayUnite(a, b) && refit(both, a.shape)?.shape;
  if (!shape) return null;
  const sigma = Math.max(a.sigma, b.sigma);
  const scatters = [rmsFrom(shape, first), rmsFrom(shape, second)];
  const fits = [a, b].every(
    (piece, k) => scatters[k] <= JOINT_SCATTER * Math.min(sigma, UNEVEN_NOISE * piece.sigma),
  );
  if (!fits || !isThin(shape, Math.max(...scatters), both)) return null;
  const support = joinRows([a.support, b.support]);
  const reach = Math.max(a.reach, b.reach);
  if (!touch(shape, a.support, b.support, Math.max(reach, shadowOf(shape, support)))) return null;
  const threshold = Math.max(a.threshold, b.threshold);
  return { shape, sigma, threshold, count: a.count + b.count, support, reach };
}

function mayUnite(a: Piece, b: Piece): boolean {
  if (a.shape.type !== b.shape.type && !(isAxial(a.shape) && isAxial(b.shape))) return false;
  const [first, second] = [directionOf(a.shape), directionOf(b.shape)];
  return (
    !first || !second || angleBetweenLines(first, second) * DEGREES_PER_RADIAN < JOINT_ANGLE_DEG
  );
}

/** Unites the pieces of each feature. Gives the features, and which of them each piece went to. */
export function mergePieces(pieces: Piece[]): { merged: Piece[]; places: number[] } {
  const surroundings = ({ shape, support, reach }: Piece): Box => {
    const radius = shape.type === 'plane' ? 0 : radiusAmong(shape, support);
    return boundsOf(support, Math.max(reach, shadowOf(shape, support), radius));
  };
  const current: (Piece | null)[] = [...pieces];
  const boxes = pieces.map(surroundings);
  const groups = new Groups(pieces.length);
  for (let i = 0; i < current.length; i++) {
    for (let j = 0; j < current.length; j++) {
      const [a, b] = [current[i], current[j]];
      if (!a) break;
      if (!b || i === j || !overlap(boxes[i], boxes[j])) continue;
      const united = a.count >= b.count ? unite(a, b) : unite(b, a);
      if (!united) continue;
      [current[i], current[j], boxes[i]] = [united, null, surroundings(united)];
      groups.join(j, i);
      // The longer piece may now reach ones that it was already tried with.
      j = -1;
    }
  }
  const merged = current.filter((piece) => piece !== null);
  return { merged, places: pieces.map((_, i) => merged.indexOf(current[groups.find(i)] as Piece)) };
}
