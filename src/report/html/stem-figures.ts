/** The stem map, and each stem's slice at breast height with its circle. */
import type { Stem } from '../../scene/stems/types.js';
import { markup, type Content } from './markup.js';
import { dot, framed, path, svg, text, WIDTH } from './plot/frame.js';
import { placeLabels } from './plot/labels.js';
import { middle, rangeOf, roundDown, span, tenth, type Range } from './plot/scale.js';

/** In metres: the least width of a map, and the room about its stems. */
const MAP = { least: 4, margin: 1 };
/** In pixels. */
const MAP_HEIGHT = 640;
const [LEAST_DOT, WIDEST_DOT] = [1.5, 7];
const SLICE_SIDE = 140;
const CAPTION = 28;
/** A slice's frame reaches this many radii, and this many metres more, from its centre. */
const SLICE_REACH = { radii: 1.5, margin: 0.08 };

export function stemMap(stems: Stem[]): Content {
  if (stems.length === 0) return null;
  const [xs, ys] = [0, 1].map((k) => rangeOf(stems.map(({ position }) => position[k])));
  const least = Math.max(MAP.least, span(xs) / 3, span(ys) / 3);
  const [across, up] = [xs, ys].map((range): Range => {
    const half = Math.max(span(range), least) / 2 + MAP.margin;
    return { min: middle(range) - half, max: middle(range) + half };
  });
  const layout = { width: WIDTH.full, height: MAP_HEIGHT, aspect: span(across) / span(up) };
  return framed(layout, { label: 'x', range: across }, { label: 'y', range: up }, (area) => {
    const metre = (area.right - area.left) / span(across);
    const thickest = rangeOf(stems.map(({ dbh }) => dbh ?? 0)).max;
    const scale = Math.max(metre / 2, Math.min(2 * metre, WIDEST_DOT / thickest));
    const marks = stems.map(({ position: [x, y], dbh }, i) => ({
      ...{ x: area.x(x), y: area.y(y), name: String(i) },
      radius: Math.max(LEAST_DOT, scale * (dbh ?? 0)),
    }));
    return [
      marks.map(({ x, y, radius }, i) => dot(x, y, styleOf(stems[i]), radius)),
      placeLabels(marks, area),
    ];
  });
}

function styleOf({ warnings }: Stem): string {
  return warnings.length > 0 ? 'second' : 'first';
}

/** `points` are about the stem's centre, with z along its axis. */
export function sliceFigure(stem: Stem, place: number, points: Float64Array): Content {
  const { dbh, dbhError, sections } = stem;
  const reach = (SLICE_REACH.radii * (dbh ?? sections[0]?.diameter ?? 0)) / 2 + SLICE_REACH.margin;
  const half = SLICE_SIDE / 2;
  const metre = half / reach;
  const marks = new Set<string>();
  for (let at = 0; at < points.length; at += 3) {
    const [x, y] = [points[at] * metre, points[at + 1] * metre];
    if (Math.max(Math.abs(x), Math.abs(y)) >= half) continue;
    marks.add(`M${Math.round(half + x)} ${Math.round(half - y)}h0`);
  }
  const bar = roundDown(reach / 2);
  const measure =
    dbh === null
      ? 'no DBH'
      : `${dbh.toFixed(3)} ± ${dbhError?.toFixed(3).replace(/^0.000$/, '0.001')}`;
  const drawing = svg(SLICE_SIDE, SLICE_SIDE + CAPTION, `Stem ${place} at breast height`, [
    path('grid', `M0 0H${SLICE_SIDE}V${SLICE_SIDE}H0Z`),
    markup`<path d="${[...marks].join('')}" stroke="#1c2430" stroke-width="1.6" stroke-linecap="round"/>`,
    dbh !== null &&
      markup`<circle cx="${half}" cy="${half}" r="${tenth((metre * dbh) / 2)}" class="${styleOf(stem)}" style="fill:none"/>`,
    text(4, 13, place, 'start halo strong'),
    path('axis', `M4 ${SLICE_SIDE - 4}h${tenth(bar * metre)}`),
    text(4, SLICE_SIDE - 8, `${bar} m`, 'start halo'),
    text(half, SLICE_SIDE + 14, measure),
  ]);
  return markup`<div style="break-inside:avoid">${drawing}</div>`;
}
