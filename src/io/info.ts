import type { Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Warning } from '../base/result.js';
import { cropCloud, forEachBlock } from '../cloud/derive.js';
import { isFiniteRow, type Box } from '../cloud/rows.js';
import type { Vec3 } from '../math/vector.js';
import type { FormatName } from './format.js';
import type { FileCloud } from './read.js';

export interface CloudInfo {
  format: FormatName;
  /** Finite points, within `crop`. */
  points: number;
  dropped: { nonFinite: number; cropped: number };
  bounds: Box;
  /** How the file was understood, in words for a person. */
  details: Record<string, string>;
  warnings: Warning[];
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
  const cropped = kept.masked?.cropped ?? 0;
  await forEachBlock(kept, control, 'measuring', (rows) => {
    for (let row = 0; 3 * row < rows.length; row++) {
      if (!isFiniteRow(rows, row)) continue;
      points++;
      for (let k = 0; k < 3; k++) {
        // Adding zero turns -0, which JSON would not keep, into 0.
        const value = rows[3 * row + k] + 0;
        if (value < min[k]) min[k] = value;
        if (value > max[k]) max[k] = value;
      }
    }
  });
  if (points === 0) {
    throw new ZonefitError('no-points', 'no point has finite coordinates; check the export');
  }
  return {
    format: cloud.format,
    points,
    dropped: { nonFinite: cloud.count - points - cropped, cropped },
    bounds: { min, max },
    details: { ...cloud.details },
    warnings: [...(cloud.warnings ?? [])],
  };
}
