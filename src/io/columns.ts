/** Attributes from the further columns of a file. */
import type { Control } from '../base/control.js';
import type { AttributeName, Attributes, Blocks } from '../cloud/cloud.js';
import type { Reading } from './format.js';
import { readFields, type Stretch } from './text/body.js';

/** What programs call each attribute's columns, in lower case. CloudCompare writes `scalar_`. */
const COLUMN_NAMES: Record<AttributeName, string[][]> = {
  classification: [['classification'], ['scalar_classification'], ['class']],
  intensity: [['intensity'], ['scalar_intensity'], ['reflectance']],
  color: [
    ['red', 'green', 'blue'],
    ['r', 'g', 'b'],
    ['diffuse_red', 'diffuse_green', 'diffuse_blue'],
  ],
};

export type ColumnReader = (control?: Control) => Blocks;

/** The attributes among columns of these names. `reader` is given the places of one's columns. */
export function namedAttributes(
  names: readonly string[],
  reader: (picks: number[]) => ColumnReader,
): Attributes {
  const entries = Object.entries(COLUMN_NAMES).flatMap(([attribute, choices]) => {
    const found = choices.find((choice) => choice.every((name) => names.includes(name)));
    return found ? [[attribute, reader(found.map((name) => names.indexOf(name)))]] : [];
  });
  return Object.fromEntries(entries) as Attributes;
}

/** Reads one or three columns of text rows, each time that it is called. */
export function lazyColumns(reading: Reading, stretches: Stretch[], picks: number[]): ColumnReader {
  return async function* ({ signal, threads = reading.threads } = {}) {
    const quiet = { ...reading, signal, threads, onProgress: undefined };
    const cloud = await readFields(quiet, stretches, picks);
    for await (const block of cloud.blocks(quiet)) {
      yield picks.length === 3 ? block : firstOfThree(block);
    }
  };
}

function firstOfThree(rows: Float64Array): Float64Array {
  const values = new Float64Array(rows.length / 3);
  for (let row = 0; row < values.length; row++) values[row] = rows[3 * row];
  return values;
}
