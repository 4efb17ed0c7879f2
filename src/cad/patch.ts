/** The part of a surface that is in use, and the grids on which it is sampled. */
import type { Vec3 } from '../math/vector.js';
import {
  along,
  ballAround,
  coincide,
  divide,
  evenlyPicked,
  modulo,
  STATIONS,
  type Span,
  type Surface,
  type UV,
} from './geometry/parametric.js';

/** Cells a side of the grid that shapes are proposed from and fitted to. */
const FIT_CELLS = 11;
/** Boundary points that join that grid. */
const FIT_RIM_POINTS = 64;
/** Cells a side of the grid that gaps are checked on, unless the knots call for more. */
const CHECK_CELLS = { least: 25, most: 320 };
/** The R2 sequence: steps that spread points over a square without lining any up. */
const JITTER = [0.7548776662466927, 0.5698402909980532];

export interface Path {
  span: Span;
  point(t: number): Vec3;
}

export interface Patch {
  surface: Surface;
  /** Whether the face's normal is the surface's. */
  sameSense: boolean;
  /** The parameter rectangle around the patch. */
  u: Span;
  v: Span;
  /** The boundary in space. */
  edges: Path[];
  /** Points of the boundary, where that is not the rectangle's. */
  rim: UV[];
  contains(u: number, v: number): boolean;
  /** Some v inside every stretch of the patch along the line at u, however narrow. */
  inside(u: number): number[];
}

export interface Sample {
  uv: UV;
  point: Vec3;
  /** The size of the grid's cell here. */
  cell: UV;
}

export function wholePatch(surface: Surface, sameSense = true): Patch {
  const { u, v } = surface;
  const edges = [
    ...[v.min, v.max].map((at) => ({ span: u, point: (t: number) => surface.point(t, at) })),
    ...[u.min, u.max].map((at) => ({ span: v, point: (t: number) => surface.point(at, t) })),
  ];
  return { surface, sameSense, u, v, edges, rim: [], contains: () => true, inside: () => [] };
}

/** A side of the parameter rectangle that is one point in space. */
export interface Pole {
  point: Vec3;
  /** Which parameter is constant along the side: 0 for u, 1 for v. */
  fixed: 0 | 1;
  value: number;
}

export function polesOf(surface: Surface): Pole[] {
  const spans = [surface.u, surface.v];
  return ([0, 1] as const).flatMap((fixed) => {
    const lineAt = (value: number): Vec3[] =>
      STATIONS.map((fraction) => along(spans[1 - fixed], fraction)).map((t) =>
        fixed === 0 ? surface.point(value, t) : surface.point(t, value),
      );
    const size = ballAround(lineAt(along(spans[fixed], STATIONS[2]))).radius;
    return [spans[fixed].min, spans[fixed].max].flatMap((value) => {
      const [point, ...others] = lineAt(value);
      return others.every((other) => coincide(point, other, size)) ? [{ point, fixed, value }] : [];
    });
  });
}

/** The grid's nodes, the rim, and with `jitter` one more point somewhere in each cell. */
function sample(patch: Patch, us: number[], vs: number[], rim: UV[], jitter: boolean): Sample[] {
  const samples: Sample[] = [];
  const take = (uv: UV, cell: UV): void => {
    samples.push({ uv, cell, point: patch.surface.point(uv[0], uv[1]) });
  };
  const cellAt = (nodes: number[], i: number): number =>
    i + 1 < nodes.length ? nodes[i + 1] - nodes[i] : nodes[i] - nodes[i - 1];
  const usual: UV = [(patch.u.max - us[0]) / us.length, (patch.v.max - vs[0]) / vs.length];

  us.forEach((u, i) => {
    vs.forEach((v, j) => {
      const cell: UV = [cellAt(us, i), cellAt(vs, j)];
      if (patch.contains(u, v)) take([u, v], cell);
      if (!jitter || i + 1 === us.length || j + 1 === vs.length) return;
      const [s, t] = JITTER.map((step) => modulo((i * vs.length + j + 1) * step, 1));
      const uv: UV = [u + s * cell[0], v + t * cell[1]];
      if (patch.contains(uv[0], uv[1])) take(uv, cell);
    });
    for (const v of patch.inside(u)) take([u, v], usual);
  });
  for (const uv of rim) take(uv, usual);
  return samples;
}

export function fitSamples(patch: Patch): Sample[] {
  const nodes = (span: Span): number[] => evenlyPicked(divide(span, FIT_CELLS, 0), 2 * FIT_CELLS);
  return sample(
    patch,
    nodes(patch.u),
    nodes(patch.v),
    evenlyPicked(patch.rim, FIT_RIM_POINTS),
    false,
  );
}

/** Dense, in every knot interval, and by its jitter in step with no other grid or pattern. */
export function checkSamples(patch: Patch): Sample[] {
  const nodes = (span: Span): number[] => divide(span, CHECK_CELLS.least, CHECK_CELLS.most);
  return sample(patch, nodes(patch.u), nodes(patch.v), patch.rim, true);
}
