/**
 * The part of a surface inside a face's loops. The loops are carried from space into (u, v) as
 * polygons, where a ray towards lower v tells the two sides apart. A seam edge is passed twice, and
 * so cancels itself.
 */
import { openingsOf, shortStep } from './cover.js';
import { descend, surfaceLocator, type Foot } from './geometry/locate.js';
import {
  along,
  ballAround,
  distance,
  divide,
  modulo,
  restrict,
  transposed,
  width,
  type Span,
  type Surface,
  type UV,
} from './geometry/parametric.js';
import { polesOf, type Patch, type Path, type Pole } from './patch.js';

/** Chords an edge. With 48, a circle's chords stray by a thousandth of its diameter. */
const CHORDS = { straight: 12, curved: 48, most: 400 };
/** Loops further from their surface than this share of their size belong to something else. */
const MAX_STRAY = 0.02;
/** A foot is the right one if it misses by less than this share of the step from the last point. */
const ON_TRACK = 0.05;
/** Within this share of the loops' size from a pole, the parameter that turns there is noise. */
const AT_POLE = 1e-5;
/** Points this share of the rectangle inside it stand for those on its sides, which are edges. */
const INSET = 1e-9;
/** How far beside an edge, as a share of the parameter range, the face is looked for. */
const SIDESTEP = 1e-4;
const STRIPS = 64;

type Chord = [UV, UV];

export function nodesAlong({ span }: Path): number[] {
  const straight = span.order === 2 && span.knots.length === 2;
  return divide(span, straight ? CHORDS.straight : CHORDS.curved, CHORDS.most);
}

/** Null if the loops do not lie on the surface, or cannot part it in two. */
export function trimmedPatch(surface: Surface, loops: Path[][], sameSense: boolean): Patch | null {
  if (surface.v.closed && !surface.u.closed) {
    return trimmedPatch(transposed(surface), loops, !sameSense);
  }
  const poles = polesOf(surface);
  const polygons = carryOver(surface, loops, poles);
  if (!polygons) return null;
  const rim = polygons.flat();
  const chords = polygons.flatMap((polygon) =>
    polygon.map((uv, i): Chord => [uv, polygon[(i + 1) % polygon.length]]),
  );
  const openingIn = (k: 0 | 1, span: Span): number[] | undefined => {
    const steps = chords.map(([a, b]): [number, number] => [a[k], b[k]]);
    const opening = openingsOf(steps, width(span)).at(0);
    return opening && [0, 0.5, 1].map((share) => opening.start + share * opening.length);
  };

  // A surface that is closed both ways is cut open along a line that no loop crosses.
  let floor = surface.v.min;
  if (surface.v.closed) {
    const opening = openingIn(1, surface.v);
    if (!opening) {
      return openingIn(0, surface.u) ? trimmedPatch(transposed(surface), loops, !sameSense) : null;
    }
    floor = opening[1];
    for (const uv of rim) uv[1] = floor + modulo(uv[1] - floor, width(surface.v));
  }
  const ceiling = floor + width(surface.v);

  // The face never reaches past an open end. Without one, it is on the left of its edges.
  const crossings = crossingsOf(chords, surface.u);
  const isOdd = (u: number, v: number): boolean =>
    crossings(u).reduce((odd, at) => odd !== at < v, false);
  const isOpen = (end: number): boolean =>
    !surface.u.closed ||
    !(surface.v.closed || poles.some(({ fixed, value }) => fixed === 1 && value === end));
  let faceIsOdd = true;
  if (!isOpen(surface.v.min)) {
    faceIsOdd = isOpen(surface.v.max)
      ? !isOdd(along(surface.u, Math.SQRT1_2), Infinity)
      : isOddBeside(chords, surface, sameSense, isOdd);
  }
  const isInside = (u: number, v: number): boolean => isOdd(u, v) === faceIsOdd;

  // The rectangle is the loops' own, and whatever of the face lies around a pole or seam.
  let [left, right] = extentOf(rim, 0);
  let [low, high] = extentOf(rim, 1);
  if (!isOpen(surface.v.min) && isInside(along(surface.u, Math.SQRT1_2), -Infinity)) low = floor;
  if (!isOpen(surface.v.max) && isInside(along(surface.u, Math.SQRT1_2), Infinity)) high = ceiling;
  if (surface.u.closed) {
    const opening = openingIn(0, surface.u);
    [left, right] =
      opening && !isInside(opening[1], low)
        ? [opening[2], opening[0] + width(surface.u)]
        : [surface.u.min, surface.u.max];
  }
  if (!(right > left && high > low)) return null;
  const [u, v] = [restrict(surface.u, left, right), restrict(surface.v, low, high)];

  return {
    surface,
    sameSense,
    u,
    v,
    edges: loops.flat(),
    rim: rim.map(([s, t]) => [surface.u.closed ? left + turned(s - left, u, surface.u) : s, t]),
    contains: (s, t) => isInside(inset(u, s), inset(v, t)),
    inside(s) {
      const stops = [low, ...crossings(inset(u, s)), high].sort((a, b) => a - b);
      return stops
        .slice(1)
        .flatMap((stop, i) => [0.2, 0.5, 0.8].map((share) => stop + share * (stops[i] - stop)))
        .filter((t) => isInside(inset(u, s), inset(v, t)));
    },
  };
}

/** An offset from the start of `part`, in the period of `whole` that is centred on that part. */
function turned(offset: number, part: Span, whole: Span): number {
  const wrapped = width(part) / 2 + shortStep(width(part) / 2, offset, width(whole));
  return Math.min(Math.max(wrapped, 0), width(part));
}

function inset(span: Span, t: number): number {
  return Math.min(Math.max(t, along(span, INSET)), along(span, 1 - INSET));
}

function extentOf(points: UV[], k: 0 | 1): number[] {
  return points.reduce(
    ([low, high], uv) => [Math.min(low, uv[k]), Math.max(high, uv[k])],
    [Infinity, -Infinity],
  );
}

/** Each loop as a polygon in (u, v). */
function carryOver(surface: Surface, loops: Path[][], poles: Pole[]): UV[][] | null {
  const rings = loops.map((edges) =>
    edges.flatMap((edge) => nodesAlong(edge).slice(0, -1).map(edge.point)),
  );
  const size = 2 * ballAround(rings.flat()).radius;
  const locate = surfaceLocator(surface);
  const polygons: UV[][] = [];
  for (const ring of rings) {
    const corners: (UV | Pole)[] = [];
    let last: Foot | undefined;
    for (const [i, point] of ring.entries()) {
      let foot = last && descend(surface, point, last.uv);
      const allowed = last ? 2 * last.distance + ON_TRACK * distance(point, ring[i - 1]) : 0;
      if (!foot || foot.distance > allowed) foot = locate(point);
      if (!(foot.distance <= MAX_STRAY * size)) return null;
      const near = AT_POLE * size + 2 * foot.distance;
      corners.push(poles.find((pole) => distance(pole.point, point) <= near) ?? foot.uv);
      last = foot;
    }
    polygons.push(throughPoles(corners));
  }
  return polygons;
}

/** A loop that meets a pole runs along that side, from where it arrives to where it leaves. */
function throughPoles(corners: (UV | Pole)[]): UV[] {
  return corners.flatMap((corner, i): UV[] => {
    if (Array.isArray(corner)) return [corner];
    const neighbours = [corners.at(i - 1), corners[(i + 1) % corners.length]];
    return neighbours
      .filter((neighbour) => Array.isArray(neighbour))
      .map(([u, v]) => (corner.fixed === 0 ? [corner.value, v] : [u, corner.value]));
  });
}

/** Gives the v at which the chords cross the line at u. */
function crossingsOf(chords: Chord[], span: Span): (u: number) => number[] {
  const period = span.closed ? width(span) : Infinity;
  const place = (u: number): number => (span.closed ? modulo(u - span.min, period) : u - span.min);
  const stripOf = (x: number): number =>
    Math.min(Math.max(Math.floor((STRIPS * x) / width(span)), 0), STRIPS - 1);

  // Rows of x and v at both ends, x ascending. A chord over the seam is entered once on each side.
  const strips: number[][][] = Array.from({ length: STRIPS }, () => []);
  const enter = (row: number[]): void => {
    for (let k = stripOf(row[0]); k <= stripOf(row[2]); k++) strips[k].push(row);
  };
  for (const ends of chords) {
    const [[x0, v0], [x1, v1]] = ends.map(([u, v]) => [place(u), v]).sort((a, b) => a[0] - b[0]);
    if (x1 - x0 <= period / 2) {
      enter([x0, v0, x1, v1]);
    } else {
      enter([x1 - period, v1, x0, v0]);
      enter([x1, v1, x0 + period, v0]);
    }
  }
  return (u) => {
    const x = place(u);
    const found: number[] = [];
    for (const row of strips[stripOf(x)]) {
      if (row[0] <= x && x < row[2]) {
        found.push(row[1] + ((row[3] - row[1]) * (x - row[0])) / (row[2] - row[0]));
      }
    }
    return found;
  };
}

/** Whether the side of the chords that the face is on is, for most of their length, the odd one. */
function isOddBeside(
  chords: Chord[],
  { u, v }: Surface,
  onLeft: boolean,
  isOdd: (u: number, v: number) => boolean,
): boolean {
  let votes = 0;
  for (const [from, to] of chords) {
    const step = shortStep(from[0], to[0], width(u));
    const [x, y] = [step / width(u), (to[1] - from[1]) / width(v)];
    const length = Math.hypot(x, y);
    if (length === 0) continue;
    const aside = (onLeft ? SIDESTEP : -SIDESTEP) / length;
    const odd = isOdd(
      from[0] + step / 2 - aside * y * width(u),
      (from[1] + to[1]) / 2 + aside * x * width(v),
    );
    votes += odd ? length : -length;
  }
  return votes > 0;
}
