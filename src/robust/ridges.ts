/** Pipes side by side are ridges on the plane that they make from afar. */
import type { PointTree } from '../kernels/neighbours.js';
import { dot, outOfFrame, TURN, type Vec3 } from '../math/vector.js';
import { offsetsOf, sampleOf } from './sample.js';
import { NARROWEST } from './seeds.js';

const WINDOW_POINTS = 64;
/** Directions that are tried over half a turn, and how often the step about the best is then halved. */
const DIRECTIONS = 24;
const HALVINGS = 3;
/** Of the window's breadth: pipes that are too sparse to seed themselves stand higher. */
const LOWEST = 0.06;
/** Ridges leave less than this share of the heights' scatter. */
const RIDGED = 0.5;

/**
 * The way that ridges run about a point, if there are any, and the noise on them. Seen along that
 * way, points that follow one another differ in height by little more than the noise.
 */
export function ridgesAt(
  tree: PointTree,
  place: number,
): { axis: Vec3; sigma: number } | undefined {
  const window = sampleOf(tree, tree.nearest(tree.pointOf(place), WINDOW_POINTS), WINDOW_POINTS);
  const { frame, sigmas } = window;
  if (sigmas[2] < LOWEST * sigmas[1] || sigmas[1] < NARROWEST * sigmas[0]) return undefined;
  const offsets = offsetsOf(window);
  const [xs, ys, zs] = frame.map((axis) => offsets.map((offset) => dot(offset, axis)));
  const order = xs.map((_, i) => i);
  let best = { angle: 0, sigma: Infinity };
  const consider = (angle: number): void => {
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const across = xs.map((x, i) => cos * ys[i] - sin * x);
    order.sort((i, j) => across[i] - across[j]);
    let sum = 0;
    for (let k = 1; k < order.length; k++) sum += Math.abs(zs[order[k]] - zs[order[k - 1]]);
    // Two normal numbers differ by 2/√π standard deviations on average.
    const sigma = (sum * Math.sqrt(Math.PI)) / 2 / (order.length - 1);
    if (sigma < best.sigma) best = { angle, sigma };
  };
  let step = TURN / 2 / DIRECTIONS;
  for (let k = 0; k < DIRECTIONS; k++) consider(k * step);
  for (let k = 0; k < HALVINGS; k++) {
    step /= 2;
    [best.angle - step, best.angle + step].forEach(consider);
  }
  const { angle, sigma } = best;
  return sigma < RIDGED * sigmas[2]
    ? { axis: outOfFrame(frame, [Math.cos(angle), Math.sin(angle), 0]), sigma }
    : undefined;
}
