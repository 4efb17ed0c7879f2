/** The part of a large cloud that is searched for one shape, and the way back to all of its rows. */
import type { Control } from '../base/control.js';
import { arrayCloud, type Cloud } from '../cloud/cloud.js';
import { forEachBlock, loadRows, maskCloud } from '../cloud/derive.js';
import { sampleKept } from '../cloud/kept.js';
import { finitePoints, joinRows, pickRows, rowsWhere } from '../cloud/rows.js';
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf } from '../kernels/surface.js';
import { seededRandom } from '../math/random.js';
import { quantile, tabulate } from '../math/statistics.js';
import { pointAt, type Vec3 } from '../math/vector.js';
import type { Region } from './grow.js';

/** About a picked point so many points are all searched, and twice as many of the rest. */
const NEAR_POINTS = 40_000;
/** The sample that tells how far those reach. */
const PROBE_POINTS = 20_000;
/** A row that was not searched is an inlier if one of this many searched points next to it is. */
const LINKS = 4;

/** The same cloud in memory, so that its source is read once. */
export async function inMemory(cloud: Cloud, control: Control): Promise<Cloud> {
  const { float32, masked, warnings, scans, attributes } = cloud;
  return {
    ...arrayCloud(await loadRows(cloud, control)),
    float32,
    masked,
    warnings,
    scans,
    attributes,
  };
}

/** The points about `center`, and ever fewer further off, which still show how far a surface runs. */
export async function pointsAbout(
  cloud: Cloud,
  center: Vec3,
  control: Control,
): Promise<Float64Array> {
  const [x, y, z] = center;
  const squareOf = (rows: Float64Array, i: number): number =>
    (rows[3 * i] - x) ** 2 + (rows[3 * i + 1] - y) ** 2 + (rows[3 * i + 2] - z) ** 2;
  const drawn = await sampleKept(cloud, PROBE_POINTS, control);
  const probe = finitePoints(drawn);
  const count = (cloud.count * probe.length) / drawn.length;
  const squares = tabulate(probe.length / 3, (i) => squareOf(probe, i));
  const core = count > 3 * NEAR_POINTS ? quantile(squares, NEAR_POINTS / count) : Infinity;

  const random = seededRandom(1);
  const least = (2 * NEAR_POINTS) / count;
  const parts: Float64Array[] = [];
  await forEachBlock(cloud, control, 'selecting points', (block) => {
    const isKept = (i: number): boolean => {
      const square = squareOf(block, i);
      return square <= core || random() < least + (core / square) ** 2;
    };
    parts.push(pickRows(block, rowsWhere(block.length / 3, isKept)));
  });
  return finitePoints(joinRows(parts));
}

/** The cloud with all but a region's points masked, and how many those are. */
export async function maskedTo(
  cloud: Cloud,
  tree: PointTree,
  { members, surface, threshold }: Region,
  control: Control,
): Promise<{ cloud: Cloud; count: number }> {
  const isMember = new Uint8Array(tree.count);
  for (const place of members) isMember[place] = 1;
  const isAmongMembers = (point: Vec3): boolean => {
    const places = tree.nearest(point, LINKS);
    if (tree.squareTo(0) === 0) return isMember[places[0]] === 1;
    return places.some((place) => isMember[place]);
  };
  let count = 0;
  const select = (rows: Float64Array): ((row: number) => boolean) => {
    const deviations = deviationsOf(rows, surface);
    return (row) =>
      Math.abs(deviations[row]) <= threshold && isAmongMembers(pointAt(rows, row)) && ++count > 0;
  };
  return { cloud: await maskCloud(cloud, 'outliers', select, control), count };
}
