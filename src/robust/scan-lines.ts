/**
 * Range noise widens a scan line into a ribbon along the rays, which is far thinner than any
 * surface. Its width is the scanner's noise, and one curve supports no surface.
 */
import { thinned } from '../cloud/rows.js';
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';
import { inner } from '../math/matrix.js';
import { mean, median, tabulate } from '../math/statistics.js';
import { dot, pointAt } from '../math/vector.js';
import type { Region } from './grow.js';
import { sigmaByMedian } from './mad.js';
import { offsetsOf, sampleOf, type Sample } from './sample.js';

const PROBES = 5;
const WINDOW_POINTS = 32;
/** Points and strides: close lines are apart only over few points, and a dense one is narrow only over many. */
const WINDOWS = [
  [12, 1],
  [WINDOW_POINTS, 1],
  [WINDOW_POINTS, 4],
];
/** A ribbon's breadth over its length, and its thickness over its breadth. A rod is thicker. */
const NARROW = 0.25;
const THIN = 0.15;
/** No surface that a scanner sees is so many times thinner than its lines are wide. */
const EDGE_ON = 40;
const SWEPT_STRIDE = 4;

/** The scatter of some points across the parabola that they follow, if they are a ribbon. */
function widthOf(window: Sample, thickness: number): number | undefined {
  const [length, breadth] = window.sigmas;
  if (!(breadth < 2 * NARROW * length && thickness < 2 * THIN * breadth)) return undefined;
  // Along principal axes, y is orthogonal to 1 and x already; x² - skew·x - 1 is the third term.
  const offsets = offsetsOf(window);
  const xs = offsets.map((offset) => dot(offset, window.frame[0]) / length);
  const ys = offsets.map((offset) => dot(offset, window.frame[1]));
  const skew = mean(xs.map((x) => x * x * x));
  const bows = xs.map((x) => x * (x - skew) - 1);
  const bow = inner(bows, ys) / inner(bows, bows) || 0;
  const width = sigmaByMedian(tabulate(ys.length, (i) => ys[i] - bow * bows[i]));
  return width < NARROW * length && thickness < THIN * width ? width : undefined;
}

/** The noise that the scan lines through most of these points show; 0 if those lie in none. */
export function lineNoise(tree: PointTree, members: Int32Array): number {
  const probes = tree.pick(thinned(members, PROBES));
  const widths = tabulate(probes.length / 3, (i) => {
    for (const [count, stride] of WINDOWS) {
      const window = sampleOf(tree, tree.nearest(pointAt(probes, i), count, stride), WINDOW_POINTS);
      const width = widthOf(window, window.sigmas[2]);
      if (width) return width;
    }
    return 0;
  });
  return median(widths);
}

/** Whether a surface is the cone that one scan line sweeps, even where other lines lie close by. */
export function isSwept(tree: PointTree, { members, surface, sigma, threshold }: Region): boolean {
  const isRibbon = (place: number): boolean => {
    const near = tree.nearest(tree.pointOf(place), 2 * WINDOW_POINTS, SWEPT_STRIDE);
    const deviations = deviationsOf(tree.pick(near), surface);
    const own = near.filter((_, i) => Math.abs(deviations[i]) <= threshold);
    const width =
      own.length > PROBES
        ? widthOf(sampleOf(tree, own, Infinity), THIN * EDGE_ON * sigma)
        : undefined;
    // A thin pipe is narrow too, but it curves across its width.
    return width !== undefined && width < NARROW * Math.abs(surface.radius);
  };
  return 2 * Array.from(thinned(members, PROBES)).filter(isRibbon).length > PROBES;
}

/** Whether most of a surface's sample is narrow, with a width that is far above its noise `sigma`. */
export function isOneLine(tree: PointTree, { places, points }: Sample, sigma: number): boolean {
  const size = Math.min(places.length, WINDOW_POINTS);
  let narrow = 0;
  for (let k = 0; k < PROBES; k++) {
    const [x, y, z] = pointAt(points, Math.floor(((k + 0.5) * places.length) / PROBES));
    const squares = tabulate(
      places.length,
      (i) => (points[3 * i] - x) ** 2 + (points[3 * i + 1] - y) ** 2 + (points[3 * i + 2] - z) ** 2,
    );
    const reach = squares.toSorted()[size - 1];
    if (
      widthOf(
        sampleOf(
          tree,
          places.filter((_, i) => squares[i] <= reach),
          size,
        ),
        sigma,
      )
    )
      narrow++;
  }
  return 2 * narrow > PROBES;
}
