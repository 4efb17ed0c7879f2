/**
 * Anything smooth is some shape in part: a car's wing, a fold of cloth, the waves that stereo
 * matching leaves in a wall. A shape's parameters follow about as many waves, so it must bulge by more.
 */
import type { PointTree } from '../kernels/neighbours.js';
import { isRound, type ShapeModel } from '../shapes/model.js';
import { MODELS } from '../shapes/models.js';
import { coverageOf } from './coverage.js';
import { SMALL } from './evidence.js';
import type { Region } from './grow.js';
import { correlationOf } from './noise.js';
import { SAMPLE_POINTS, sampleOf, type Sample } from './sample.js';

/** A surface with this share of all points is what was scanned. */
const MAIN_SHARE = 0.25;
/** One that is so many radii long, with this arc, is a stem or a pipe however rough it is. */
const SLENDER = 12;
const WHOLE_ARC_DEG = 120;
/** Fewer points hold few waves, and must bulge by so many times more. */
const FEW_WAVES = 1000;
const SURER = 3;
/** Deviations are waves if those of neighbours correlate so. Close up, that is among so many points. */
const WAVY = 0.5;
const WINDOW_POINTS = 96;

export function isLump(tree: PointTree, region: Region): boolean {
  const { members, model, surface, sigma } = region;
  if (!isRound(model) || members.length > MAIN_SHARE * tree.count) return false;
  const sample = sampleOf(tree, members, SAMPLE_POINTS / 2);
  const { points, sigmas } = sample;
  const bulge = sigmas[2] / sigma / model.parameters.length;
  if (bulge > (members.length < FEW_WAVES ? SURER : 1)) return false;
  if (isSlender(region) && (coverageOf(model.toShape(surface), points) ?? 0) > WHOLE_ARC_DEG)
    return false;
  // Few points cannot show waves, and a cone or torus fits nearly any few.
  const isFree = isSupple(model) && bulge < 1;
  return (isFree && members.length < SMALL) || isWavy(tree, region, sample, isFree ? 0 : WAVY);
}

export function isSlender({ box, surface }: Region): boolean {
  return 2 * box.half[0] > SLENDER * surface.radius;
}

/** Whether it is a cone or a torus. */
export function isSupple({ parameters }: ShapeModel): boolean {
  return parameters.length > MODELS.cylinder.parameters.length;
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
