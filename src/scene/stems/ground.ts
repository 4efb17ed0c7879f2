/**
 * The terrain, from the lowest layer of each column. Pits are dropped, then whatever rises more
 * steeply than ground does (the slope filter of Vosselman, 2000). The height at a place is that of
 * the plane that most of the nearest remaining points agree on.
 */
import { regress } from '../../math/matrix.js';
import { seededRandom } from '../../math/random.js';
import { median, quantile, rangeOf } from '../../math/statistics.js';
import { cross, subtract, type Vec3 } from '../../math/vector.js';
import { Cells, Squares } from './cells.js';
import { COLUMN_WIDTH, type Column, type Survey } from './columns.js';
import type { Stems } from './types.js';

/** Ground is no steeper than 45°, but for steps of this height. */
const MAX_SLOPE = 1;
const MAX_STEP = 0.25;
/** A crown is told from ground that lies up to this far to its side. */
const MAX_REACH = 32;
/** A plane is chosen among this many triples, of this many of the nearest points. */
const TRIPLES = 40;
const NEIGHBOURS = 30;
/** Points within this height of a plane agree on it. */
const TOLERANCE = 0.12;
/** A point under a plane counts against it this many times as much as one above, as a shrub is. */
const UNDER_COST = 2;
/** So many agreeing points show ground. The foot of one stem fills fewer columns. */
const LEAST_AGREEING = 10;
/** A point stands out from a plane by this many times the median distance, and by this much. */
const OUTSTANDING = { times: 5, least: 0.005 };
/** In m². It levels a plane that its points do not tilt, and hardly touches another. */
const RIDGE = 1e-3;
/** The side of the tiles whose planes serve for sorting points by height. */
const TILE = 1;
/** Ground is missing if under this share of the points that remain have a plane that shows it. */
const SEEN_SHARE = 0.25;
const JUDGED_POINTS = 200;
/** Stems that end within this height of one another, over this width, were cut off level. */
const LEVEL_CUT = { height: 0.1, width: 2 };

/** The plane z = height + slopeX·(x − x₀) + slopeY·(y − y₀). */
export interface Patch {
  x: number;
  y: number;
  height: number;
  slopeX: number;
  slopeY: number;
  /** Whether it rests on enough points to be ground, and not just the lowest that was scanned. */
  isSeen: boolean;
}

export class Ground {
  private readonly tiles: Cells = new Cells();
  private readonly patches: Patch[] = [];

  constructor(
    readonly from: Stems['groundFrom'],
    /** The plane that fits best about this place. Its height is NaN far from any ground. */
    readonly patchAt: (x: number, y: number) => Patch,
  ) {}

  /** Quicker than `patchAt`, and right to a few centimetres. */
  tileAt(x: number, y: number): Patch {
    const i = Math.floor(x / TILE);
    const j = Math.floor(y / TILE);
    const tile = this.tiles.add(i, j);
    return (this.patches[tile] ??= this.patchAt((i + 0.5) * TILE, (j + 0.5) * TILE));
  }

  heightAt(x: number, y: number): number {
    return heightOn(this.tileAt(x, y), x, y);
  }
}

export function heightOn(patch: Patch, x: number, y: number): number {
  return patch.height + patch.slopeX * (x - patch.x) + patch.slopeY * (y - patch.y);
}

export const LEVEL_GROUND: Ground = new Ground('normalized', (x, y) => levelPatch(x, y, 0, true));

export function groundOf({ columns, classed }: Survey, breastHeight: number): Ground {
  const isClassed = classed.length >= LEAST_AGREEING;
  const points = groundPoints(isClassed ? classed : columns);
  const patchAt = patchesOn(points);
  if (isClassed) return new Ground('class', patchAt);

  const judged = points.filter((_, i) => i % Math.ceil(points.length / JUDGED_POINTS) === 0);
  const seen = judged.filter(([x, y]) => patchAt(x, y).isSeen);
  const isSeen = seen.length > SEEN_SHARE * judged.length;
  if (!isSeen && isCutLevel(columns, breastHeight)) return LEVEL_GROUND;
  return new Ground(isSeen ? 'points' : 'stems', patchAt);
}

/** Heights that were normalised, with all below some small height removed along with the ground. */
function isCutLevel(columns: Column[], breastHeight: number): boolean {
  const [floor] = rangeOf(columns.map(({ lowest }) => lowest[2]));
  const ends = columns.filter(({ lowest }) => lowest[2] < floor + LEVEL_CUT.height);
  const widths = [0, 1].map((k) => rangeOf(ends.map(({ lowest }) => lowest[k])));
  const isWide = widths.some(([low, high]) => high - low > LEVEL_CUT.width);
  return isWide && floor >= 0 && floor < breastHeight;
}

/** At most one point of each column. */
function groundPoints(columns: Column[]): Vec3[] {
  const rough = new Ground(
    'points',
    patchesOn(columns.map(({ layer, lowest }) => layer ?? lowest)),
  );
  const isPit = ([x, y, z]: Vec3): boolean =>
    z < rough.heightAt(x, y) - MAX_STEP && rough.tileAt(x, y).isSeen;
  // A lone low point may be a stray, so only layers rule others out.
  const layers = columns.flatMap(({ layer }) => (layer && !isPit(layer) ? [layer] : []));
  const isLow = slopeFilter(layers);
  return columns.flatMap(({ layer, lowest }) => {
    const point = layer && isLow(layer) ? layer : lowest;
    return isLow(point) && !isPit(point) ? [point] : [];
  });
}

/** Whether none of `points` lies steeply below a point. Far ones are stood for by their lowest. */
function slopeFilter(points: Vec3[]): (point: Vec3) => boolean {
  const cells = new Cells();
  const lowest: Vec3[] = [];
  const sizes: number[] = [];
  for (let size = COLUMN_WIDTH; size < MAX_REACH; size *= 2) sizes.push(size);
  for (const point of points) {
    sizes.forEach((size, level) => {
      const cell = cells.add(Math.floor(point[0] / size), Math.floor(point[1] / size), level);
      if (!(lowest[cell]?.[2] <= point[2])) lowest[cell] = point;
    });
  }
  return ([x, y, z]) =>
    sizes.every((size, level) =>
      cells.around(Math.floor(x / size), Math.floor(y / size), 2, level).every((cell) => {
        const other = lowest[cell];
        const rise = z - other[2] - MAX_STEP;
        return rise <= 0 || rise <= MAX_SLOPE * Math.hypot(x - other[0], y - other[1]);
      }),
    );
}

function patchesOn(points: Vec3[]): (x: number, y: number) => Patch {
  const squares = new Squares<Vec3>(4 * COLUMN_WIDTH);
  for (const point of points) squares.add(point[0], point[1], point);
  return (x, y) => {
    let near: Vec3[] = [];
    const squared = (point: Vec3): number => (point[0] - x) ** 2 + (point[1] - y) ** 2;
    for (let reach = 4 * COLUMN_WIDTH; reach <= MAX_REACH && near.length < NEIGHBOURS; reach *= 2) {
      near = squares.near(x, y, reach).filter((point) => squared(point) <= reach * reach);
    }
    const farthest = quantile(near.map(squared), (NEIGHBOURS - 1) / near.length);
    const nearest = near.filter((point) => squared(point) <= farthest);
    return consensusPatch(nearest, x, y);
  };
}

function levelPatch(x: number, y: number, height: number, isSeen: boolean = false): Patch {
  return { x, y, height, slopeX: 0, slopeY: 0, isSeen };
}

function consensusPatch(points: Vec3[], x: number, y: number): Patch {
  if (points.length === 0) return levelPatch(x, y, NaN);
  const costOf = (patch: Patch): number => {
    let cost = 0;
    for (const point of points) {
      const residual = (point[2] - heightOn(patch, point[0], point[1])) / TOLERANCE;
      cost += Math.min(residual * residual, residual < 0 ? UNDER_COST : 1);
    }
    return cost;
  };
  let best = levelPatch(x, y, rangeOf(points.map((point) => point[2]))[0]);
  let least = costOf(best);
  const random = seededRandom(1);
  const pick = (): Vec3 => points[Math.floor(random() * points.length)];
  for (let triple = 0; triple < TRIPLES; triple++) {
    const a = pick();
    const [nx, ny, nz] = cross(subtract(pick(), a), subtract(pick(), a));
    if (!(nx * nx + ny * ny < (MAX_SLOPE * nz) ** 2)) continue;
    const [slopeX, slopeY] = [-nx / nz, -ny / nz];
    const patch = { x: a[0], y: a[1], height: a[2], slopeX, slopeY, isSeen: false };
    const cost = costOf(patch);
    if (cost < least) [best, least] = [patch, cost];
  }

  // Near points weigh more, so that the plane follows hummocks and hollows. Those that stand
  // out from the rest, as on the foot of a stem, weigh less.
  const base = heightOn(best, x, y);
  const agreeing = points.filter(([u, v, z]) => Math.abs(z - heightOn(best, u, v)) <= TOLERANCE);
  const misfits = agreeing.map(([u, v, z]) => Math.abs(z - heightOn(best, u, v)));
  const usual = Math.max(OUTSTANDING.least, OUTSTANDING.times * median(misfits));
  const weights = agreeing.map(
    ([u, v], i) =>
      1 / (COLUMN_WIDTH ** 2 + (u - x) ** 2 + (v - y) ** 2) / (1 + (misfits[i] / usual) ** 2),
  );
  const [, greatest] = rangeOf(weights);
  const rows = agreeing.map(([u, v, z], i) =>
    [1, u - x, v - y, z - base].map((term) => (term * weights[i]) / greatest),
  );
  rows.push([0, Math.sqrt(RIDGE), 0, 0], [0, 0, Math.sqrt(RIDGE), 0]);
  const [rise, slopeX, slopeY] = regress(rows) ?? [0, 0, 0];
  const isSeen = agreeing.length >= Math.max(LEAST_AGREEING, points.length / 2);
  return { x, y, height: base + rise, slopeX, slopeY, isSeen };
}
