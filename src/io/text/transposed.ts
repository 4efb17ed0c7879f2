/** Tables whose lines are not points: axes, single coordinates, or the rows of a grid. */
import { ZonefitError } from '../../base/errors.js';
import { quoted } from '../format.js';
import { commentOn, fieldsOf, numberOf, numericFields, type Dialect } from './fields.js';
import type { Found } from './find.js';
import { headingOf, namesPosition, withoutEmptyEnd } from './headings.js';
import type { Line } from './lines.js';
import { notRows, WIDE } from './unnamed.js';

/** Of ESRI's and Surfer's grids. */
const GRID_HEADER = /^\s*(?:cellsize\s+\d|DSAA\s*$)/i;

/** Sokkia's fixed columns run a point's number into its first coordinate. */
const SDR_HEADER = /^\W?00[A-Z]{2}SDR\d/;

/** The lines that hold x, y and maybe z, if the table is transposed. Other such tables are refused. */
export function transposedRows({ lines, first, table }: Found): Line[] | undefined {
  const { dialect, rows, numeric, names, looseNames } = table;
  const modes = lines
    .slice(0, first + 1)
    .flatMap(({ text }) => text.match(/G9[01](?![\d.])/g) ?? []);
  if (dialect.letters && modes.at(-1) === 'G91') throw notRows('holds incremental moves (G91)');
  if (lines.some(({ text }) => SDR_HEADER.test(text)))
    throw notRows("is a total station's SDR records");
  if (namesPosition(names ?? looseNames ?? [])) return undefined;
  if (lines.some(({ text }) => GRID_HEADER.test(text))) throw notRows('is a grid of heights');
  const wide = numeric.length >= WIDE;
  const axes = rows.map((fields) =>
    fields
      .filter((field) => /^[xyz]$/i.test(field))
      .join()
      .toLowerCase(),
  );
  if (['x', 'y'].every((axis) => axes.indexOf(axis) < axes.lastIndexOf(axis))) {
    throw notRows('has a line for each coordinate of each point');
  }

  const filled = lines.flatMap((line) => {
    const fields = commentOn(line.text) === undefined ? fieldsOf(line.text, dialect) : [];
    return numericFields(fields.slice(0, WIDE), dialect).length > 1
      ? { line, label: fields[0] }
      : [];
  });
  // Points round a ring can be named North and East.
  const axisOf = (label: string): string | undefined =>
    wide || /^[xyz](?!\w)/i.test(label) ? headingOf(label).meaning : undefined;
  const named = ['x', 'y', 'z'].map((axis) => filled.filter(({ label }) => axisOf(label) === axis));
  if (
    named[0].length === 1 &&
    named[1].length === 1 &&
    named[2].length <= 1 &&
    (wide || filled.length <= 4)
  ) {
    return named.flat().map(({ line }) => line);
  }
  return wide && [2, 3].includes(filled.length) ? filled.map(({ line }) => line) : undefined;
}

export function transposedPoints(axes: Line[], dialect: Dialect): Float64Array {
  const cells = axes.map(({ text }) => withoutEmptyEnd(fieldsOf(text, dialect)));
  const first = numericFields(cells[0], dialect)[0];
  const width = Math.max(...cells.map(({ length }) => length));
  const points = new Float64Array(3 * (width - first));
  for (const [axis, fields] of cells.entries()) {
    for (let k = first; k < width; k++) {
      const value = numberOf(fields[k] ?? '', dialect);
      if (value === undefined) {
        const cause = `line ${axes[axis].line}: column ${k + 1} holds ${quoted(fields[k] ?? '')}, not a number`;
        throw new ZonefitError('broken-row', `${cause}; mend or remove the column`);
      }
      points[3 * (k - first) + axis] = value;
    }
  }
  return points;
}
