import { checkpoint, type Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Dropped, Warning } from '../base/result.js';
import { blocksWith } from '../cloud/attributes.js';
import { cropCloud } from '../cloud/derive.js';
import { keptCount } from '../cloud/kept.js';
import { isFiniteRow, type Box } from '../cloud/rows.js';
import type { Vec3 } from '../math/vector.js';
import type { FormatName } from './format.js';
import type { FileCloud } from './read.js';

export interface CloudInfo {
  format: FormatName;
  /** Finite points, within `crop`. */
  points: number;
  dropped: Omit<Dropped, 'rejected' | 'outliers'>;
  bounds: Box;
  /** How the file was understood, in words for a person. */
  details: Record<string, string>;
  warnings: Warning[];
  /** Where the points have classes: each that occurs, in ascending order. */
  classes?: { class: number; points: number }[];
  /** Where the file has scans: each, numbered from 1, with the scanner's position if it is given. */
  scans?: { scan: number; points: number; position?: Vec3 }[];
}

/** Counts and bounds the points of a file, in one pass. */
export async function infoOf(
  cloud: FileCloud,
  { crop, ...control }: Control & { crop?: Box },
): Promise<CloudInfo> {
  const min: Vec3 = [Infinity, Infinity, Infinity];
  const max: Vec3 = [-Infinity, -Infinity, -Infinity];
  let points = 0;
  const kept = crop ? await cropCloud(cloud, crop, control) : cloud;
  const byClass = new Map<number, { points: number }>();
  // Neighbours mostly share a class, so it is looked up once for each run of them.
  let [current, tally] = [NaN, { points: 0 }];
  const scans = cloud.scans ?? [];
  const byScan = scans.map(() => 0);
  let [first, scan] = [0, 0];
  for await (const [rows, classes] of blocksWith(kept, ['classification'], control)) {
    for (let row = 0; 3 * row < rows.length; row++) {
      if (!isFiniteRow(rows, row)) continue;
      points++;
      if (classes && classes[row] !== current) {
        current = classes[row];
        tally = byClass.get(current) ?? { points: 0 };
        byClass.set(current, tally);
      }
      tally.points++;
      while (scan + 1 < scans.length && first + row >= scans[scan + 1].first) scan++;
      if (scan < scans.length) byScan[scan]++;
      for (let k = 0; k < 3; k++) {
        // Adding zero turns -0, which JSON would not keep, into 0.
        const value = rows[3 * row + k] + 0;
        if (value < min[k]) min[k] = value;
        if (value > max[k]) max[k] = value;
      }
    }
    first += rows.length / 3;
    await checkpoint(control, 'measuring', first / cloud.count);
  }
  byClass.delete(NaN);
  if (points === 0) {
    throw new ZonefitError(
      'no-points',
      'every point is withheld, invalid or not finite; check the export',
    );
  }
  return {
    format: cloud.format,
    points,
    dropped: { nonFinite: keptCount(kept) - points, cropped: 0, ...kept.masked },
    bounds: { min, max },
    details: { ...cloud.details },
    warnings: [...(cloud.warnings ?? [])],
    ...(byClass.size > 0 && {
      classes: [...byClass]
        .sort(([a], [b]) => a - b)
        .map(([code, counted]) => ({ class: code, ...counted })),
    }),
    ...(scans.length > 0 && {
      scans: scans.map(({ position }, i) => ({
        scan: i + 1,
        points: byScan[i],
        ...(position && { position }),
      })),
    }),
  };
}
