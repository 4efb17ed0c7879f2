/** A depth camera's ranges come in steps, which cut every surface into exact, parallel planes. */
import { spreadRows } from '../cloud/rows.js';
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';
import { surfaceAbout } from '../math/surface.js';
import type { Vec3 } from '../math/vector.js';

const PROBES = 128;
const PROBE_POINTS = 8;
/** Directions that are tried, each on so many points. A row of pixels is an exact plane too. */
const TRIES = 16;
const SAMPLE_POINTS = 2048;
/** Of a neighbourhood's breadth: heights that differ by less are equal. */
const EQUAL = 2e-3;
/** This share of the points must have the height of another, and there must be so many heights. */
const TIED_SHARE = 0.85;
const LEAST_LEVELS = 12;

/** The direction in which nearly all points lie on steps, if there is one. */
export function terraceNormal(tree: PointTree): Vec3 | undefined {
  let tries = 0;
  let points: Float64Array | undefined;
  for (const place of spreadRows(tree.count, PROBES)) {
    const { center, frame, sigmas } = tree.patch(tree.nearest(tree.pointOf(place), PROBE_POINTS));
    const equal = EQUAL * sigmas[1];
    if (!(sigmas[2] < equal)) continue;
    points ??= tree.pick(spreadRows(tree.count, SAMPLE_POINTS));
    const heights = deviationsOf(points, surfaceAbout('flat', center, frame[2])).sort();
    const isTied = (i: number): boolean => heights[i] - heights[i - 1] < 10 * equal;
    let [tied, levels] = [0, 0];
    for (let i = 0; i < heights.length; i++) {
      if (!isTied(i)) levels++;
      if (isTied(i) || isTied(i + 1)) tied++;
    }
    if (tied > TIED_SHARE * heights.length && levels >= LEAST_LEVELS) return frame[2];
    if (++tries === TRIES) break;
  }
  return undefined;
}
