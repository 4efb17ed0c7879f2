/** How far the points reach on a shape that does not say so itself: a plane, a line or a torus. */
import { checkpoint, type Control } from '../base/control.js';
import type { Shape } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { finitePoints, isFiniteRow } from '../cloud/rows.js';
import { measure } from '../kernels/surface.js';
import { tabulate } from '../math/statistics.js';
import { surfaceAbout, type Surface } from '../math/surface.js';
import { addScaled, DEGREES_PER_RADIAN, outOfFrame, TURN, type Vec3 } from '../math/vector.js';
import { surfacePoint } from './meridian.js';
import { MODELS, surfaceOf } from './models.js';

export interface Trim {
  /** The ends of an axis or centre line. A torus runs from `start` anticlockwise about its axis. */
  start?: Vec3;
  end?: Vec3;
  /** How far a torus runs about its axis; 360 for a closed ring. */
  sweepDeg?: number;
  /** The corners, in order, of a rectangle in a plane that holds the points. */
  corners?: Vec3[];
}

/** Directions tried for the sides of a plane's rectangle, over a quarter turn. */
const SIDE_TRIES = 90;
/** Enough points to show which way the sides run. */
const SIDE_POINTS = 1000;
/** Sectors of a turn, in each of which the first and the last point are noted. */
const SECTORS = 360;
/** A ring is open where one gap is this many times wider than any other, which chance seldom gives. */
const OPENING_RATIO = 3;
/** And wider than this, so that a gap of a few scan lines does not open it. */
const LEAST_OPENING = TURN / 72;
/** No ring is probed so sparsely as to leave a wider gap than this. */
const CERTAIN_OPENING = (3 * TURN) / 8;

function along(
  { anchor: [x, y, z] }: Surface,
  [a, b, c]: Vec3,
  rows: Float64Array,
): (row: number) => number {
  return (i) => (rows[3 * i] - x) * a + (rows[3 * i + 1] - y) * b + (rows[3 * i + 2] - z) * c;
}

async function eachBlock(
  cloud: Cloud,
  control: Control,
  use: (rows: Float64Array) => void,
): Promise<void> {
  let done = 0;
  for await (const block of cloud.blocks(control)) {
    use(block);
    await checkpoint(control, 'extent', (done += block.length / 3) / cloud.count);
  }
}

async function rangesAlong(
  surface: Surface,
  directions: Vec3[],
  cloud: Cloud,
  control: Control,
): Promise<number[][]> {
  let ranges = directions.map(() => [Infinity, -Infinity]);
  await eachBlock(cloud, control, (rows) => {
    ranges = ranges.map(([low, high], k) => {
      const { min, max } = measure(rows, surfaceAbout('flat', surface.anchor, directions[k]));
      return [Math.min(low, min), Math.max(high, max)];
    });
  });
  return ranges;
}

function widthAt(xs: Float64Array, ys: Float64Array, angle: number): number {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < xs.length; i++) {
    const value = cos * xs[i] + sin * ys[i];
    if (value < low) low = value;
    if (value > high) high = value;
  }
  return high - low;
}

/** The smallest of the rectangles that are tried. */
async function rectangleOf(surface: Surface, cloud: Cloud, control: Control): Promise<Trim> {
  const sample = finitePoints(await cloud.sample(SIDE_POINTS, control));
  const [xs, ys] = [0, 1].map((k) =>
    tabulate(sample.length / 3, along(surface, surface.frame[k], sample)),
  );
  let best = { area: Infinity, angle: 0 };
  for (let i = 0; i < SIDE_TRIES; i++) {
    const angle = (i * TURN) / 4 / SIDE_TRIES;
    const area = widthAt(xs, ys, angle) * widthAt(xs, ys, angle + TURN / 4);
    if (area < best.area) best = { area, angle };
  }
  const sides = [best.angle, best.angle + TURN / 4].map((angle) =>
    outOfFrame(surface.frame, [Math.cos(angle), Math.sin(angle), 0]),
  );
  const [u, v] = await rangesAlong(surface, sides, cloud, control);
  const corner = (i: number, j: number): Vec3 =>
    addScaled(addScaled(surface.anchor, sides[0], u[i]), sides[1], v[j]);
  return { corners: [corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)] };
}

/** The turn about the axis, less its widest gap if that is an opening. */
async function sweepOf(surface: Surface, cloud: Cloud, control: Control): Promise<Trim> {
  const sectors = Array.from({ length: SECTORS + 1 }, () => ({ first: Infinity, last: -Infinity }));
  await eachBlock(cloud, control, (rows) => {
    const [x, y] = surface.frame.map((direction) => along(surface, direction, rows));
    for (let row = 0; row < rows.length / 3; row++) {
      const angle = Math.atan2(y(row), x(row));
      if (!isFiniteRow(rows, row)) continue;
      const sector = sectors[Math.floor((angle / TURN + 0.5) * SECTORS)];
      sector.first = Math.min(sector.first, angle);
      sector.last = Math.max(sector.last, angle);
    }
  });
  const used = sectors.filter(({ first, last }) => first <= last);
  const [widest, next] = used
    .map(({ first }, i) => ({
      end: first,
      width: first - (used.at(i - 1)?.last ?? 0) + (i ? 0 : TURN),
    }))
    .sort((a, b) => b.width - a.width);
  const usual = Math.max(LEAST_OPENING, OPENING_RATIO * (next?.width ?? 0));
  const isOpen = widest.width > Math.min(usual, CERTAIN_OPENING);
  const [from, sweep] = isOpen ? [widest.end, TURN - widest.width] : [0, TURN];
  const [start, end] = [from, from + sweep].map((u) =>
    surfacePoint({ ...surface, radius: 0 }, u, 0),
  );
  return { start, end, sweepDeg: isOpen ? sweep * DEGREES_PER_RADIAN : 360 };
}

/** Undefined, at no cost, for a shape whose own values bound it. Rows that are not finite are left out. */
export async function trimOf(
  shape: Shape,
  cloud: Cloud,
  control: Control = {},
): Promise<Trim | undefined> {
  const surface = surfaceOf(shape);
  const { map, fields } = MODELS[shape.type];
  if (fields.includes('majorRadius')) return sweepOf(surface, cloud, control);
  if (map.layout === 'face') return rectangleOf(surface, cloud, control);
  if (map.layout !== 'end') return undefined;
  const [ends] = await rangesAlong(surface, [surface.frame[2]], cloud, control);
  const [start, end] = ends.map((height) => surfacePoint(surface, 0, height));
  return { start, end };
}
