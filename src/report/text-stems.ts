import type { Warning } from '../base/result.js';
import type { Stems } from '../scene/stems/types.js';
import { csvTable } from './csv.js';
import { formatCount, formatNumber } from './numbers.js';
import { formatFields, formatRows, type Field, type Row } from './table.js';
import { formatDropped, formatPointCount, formatTitle } from './text-fit.js';

const GROUND_SOURCES: Record<Stems['groundFrom'], string> = {
  points: 'found in the points',
  class: 'the points of LAS class 2',
  normalized: 'z = 0',
  stems: 'none; each stem from its lower end',
};

export function stemCount({ stems: { length } }: Stems): string {
  return `${length} ${length === 1 ? 'stem' : 'stems'}`;
}

/** The stems' cells by heading: places to a centimetre, and diameters to a millimetre. */
export function stemRows({ stems }: Stems): Row[] {
  return stems.map((stem, place) => ({
    stem: String(place),
    x: stem.position[0].toFixed(2),
    y: stem.position[1].toFixed(2),
    ground: stem.ground.toFixed(2),
    dbh: stem.dbh?.toFixed(3) ?? 'none',
    error: stem.dbhError?.toFixed(4),
    lean: `${stem.leanDeg.toFixed(1)}°`,
    coverage: `${stem.coverageDeg}°`,
    'seen to': stem.sections.at(-1)?.height.toFixed(1),
    points: formatCount(stem.points),
  }));
}

export function plotFields(result: Stems): Field[] {
  const unmeasured = result.stems.filter(({ dbh }) => dbh === null).length;
  const without = unmeasured > 0 ? `, without the ${unmeasured} that have no DBH` : '';
  return [
    ['basal area', `${formatNumber(result.basalArea, 3)} m²${without}`],
    ['breast height', `${result.breastHeight} m`],
    ['ground', GROUND_SOURCES[result.groundFrom]],
    ['dropped', formatDropped(result.dropped)],
  ];
}

/** Those of the plot, then those of its stems. */
export function stemWarnings({ warnings, stems }: Stems): Warning[] {
  const doubts = stems.flatMap((stem, place) =>
    stem.warnings.map(({ code, message }) => ({ code, message: `stem ${place}: ${message}` })),
  );
  return [...warnings, ...doubts];
}

export function formatStems(name: string, result: Stems): string {
  const title = formatTitle(name, stemCount(result), 'metres', formatPointCount(result.points));
  const table = result.stems.length > 0 ? `${formatRows(stemRows(result))}\n\n` : '';
  return `${title}\n${table}${formatFields(plotFields(result))}`;
}

export function stemsCsv(file: string, { stems }: Stems): string {
  return csvTable(
    [
      ...['file', 'stem', 'x', 'y', 'z', 'ground', 'dbh', 'dbh_error'],
      ...['lean_deg', 'coverage_deg', 'seen_to', 'points', 'warnings'],
    ],
    stems.map((stem, place) => [
      ...[file, place, ...stem.position, stem.ground, stem.dbh, stem.dbhError],
      ...[stem.leanDeg, stem.coverageDeg, stem.sections.at(-1)?.height, stem.points],
      stem.warnings.map(({ code }) => code).join(' '),
    ]),
  );
}
