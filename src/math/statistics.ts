/** Small statistics of lists of numbers. */

/** `value(i)` for each i below `count`. */
export function tabulate(count: number, value: (i: number) => number): Float64Array {
  const values = new Float64Array(count);
  for (let i = 0; i < count; i++) values[i] = value(i);
  return values;
}

/** The least and the greatest of the values that are not NaN. */
export function rangeOf(values: ArrayLike<number>): [number, number] {
  return rangeOver(values.length, (i) => values[i]);
}

/** The least and greatest of `value(i)`, for i below `count`. */
export function rangeOver(count: number, value: (i: number) => number): [number, number] {
  let low = Infinity;
  let high = -Infinity;
  for (let i = 0; i < count; i++) {
    const next = value(i);
    if (next < low) low = next;
    if (next > high) high = next;
  }
  return [low, high];
}

export function mean(values: ArrayLike<number>): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i];
  return sum / values.length;
}

/** The value that this share of the values lies under. */
export function quantile(values: ArrayLike<number>, share: number): number {
  const sorted = new Float64Array(values).sort();
  return sorted[Math.min(sorted.length - 1, Math.floor(share * sorted.length))];
}

export function median(values: ArrayLike<number>): number {
  return quantile(values, 0.5);
}

/** The first index below `count` that passes a test which, once true, stays true; else `count`. */
export function firstWhere(count: number, passes: (index: number) => boolean): number {
  let [low, high] = [0, count];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (passes(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The `depth` lowest and the `depth` highest of finite values, ascending; all, if they are few. */
export function tailsOf(values: Float64Array, depth: number): Float64Array {
  if (values.length <= 2 * depth) return values.slice().sort();
  const tails = values.slice(0, 2 * depth).sort();
  for (let i = 2 * depth; i < values.length; i++) {
    const value = values[i];
    // The value that is pushed out lies between the tails, so it belongs to neither.
    let at: number;
    if (value < tails[depth - 1]) {
      for (at = depth - 1; at > 0 && tails[at - 1] > value; at--) tails[at] = tails[at - 1];
    } else if (value > tails[depth]) {
      for (at = depth; at + 1 < 2 * depth && tails[at + 1] < value; at++) tails[at] = tails[at + 1];
    } else continue;
    tails[at] = value;
  }
  return tails;
}
