import { ZonefitError } from '../base/errors.js';
import { toCloud, type Points } from '../cloud/input.js';
import type { LabelledStems } from '../scene/stems/stems.js';
import type { Stems, StemsOptions } from '../scene/stems/types.js';
import { stemsSettings } from './options/stems.js';

export async function inspectStems(points: Points, options?: StemsOptions): Promise<LabelledStems> {
  const settings = stemsSettings(options);
  const { unitMetres = 1 } = (points ?? {}) as { unitMetres?: number };
  if (unitMetres !== 1) {
    throw new ZonefitError(
      'not-metres',
      `the file gives its unit as ${Number(unitMetres.toPrecision(7))} m, and stems needs metres; ` +
        'reproject it to a system in metres',
    );
  }
  const { stemsIn } = await import('../scene/stems/stems.js');
  return stemsIn(toCloud(points), settings);
}

/** Finds and measures the tree stems of a forest plot, which is in metres with z up. */
export async function stems(points: Points, options?: StemsOptions): Promise<Stems> {
  return (await inspectStems(points, options)).result;
}
