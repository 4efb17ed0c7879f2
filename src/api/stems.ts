import { toCloud, type Points } from '../cloud/input.js';
import type { LabelledStems } from '../scene/stems/stems.js';
import type { Stems, StemsOptions } from '../scene/stems/types.js';
import { stemsSettings } from './options/stems.js';

export async function inspectStems(points: Points, options?: StemsOptions): Promise<LabelledStems> {
  const settings = stemsSettings(options);
  const { stemsIn } = await import('../scene/stems/stems.js');
  return stemsIn(toCloud(points), settings);
}

/** Finds and measures the tree stems of a forest plot, which is in metres with z up. */
export async function stems(points: Points, options?: StemsOptions): Promise<Stems> {
  return (await inspectStems(points, options)).result;
}
