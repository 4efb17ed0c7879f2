import { finiteRows } from '../../cloud/rows.js';
import { norm, subtract, type Vec3 } from '../../math/vector.js';

/** The rows within this many times a query's reach are kept for the queries that follow it. */
const KEPT_REACHES = 8;

/** Finds the points near a place that moves by small steps, without reading all for each step. */
export class Neighbourhood {
  private readonly all: Int32Array;
  private kept?: { centre: Vec3; radius: number; list: Int32Array };

  constructor(readonly rows: Float64Array) {
    this.all = finiteRows(rows);
  }

  /** The rows within `radius` of the axis, and within `halfLength` of `centre` along it. */
  inCylinder(centre: Vec3, axis: Vec3, radius: number, halfLength: number): Int32Array {
    const reach = Math.hypot(radius, halfLength);
    if (!this.kept || norm(subtract(centre, this.kept.centre)) + reach > this.kept.radius) {
      const wide = KEPT_REACHES * reach;
      this.kept = { centre, radius: wide, list: this.select(this.all, centre, axis, wide, wide) };
    }
    return this.select(this.kept.list, centre, axis, radius, halfLength);
  }

  private select(
    list: Int32Array,
    centre: Vec3,
    axis: Vec3,
    radius: number,
    halfLength: number,
  ): Int32Array {
    const { rows } = this;
    const selected = new Int32Array(list.length);
    let count = 0;
    for (let i = 0; i < list.length; i++) {
      const x = rows[3 * list[i]] - centre[0];
      const y = rows[3 * list[i] + 1] - centre[1];
      const z = rows[3 * list[i] + 2] - centre[2];
      const height = x * axis[0] + y * axis[1] + z * axis[2];
      if (Math.abs(height) > halfLength) continue;
      if (x * x + y * y + z * z - height * height <= radius * radius) selected[count++] = list[i];
    }
    return selected.slice(0, count);
  }
}
