/** Finds the rings in which a cylinder or cone was measured, from the points' heights alone. */
import { firstWhere, median } from '../math/statistics.js';
import type { Surface } from '../math/surface.js';
import { TURN } from '../math/vector.js';
import { heightsAlong } from './axial.js';

/** Fewer points at one height are strays, since any three lie on a circle. */
export const MIN_RING_POINTS = 4;

/** Strays may be this share of the points. */
const MAX_STRAY_SHARE = 0.05;

/** A ring's thickness over the radius: a ring taken 6° out of square with the axis reaches it. */
const MAX_THICKNESS = 0.2;

/**
 * The least gap between rings, over the radius and over the spacing of points along a ring. Levels
 * nearer than that are one ring whose heights were rounded, or scan lines that run along the axis.
 */
const MIN_GAP_BY_RADIUS = 0.002;
const MIN_GAP_BY_SPACING = 0.01;

/**
 * The listed rows by ring, lowest first, or null unless they lie in two or more rings that are
 * thinner than the gaps between them. Strays come as small rings of their own. A turntable holds
 * its rings level whichever way the part leans, so `onTable` takes z for the height.
 */
export function findRings(
  { anchor: point, frame: [, , axis], radius }: Surface,
  rows: Float64Array,
  list: Int32Array,
  onTable: boolean,
): Int32Array[] | null {
  const heights = heightsAlong({ point, axis: onTable ? [0, 0, 1] : axis }, rows, list);
  const sorted = heights.slice().sort();

  // The finest cut that gives rings wins, so that close pairs of rings stay apart.
  for (let gap = MIN_GAP_BY_RADIUS * radius; gap > 0; gap *= 2) {
    const starts = [0];
    for (let i = 1; i < sorted.length; i++) if (sorted[i] - sorted[i - 1] > gap) starts.push(i);
    if (starts.length < 2) return null;
    if (!areRings(sorted, starts, radius)) continue;
    const rings = starts.map((): number[] => []);
    heights.forEach((height, i) => {
      rings[firstWhere(starts.length, (k) => sorted[starts[k]] > height) - 1].push(list[i]);
    });
    return rings.map((ring) => Int32Array.from(ring));
  }
  return null;
}

function areRings(sorted: Float64Array, starts: number[], radius: number): boolean {
  const sizes: number[] = [];
  let [strays, thickest, narrowestGap, lastTop] = [0, 0, Infinity, -Infinity];
  starts.forEach((start, k) => {
    const end = starts[k + 1] ?? sorted.length;
    if (end - start < MIN_RING_POINTS) {
      strays += end - start;
      return;
    }
    sizes.push(end - start);
    thickest = Math.max(thickest, sorted[end - 1] - sorted[start]);
    narrowestGap = Math.min(narrowestGap, sorted[start] - lastTop);
    lastTop = sorted[end - 1];
  });
  return (
    sizes.length >= 2 &&
    strays <= MAX_STRAY_SHARE * sorted.length &&
    thickest <= Math.min(narrowestGap, MAX_THICKNESS * radius) &&
    narrowestGap >= (MIN_GAP_BY_SPACING * TURN * radius) / median(sizes)
  );
}
