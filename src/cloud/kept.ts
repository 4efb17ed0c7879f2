import type { Control } from '../base/control.js';
import type { Dropped } from '../base/result.js';
import type { Cloud } from './cloud.js';

/** The most rows that are drawn from a cloud whose points are nearly all masked: 24 MB. */
const MAX_ROWS = 1_000_000;

/** How many rows no step has masked. */
export function keptCount({ count, masked = {} }: Cloud): number {
  return Object.values(masked).reduce((rest, dropped) => rest - dropped, count);
}

export function droppedFrom(cloud: Cloud, used: number): Dropped {
  return {
    nonFinite: keptCount(cloud) - used,
    cropped: 0,
    rejected: 0,
    outliers: 0,
    ...cloud.masked,
  };
}

/** A sample that holds about `wanted` of the kept rows, with masked ones among them. */
export async function sampleKept(
  cloud: Cloud,
  wanted: number,
  control: Control,
): Promise<Float64Array> {
  const limit = Math.ceil((wanted * cloud.count) / keptCount(cloud));
  return cloud.sample(Math.min(limit, cloud.count, MAX_ROWS), control);
}
