/** The deviation map: a surface laid flat and coloured, with its contacts. */
import { markup, type Content, type Markup } from '../markup.js';
import { aspectOf, type Grid, type Survey } from '../survey.js';
import { framed, WIDTH, type Area, type Axis } from './frame.js';
import { colourLegend, colourOf, legendWidth } from './legend.js';
import { contactMark, raster } from './marks.js';
import { angleTicks, middle, type Range } from './scale.js';

export interface MapOptions {
  width?: number;
  /** The deviations that the colours span, where several maps share them. */
  scale?: Range;
  /** What the colours stand for. */
  quantity?: string;
  /** Drawn over the cells. */
  overlay?: (area: Area) => Content;
}

/** Above this many points, dots are drawn small. */
const FEW_MARKS = 200;

export function chartAxes({ chart, u, v }: Survey): [Axis, Axis] {
  return [
    { label: chart.labels[0], range: u, ticks: chart.angles[0] ? angleTicks : undefined },
    { label: chart.labels[1], range: v, ticks: chart.angles[1] ? angleTicks : undefined },
  ];
}

export function deviationMap(survey: Survey, options: MapOptions = {}): Markup {
  const { width = WIDTH.full, scale = survey.deviation, quantity, overlay } = options;
  const { chart, marks, grid, contacts } = survey;
  const wide = width === WIDTH.full;
  const layout = {
    width,
    height: (wide ? 210 : 150) * (chart.toScale ? 1.4 : 1),
    aspect: chart.toScale ? aspectOf(chart, survey) : undefined,
    inset: marks ? 9 : 0,
    aside: legendWidth(scale),
    noGrid: !marks,
  };
  const centre = middle(survey.deviation);
  return framed(layout, ...chartAxes(survey), (area) => {
    const radius = marks && marks.length <= FEW_MARKS ? 6.5 : 3;
    // The points farthest out are drawn last, so that none of them is hidden.
    const dots = marks
      ?.toSorted((a, b) => Math.abs(a.deviation - centre) - Math.abs(b.deviation - centre))
      .map(({ u, v, deviation }) => {
        const fill = colourOf(deviation, scale);
        return markup`<circle cx="${area.x(u)}" cy="${area.y(v)}" r="${radius}" fill="${fill}"/>`;
      });
    const colours = (): (string | undefined)[] =>
      cellValues(grid, centre).map((value) => (isNaN(value) ? undefined : colourOf(value, scale)));
    return [
      dots ? markup`<g class="dots">${dots}</g>` : raster(colours(), grid.columns, area),
      overlay?.(area),
      contacts.map(({ u, v, deviation }) => contactMark(area.x(u), area.y(v), deviation >= centre)),
      colourLegend(scale, { ...area, left: area.right + 12 }, quantity),
    ];
  });
}

/**
 * Each cell's deviation farthest from `centre`, or NaN. Empty cells take a neighbour's value as far
 * out as the points lie apart, so that a thin scan reads as a surface while real gaps stay white.
 */
function cellValues({ columns, min, max }: Grid, centre: number): number[] {
  let values = Array.from(min, (low, i) => {
    if (low > max[i]) return NaN;
    return centre - low > max[i] - centre ? low : max[i];
  });
  const filled = values.filter((value) => !isNaN(value)).length;
  const reach = Math.round(Math.sqrt(values.length / Math.max(1, filled)));
  for (let step = 0; step < reach; step++) {
    values = values.map((value, i, before) => {
      if (!isNaN(value)) return value;
      const beside = [i % columns > 0 ? i - 1 : i, (i + 1) % columns > 0 ? i + 1 : i];
      return [...beside, i - columns, i + columns].map((k) => before[k]).find(isFinite) ?? NaN;
    });
  }
  return values;
}
