/** Chooses the points to draw. */
import { checkpoint, type Control } from '../../base/control.js';
import { ZonefitError } from '../../base/errors.js';
import { blocksWith } from '../../cloud/attributes.js';
import type { Cloud } from '../../cloud/cloud.js';
import { keptCount } from '../../cloud/kept.js';
import { isFiniteRow, spreadRows, type Box } from '../../cloud/rows.js';
import { seededRandom } from '../../math/random.js';
import { median, quantile, rangeOf, tabulate } from '../../math/statistics.js';
import { norm, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import type { Picture } from '../messages.js';

/** About as many as a screen has pixels. Within a crop box as many are drawn again. */
const MAX_DRAWN = 2_000_000;
/** Quantiles are taken from this many of them. */
const SAMPLE = 20_000;
/** The share of the points, at each end of a range, that may lie outside it. */
const TAIL = { box: 0.005, intensity: 0.02 };
/** Of the diagonal of that range: the box takes in points up to so far outside it. */
const BOX_MARGIN = 0.15;
/** In median distances from the middle. Rows of zeros among survey coordinates lie beyond it. */
const FAR = 1000;
/** The spacing is measured about this many points, to the neighbour of this rank among a sample. */
const SPACING = { probes: 40, rank: 4 };

export interface Drawn {
  picture: Picture;
  /** The rows of the cloud that are drawn, ascending, and the place of each in the picture. */
  rows: Float64Array;
  places: Int32Array;
}

export async function draw(cloud: Cloud, control: Control, origin?: Vec3): Promise<Drawn> {
  const { rows, points, color, intensity, total } = await thin(cloud, control);
  if (rows.length === 0) {
    throw new ZonefitError('no-points', 'no point has finite coordinates; check the export');
  }
  const places = shuffled(rows.length);
  origin ??= middleOf(points);
  const positions = new Float32Array(points.length);
  for (let i = 0; i < rows.length; i++) {
    for (let k = 0; k < 3; k++) positions[3 * places[i] + k] = points[3 * i + k] - origin[k];
  }
  const picture: Picture = {
    origin,
    positions,
    color: color && asBytes(color, 3, places, colourRange(color)),
    intensity: intensity && asBytes(intensity, 1, places, intensityRange(intensity)),
    total,
    box: framingBox(positions),
    spacing: spacingOf(positions),
  };
  return { picture, rows, places };
}

interface Thinned {
  rows: Float64Array;
  points: Float64Array;
  color?: Float32Array;
  intensity?: Float32Array;
  total: number;
}

/** Each finite row has the same chance, so rows that are left out use up none of the limit. */
async function thin(cloud: Cloud, control: Control): Promise<Thinned> {
  const room = Math.min(keptCount(cloud), MAX_DRAWN);
  const [rows, points] = [new Float64Array(room), new Float64Array(3 * room)];
  const color = cloud.attributes?.color && new Float32Array(3 * room);
  const intensity = cloud.attributes?.intensity && new Float32Array(room);
  const random = seededRandom(1);
  let [count, total, first, left] = [0, 0, 0, keptCount(cloud)];
  for await (const [block, colours, strengths] of blocksWith(
    cloud,
    ['color', 'intensity'],
    control,
  )) {
    for (let row = 0; 3 * row < block.length; row++) {
      if (!isFiniteRow(block, row)) continue;
      total++;
      if (random() * left-- >= room - count) continue;
      for (let k = 0; k < 3; k++) {
        points[3 * count + k] = block[3 * row + k];
        if (color && colours) color[3 * count + k] = colours[3 * row + k] || 0;
      }
      if (intensity && strengths) intensity[count] = strengths[row] || 0;
      rows[count++] = first + row;
    }
    first += block.length / 3;
    await checkpoint(control, 'reading', first / cloud.count);
  }
  return {
    rows: rows.subarray(0, count),
    points: points.subarray(0, 3 * count),
    color: color?.subarray(0, 3 * count),
    intensity: intensity?.subarray(0, count),
    total,
  };
}

/** By Fisher and Yates. */
function shuffled(count: number): Int32Array {
  const random = seededRandom(2);
  const places = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    const other = Math.floor(random() * (i + 1));
    places[i] = places[other];
    places[other] = i;
  }
  return places;
}

/** Some of the values at place `k` of each group of `size`. */
function column(values: ArrayLike<number>, size = 1, k = 0): Float64Array {
  return spreadRows(values.length / size, SAMPLE).map((row) => values[size * row + k]);
}

function middleOf(points: ArrayLike<number>): Vec3 {
  return [0, 1, 2].map((k) => median(column(points, 3, k))) as Vec3;
}

/** Files keep colours up to 1, 255 or 65,535. */
function colourRange(values: Float32Array): number[] {
  const [least, most] = rangeOf(values);
  return least === most ? [0, 0] : [0, [1, 255].find((top) => most <= top) ?? 65_535];
}

function intensityRange(values: Float32Array): number[] {
  return [TAIL.intensity, 1 - TAIL.intensity].map((share) => quantile(column(values), share));
}

/** Nothing, where the values are all alike: some formats have the field whether it is used or not. */
function asBytes(
  values: Float32Array,
  size: number,
  places: Int32Array,
  [low, high]: number[],
): Uint8Array | undefined {
  if (!(high > low)) return undefined;
  const bytes = new Uint8ClampedArray(values.length);
  for (let i = 0; i < places.length; i++) {
    for (let k = 0; k < size; k++) {
      bytes[size * places[i] + k] = (255 * (values[size * i + k] - low)) / (high - low);
    }
  }
  return new Uint8Array(bytes.buffer);
}

function framingBox(positions: Float32Array): Box {
  const sample = Float64Array.from(positions.subarray(0, 3 * SAMPLE));
  const middle = middleOf(sample);
  const distances = tabulate(sample.length / 3, (i) => norm(subtract(pointAt(sample, i), middle)));
  const limit = FAR * median(distances) || Infinity;
  const near = sample.filter((_, at) => distances[Math.floor(at / 3)] <= limit);
  const [low, high] = [TAIL.box, 1 - TAIL.box].map(
    (share) => [0, 1, 2].map((k) => quantile(column(near, 3, k), share)) as Vec3,
  );
  const margin = BOX_MARGIN * norm(subtract(high, low));
  const [min, max]: Vec3[] = [[...low], [...high]];
  for (let at = 0; at < positions.length; at++) {
    const [value, k] = [positions[at], at % 3];
    if (value < min[k] && value >= low[k] - margin) min[k] = value;
    if (value > max[k] && value <= high[k] + margin) max[k] = value;
  }
  return { min, max };
}

/** As on a surface, where four times the points stand half as far apart. */
function spacingOf(positions: Float32Array): number {
  const count = positions.length / 3;
  const used = Math.min(count, SAMPLE);
  const reaches = tabulate(Math.min(count, SPACING.probes), (probe) => {
    const own = pointAt(positions, probe);
    const distances = tabulate(used, (i) => norm(subtract(pointAt(positions, i), own)));
    return quantile(distances, SPACING.rank / used);
  });
  return median(reaches) * Math.sqrt((Math.PI * used) / (SPACING.rank * count));
}
