/**
 * Replays a proof in exact arithmetic, and shares no code with it. The inequalities and the first
 * boxes are written anew from docs/method.md. Only the boxes and the weights are the proof's.
 */
import {
  about,
  abs,
  add,
  exact,
  less,
  mul,
  neg,
  product,
  quotientAbove,
  sub,
  sum,
  ZERO,
} from './exact.js';

/** In a box's order: the axis k, the cone's s, B, D, G, the cone's e, and the width. */
const LETTERS = [...'ijkspqrDGew'];
const [K, B] = [[...'ijk'], [...'pqr']];

const dot = (a, b) => sum(...a.map((value, i) => product(value, b[i])));
const minus = (a, b) => sum(a, product(-1, b));
const zero = (poly) => [poly, product(-1, poly)];

function demand(holds: boolean, what: string) {
  if (!holds) throw new Error(`the proof fails: ${what}`);
}

/** Each is at most 0 for every zone that holds the points. */
function inequalities(shape, { radius, nominalAxis, outermost, center }, points) {
  const A = shape === 'plane' ? 0 : shape === 'sphere' ? product('k', 'k') : dot(K, K);
  const C = shape === 'cone' ? minus(A, product('s', 's')) : A;
  const level = (share, G = 'G') => product(share, 'w', sum(G, product(share, 'w', A)));
  const gradient = (p) => sum('G', product(2, 's', dot(p, K)));
  const Q = (p) => {
    const along = shape === 'plane' || shape === 'sphere' ? 0 : dot(p, K);
    return sum(product(C, dot(p, p)), product(-1, along, along), dot(p, B), 'D');
  };

  const rows = zero(minus(sum(product('G', 'G'), product(4, C, 'D')), dot(B, B)));
  if (radius !== undefined) rows.push(...zero(minus('G', product(2, radius, A))));
  if (shape === 'cone') {
    rows.push(...zero(sum(dot(B, K), product('G', 's'))), product(-1, C));
    rows.push(minus('e', product(A, 'w', 'w')));
    rows.push(...outermost.map((p) => product(-1, sum(gradient(p), product(2, A, 'w')))));
  } else if (shape !== 'plane' && shape !== 'sphere') rows.push(...zero(dot(B, K)));
  if (nominalAxis) {
    const direction = shape === 'plane' ? B : K;
    const along = dot(nominalAxis, direction);
    rows.push(minus(product(0.75 + 1e-15, dot(direction, direction)), product(along, along)));
  }

  for (const p of points) {
    if (shape === 'cone') {
      rows.push(minus(Q(p), level(1, gradient(p))), product(-1, sum(Q(p), 'e')));
    } else if (shape === 'line') {
      const [x, y] = [p[0] - center[0], p[1] - center[1]];
      const n = [x, y, 0].map((value) => value / (Math.hypot(x, y) || 1));
      const offset = sum(
        product(A, dot(n, p)),
        product(-1, dot(n, K), dot(p, K)),
        product(0.5, dot(n, B)),
      );
      // The factor covers the rounding of n's length.
      rows.push(minus(offset, product(0.5 + 2 ** -53, A, 'w')), minus(Q(p), level(0.5)));
    } else if (radius === undefined) rows.push(minus(Q(p), level(1)), product(-1, Q(p)));
    else rows.push(minus(Q(p), level(0.5)), minus(level(-0.5), Q(p)));
  }
  return rows;
}

/** Boxes that hold every zone up to this width, where the faces of B lie at ±reach. */
function boxesNeeded(shape, { tilts, radius }, widest, reach) {
  const far = 1 + widest;
  const all = (letters, size) => Object.fromEntries(letters.map((x) => [x, [-size, size]]));
  const faces = (box, letters, at) => letters.map((x) => ({ ...box, [x]: [at, at] }));
  const w = [0, widest];
  if (shape === 'plane') {
    return faces(
      { ...all(B, 1), ...all(['D'], Math.sqrt(3) * far), G: [1, Math.sqrt(3)], w },
      B,
      1,
    );
  }
  const axial = tilts ? K : ['k'];
  const linear = tilts || shape === 'sphere' || shape === 'cone' ? B : ['p', 'q'];
  if (radius !== undefined) reach = 6 * (radius + far);
  const G = Math.sqrt(3) * reach + 6 * far;
  const D = far * (G + 3 * far);
  const box = { ...all(axial, 1), ...all(linear, reach), D: [-D, D], G: [0, G], w };
  if (shape === 'cone') {
    Object.assign(box, all(['s'], Math.sqrt(3)), { G: [-6 * far, G], e: [0, 3 * widest ** 2] });
  }
  if (radius !== undefined) {
    return faces({ ...box, D: [Math.max(-D, -3 * radius ** 2), D] }, axial, 1);
  }
  const beyond = [reach, -reach].flatMap((at) => faces({ ...box, k: [0, 1] }, linear, at));
  return [...faces(box, axial, 1), ...beyond];
}

const rangesOf = (box) =>
  Object.fromEntries(LETTERS.map((x, i) => [x, [exact(box[i]), exact(box[i + 11])]]));
const holds = (outer, inner, letters = LETTERS) =>
  letters.every((x) => !less(inner[x][0], outer[x][0]) && !less(outer[x][1], inner[x][1]));

/** A linear function of the offsets from the centre that is nowhere in the box above the row. */
function linearBelow(row, centre, halves) {
  const linear = new Map([['', ZERO]]);
  for (const [letters, value] of about(row, centre)) {
    const isSquare = /^((.)\2)+$/.test(letters);
    if (letters.length === 1) linear.set(letters, value);
    else if (!letters) linear.set('', add(linear.get(''), value));
    else if (!isSquare || value[0] < 0n) {
      const most = [...letters].reduce((size, x) => mul(size, halves[x]), abs(value));
      linear.set('', sub(linear.get(''), most));
    }
  }
  return linear;
}

/** What the cuts leave of the box, or null. */
function afterCuts(rows, box, cuts) {
  const halves = Object.fromEntries(
    LETTERS.map((x) => [x, mul(sub(box[x][1], box[x][0]), [1n, -1])]),
  );
  const centre = Object.fromEntries(LETTERS.map((x) => [x, add(box[x][0], halves[x])]));
  const linear = [];
  const rest = { ...box };
  for (const cut of cuts) {
    const total = sum(
      0,
      ...cut.map(([row, weight]) => {
        demand(weight >= 0, 'a weight is negative');
        linear[row] ??= linearBelow(rows[row], centre, halves);
        const factor = exact(weight);
        return new Map([...linear[row]].map(([x, value]) => [x, mul(factor, value)]));
      }),
    );
    const slopes = [...total].filter(([x, slope]) => x && slope[0] !== 0n);
    const least = slopes.reduce(
      (value, [x, slope]) => add(value, mul(slope, sub(rest[x][slope[0] > 0n ? 0 : 1], centre[x]))),
      total.get(''),
    );
    if (least[0] > 0n) return null;
    for (const [x, slope] of slopes) {
      const [low, high] = rest[x];
      const room = quotientAbove(neg(least), abs(slope));
      if (!less(room, sub(high, low))) continue;
      rest[x] = slope[0] > 0n ? [low, add(low, room)] : [sub(high, room), high];
    }
  }
  return rest;
}

/** Whether every point lies before the cone's apex. That is linear in each variable. */
function isApexClear(box, points) {
  const lowest = (values) => values.reduce((a, b) => (less(b, a) ? b : a));
  return points.every((p) =>
    box.s.every((s) => {
      const terms = K.map((x, i) => lowest(box[x].map((k) => mul(mul(s, k), exact(2 * p[i])))));
      return terms.reduce(add, box.G[0])[0] >= 0n;
    }),
  );
}

function covers(parts, rest) {
  if (parts.length < 2) return parts.length === 1 && holds(parts[0], rest);
  const [lower, upper] = parts;
  return LETTERS.some(
    (x) =>
      !less(lower[x][1], upper[x][0]) &&
      parts.every((part) => holds({ ...part, [x]: [lower[x][0], upper[x][1]] }, rest)),
  );
}

/** The width that no zone about the certificate's points is under. Throws at a false step. */
export function replay(shape: string, certificate): number {
  const { roots, steps, unit } = certificate;
  const given = shape === 'line' ? { ...certificate.given, radius: 0 } : certificate.given;
  const points = certificate.points.map(({ point }) => point);
  demand(
    points.every((p) => Math.hypot(...p) <= 1),
    'a point lies outside the unit ball',
  );
  demand(
    given.outermost.every((p) => points.some((q) => `${p}` === `${q}`)),
    'a point is made up',
  );

  let bound = roots[0][21];
  demand(!given.radius || bound <= 2 * given.radius, 'a zone has no inner wall');
  for (const needed of boxesNeeded(shape, given, bound, roots[0][15])) {
    const ends = [0, 1].flatMap((end) => LETTERS.map((x) => needed[x]?.[end] ?? 0));
    demand(
      roots.some((root) => holds(rangesOf(root), rangesOf(ends))),
      'the first boxes leave zones out',
    );
  }

  const rows = inequalities(shape, given, points);
  const open = new Set<number[]>(roots);
  for (const { box, narrowed, cuts, parts } of steps) {
    demand(open.delete(box), 'a box comes from nowhere');
    const [before, after] = [box, narrowed].map(rangesOf);
    if (narrowed[21] < box[21]) bound = Math.min(bound, narrowed[21]);
    before.w[1] = after.w[1];
    if (narrowed[20] < box[20] && isApexClear(before, points)) before.e[1] = ZERO;
    demand(holds(after, before), 'a box is narrowed without cause');
    const rest = afterCuts(rows, after, cuts);
    demand(!rest || covers(parts.map(rangesOf), rest), 'a cut goes too deep');
    for (const part of parts) open.add(part);
  }
  return unit * Math.min(bound, ...[...open].map((box) => box[10]));
}
