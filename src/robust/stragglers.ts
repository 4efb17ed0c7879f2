/** Clutter meets a surface beyond its edges too, but more sparsely than its own points lie. */
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';

import type { Region } from './grow.js';

/** A point stays if two of its neighbours are members, and have theirs not this much nearer. */
const NEIGHBOURS = 6;
const SPARSER = 2;
/** That is tested where two of those this near in the tree's order are clutter... */
const WINDOW = 5;
/** ...or the members before and after it are this many times farther off than usual. */
const LONG_STEP = 3;
/** Points that are tested between two pauses. */
export const BATCH = 4096;

/** The members within the threshold, less the stragglers. Free points that are not its own are clutter. */
export function* trimmed(
  tree: PointTree,
  { members, surface, threshold }: Region,
  isOwn: (place: number) => boolean,
): Generator<undefined, Int32Array> {
  let count = 0;
  const size = Math.min(BATCH, members.length);
  const [buffer, values, steps] = [3 * size, size, size + 1].map(
    (length) => new Float64Array(length),
  );
  for (let first = 0; first < members.length; first += BATCH) {
    const places = members.slice(first, first + BATCH);
    const points = tree.pick(places, buffer.subarray(0, 3 * places.length));
    const deviations = deviationsOf(points, surface, values);
    measureSteps(points, steps);
    for (let i = 0, usual = steps[1]; i < places.length; i++) {
      const step = Math.min(steps[i], steps[i + 1]);
      // Members that follow one another in the tree leave no room for clutter between them.
      const isPacked =
        i >= WINDOW &&
        i + WINDOW < places.length &&
        places[i + WINDOW] - places[i - WINDOW] === 2 * WINDOW;
      const isSuspect =
        step > LONG_STEP * usual || (!isPacked && isInClutter(tree, places[i], isOwn));
      usual += (step - usual) / 8;
      if (
        Math.abs(deviations[i]) > threshold ||
        (isSuspect && isStraggler(tree, places[i], isOwn, usual))
      )
        continue;
      members[count++] = places[i];
    }
    yield;
  }
  return members.subarray(0, count);
}

/** Each point's distance from the one before it. At the ends the next distance stands in. */
function measureSteps(points: Float64Array, steps: Float64Array): void {
  const count = points.length / 3;

  for (let i = 1, at = 3; i < count; i++, at += 3) {
    const x = points[at] - points[at - 3];
    const y = points[at + 1] - points[at - 2];
    const z = points[at + 2] - points[at - 1];
    steps[i] = Math.sqrt(x * x + y * y + z * z);
  }
  [steps[0], steps[count]] = [steps[1], steps[count - 1]];
}

function isInClutter(tree: PointTree, place: number, isOwn: (place: number) => boolean): boolean {
  const [first, last] = [Math.max(0, place - WINDOW), Math.min(tree.count - 1, place + WINDOW)];
  let clutter = 0;
  for (let other = first; other <= last; other++)
    if (tree.isFree(other) && !isOwn(other)) clutter++;
  return clutter >= 2;
}

/** `step` is the usual one between members there. */
function isStraggler(
  tree: PointTree,
  place: number,
  isOwn: (place: number) => boolean,
  step: number,
): boolean {
  const places = tree.nearest(tree.pointOf(place), NEIGHBOURS + 1);
  const last = places.length - 1;
  const square = tree.squareTo(last);
  const own: number[] = [];
  for (let i = last; i >= 0 && own.length < 3; i--) if (isOwn(places[i])) own.push(places[i]);
  const isDenser = (other: number): boolean =>
    tree.nearest(tree.pointOf(other), last + 1, 1, Math.sqrt(square) / SPARSER).length > last;
  return own.length < 3 || (4 * square > step * step && own.some(isDenser));
}
