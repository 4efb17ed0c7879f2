/** A detection seen from above and from the side, coloured and numbered by feature. */
import type { Control } from '../../base/control.js';
import { dot as product } from '../../math/vector.js';
import type { LabelledDetection } from '../../scene/detect.js';
import { cssColour, featureColour } from '../colour.js';
import { binIndex } from './bins.js';
import { viewChart, X, Y, Z, type Chart } from './chart.js';
import { figure } from './layout.js';
import type { Content } from './markup.js';
import { framed, text, WIDTH } from './plot/frame.js';
import { raster } from './plot/marks.js';
import { middle, span } from './plot/scale.js';
import { forEachPlace, measureRanges } from './survey.js';

/** A view has about two cells for each point, within these limits. */
const CELLS = { least: 15_000, most: 40_000 };
const HEIGHT = 330;
/** More numbers would hide the scene. */
const NUMBERED = 30;
const EMPTY = -2;

export async function sceneFigures(
  detection: LabelledDetection,
  control: Control,
): Promise<Content> {
  const note = 'Each feature has its number and a colour; grey points belong to none.';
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
  const colours = Array.from(cells, (label) =>
    label === EMPTY ? undefined : cssColour(featureColour(label)),
  );

  const layout = { width: WIDTH.full, height: HEIGHT, aspect, noGrid: true };
  const [first, second] = chart.labels;
  return framed(layout, { label: first, range: across }, { label: second, range: up }, (area) => [
    raster(colours, columns, area),
    result.features.slice(0, NUMBERED).map(({ extent: { min, max } }, place) => {
      const [x, y] = chart.surface.frame.map(
        (axis) => (product(axis, min) + product(axis, max)) / 2,
      );
      return text(area.x(x), area.y(y) + 4, place, 'middle halo strong');
    }),
  ]);
}
