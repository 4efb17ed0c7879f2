/** Steep tubes, indexed so that each point of a stream quickly finds those that it may lie in. */
import { addScaled, normalize, subtract, type Vec3 } from '../../math/vector.js';
import { Cells } from './cells.js';

/** The points between the heights of its ends that lie within `reach` of the line through them. */
export interface Segment {
  low: Vec3;
  high: Vec3;
  reach: number;
}

const STRIDE = 8;

export class Tubes<Part extends Segment> {
  private readonly cells: Cells = new Cells();
  private readonly lists: number[][] = [];
  /** Of each part: its low end, its axis, the z of its high end, and its reach. */
  private readonly geometry: Float64Array;

  /** `size` is the width of the index's cells, and `layer` their height. */
  constructor(
    private readonly parts: Part[],
    private readonly size: number,
    private readonly layer: number,
  ) {
    this.geometry = new Float64Array(STRIDE * parts.length);
    for (const [index, part] of parts.entries()) {
      const { low, high } = part;
      const axis = normalize(subtract(high, low));
      this.geometry.set([...low, ...axis, high[2], part.reach], STRIDE * index);
      const reach = part.reach / axis[2];
      const [[i0, i1], [j0, j1]] = [0, 1].map((k) => [
        Math.floor((Math.min(low[k], high[k]) - reach) / size),
        Math.floor((Math.max(low[k], high[k]) + reach) / size),
      ]);
      for (let k = Math.floor(low[2] / layer); k * layer < high[2]; k++) {
        for (let i = i0; i <= i1; i++) {
          for (let j = j0; j <= j1; j++) (this.lists[this.cells.add(i, j, k)] ??= []).push(index);
        }
      }
    }
  }

  /** Visits each row with each part that holds it, and its distance from that part's axis. */
  forEachInside(
    rows: Float64Array,
    visit: (part: Part, row: number, distance: number) => void,
  ): void {
    const { cells, size, layer, geometry, parts } = this;
    for (let at = 0; at < rows.length; at += 3) {
      const z = rows[at + 2];
      const cell = cells.find(
        Math.floor(rows[at] / size) | 0,
        Math.floor(rows[at + 1] / size) | 0,
        Math.floor(z / layer) | 0,
      );
      if (cell < 0) continue;
      const list = this.lists[cell];
      for (let i = 0; i < list.length; i++) {
        const g = STRIDE * list[i];
        const dz = z - geometry[g + 2];
        if (!(dz >= 0 && z < geometry[g + 6])) continue;
        const dx = rows[at] - geometry[g];
        const dy = rows[at + 1] - geometry[g + 1];
        const along = dx * geometry[g + 3] + dy * geometry[g + 4] + dz * geometry[g + 5];
        const squared = dx * dx + dy * dy + dz * dz - along * along;
        if (squared <= geometry[g + 7] ** 2)
          visit(parts[list[i]], at / 3, Math.sqrt(Math.max(0, squared)));
      }
    }
  }
}

/** The point of a line that is not level at which it has this z. */
export function pointAtZ({ point, axis }: { point: Vec3; axis: Vec3 }, z: number): Vec3 {
  return addScaled(point, axis, (z - point[2]) / axis[2]);
}
