/**
 * Anything smooth is some shape in part: a car's wing, a fold of cloth, the waves that stereo
 * matching leaves in a wall. A shape's parameters follow about as many waves, so it must bulge by more.
 */
import type { PointTree } from '../kernels/neighbours.js';
import { isRound } from '../shapes/model.js';
import { MODELS } from '../shapes/models.js';
import { coverageOf } from './coverage.js';
import { SMALL } from './evidence.js';
import type { Region } from './grow.js';
import { correlationOf } from './noise.js';
import { SAMPLE_POINTS, sampleOf, type Sample } from './sample.js';

/** A surface with this share of all points is what was scanned. */
const MAIN_SHARE = 0.25;
/** One that is so many radii long, with this arc, is a stem or a pipe however rough it is. */
export const SLENDER = 12;
const WHOLE_ARC_DEG = 120;
/** Deviations are waves if those of neighbours correlate so. Close up, that is among so many points. */
const WAVY = 0.5;
const WINDOW_POINTS = 96;

export function isLump(tree: PointTree, region: Region): boolean {
  const { members, model, surface, sigma, box } = region;
  if (!isRound(model) || members.length > MAIN_SHARE * tree.count) return false;
  const sample = sampleOf(tree, members, SAMPLE_POINTS / 2);
  const { points, sigmas } = sample;
  if (sigmas[2] > model.parameters.length * sigma) return false;
  const isSlender = 2 * box.half[0] > SLENDER * surface.radius;
  if (isSlender && (coverageOf(model.toShape(surface), points) ?? 0) > WHOLE_ARC_DEG) return false;
  // Few points cannot show waves, and a cone or torus fits nearly any few.
  const isPliant = model.parameters.length > MODELS.cylinder.parameters.length;
  return (isPliant && members.length < SMALL) || isWavy(tree, region, sample, isPliant ? 0 : WAVY);
}

/** Whether its deviations are ordered, over the whole or close up, with more than this correlation. */
export function isWavy(
  tree: PointTree,
  { members, surface }: Region,
  { points }: Sample,
  least = WAVY,
): boolean {
  const first = Math.max(0, (members.length - WINDOW_POINTS) >> 1);
  const window = tree.pick(members.subarray(first, first + WINDOW_POINTS));
  return [points, window].some((some) => correlationOf(some, surface) > least);
}
