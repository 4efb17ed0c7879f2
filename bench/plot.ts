/** Time against the count of points, on logarithmic axes. */
import { count } from './harness.js';

export interface Series {
  name: string;
  colour: string;
  /** In milliseconds, for the first few of the counts. */
  times: number[];
}

const [LEFT, TOP, ACROSS, UP] = [70, 20, 100, 46];
const TICKS = ['1 µs', '10 µs', '100 µs', '1 ms', '10 ms', '100 ms', '1 s', '10 s'];
const LINE_HEIGHT = 15;

/** The counts are successive powers of ten. */
export function scalingPlot(counts: number[], series: Series[]): string {
  const [right, bottom] = [LEFT + ACROSS * (counts.length - 1), TOP + UP * (TICKS.length - 1)];
  const x = (k: number): number => LEFT + ACROSS * k;
  const y = (milliseconds: number): number =>
    Math.round(bottom - UP * Math.log10(1000 * milliseconds));
  const text = (at: number, height: number, anchor: string, words: string, fill = '#222'): string =>
    `<text x="${at}" y="${height + 4}" text-anchor="${anchor}" fill="${fill}">${words}</text>`;
  const grid = [
    ...TICKS.map(
      (label, k) =>
        `<path d="M${LEFT} ${bottom - UP * k}H${right}" stroke="#e4e4e4"/>${text(LEFT - 10, bottom - UP * k, 'end', label)}`,
    ),
    ...counts.map(
      (points, k) =>
        `<path d="M${x(k)} ${TOP}V${bottom}" stroke="#e4e4e4"/>${text(x(k), bottom + 18, 'middle', count(points))}`,
    ),
    text((LEFT + right) / 2, bottom + 38, 'middle', 'points of a cylinder'),
  ];

  let lastLabel = -Infinity;
  const lines = series
    .toSorted(
      (a, b) =>
        b.times.at(-1)! / counts[b.times.length - 1] - a.times.at(-1)! / counts[a.times.length - 1],
    )
    .flatMap(({ name, colour, times }) => {
      lastLabel = Math.max(y(times.at(-1)!), lastLabel + LINE_HEIGHT);
      return [
        `<polyline points="${times.map((time, k) => `${x(k)},${y(time)}`).join(' ')}" fill="none" stroke="${colour}" stroke-width="2"/>`,
        ...times.map((time, k) => `<circle cx="${x(k)}" cy="${y(time)}" r="3" fill="${colour}"/>`),
        text(right + 10, lastLabel, 'start', name, colour),
      ];
    });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${right + 210}" height="${bottom + 54}" font-family="sans-serif" font-size="13">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...grid,
    ...lines,
    '</svg>\n',
  ].join('\n');
}
