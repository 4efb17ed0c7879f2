/**
 * The one colour scale for deviations: blue below the surface, light grey on it, orange to dark red
 * above it. Its halves differ along the blue-yellow axis, which red-green colour blindness spares,
 * and each darkens steadily, so that size still reads in a grey print.
 */

/** Red, green and blue in sRGB, from 0 to 255. */
export type Rgb = [number, number, number];

/** Evenly spaced from position -1 to 1; the scale is linear between them, as an SVG gradient is. */
export const COLOUR_STOPS: readonly Rgb[] = [
  [24, 62, 150],
  [52, 112, 196],
  [128, 176, 226],
  [226, 226, 224],
  [240, 158, 78],
  [196, 84, 24],
  [132, 32, 16],
];

/** For a point that has no deviation. */
const NO_DEVIATION_COLOUR: Rgb = [128, 128, 128];

/** The deviation at which the scale ends. It is symmetric, so that grey always means zero. */
export function colourLimit({ min, max }: { min: number; max: number }): number {
  return Math.max(Math.abs(min), Math.abs(max));
}

/** Writes the three bytes of a deviation's colour at `out[at]`. Beyond ±`limit` it saturates. */
export function writeColour(
  deviation: number,
  limit: number,
  out: Record<number, number>,
  at: number,
): void {
  if (Number.isNaN(deviation)) {
    for (let k = 0; k < 3; k++) out[at + k] = NO_DEVIATION_COLOUR[k];
    return;
  }
  const position = limit > 0 ? Math.max(-1, Math.min(1, deviation / limit)) : 0;
  const along = ((position + 1) / 2) * (COLOUR_STOPS.length - 1);
  const stop = Math.min(Math.floor(along), COLOUR_STOPS.length - 2);
  const from = COLOUR_STOPS[stop];
  const to = COLOUR_STOPS[stop + 1];
  for (let k = 0; k < 3; k++) {
    out[at + k] = Math.round(from[k] + (along - stop) * (to[k] - from[k]));
  }
}

export function deviationColour(deviation: number, limit = 1): Rgb {
  const colour: Rgb = [0, 0, 0];
  writeColour(deviation, limit, colour, 0);
  return colour;
}

/** As `#rrggbb`. */
export function cssColour(colour: Rgb): string {
  return `#${colour.map((channel) => channel.toString(16).padStart(2, '0')).join('')}`;
}

/** Okabe and Ito's colours, which colour-blind readers tell apart, without their black. */
const FEATURE_COLOURS: readonly Rgb[] = [
  [86, 180, 233],
  [230, 159, 0],
  [0, 158, 115],
  [213, 94, 0],
  [0, 114, 178],
  [204, 121, 167],
  [200, 188, 40],
];
const UNASSIGNED_COLOUR: Rgb = [205, 208, 214];

/** For a feature's place in a detection, or -1. */
export function featureColour(place: number): Rgb {
  return place < 0 ? UNASSIGNED_COLOUR : FEATURE_COLOURS[place % FEATURE_COLOURS.length];
}
