/** A detection seen from above and from the side, coloured and numbered by feature. */
import type { Control } from '../../base/control.js';
import { mean } from '../../math/statistics.js';
import { dot as product, type Vec3 } from '../../math/vector.js';
import type { LabelledDetection } from '../../scene/detect.js';
import { isRound } from '../../shapes/model.js';
import { MODELS } from '../../shapes/models.js';
import { cssColour, featureColour, type Rgb } from '../colour.js';
import { binIndex } from './bins.js';
import { viewChart, X, Y, Z, type Chart } from './chart.js';
import { figure } from './layout.js';
import type { Content } from './markup.js';
import { dot, framed, path, polyline, WIDTH } from './plot/frame.js';
import { placeLabels } from './plot/labels.js';
import { raster } from './plot/marks.js';
import { middle, span } from './plot/scale.js';
import { forEachPlace, measureRanges } from './survey.js';

/** A view has about two cells for each point, within these limits. */
const CELLS = { least: 15_000, most: 40_000 };
const HEIGHT = 330;
/** More numbers would hide the scene. */
const NUMBERED = 80;
/** In pixels: the mark on a feature that its number stands beside. */
const DOT = 2;
/** A floor or wall keeps this share of its colour, so that what stands before it shows. */
const PALE = 0.3;
const EMPTY = -2;

export async function sceneFigures(
  detection: LabelledDetection,
  control: Control,
): Promise<Content> {
  const note =
    'Features have their colour, and their number where there is room. Grey points belong to none; dashed lines are runs.';
  return [
    figure(
      'From above',
      note,
      await view(detection, viewChart([0, 0, 0], X, Y, ['x', 'y']), control),
    ),
    figure(
      'From the front',
      '',
      await view(detection, viewChart([0, 0, 0], X, Z, ['x', 'z']), control),
    ),
  ];
}

async function view(
  { cloud, labels, result }: LabelledDetection,
  chart: Chart,
  control: Control,
): Promise<Content> {
  const measured = { cloud, deviations: (rows: Float64Array) => new Float64Array(rows.length / 3) };
  const { u, v, count } = await measureRanges(measured, chart, control);
  // A sliver is shown to scale in a frame with room beside it.
  const widen = (range: typeof u, least: number): typeof u => {
    const half = Math.max(span(range), least) / 2;
    return { min: middle(range) - half, max: middle(range) + half };
  };
  const [across, up] = [widen(u, span(v) / 2), widen(v, span(u) / 6)];
  const aspect = span(across) / span(up);
  const wanted = Math.max(CELLS.least, Math.min(CELLS.most, 2 * count));
  const rows = Math.round(Math.sqrt(wanted / aspect));
  const columns = Math.round(wanted / rows);

  // The smaller feature shows, since a floor or wall would hide the rest.
  const cells = new Int32Array(columns * rows).fill(EMPTY);
  await forEachPlace(measured, chart, control, (x, y, _, row) => {
    const cell = binIndex(up, rows, y) * columns + binIndex(across, columns, x);
    cells[cell] = Math.max(cells[cell], labels[row]);
  });
  const palette = result.features.map(({ shape }, place) => {
    const share = isRound(MODELS[shape.type]) ? 1 : PALE;
    const colour = featureColour(place).map((value) => Math.round(255 - share * (255 - value)));
    return cssColour(colour as Rgb);
  });
  const colours = Array.from(cells, (label) =>
    label === EMPTY ? undefined : (palette[label] ?? cssColour(featureColour(label))),
  );

  const layout = { width: WIDTH.full, height: HEIGHT, aspect, noGrid: true };
  const [first, second] = chart.labels;
  return framed(layout, { label: first, range: across }, { label: second, range: up }, (area) => {
    const [right, top] = chart.surface.frame;
    const placeOf = (point: Vec3): number[] => [
      area.x(product(right, point)),
      area.y(product(top, point)),
    ];
    const marks = shownCells(cells, columns, NUMBERED).map(([feature, column, row]) => ({
      x: area.x(across.min + ((column + 0.5) * span(across)) / columns),
      y: area.y(up.min + ((row + 0.5) * span(up)) / rows),
      radius: DOT,
      name: String(feature),
    }));
    return [
      raster(colours, columns, area),
      result.runs.slice(0, NUMBERED).map((run) => path('run', polyline(run.path.map(placeOf)))),
      marks.map(({ x, y }) => dot(x, y, 'pin', DOT)),
      placeLabels(marks, area, 'strong'),
    ];
  });
}

/** Of each of the first features that shows, the cell of its own that is nearest to their middle. */
function shownCells(cells: Int32Array, columns: number, count: number): number[][] {
  const shown = Array.from({ length: count }, (): number[][] => []);
  cells.forEach((feature, i) => shown[feature]?.push([i % columns, Math.floor(i / columns)]));
  return shown.flatMap((own, feature) => {
    if (own.length === 0) return [];
    const [x, y] = [0, 1].map((k) => mean(own.map((cell) => cell[k])));
    const away = ([column, row]: number[]): number => Math.hypot(column - x, row - y);
    return [[feature, ...own.reduce((best, cell) => (away(cell) < away(best) ? cell : best))]];
  });
}
