/** The cylinders, cones, spheres and planes of a whole scene. */
import { checkpoint } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import { arrayCloud, type Cloud } from '../cloud/cloud.js';
import { cropCloud, loadRows } from '../cloud/derive.js';
import { droppedFrom } from '../cloud/kept.js';
import { isFiniteRow } from '../cloud/rows.js';
import { nonFiniteMessage } from '../fit/warnings.js';
import { featureOf } from './feature.js';
import { Gauge } from './geometry.js';
import { mergePieces } from './pieces.js';
import { findRuns } from './runs.js';
import { Scene } from './scene.js';
import type { Detection, DetectSettings, Feature } from './types.js';

/** Fewer points do not show a surface. */
const FEWEST = 30;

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

export async function detectIn(given: Cloud, settings: DetectSettings): Promise<LabelledDetection> {
  const { crop, threshold, seed, method = 'least-squares' } = settings;
  const cloud = crop ? await cropCloud(given, crop, settings) : given;
  const points = await loadRows(cloud, settings);
  let count = 0;
  for (let row = 0; row < cloud.count; row++) if (isFiniteRow(points, row)) count++;
  if (count === 0)
    throw new ZonefitError('too-few-points', 'there are no usable points; give some');

  const scene = new Scene(points, { fewest: FEWEST, threshold, seed, float32: cloud.float32 });
  await scene.search(settings);
  const { merged, places } = mergePieces(scene.pieces);
  const { labels } = scene;
  const members = groupRows(labels, places, merged.length);

  const found: { feature: Feature; rows: Int32Array }[] = [];
  for (const [i, rows] of members.entries()) {
    await checkpoint(settings, 'fitting features', i / members.length);
    const feature = rows.length >= FEWEST && (await featureOf(points, rows, merged[i], settings));
    if (feature) found.push({ feature, rows });
  }
  found.sort((a, b) => b.rows.length - a.rows.length);
  labels.fill(-1);
  found.forEach(({ rows }, place) => rows.forEach((row) => (labels[row] = place)));

  const features = found.map(({ feature }) => feature);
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
    const gauges = features.map(({ shape }) => new Gauge(shape, rows));
    return new Float64Array(rows.length / 3).map(
      (_, i) => gauges[labels[firstRow + i]]?.deviation(i) ?? NaN,
    );
  };
  return { result, cloud: arrayCloud(points), labels, deviations };
}

/** The ascending rows of each group, where label k belongs to group `places[k]`. */
function groupRows(labels: Int32Array, places: number[], groups: number): Int32Array[] {
  const sizes = new Int32Array(groups);
  for (const label of labels) if (label >= 0) sizes[places[label]]++;
  const members = Array.from(sizes, (size) => new Int32Array(size));
  for (let row = labels.length - 1; row >= 0; row--) {
    if (labels[row] < 0) continue;
    const group = places[labels[row]];
    members[group][--sizes[group]] = row;
  }
  return members;
}
