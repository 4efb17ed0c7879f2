/** A binary heap. Of items with equal keys, the one that came first leaves first. */
export class Heap<Item> {
  private readonly entries: { key: number; order: number; item: Item }[] = [];
  private pushed = 0;

  push(key: number, item: Item): void {
    const { entries } = this;
    let at = entries.push({ key, order: this.pushed++, item }) - 1;
    while (at > 0 && this.swapIfBefore(at, (at - 1) >> 1)) at = (at - 1) >> 1;
  }

  /** The item with the least key. */
  pop(): Item | undefined {
    const { entries } = this;
    const first = entries[0];
    const last = entries.pop();
    if (!last || last === first) return last?.item;
    entries[0] = last;
    for (let at = 0, child = 1; child < entries.length; at = child, child = 2 * at + 1) {
      if (child + 1 < entries.length && this.isBefore(child + 1, child)) child++;
      if (!this.swapIfBefore(child, at)) break;
    }
    return first.item;
  }

  private isBefore(i: number, j: number): boolean {
    const a = this.entries[i];
    const b = this.entries[j];
    return a.key < b.key || (a.key === b.key && a.order < b.order);
  }

  private swapIfBefore(i: number, j: number): boolean {
    if (!this.isBefore(i, j)) return false;
    const moved = this.entries[i];
    this.entries[i] = this.entries[j];
    this.entries[j] = moved;
    return true;
  }
}
