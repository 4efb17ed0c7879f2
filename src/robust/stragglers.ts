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
const BATCH = 4096;

/** The members within the threshold, less the stragglers. Free points that are not its own are clutter. */
export function* trimmed(
  tree: PointTree,
  { members, surface, threshold }: Region,
  isOwn: (place: number) => boolean,
): Generator<undefined, Int32Array> {
  let count = 0;

  for (let first = 0; first < members.length; first += BATCH) {
    const places = members.subarray(first, first + BATCH);
    const points = tree.pick(places);
    const deviations = deviationsOf(points, surface);
    const steps = stepsOf(points);
    for (let i = 0, usual = steps[1]; i < places.length; i++) {
      const step = Math.min(steps[i], steps[i + 1]);
      const isSuspect = step > LONG_STEP * usual || isInClutter(tree, places[i], isOwn);
      usual += (step - usual) / 8;
      if (Math.abs(deviations[i]) > threshold || (isSuspect && isStraggler(tree, places[i], isOwn)))
        continue;
      members[count++] = places[i];
    }
    yield;
  }
  return members.subarray(0, count);
}

/** Each point's distance from the one before it. At the ends the next distance stands in. */
function stepsOf(points: Float64Array): Float64Array {
  const count = points.length / 3;
  const steps = new Float64Array(count + 1);
  for (let i = 1, at = 3; i < count; i++, at += 3) {
    const x = points[at] - points[at - 3];
    const y = points[at + 1] - points[at - 2];
    const z = points[at + 2] - points[at - 1];
    steps[i] = Math.sqrt(x * x + y * y + z * z);
  }
  [steps[0], steps[count]] = [steps[1], steps[count - 1]];
  return steps;
}

function isInClutter(tree: PointTree, place: number, isOwn: (place: number) => boolean): boolean {
  const [first, last] = [Math.max(0, place - WINDOW), Math.min(tree.count - 1, place + WINDOW)];
  let clutter = 0;
  for (let other = first; other <= last; other++)
    if (tree.isFree(other) && !isOwn(other)) clutter++;
  return clutter >= 2;
}

function isStraggler(tree: PointTree, place: number, isOwn: (place: number) => boolean): boolean {
  const about = (center: number): { own: Int32Array; reach: number } => {
    const places = tree.nearest(tree.pointOf(center), NEIGHBOURS + 1);
    return { own: places.filter(isOwn), reach: Math.sqrt(tree.squareTo(places.length - 1)) };
  };
  const { own, reach } = about(place);
  return own.length < 3 || own.subarray(-3).some((other) => reach > SPARSER * about(other).reach);
}
