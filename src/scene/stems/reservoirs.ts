/**
 * Thins a stream of points to a uniform random sample of each of many bins (reservoir sampling).
 * Keeping one point a voxel would not do: it keeps every stray and few of a surface's own points,
 * which widens the noise and so the stem.
 */
import { seededRandom } from '../../math/random.js';

/** The most points that one set of bins holds: 120 MB, and half as much again in spare room. */
const MAX_POINTS = 5_000_000;
/** When they are full, every bin's capacity falls to this share. */
const SHRINK = 0.75;
const GROWTH = 1.5;
const FIRST_ROOM = 8;
/** No place on Earth has larger coordinates in metres, and a cell's index must fit 32 bits. */
const MAX_COORDINATE = 1e8;

const NO_ROWS = new Float64Array(0);

export class Reservoirs {
  /** Each is kept in random order, so that its first points are a uniform sample too. */
  private readonly bins: Float64Array[] = [];
  private readonly offered: number[] = [];
  private readonly random: () => number = seededRandom(1);
  private held: number = 0;

  constructor(
    private capacity: number,
    private readonly budget: number = MAX_POINTS,
  ) {}

  add(bin: number, x: number, y: number, z: number): void {
    const { bins, offered, capacity } = this;
    while (bins.length <= bin) {
      bins.push(NO_ROWS);
      offered.push(0);
    }
    const before = offered[bin]++;
    const place = Math.floor(this.random() * (before + 1));
    if (place >= capacity) return;
    let rows = bins[bin];
    if (before < capacity) {
      if (3 * before === rows.length) {
        const room = Math.min(capacity, Math.max(FIRST_ROOM, Math.ceil(GROWTH * before)));
        rows = new Float64Array(3 * room);
        rows.set(bins[bin]);
        bins[bin] = rows;
      }
      for (let k = 0; k < 3; k++) rows[3 * before + k] = rows[3 * place + k];
      this.held++;
    }
    rows[3 * place] = x;
    rows[3 * place + 1] = y;
    rows[3 * place + 2] = z;
    if (this.held > this.budget && capacity > 1) this.shrink();
  }

  rows(bin: number): Float64Array {
    return this.bins[bin]?.subarray(0, 3 * Math.min(this.capacity, this.offered[bin])) ?? NO_ROWS;
  }

  private shrink(): void {
    this.capacity = Math.floor(SHRINK * this.capacity);
    this.held = 0;
    this.bins.forEach((rows, bin) => {
      if (rows.length > 3 * this.capacity) this.bins[bin] = rows.slice(0, 3 * this.capacity);
      this.held += Math.min(this.capacity, this.offered[bin]);
    });
  }
}

/** False for a point that is not finite, too. */
export function isOnEarth(x: number, y: number, z: number): boolean {
  return Math.abs(x) + Math.abs(y) + Math.abs(z) < MAX_COORDINATE;
}
