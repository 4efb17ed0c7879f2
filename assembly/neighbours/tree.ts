/**
 * A k-d tree that is split at the mean of the widest coordinate, and reorders its points.
 *
 * A point is 32 bytes: x, y, z, its input row (i32) and its cost (f32), the negative log density
 * under the surface that owns it. The cost is +∞ for a free point, and −∞ for a repeated one.
 * A node is 64 bytes: the corners of its box, its range of points, and its first child or 0.
 * All pointers are the caller's.
 */
export const LEAF_POINTS = 24;
export const COST = 28;
export const HIGH = 24;
export const FROM = 48;
export const TO = 52;
export const CHILD = 56;

/** So many points tell a range's widest coordinate and its mean well enough. */
const PROBES = 16;

let points: usize = 0;
export let root: usize = 0;
/** The nodes from `next` to `end` are still to be split. */
let next: usize = 0;
let end: usize = 0;

// @inline
export function pointAt(place: i32): usize {
  return points + ((<usize>place) << 5);
}

export function begin(pointsAt: usize, count: i32, nodesAt: usize): void {
  points = pointsAt;
  root = next = end = nodesAt;
  addNode(0, count);
}

export function nodeCount(): i32 {
  return <i32>((end - root) >> 6);
}

/** Splits nodes until about `budget` points have moved, and returns whether any are left. */
export function build(budget: i32): bool {
  for (; next < end && budget > 0; next += 64) {
    const count = load<i32>(next, TO) - load<i32>(next, FROM);
    if (count <= LEAF_POINTS) continue;
    budget -= count;
    if (!split(next, max(1, count / PROBES)) && !split(next, 1)) dropRepeats(next);
  }
  return next < end;
}

/** Gives boxes to the last `count` nodes that have none, and returns whether any are left. */
export function finish(count: i32): bool {
  for (; next > root && count > 0; count--) {
    next -= 64;
    const child = <usize>load<u32>(next, CHILD);
    if (!child) {
      measure(next, 1);
      continue;
    }
    for (let k: usize = 0; k < 24; k += 8) {
      store<f64>(next + k, min(load<f64>(child + k), load<f64>(child + k, 64)));
      store<f64>(next + k, max(load<f64>(child + k, HIGH), load<f64>(child + k, 64 + HIGH)), HIGH);
    }
  }
  return next > root;
}

function addNode(from: i32, to: i32): void {
  store<i32>(end, from, FROM);
  store<i32>(end, to, TO);
  store<i32>(end, 0, CHILD);
  end += 64;
}

/** Stores the box of every `stride`-th point. */
function measure(node: usize, stride: i32): void {
  let low = f64x2.splat(Infinity);
  let high = f64x2.splat(-Infinity);
  let lowZ = low;
  let highZ = high;
  for (let i = load<i32>(node, FROM), to = load<i32>(node, TO); i < to; i += stride) {
    const xy = v128.load(pointAt(i));
    const z = v128.load64_splat(pointAt(i), 16);
    low = f64x2.pmin(low, xy);
    high = f64x2.pmax(high, xy);
    lowZ = f64x2.pmin(lowZ, z);
    highZ = f64x2.pmax(highZ, z);
  }
  v128.store(node, low);
  store<f64>(node, f64x2.extract_lane(lowZ, 0), 16);
  v128.store(node, high, HIGH);
  store<f64>(node, f64x2.extract_lane(highZ, 0), HIGH + 16);
}

// @inline
export function side(node: usize, offset: usize): f64 {
  return load<f64>(node + offset, HIGH) - load<f64>(node + offset);
}

/** False if every `stride`-th point is the same. */
function split(node: usize, stride: i32): bool {
  measure(node, stride);
  let axis: usize = side(node, 8) > side(node, 0) ? 8 : 0;
  if (side(node, 16) > side(node, axis)) axis = 16;
  if (side(node, axis) === 0) return false;

  const from = load<i32>(node, FROM);
  const to = load<i32>(node, TO);
  let sum: f64 = 0;
  let count: f64 = 0;
  for (let i = from; i < to; i += stride, count++) sum += load<f64>(pointAt(i) + axis);
  let pivot = sum / count;
  const highest = load<f64>(node + axis, HIGH);
  if (!(pivot > load<f64>(node + axis) && pivot <= highest)) pivot = highest;

  // Lomuto's partition, which needs no branch if it always swaps.
  let lower = pointAt(from);
  for (let at = lower, last = pointAt(to); at < last; at += 32) {
    const isLower = <usize>(load<f64>(at + axis) < pivot);
    const head = v128.load(at);
    const tail = v128.load(at, 16);
    v128.store(at, v128.load(lower));
    v128.store(at, v128.load(lower, 16), 16);
    v128.store(lower, head);
    v128.store(lower, tail, 16);
    lower += isLower << 5;
  }
  const middle = <i32>((lower - points) >> 5);
  store<u32>(node, <u32>end, CHILD);
  addNode(from, middle);
  addNode(middle, to);
  return true;
}

/** A pile of equal points says no more than one of them. */
function dropRepeats(node: usize): void {
  const first = load<i32>(node, FROM);
  for (let i = first + 1; i < load<i32>(node, TO); i++) store<f32>(pointAt(i), -Infinity, COST);
  store<i32>(node, first + 1, TO);
}
