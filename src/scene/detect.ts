/** The cylinders, cones, spheres, tori and planes of a whole scene. */
import { checkpoint, watched } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import { BLOCK_ROWS, type Cloud } from '../cloud/cloud.js';
import { cropCloud } from '../cloud/derive.js';
import { pickRows } from '../cloud/rows.js';
import { droppedFrom } from '../cloud/kept.js';
import { nonFiniteMessage } from '../fit/warnings.js';
import { PointTree } from '../kernels/neighbours.js';
import { isLump } from '../robust/lumps.js';
import { settle } from '../robust/merge.js';
import { paced, Search } from '../robust/search.js';
import { deviationsFrom } from '../shapes/models.js';
import { featureOf } from './feature.js';
import { findRuns } from './runs.js';
import type { Detection, DetectSettings, Feature } from './types.js';

/** A detection, with what files and reports need beside it. */
export interface LabelledDetection {
  result: Detection;
  /** The cloud that was searched, after `crop`. */
  cloud: Cloud;
  /** Each row's place in `result.features`, or -1. */
  labels: Int32Array;
  /** Of rows from `firstRow` on, each from its own feature; NaN where it has none. */
  deviations(rows: Float64Array, firstRow: number): Float64Array;
}

export async function detectIn(given: Cloud, options: DetectSettings): Promise<LabelledDetection> {
  const settings = watched(options);
  const { crop, method = 'least-squares' } = settings;
  const cloud = crop ? await cropCloud(given, crop, settings) : given;
  const tree = await PointTree.of(cloud, settings);
  const { count } = tree;
  if (count === 0)
    throw new ZonefitError('too-few-points', 'there are no usable points; give some');

  await checkpoint(settings, 'searching', 0);
  const search = new Search(tree, cloud, settings);
  await paced(search.everywhere(), settings, 'searching');
  const regions = await paced(settle(search), settings, 'joining');
  regions.sort((a, b) => b.members.length - a.members.length);

  const features: Feature[] = [];
  const labels = new Int32Array(cloud.count).fill(-1);
  for (const [i, region] of regions.entries()) {
    await checkpoint(settings, 'fitting features', i / regions.length);
    const feature = !isLump(tree, region) && (await featureOf(tree, region, settings));
    if (!feature) continue;
    const { members } = region;
    for (let first = 0; first < members.length; first += BLOCK_ROWS) {
      const end = Math.min(members.length, first + BLOCK_ROWS);
      for (let k = first; k < end; k++) labels[tree.rowOf(members[k])] = features.length;
      await checkpoint(settings, 'fitting features', i / regions.length);
    }
    features.push(settings.indices ? { ...feature, indices: [] } : feature);
  }
  tree.release();
  if (settings.indices)
    labels.forEach((label, row) => label >= 0 && features[label].indices?.push(row));

  const dropped = droppedFrom(cloud, count);
  const message = nonFiniteMessage(dropped);
  const result: Detection = {
    points: count,
    dropped,
    method,
    features,
    runs: findRuns(features),
    unassigned: features.reduce((rest, feature) => rest - feature.points, count),
    warnings: [
      ...(cloud.warnings ?? []),
      ...(message ? [{ code: 'non-finite-points', message }] : []),
    ],
  };
  const deviations = (rows: Float64Array, firstRow: number): Float64Array => {
    const groups = features.map((): number[] => []);
    const values = new Float64Array(rows.length / 3).fill(NaN);
    values.forEach((_, i) => groups[labels[firstRow + i]]?.push(i));
    groups.forEach((group, k) =>
      deviationsFrom(features[k].shape, pickRows(rows, group)).forEach(
        (value, i) => (values[group[i]] = value),
      ),
    );
    return values;
  };
  return { result, cloud, labels, deviations };
}
