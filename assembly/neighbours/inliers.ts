/**
 * The points of a surface within a box, and the evidence for it.
 *
 * The tree is cut into cells, each many times wider than the noise. In each, a likelihood ratio asks
 * whether half of the points lie on the surface, against all being spread through the cell, or left
 * with their owners. Clutter and surfaces that only cross this one fail, wherever they meet it.
 *
 * A query is a list of numbers, at these indices.
 */
import { nearestOthers } from './nearest';
import { CHILD, COST, FROM, HIGH, LEAF_POINTS, pointAt, root, side, TO } from './tree';

/** A centre and three axes. */
const SURFACE = 0;
const BOX = 12;
/** Half the box's sides. */
const HALF = 24;
/** deviation = radial·(ρ − radius) + axial·z, where ρ is from the axis, or the circle of MAJOR. */
const RADIUS = 27;
const RADIAL = 28;
const AXIAL = 29;
const ROUND = 30;
const MAJOR = 31;
const SIGMA = 32;
const THRESHOLD = 33;
/** Answers: the log-likelihood ratio, the points in an equal layer beside it, and the fringe. */
const EVIDENCE = 34;
const BESIDE = 35;
const FRINGE = 36;

/** In thresholds: a node no wider is a cell. Its points are taken to spread over half. */
const CELL_WIDTH = 8;
/** The log-likelihood ratio that a cell needs; chance gives it less than once in twenty. */
const CELL_EVIDENCE = 3;
/** What a point off the surface counts: log ½. One that has an owner is no great objection. */
const MISS = -0.69;
const OWNED_MISS = -0.1;
/** To take a point from its owner counts only for what it gains beyond this. */
const TAKING = -0.4;
/** A wavy surface lies to one side of whole cells. Those pass if so many points are on it, and no more than an eighth off. */
const FULL_CELL = 8;
/** No cell has more points, so that a query can pause between cells. */
const LARGEST_CELL = 250_000;
/** A cell that is thinned keeps at least so many points. */
const THINNED_CELL = 16;
/** log(½ / √2π) */
const LOG_PEAK = -1.61;
/** A fringe point joins if two of this many neighbours, itself included, are inliers. */
const LINKS = 8;
const FRINGE_MARGIN = 1.5;
/** Scratch for those neighbours. */
const LINKED: usize = 1536;

let query: usize = 0;
/** Inliers are listed upward from one end of a buffer, and the fringe downward from the other. */
let core: usize = 0;
let fringe: usize = 0;
let coreStart: usize = 0;
let fringeEnd: usize = 0;
let firstPlace = 0;
let endPlace = 0;
let logSigma: f64 = 0;
let evidence: f64 = 0;
let beside = 0;
let thinning = 1;

// @inline
function value(index: i32): f64 {
  return load<f64>(query + 8 * index);
}

// @inline
function both(index: i32): v128 {
  return v128.load64_splat(query + 8 * index);
}

/** Coordinate `axis` of two points, given from a frame's centre. */
// @inline
function local(frame: i32, axis: i32, x: v128, y: v128, z: v128): v128 {
  const at = frame + 3 + 3 * axis;
  return f64x2.add(
    f64x2.add(f64x2.mul(x, both(at)), f64x2.mul(y, both(at + 1))),
    f64x2.mul(z, both(at + 2)),
  );
}

/** The distances of two points from the surface. */
// @inline
function distances(px: v128, py: v128, pz: v128): v128 {
  px = f64x2.sub(px, both(SURFACE));
  py = f64x2.sub(py, both(SURFACE + 1));
  pz = f64x2.sub(pz, both(SURFACE + 2));
  const z = local(SURFACE, 2, px, py, pz);
  if (value(RADIAL) === 0) return f64x2.abs(z);
  const x = local(SURFACE, 0, px, py, pz);
  const y = local(SURFACE, 1, px, py, pz);
  let rho = f64x2.sqrt(f64x2.add(f64x2.mul(x, x), f64x2.mul(y, y)));
  if (value(ROUND) !== 0) {
    rho = f64x2.sub(rho, both(MAJOR));
    rho = f64x2.sqrt(f64x2.add(f64x2.mul(rho, rho), f64x2.mul(z, z)));
  }
  return f64x2.abs(
    f64x2.add(f64x2.mul(f64x2.sub(rho, both(RADIUS)), both(RADIAL)), f64x2.mul(z, both(AXIAL))),
  );
}

/** How far two points lie outside the box, along the axis where that is most. */
// @inline
function outside(px: v128, py: v128, pz: v128): v128 {
  px = f64x2.sub(px, both(BOX));
  py = f64x2.sub(py, both(BOX + 1));
  pz = f64x2.sub(pz, both(BOX + 2));
  const x = f64x2.sub(f64x2.abs(local(BOX, 0, px, py, pz)), both(HALF));
  const y = f64x2.sub(f64x2.abs(local(BOX, 1, px, py, pz)), both(HALF + 1));
  return f64x2.pmax(
    f64x2.pmax(x, y),
    f64x2.sub(f64x2.abs(local(BOX, 2, px, py, pz)), both(HALF + 2)),
  );
}

/**
 * Starts a query, whose inliers go from `list` on, ascending, and whose fringe goes before `listEnd`.
 * It looks at one point in `stride`, a power of two.
 */
export function startInliers(queryAt: usize, list: usize, listEnd: usize, stride: i32): void {
  thinning = stride;
  query = queryAt;
  core = coreStart = list;
  fringe = fringeEnd = listEnd;
  logSigma = roughLog(value(SIGMA));
  evidence = 0;
  beside = 0;
}

/** Goes through the cells that begin at these places, and returns the count of inliers so far. */
export function inliers(from: i32, to: i32): i32 {
  firstPlace = from;
  endPlace = to;
  visit(root);
  store<f64>(query, evidence, 8 * EVIDENCE);
  store<f64>(query, <f64>beside, 8 * BESIDE);
  store<f64>(query, <f64>((fringeEnd - fringe) >> 2), 8 * FRINGE);
  return <i32>((core - coreStart) >> 2);
}

/** The logarithm to 0.002, from the exponent and a cubic in the mantissa. */
function roughLog(x: f64): f64 {
  const bits = reinterpret<u64>(x);
  const m = reinterpret<f64>((bits & 0xfffffffffffff) | 0x3ff0000000000000) - 1;
  return <f64>(<i32>(bits >> 52) - 1023) * Math.LN2 + m * (0.9875 + m * (-0.4085 + m * 0.1146));
}

// @inline
function middle(node: usize, offset: usize): v128 {
  return f64x2.splat((load<f64>(node + offset) + load<f64>(node + offset, HIGH)) / 2);
}

function visit(node: usize): void {
  if (load<i32>(node, FROM) >= endPlace || load<i32>(node, TO) <= firstPlace) return;
  const x = side(node, 0);
  const y = side(node, 8);
  const z = side(node, 16);
  const diagonal = sqrt(x * x + y * y + z * z);
  if (
    f64x2.extract_lane(outside(middle(node, 0), middle(node, 8), middle(node, 16)), 0) >
    diagonal / 2
  )
    return;
  const distance = f64x2.extract_lane(
    distances(middle(node, 0), middle(node, 8), middle(node, 16)),
    0,
  );
  if (distance > diagonal / 2 + value(THRESHOLD)) return;

  const child = <usize>load<u32>(node, CHILD);
  const least = CELL_WIDTH * max(value(THRESHOLD), 3 * value(SIGMA));
  if (child && (diagonal > least || load<i32>(node, TO) - load<i32>(node, FROM) > LARGEST_CELL)) {
    visit(child);
    visit(child + 64);
  } else if (load<i32>(node, FROM) >= firstPlace) {
    // Large cells are thinned, and small ones are drawn by a hash of their place.
    const from = load<i32>(node, FROM);
    const to = load<i32>(node, TO);
    let step = 1;
    while (step < thinning && to - from >= 2 * step * THINNED_CELL) step *= 2;
    if (<u32>from * 0x9e3779b1 <= u32.MAX_VALUE >> (ctz(thinning) - ctz(step)))
      scanCell(from, to, step, max(diagonal, least) / 2);
  }
}

function scanCell(from: i32, to: i32, step: i32, width: f64): void {
  const zero = f64x2.splat(0);
  const threshold = both(THRESHOLD);
  const scale = f64x2.splat(0.5 / (value(SIGMA) * value(SIGMA)));
  const freeCost = f64x2.splat(roughLog(width) + LOG_PEAK);
  const start = core;
  let out = core;
  let sum = zero;
  let near = 0;
  let all = 0;
  let fresh = 0;
  for (let i = from; i < to; i += 2 * step) {
    const isPair = i + step < to;
    const a = pointAt(i);
    const b = isPair ? pointAt(i + step) : a;
    const x = f64x2(load<f64>(a), load<f64>(b));
    const y = f64x2(load<f64>(a, 8), load<f64>(b, 8));
    const z = f64x2(load<f64>(a, 16), load<f64>(b, 16));
    const owned = f64x2(<f64>load<f32>(a, COST), isPair ? <f64>load<f32>(b, COST) : -Infinity);
    const counts = v128.and(
      f64x2.le(outside(x, y, z), zero),
      f64x2.gt(owned, f64x2.splat(-Infinity)),
    );
    const distance = distances(x, y, z);
    const cost = f64x2.add(f64x2.mul(f64x2.mul(distance, distance), scale), f64x2.splat(logSigma));

    const isOn = f64x2.le(distance, threshold);
    const isExplained = f64x2.lt(owned, f64x2.splat(Infinity));
    const miss = v128.bitselect(f64x2.splat(OWNED_MISS), f64x2.splat(MISS), isExplained);
    const before = f64x2.pmin(freeCost, f64x2.add(owned, f64x2.splat(TAKING)));
    sum = f64x2.add(sum, v128.and(counts, f64x2.pmax(miss, f64x2.sub(before, cost))));

    const on = i64x2.bitmask(v128.and(counts, isOn));
    all += popcnt(i64x2.bitmask(counts));
    fresh += popcnt(on & ~i64x2.bitmask(isExplained));
    store<i32>(out, i);
    out += (on & 1) << 2;
    store<i32>(out, i + step);
    out += (on & 2) << 1;
    const isBeside = v128.andnot(f64x2.le(distance, f64x2.add(threshold, threshold)), isOn);
    near += popcnt(i64x2.bitmask(v128.and(counts, isBeside)));
  }
  const total = f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1);
  if (total >= CELL_EVIDENCE || (fresh >= FULL_CELL && 8 * fresh >= 7 * all)) {
    core = out;
    evidence += max(total, 0);
    beside += near;
    return;
  }
  while (out > start) {
    out -= 4;
    const place = load<i32>(out);
    // An owner is left its point, unless it is much the rougher.
    if (load<f32>(pointAt(place), COST) < <f32>(logSigma + FRINGE_MARGIN)) continue;
    fringe -= 4;
    store<i32>(fringe, place);
  }
}

/**
 * Cells at a surface's edge fail for what else they hold. Of `count` such points at `from`, this
 * keeps those that lie among points whose byte in `marks` is set, and returns how many.
 */
export function attach(from: usize, count: i32, marks: usize): i32 {
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const place = load<i32>(from + 4 * i);
    const found = nearestOthers(place, LINKS, LEAF_POINTS, 1, false, LINKED);
    let links = 0;
    for (let k = 0; k < found; k++) links += load<u8>(marks + load<i32>(LINKED + 4 * k));
    if (links >= 2) store<i32>(from + 4 * kept++, place);
  }
  return kept;
}
