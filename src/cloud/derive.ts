/** Clouds made from other clouds, block by block, so that they need no more memory than a block. */
import { checkpoint, type Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import { allocating } from '../base/memory.js';
import { BLOCK_ROWS, type Cloud } from './cloud.js';
import { isFiniteRow, spreadRows, type Box } from './rows.js';

/** The most rows that `loadRows` holds at once: 4.8 GB of coordinates. */
const MAX_LOADED_ROWS = 200_000_000;

/** Visits every block in order, with progress and cancelling. */
export async function forEachBlock(
  cloud: Cloud,
  control: Control,
  stage: string,
  visit: (block: Float64Array, firstRow: number) => void | Promise<void>,
): Promise<void> {
  let row = 0;
  await checkpoint(control, stage, 0);
  for await (const block of cloud.blocks(control)) {
    await visit(block, row);
    row += block.length / 3;
    await checkpoint(control, stage, row / cloud.count);
  }
}

/**
 * The same rows, after `edit` has changed a copy of them. It must treat each row by itself. It is
 * told which block it has, unless it has a sample.
 */
export function editCloud(cloud: Cloud, edit: (rows: Float64Array, block?: number) => void): Cloud {
  const { count, float32, masked, warnings, scans, attributes } = cloud;
  return {
    count,
    float32,
    masked,
    warnings,
    scans,
    attributes,
    async *blocks(control) {
      const buffer = new Float64Array(3 * Math.min(count, BLOCK_ROWS));
      let index = 0;
      for await (const block of cloud.blocks(control)) {
        const copy = buffer.subarray(0, block.length);
        copy.set(block);
        edit(copy, index++);
        yield copy;
      }
    },
    async sample(limit, control) {
      const copy = (await cloud.sample(limit, control)).slice();
      edit(copy);
      return copy;
    },
  };
}

/**
 * The cloud with some rows left out, and counted under `reason`, which takes one pass. They turn
 * into NaN, so the others keep their row numbers. `select` is given rows, and returns the test
 * for whether one of those stays.
 */
export async function maskCloud(
  cloud: Cloud,
  reason: keyof NonNullable<Cloud['masked']>,
  select: (rows: Float64Array) => (row: number) => boolean,
  control: Control = {},
): Promise<Cloud> {
  let removed = 0;
  function leavers(rows: Float64Array): Int32Array {
    const stays = select(rows);
    const bits = new Int32Array(Math.ceil(rows.length / 3 / 32));
    for (let row = 0; 3 * row < rows.length; row++) {
      if (!isFiniteRow(rows, row) || stays(row)) continue;
      bits[row >> 5] |= 1 << (row & 31);
      removed++;
    }
    return bits;
  }
  // Each row is tested once, and remembered in a bit.
  const known: Int32Array[] = [];
  const masked = editCloud(cloud, (rows, block) => {
    clearRows(rows, block === undefined ? leavers(rows) : (known[block] ??= leavers(rows)));
  });
  await forEachBlock(masked, control, 'selecting points', () => {});
  const total = (cloud.masked?.[reason] ?? 0) + removed;
  return { ...masked, masked: { ...cloud.masked, [reason]: total } };
}

function clearRows(rows: Float64Array, bits: Int32Array): void {
  for (let word = 0; word < bits.length; word++) {
    for (let rest = bits[word]; rest !== 0; rest &= rest - 1) {
      const at = 3 * (32 * word + 31 - Math.clz32(rest & -rest));
      rows[at] = rows[at + 1] = rows[at + 2] = NaN;
    }
  }
}

/** The cloud with NaN in each row whose bit is set. Its samples must be those of `spreadRows`. */
export function withoutRows(cloud: Cloud, bits: Int32Array): Cloud {
  const words = BLOCK_ROWS / 32;
  return editCloud(cloud, (rows, block) => {
    if (block !== undefined)
      return clearRows(rows, bits.subarray(block * words, (block + 1) * words));
    spreadRows(cloud.count, rows.length / 3).forEach((row, i) => {
      if (bits[Math.floor(row / 32)] & (1 << (row & 31))) rows.fill(NaN, 3 * i, 3 * i + 3);
    });
  });
}

/** The points inside the box, its faces included. */
export async function cropCloud(
  cloud: Cloud,
  { min, max }: Box,
  control?: Control,
): Promise<Cloud> {
  let inside = 0;
  const select = (rows: Float64Array) => (row: number) => {
    for (let k = 0; k < 3; k++) {
      if (rows[3 * row + k] < min[k] || rows[3 * row + k] > max[k]) return false;
    }
    inside++;
    return true;
  };
  const cropped = await maskCloud(cloud, 'cropped', select, control);
  if (inside > 0 || !cropped.masked?.cropped) return cropped;
  throw new ZonefitError('empty-crop', 'no point lies inside crop; check it against the bounds');
}

/** Every row in one new array, non-finite ones included, for work that needs them side by side. */
export async function loadRows(cloud: Cloud, control: Control = {}): Promise<Float64Array> {
  if (cloud.count > MAX_LOADED_ROWS) {
    throw new ZonefitError(
      'too-many-points',
      `${cloud.count} points are more than this step holds in memory (${MAX_LOADED_ROWS}); ` +
        'thin or split the scan',
    );
  }
  const rows = allocating(() => new Float64Array(3 * cloud.count));
  await forEachBlock(cloud, control, 'loading points', (block, row) => rows.set(block, 3 * row));
  return rows;
}
