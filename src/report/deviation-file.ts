/** Each point with its deviation, as the bytes of a PLY or CSV file, a block at a time. */
import { checkpoint, type Control } from '../base/control.js';
import type { Cloud } from '../cloud/cloud.js';
import { forEachBlock } from '../cloud/derive.js';
import { isFiniteRow } from '../cloud/rows.js';
import { writeColour } from './colour.js';

export type DeviationFormat = 'ply' | 'csv';

export interface DeviationSource {
  /** Its finite rows are written, each with its row number. */
  cloud: Cloud;
  /** One deviation for each of these xyz rows, which start at `firstRow`; NaN where it has none. */
  deviations(rows: Float64Array, firstRow: number): ArrayLike<number>;
  /** Likewise the number of each row's feature, or -1 where it belongs to none. */
  features?(rows: Float64Array, firstRow: number): ArrayLike<number>;
}

interface Block {
  rows: Float64Array;
  firstRow: number;
  deviations: ArrayLike<number>;
  features?: ArrayLike<number>;
}

interface Encoder {
  header: string;
  encode(block: Block): Uint8Array<ArrayBuffer>;
}

const STAGE = 'writing deviations';

/** The file's bytes in pieces, each of which the caller may keep. */
export async function* encodeDeviations(
  source: DeviationSource,
  format: DeviationFormat,
  control: Control = {},
): AsyncGenerator<Uint8Array<ArrayBuffer>> {
  const encoder = format === 'ply' ? await plyEncoder(source, control) : csvEncoder(source);
  yield new TextEncoder().encode(encoder.header);
  let firstRow = 0;
  for await (const rows of source.cloud.blocks(control)) {
    const deviations = source.deviations(rows, firstRow);
    const features = source.features?.(rows, firstRow);
    yield encoder.encode({ rows, firstRow, deviations, features });
    firstRow += rows.length / 3;
    await checkpoint(control, STAGE, firstRow / source.cloud.count);
  }
}

function csvEncoder(source: DeviationSource): Encoder {
  return {
    header: `x,y,z,deviation${source.features ? ',feature' : ''},index\n`,
    encode({ rows, firstRow, deviations, features }) {
      let text = '';
      for (let i = 0; i < rows.length / 3; i++) {
        if (!isFiniteRow(rows, i)) continue;
        const point = `${rows[3 * i]},${rows[3 * i + 1]},${rows[3 * i + 2]}`;
        const deviation = Number.isNaN(deviations[i]) ? '' : deviations[i];
        text += `${point},${deviation}${features ? `,${features[i]}` : ''},${firstRow + i}\n`;
      }
      return new TextEncoder().encode(text);
    },
  };
}

/** The header needs the count, and the colours their range, before any point: that takes a pass. */
async function survey(
  source: DeviationSource,
  control: Control,
): Promise<{ count: number; limit: number }> {
  let count = 0;
  let limit = 0;
  await forEachBlock(source.cloud, control, 'measuring deviations', (rows, firstRow) => {
    const deviations = source.deviations(rows, firstRow);
    for (let i = 0; i < rows.length / 3; i++) {
      if (!isFiniteRow(rows, i)) continue;
      count++;
      if (Math.abs(deviations[i]) > limit) limit = Math.abs(deviations[i]);
    }
  });
  return { count, limit };
}

async function plyEncoder(source: DeviationSource, control: Control): Promise<Encoder> {
  const { count, limit } = await survey(source, control);
  // The `scalar_` prefix makes CloudCompare pick a property as a scalar field unasked.
  const header = [
    'ply',
    'format binary_little_endian 1.0',
    `comment zonefit deviations, coloured from ${-limit} (blue) to ${limit} (red)`,
    `element vertex ${count}`,
    ...['x', 'y', 'z'].map((name) => `property double ${name}`),
    ...['red', 'green', 'blue'].map((name) => `property uchar ${name}`),
    'property double scalar_deviation',
    ...(source.features ? ['property int scalar_feature'] : []),
    'end_header\n',
  ].join('\n');
  const offset = { colour: 24, deviation: 27, feature: 35 };
  const stride = offset.feature + (source.features ? 4 : 0);
  return {
    header,
    encode({ rows, deviations, features }) {
      const bytes = new Uint8Array((stride * rows.length) / 3);
      const view = new DataView(bytes.buffer);
      let at = 0;
      for (let i = 0; i < rows.length / 3; i++) {
        if (!isFiniteRow(rows, i)) continue;
        for (let k = 0; k < 3; k++) view.setFloat64(at + 8 * k, rows[3 * i + k], true);
        writeColour(deviations[i], limit, bytes, at + offset.colour);
        view.setFloat64(at + offset.deviation, deviations[i], true);
        if (features) view.setInt32(at + offset.feature, features[i], true);
        at += stride;
      }
      return bytes.subarray(0, at);
    },
  };
}
