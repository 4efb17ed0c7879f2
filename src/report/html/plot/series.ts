/** Values joined by lines: a fit's steps, and figures along a part's axis. */
import type { Iteration } from '../../../base/result.js';
import { addToEnvelope, emptyBins } from '../bins.js';
import { markup, type Markup } from '../markup.js';
import { framed, type Axis } from './frame.js';
import { padded, rangeOf, wholeTicks, type Range, type Tick } from './scale.js';
import { trace } from './trace.js';

export interface Series {
  name: string;
  points: [x: number, y: number][];
}

/** About two to a pixel; a longer series is drawn by its extremes. */
const BINS = 1400;
const STYLES = ['first', 'second'];

/** One or two series, with a key where there are two. */
export function seriesPlot(
  series: readonly Series[],
  width: number,
  x: Omit<Axis, 'range'>,
  y: Omit<Axis, 'range'> & { fromZero?: boolean },
): Markup {
  const points = series.flatMap((each) => each.points);
  const range = padded(rangeOf(points.map(([at]) => at)));
  const values = padded(rangeOf(points.map(([, value]) => value)), 0.05);
  if (y.fromZero) values.min = 0;
  const layout = { width, height: 150, inset: 7 };
  const plot = framed(layout, { ...x, range }, { ...y, range: values }, (area) =>
    series.map((each, k) => {
      const envelope = { range, ...emptyBins(BINS) };
      for (const [at, value] of each.points) addToEnvelope(envelope, at, value);
      const place = (at: number, value: number): [number, number] => [area.x(at), area.y(value)];
      return trace(envelope, { place, style: STYLES[k] });
    }),
  );
  const key = series.map(({ name }, k) => markup`<span class="key ${STYLES[k]}">${name}</span>`);
  return markup`${plot}${series.length > 1 && markup`<p class="keys">${key}</p>`}`;
}

/** The width and the size of each step, on one logarithmic scale. Undefined if there is none. */
export function iterationPlot(iterations: readonly Iteration[], width: number): Markup | undefined {
  const logs = (name: string, pick: (iteration: Iteration) => number): Series => ({
    name,
    points: iterations
      .map((iteration, i): [number, number] => [i + 1, Math.log10(pick(iteration))])
      .filter(([, value]) => Number.isFinite(value)),
  });
  const series = [
    logs('width', (iteration) => iteration.width),
    logs('how far the surface moved', (iteration) => iteration.step),
  ];
  if (iterations.length < 2 || series[0].points.length === 0) return undefined;
  const x = { label: 'Iteration', ticks: wholeTicks };
  return seriesPlot(series, width, x, { label: 'Length', ticks: powerTicks });
}

/** For an axis of logarithms: whole powers of ten, or its ends where it holds fewer than two. */
function powerTicks(range: Range, count: number): Tick[] {
  const powers = wholeTicks(range, count).map(({ value }) => ({
    value,
    label: `1e${value}`.replace('-', '−'),
  }));
  if (powers.length > 1) return powers;
  return [range.min, range.max].map((value) => ({ value, label: (10 ** value).toPrecision(3) }));
}
