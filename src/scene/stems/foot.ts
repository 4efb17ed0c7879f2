/** Where a stem's axis meets the ground or, if no ground is seen there, where the stem ends. */
import { pickRows } from '../../cloud/rows.js';
import type { Neighbourhood } from '../../inspect/sections/neighbourhood.js';
import { quantile, tabulate } from '../../math/statistics.js';
import type { Vec3 } from '../../math/vector.js';
import { tangentAt, type Curve } from './curve.js';
import { heightOn, type Patch } from './ground.js';
import { pointAtZ } from './tubes.js';

/** The butt lies within so many radii of the axis, and ends where only this share of it is lower. */
const BUTT = { radii: 1.5, strays: 0.02 };
/** Ground is false if the stem goes on this far below it, with this share of its points to the metre. */
const BURIED = { depth: 0.06, density: 0.3 };

export function footOf(
  near: Neighbourhood,
  curve: Curve,
  patch: Patch,
): { foot: Vec3; isGrounded: boolean } {
  const [lowest] = curve.nodes;
  const { stretch } = curve;
  const line = tangentAt(curve, lowest.point[2]);
  let z = patch.height;
  for (let step = 0; step < 8; step++) {
    const [x, y] = pointAtZ(line, z);
    z = heightOn(patch, x, y);
  }

  const reach = BUTT.radii * lowest.radius + lowest.threshold;
  const sunk = Math.max(0, z - lowest.point[2]) / 2;
  const middle = pointAtZ(line, z - sunk);
  const butt = pickRows(near.rows, near.inCylinder(middle, line.axis, reach, stretch + sunk));
  const heights = tabulate(butt.length / 3, (row) => {
    const ground = patch.isSeen ? heightOn(patch, butt[3 * row], butt[3 * row + 1]) : z;
    return butt[3 * row + 2] - ground;
  });
  const end = quantile(heights, BUTT.strays);
  if (!patch.isSeen) return { foot: pointAtZ(line, z + (end || 0)), isGrounded: false };

  // The lowest branches of a tree that was cut out can pass for ground.
  const [below, above] = [-1, 1].map(
    (way) => heights.filter((height) => way * height > BURIED.depth).length,
  );
  const isBuried =
    end < -2 * BURIED.depth &&
    below / (-end - BURIED.depth) > (BURIED.density * above) / (stretch - BURIED.depth);
  return { foot: pointAtZ(line, isBuried ? z + end : z), isGrounded: !isBuried };
}
