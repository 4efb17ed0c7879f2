/** Measures the drawn points against a result. */
import type { Control } from '../../base/control.js';
import { forEachBlock } from '../../cloud/derive.js';
import { isFiniteRow } from '../../cloud/rows.js';
import { norm, subtract } from '../../math/vector.js';
import type { DeviationSource } from '../../report/deviation-file.js';
import type { Layer, Picture } from '../messages.js';
import type { Drawn } from './picture.js';

/** Of the cloud's size: the step of the differences that give the surface's normal. */
const NUDGE = 1e-6;

type Members = Layer['contacts'] & { indices: Int32Array };

/** Those of some ascending rows that a result has used, each with its place in that list. */
async function membersOf(
  source: DeviationSource,
  rows: Float64Array,
  { origin, box }: Picture,
  control: Control,
): Promise<Members> {
  const step = NUDGE * norm(subtract(box.max, box.min));
  const [indices, parts] = [new Int32Array(rows.length), new Int32Array(rows.length)];
  const deviations = new Float32Array(rows.length);
  const [offsets, positions] = [0, 1].map(() => new Float32Array(3 * rows.length));
  let [next, count] = [0, 0];
  await forEachBlock(source.cloud, control, 'drawing', (block, first) => {
    if (!(rows[next] < first + block.length / 3)) return;
    const [from, labels] = [count, source.features?.(block, first)];
    // The other rows stay NaN, which is quick to measure.
    const used = new Float64Array(block.length).fill(NaN);
    for (; rows[next] < first + block.length / 3; next++) {
      const row = rows[next] - first;
      if (!isFiniteRow(block, row) || (labels && labels[row] < 0)) continue;
      for (let k = 0; k < 3; k++) {
        used[3 * row + k] = block[3 * row + k];
        positions[3 * count + k] = block[3 * row + k] - origin[k];
      }
      parts[count] = labels?.[row] ?? 0;
      indices[count++] = next;
    }
    if (count === from) return;
    const own = source.deviations(used, first);
    for (let k = 0; k < 3; k++) {
      const moved = used.slice();
      for (let at = k; at < moved.length; at += 3) moved[at] += step;
      const nudged = source.deviations(moved, first);
      for (let i = from; i < count; i++) {
        const row = rows[indices[i]] - first;
        deviations[i] = own[row];
        offsets[3 * i + k] = (own[row] * (nudged[row] - own[row])) / step || 0;
      }
    }
  });
  return {
    indices: indices.slice(0, count),
    parts: parts.slice(0, count),
    deviations: deviations.slice(0, count),
    offsets: offsets.slice(0, 3 * count),
    positions: positions.slice(0, 3 * count),
  };
}

export async function layerOf(
  source: DeviationSource,
  contactRows: readonly number[],
  { picture, rows, places }: Drawn,
  control: Control,
): Promise<Layer> {
  const { positions, indices, ...measured } = await membersOf(source, rows, picture, control);
  const contacts = await membersOf(source, Float64Array.from(contactRows).sort(), picture, control);

  let moved: Float32Array | undefined;
  for (let i = 0; i < indices.length; i++) {
    indices[i] = places[indices[i]];
    for (let k = 0; k < 3; k++) {
      if (positions[3 * i + k] === picture.positions[3 * indices[i] + k]) continue;
      (moved ??= picture.positions.slice())[3 * indices[i] + k] = positions[3 * i + k];
    }
  }
  return { ...measured, indices, moved, contacts };
}
