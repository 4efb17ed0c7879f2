/** Sparse grids, which cost nothing for the empty space between a plot and its stray points. */

const FIRST_CAPACITY = 1024;

/** Numbers the cells of a grid from 0, in the order in which they are added. */
export class Cells {
  count: number = 0;
  /** The i, j, k of each cell. */
  keys: Int32Array = new Int32Array(3 * FIRST_CAPACITY);
  /** An open-addressed hash table of cell numbers, at most half full. */
  private slots: Int32Array = new Int32Array(2 * FIRST_CAPACITY).fill(-1);

  /** The cell's number, or -1. */
  find(i: number, j: number, k: number = 0): number {
    return this.slots[this.slotOf(i, j, k)];
  }

  add(i: number, j: number, k: number = 0): number {
    const slot = this.slotOf(i, j, k);
    if (this.slots[slot] >= 0) return this.slots[slot];
    const at = 3 * this.count;
    this.keys[at] = i;
    this.keys[at + 1] = j;
    this.keys[at + 2] = k;
    this.slots[slot] = this.count++;
    if (3 * this.count === this.keys.length) this.grow();
    return this.count - 1;
  }

  /** The cells of layer `k` that are no more than `reach` steps from (i, j) either way. */
  around(i: number, j: number, reach: number, k: number = 0): number[] {
    const found: number[] = [];
    for (let a = i - reach; a <= i + reach; a++) {
      for (let b = j - reach; b <= j + reach; b++) {
        const cell = this.find(a, b, k);
        if (cell >= 0) found.push(cell);
      }
    }
    return found;
  }

  private slotOf(i: number, j: number, k: number): number {
    const { keys, slots } = this;
    const hash = Math.imul(i, 0x9e3779b1) + Math.imul(j, 0x85ebca77) + Math.imul(k, 0xc2b2ae3d);
    const mask = slots.length - 1;
    for (let slot = (hash ^ (hash >>> 15)) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * slots[slot];
      if (at < 0 || (keys[at] === i && keys[at + 1] === j && keys[at + 2] === k)) return slot;
    }
  }

  private grow(): void {
    const keys = new Int32Array(2 * this.keys.length);
    keys.set(this.keys);
    this.keys = keys;
    this.slots = new Int32Array(2 * this.slots.length).fill(-1);
    for (let cell = 0; cell < this.count; cell++) {
      this.slots[this.slotOf(keys[3 * cell], keys[3 * cell + 1], keys[3 * cell + 2])] = cell;
    }
  }
}

/** Items by the square of the map that they stand in. */
export class Squares<Item> {
  private readonly cells: Cells = new Cells();
  readonly lists: Item[][] = [];

  constructor(private readonly size: number) {}

  add(x: number, y: number, item: Item): void {
    const cell = this.cells.add(Math.floor(x / this.size), Math.floor(y / this.size));
    (this.lists[cell] ??= []).push(item);
  }

  /** The items of the squares within `reach` of the place, and so all that are as near themselves. */
  near(x: number, y: number, reach: number): Item[] {
    return ([] as Item[]).concat(...this.listsNear(x, y, reach));
  }

  /** The same, square by square. */
  listsNear(x: number, y: number, reach: number): Item[][] {
    const { size, cells, lists } = this;
    const found: Item[][] = [];
    for (let i = Math.floor((x - reach) / size); i * size <= x + reach; i++) {
      for (let j = Math.floor((y - reach) / size); j * size <= y + reach; j++) {
        const cell = cells.find(i, j);
        if (cell >= 0) found.push(lists[cell]);
      }
    }
    return found;
  }
}
