/** Nearest neighbours, among every `stride`-th point in the tree's order. */
import { CHILD, COST, FROM, HIGH, LEAF_POINTS, pointAt, root, TO } from './tree';

/** Where the squared distances of the answer are kept, ascending; there is room for 64. */
export const SQUARES: usize = 1024;

let queryX: f64 = 0;
let queryY: f64 = 0;
let queryZ: f64 = 0;
let wanted = 0;
let held = 0;
let worst: f64 = 0;
let step = 1;
let leastCost: f32 = 0;
let places: usize = 0;

/**
 * Lists up to `count` points nearer than `within`, nearest first, and returns how many. `stride` is
 * a power of two. With `free`, it passes over points that a surface owns.
 */
export function nearest(
  x: f64,
  y: f64,
  z: f64,
  count: i32,
  within: f64,
  stride: i32,
  free: bool,
  out: usize,
): i32 {
  queryX = x;
  queryY = y;
  queryZ = z;
  wanted = count;
  held = 0;
  worst = within * within;
  step = stride;
  leastCost = free ? Infinity : -f32.MAX_VALUE;
  places = out;
  visit(root);
  return held;
}

/** The same about one of the points, and no farther than the box that holds `crowd` points with it. */
export function nearestOthers(
  place: i32,
  count: i32,
  crowd: i32,
  stride: i32,
  free: bool,
  out: usize,
): i32 {
  let node = root;
  for (let child = <usize>load<u32>(node, CHILD); child; child = <usize>load<u32>(node, CHILD)) {
    if (place >= load<i32>(child, 64 + FROM)) child += 64;
    if (load<i32>(child, TO) - load<i32>(child, FROM) < crowd) break;
    node = child;
  }
  const sides = f64x2.sub(v128.load(node, HIGH), v128.load(node));
  const height = load<f64>(node, HIGH + 16) - load<f64>(node, 16);
  const at = pointAt(place);
  const within = sqrt(squaredLength(sides, height));
  return nearest(
    load<f64>(at),
    load<f64>(at, 8),
    load<f64>(at, 16),
    count,
    within,
    stride,
    free,
    out,
  );
}

// @inline
function squaredLength(xy: v128, z: f64): f64 {
  const squares = f64x2.mul(xy, xy);
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1) + z * z;
}

/** The squared distance from the query to a node's box. */
// @inline
function gapTo(node: usize): f64 {
  const query = f64x2(queryX, queryY);
  const height = f64x2.splat(queryZ);
  const xy = f64x2.pmin(f64x2.pmax(query, v128.load(node)), v128.load(node, HIGH));
  const z = f64x2.pmin(f64x2.pmax(height, v128.load(node, 16)), v128.load(node, HIGH + 16));
  return squaredLength(f64x2.sub(xy, query), f64x2.extract_lane(z, 0) - queryZ);
}

function visit(node: usize): void {
  const child = <usize>load<u32>(node, CHILD);
  const from = load<i32>(node, FROM);
  const to = load<i32>(node, TO);
  if (!child || to - from <= LEAF_POINTS * step) {
    scan((from + step - 1) & -step, to);
    return;
  }
  const first = gapTo(child);
  const second = gapTo(child + 64);
  if (first <= second) {
    if (first < worst) visit(child);
    if (second < worst) visit(child + 64);
  } else {
    if (second < worst) visit(child + 64);
    if (first < worst) visit(child);
  }
}

function scan(from: i32, to: i32): void {
  const query = f64x2(queryX, queryY);
  const out = places;
  for (let i = from; i < to; i += step) {
    const at = pointAt(i);
    if (load<f32>(at, COST) < leastCost) continue;
    const square = squaredLength(f64x2.sub(v128.load(at), query), load<f64>(at, 16) - queryZ);
    if (square >= worst) continue;
    let slot = <usize>(held < wanted ? held++ : held - 1);
    for (; slot > 0 && load<f64>(slot << 3, SQUARES - 8) > square; slot--) {
      store<f64>(slot << 3, load<f64>(slot << 3, SQUARES - 8), SQUARES);
      store<i32>(out + (slot << 2), load<i32>(out + (slot << 2) - 4));
    }
    store<f64>(slot << 3, square, SQUARES);
    store<i32>(out + (slot << 2), i);
    if (held === wanted) worst = load<f64>((<usize>held) << 3, SQUARES - 8);
  }
}
