/** The report of a forest plot, from which a forester can check each tree by eye. */
import { thinRows } from '../../cloud/rows.js';
import type { LabelledStems } from '../../scene/stems/stems.js';
import { formatNumber } from '../numbers.js';
import { formatPointCount } from '../text-fit.js';
import { plotFields, stemCount, stemRows, stemWarnings } from '../text-stems.js';
import {
  fieldTable,
  figure,
  headline,
  inputFields,
  page,
  recordTable,
  warningList,
  type Provenance,
} from './layout.js';
import { markup } from './markup.js';
import { sliceFigure, stemMap } from './stem-figures.js';

/** The slices share this many points, about 1 MB, but each keeps enough to show its circle. */
const DRAWN_POINTS = { all: 100_000, least: 60 };

export function stemsReport({ result, slices }: LabelledStems, from: Provenance): string {
  const { stems, basalArea, points } = result;
  const measured = stems.filter(({ dbh }) => dbh !== null).length;
  const quadraticMean = Math.sqrt((4 * basalArea) / Math.PI / measured);
  const limit = Math.max(DRAWN_POINTS.least, Math.floor(DRAWN_POINTS.all / stems.length));
  const figures = stems.map((stem, i) => sliceFigure(stem, i, thinRows(slices[i], limit)));
  const subtitle = `${stemCount(result)}, ${formatPointCount(points)}`;
  return page('Stem report', subtitle, { ...from, unit: from.unit ?? 'm' }, [
    headline(undefined, [
      ['stems', String(stems.length)],
      ['basal area', `${formatNumber(basalArea, 3)} m²`],
      ['quadratic mean DBH', measured > 0 ? `${quadraticMean.toFixed(3)} m` : undefined],
    ]),
    warningList(stemWarnings(result)),
    figure(
      'Stem map',
      'A dot grows with the DBH, and is orange where the stem has a warning.',
      stemMap(stems),
    ),
    recordTable('Stems', stemRows(result)),
    stems.length > 0 &&
      markup`<section><h2>Slices at breast height</h2>
<p>The points of 0.3 m of each stem, seen along its axis, with its DBH and one standard error in metres.</p>
<div style="display:grid;grid-template-columns:repeat(5,1fr);gap:4px 11px">${figures}</div></section>`,
    fieldTable('Settings', [...plotFields(result).slice(1), ...inputFields(from)]),
  ]);
}
