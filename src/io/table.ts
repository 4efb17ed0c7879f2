/** Points as rows of text: XYZ, CSV, TSV, ASC, TXT and PTS. */
import { arrayCloud } from '../cloud/cloud.js';
import { lazyColumns, namedAttributes } from './columns.js';
import { MAX_HEADER_BYTES, pastLimit, quoted, type Content, type Reading } from './format.js';
import { readStretches } from './text/body.js';
import type { Dialect } from './text/fields.js';
import { layoutOf, type Transposed } from './text/layout.js';
import { Ledger } from './text/ledger.js';
import { headLines, spreadLines, tailLines } from './text/lines.js';
import { transposedPoints } from './text/transposed.js';
import { valueWarnings } from './text/values.js';

/** Points on which the values are judged. */
const SAMPLE_ROWS = 10_000;
/** A sample of more points than this may take another pass over the file. */
const MOST_SAMPLED = 4e7;

const SEPARATOR_NAMES = { ' ': 'blanks', '\t': 'tab', ',': 'comma', ';': 'semicolon', '|': 'bar' };

export async function readTable(reading: Reading): Promise<Content> {
  const [later, tail] = [await spreadLines(reading.source), await tailLines(reading.source)];
  const layout = layoutOf(headLines(reading), later, reading.columns, tail);
  if ('axes' in layout) return readTransposed(reading, layout);

  const { format, firstRow, table, units } = layout;
  const ledger = new Ledger(layout);
  const stretches = [{ from: firstRow, end: reading.source.size, format }];
  const { cloud } = await readStretches(reading, stretches, (note) => ledger.add(note));
  const account = ledger.close(cloud.count);
  const sample = await cloud.sample(
    cloud.count > MOST_SAMPLED || reading.columns ? 0 : SAMPLE_ROWS,
  );

  const attributes = namedAttributes(layout.further, (picks) =>
    lazyColumns(reading, stretches, picks),
  );
  const column = (k: number, i: number): string =>
    `${'xyz'[i]} = ${k + 1}${table.names?.[k] ? ` ${quoted(table.names[k])}` : ''}`;
  return {
    format: 'text',
    cloud: { ...cloud, attributes },
    details: {
      ...dialectDetails(format),
      columns: format.picks.map(column).join(', ') + (format.picks.length < 3 ? ', z = 0' : ''),
      ...(format.table.sizes && { unit: units[0] }),
      firstRow: `line ${firstRow.line}`,
      ...account.details,
    },
    warnings: [
      ...layout.warnings,
      ...account.warnings,
      ...valueWarnings(sample, cloud.count <= SAMPLE_ROWS),
    ],
  };
}

function readTransposed({ source }: Reading, { table, axes }: Transposed): Content {
  if (source.size > MAX_HEADER_BYTES) {
    throw pastLimit('a transposed table is over 1 MiB', 'write one point to a line');
  }
  const rows = axes.map(({ line }, i) => `${'xyz'[i]} = line ${line}`).join(', ');
  const message = `the table was read as transposed (${rows}); if each line is a point, give --columns`;
  return {
    format: 'text',
    cloud: arrayCloud(transposedPoints(axes, table.dialect)),
    details: { ...dialectDetails(table.dialect), rows },
    warnings: [{ code: 'transposed-table', message }],
  };
}

function dialectDetails({ separator, decimal, letters }: Dialect): Record<string, string> {
  return {
    separator: letters ? 'axis letters' : SEPARATOR_NAMES[separator],
    decimal: decimal === '.' ? 'point' : 'comma',
  };
}
