/** A bounding volume hierarchy, which finds the first solid along a ray. */
import type { Vec3 } from '../../src/math/vector.js';
import { boundsOf, type Solid } from './solids.js';

/** Keeps the box of a flat solid from being missed by rounding. */
const MARGIN = 1e-9;

export class Hierarchy {
  /** The index of the solid that the last ray hit, or -1. */
  solid = -1;
  /** Nodes lie depth first: each has a box, a solid if it is a leaf, and the node after its subtree. */
  private readonly boxes: Float64Array;
  private readonly leaves: Int32Array;
  private readonly skips: Int32Array;
  private nodes = 0;

  constructor(private readonly solids: Solid[]) {
    this.boxes = new Float64Array(12 * solids.length);
    this.leaves = new Int32Array(2 * solids.length);
    this.skips = new Int32Array(2 * solids.length);
    if (solids.length > 0) this.build(solids.map((_, index) => index));
  }

  /** Splits at the median, along the direction in which the solids' centres spread most. */
  private build(members: number[]): void {
    const node = this.nodes++;
    const solids = members.map((index) => this.solids[index]);
    const corners = solids.flatMap((solid) => [solid.min, solid.max]);
    const { min, max } = boundsOf(corners, MARGIN);
    this.boxes.set([...min, ...max], 6 * node);
    this.leaves[node] = members.length === 1 ? members[0] : -1;
    if (members.length > 1) {
      const middle = (index: number, k: number): number =>
        this.solids[index].min[k] + this.solids[index].max[k];
      const centres = boundsOf(members.map((i) => [middle(i, 0), middle(i, 1), middle(i, 2)]));
      const spreads = centres.max.map((value, k) => value - centres.min[k]);
      const widest = spreads.indexOf(Math.max(...spreads));
      members.sort((a, b) => middle(a, widest) - middle(b, widest));
      this.build(members.slice(0, members.length >> 1));
      this.build(members.slice(members.length >> 1));
    }
    this.skips[node] = this.nodes;
  }

  /** The range of the first hit nearer than `far`, or Infinity. */
  trace(origin: Vec3, ray: Vec3, far: number): number {
    const { boxes, leaves, skips } = this;
    const x = origin[0];
    const y = origin[1];
    const z = origin[2];
    const perX = 1 / ray[0];
    const perY = 1 / ray[1];
    const perZ = 1 / ray[2];
    // Where in a box lie the sides by which this ray enters.
    const inX = perX < 0 ? 3 : 0;
    const inY = perY < 0 ? 4 : 1;
    const inZ = perZ < 0 ? 5 : 2;
    this.solid = -1;
    for (let node = 0; node < this.nodes;) {
      const at = 6 * node;
      const enterX = (boxes[at + inX] - x) * perX;
      const enterY = (boxes[at + inY] - y) * perY;
      const enterZ = (boxes[at + inZ] - z) * perZ;
      let enter = enterX > 0 ? enterX : 0;
      if (enterY > enter) enter = enterY;
      if (enterZ > enter) enter = enterZ;
      if (
        enter > far ||
        enter > (boxes[at + 3 - inX] - x) * perX ||
        enter > (boxes[at + 5 - inY] - y) * perY ||
        enter > (boxes[at + 7 - inZ] - z) * perZ
      ) {
        node = skips[node];
        continue;
      }
      const leaf = leaves[node++];
      const range = leaf < 0 ? Infinity : this.solids[leaf].hit(origin, ray, 0);
      if (range < far) {
        far = range;
        this.solid = leaf;
      }
    }
    return this.solid < 0 ? Infinity : far;
  }
}
