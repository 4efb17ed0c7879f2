/** Where the least and the greatest value stand. */
export function extremesOf(values: ArrayLike<number>): [lowest: number, highest: number] {
  let lowest = 0;
  let highest = 0;
  for (let i = 1; i < values.length; i++) {
    if (values[i] < values[lowest]) lowest = i;
    if (values[i] > values[highest]) highest = i;
  }
  return [lowest, highest];
}
