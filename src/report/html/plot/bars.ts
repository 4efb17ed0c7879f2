/** Bar plots: the histogram, the harmonic spectrum, and widths side by side. */
import type { Spectrum } from '../../../api/types.js';
import { formatCount, formatNumber } from '../../numbers.js';
import { addToEnvelope, emptyBins, filledBins } from '../bins.js';
import { markup, type Markup } from '../markup.js';
import type { Survey } from '../survey.js';
import { framed, path, svg, text, WIDTH } from './frame.js';
import { placeLabels } from './labels.js';
import { colourOf } from './legend.js';
import { linearScale, padded, span, tenth, wholeTicks, type Range, type Tick } from './scale.js';

/** How many of the largest harmonics are named, if they reach this share of the largest. */
const NAMED = { count: 3, share: 0.15 };

function countTicks(range: Range, count: number): Tick[] {
  return wholeTicks(range, count).map(({ value }) => ({ value, label: formatCount(value) }));
}

export function histogramPlot({ histogram, deviation }: Survey, width: number): Markup {
  const x = { label: 'Deviation', range: padded(deviation, 0.03) };
  const top = 1.08 * Math.max(...histogram);
  const y = { label: 'Points', range: { min: 0, max: top }, ticks: countTicks };
  const edge = (i: number): number => deviation.min + (i / histogram.length) * span(deviation);
  return framed({ width, height: 150 }, x, y, (area) =>
    histogram.map((count, i) => {
      if (count === 0) return null;
      // One point among millions still gets a bar that can be seen.
      const height = Math.min(area.y(count), area.bottom - 1.5);
      const [from, to] = [area.x(edge(i)), area.x(edge(i + 1))];
      const outline = `M${from} ${area.bottom}V${height}H${to}V${area.bottom}`;
      return markup`<path class="bar" fill="${colourOf(edge(i + 0.5), deviation)}" d="${outline}"/>`;
    }),
  );
}

export function spectrumPlot({ harmonics }: Spectrum, width: number): Markup {
  const range = { min: 0.5, max: harmonics[harmonics.length - 1].upr + 0.5 };
  const envelope = { range, ...emptyBins(Math.min(span(range), width)) };
  for (const { upr, amplitude } of harmonics) addToEnvelope(envelope, upr, amplitude);
  const largest = harmonics.toSorted((a, b) => b.amplitude - a.amplitude).slice(0, NAMED.count);
  const x = { label: 'Undulations per revolution (UPR)', range, ticks: wholeTicks };
  const y = { label: 'Amplitude', range: { min: 0, max: 1.15 * largest[0].amplitude || 1 } };
  return framed({ width, height: 150 }, x, y, (area) => {
    const thickness = tenth(Math.max(1, (0.7 * (area.right - area.left)) / envelope.min.length));
    const bars = filledBins(envelope).map(
      ({ at, max }) => `M${area.x(at)} ${area.bottom}V${area.y(max)}`,
    );
    return [
      markup`<path class="first" stroke-width="${thickness}" d="${bars.join('')}"/>`,
      placeLabels(
        largest
          .filter(({ amplitude }) => amplitude > NAMED.share * largest[0].amplitude)
          .map(({ upr, amplitude }) => ({
            x: area.x(upr),
            y: area.y(amplitude),
            radius: 0,
            name: String(upr),
          })),
        area,
      ),
    ];
  });
}

/** One bar a row, from zero, with the tolerance as a line across them. */
export function widthBars(
  bars: readonly { label: string; width: number }[],
  tolerance?: number,
): Markup {
  const [left, right, pitch, top] = [150, WIDTH.full - 90, 26, tolerance === undefined ? 2 : 18];
  const longest = Math.max(tolerance ?? 0, ...bars.map(({ width }) => width));
  const x = linearScale({ min: 0, max: longest || 1 }, left, right);
  const bottom = top + pitch * bars.length;
  return svg(WIDTH.full, bottom + 2, 'The width by each method', [
    bars.map(({ width }, i) => {
      const outline = `M${left} ${top + pitch * i + 4}H${x(width)}v18H${left}Z`;
      return path(i === 0 ? 'point first' : 'point plain', outline);
    }),
    tolerance !== undefined && [
      path('wall', `M${x(tolerance)} ${top - 3}V${bottom}`),
      text(x(tolerance), top - 7, `tolerance ${tolerance}`),
    ],
    bars.map(({ label, width }, i) => [
      text(left - 8, top + pitch * i + 17, label, 'end'),
      text(x(width) + 6, top + pitch * i + 17, formatNumber(width, 4), 'start halo'),
    ]),
  ]);
}
