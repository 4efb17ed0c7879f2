/** The colour of each drawn point. */
import { COLOUR_STOPS, writeColour, type Rgb } from '../report/colour.js';
import type { Layer, Picture } from './messages.js';

export const COLOURINGS = {
  color: 'RGB',
  intensity: 'Intensity',
  height: 'Height',
  feature: 'Feature',
  deviation: 'Deviation',
};
export type Colouring = keyof typeof COLOURINGS;

/** Each grows steadily lighter, from a start that stands out from the view's dark ground. */
export const RAMPS: Partial<Record<Colouring, readonly Rgb[]>> = {
  height: [
    [70, 90, 200],
    [40, 150, 200],
    [60, 190, 140],
    [170, 220, 80],
    [255, 235, 130],
  ],
  intensity: [
    [105, 105, 105],
    [255, 255, 255],
  ],
  deviation: COLOUR_STOPS,
};

/** The greys of points that no result has used: from dark to light, and where the file has none. */
const BACKDROP = { least: 70, most: 185, plain: 150 };

function ramp(stops: readonly Rgb[]): Uint8Array {
  return new Uint8Array(3 * 256).map((_, at) => {
    const along = (Math.floor(at / 3) / 256) * (stops.length - 1);
    const [from, to] = [0, 1].map((next) => stops[Math.floor(along) + next][at % 3]);
    return from + (along % 1) * (to - from);
  });
}

/** Four bytes a point. `up` is the coordinate that is the height, and the sign that it has. */
export function scanColours(
  { positions, color, intensity, box }: Picture,
  colouring: Colouring,
  up: { k: number; sign: number },
): Uint8Array {
  const count = positions.length / 3;
  const bytes = new Uint8Array(4 * count);
  const [low, high] = [box.min[up.k], box.max[up.k]];
  const greys = [BACKDROP.least, BACKDROP.most].map((grey): Rgb => [grey, grey, grey + 6]);
  const isScan = colouring === 'height' || colouring === 'intensity';
  const table =
    colouring === 'color' && color ? color : ramp((isScan && RAMPS[colouring]) || greys);
  const level = (i: number): number => {
    if (table === color) return i;
    if (colouring !== 'height') return intensity?.[i] ?? color?.[3 * i + 1] ?? BACKDROP.plain;
    const share =
      0.5 + (up.sign * (positions[3 * i + up.k] - (low + high) / 2)) / (high - low || 1);
    return Math.max(0, Math.min(255, Math.floor(256 * share)));
  };
  for (let i = 0; i < count; i++) {
    const at = 3 * level(i);
    bytes[4 * i] = table[at];
    bytes[4 * i + 1] = table[at + 1];
    bytes[4 * i + 2] = table[at + 2];
  }
  return bytes;
}

/** The fourth byte of a point hides it. */
export function showOnly(
  bytes: Uint8Array,
  { indices, parts }: Layer,
  isShown: (part: number) => boolean,
): void {
  for (let at = 3; at < bytes.length; at += 4) bytes[at] = 255;
  for (let i = 0; i < indices.length; i++) if (isShown(parts[i])) bytes[4 * indices[i] + 3] = 0;
}

/** `colours` has one for each part. */
export function paintParts(bytes: Uint8Array, { indices, parts }: Layer, colours: Rgb[]): void {
  for (let i = 0; i < indices.length; i++) {
    const colour = colours[parts[i]];
    for (let k = 0; k < 3; k++) bytes[4 * indices[i] + k] = colour[k];
  }
}

export function paintDeviations(
  bytes: Uint8Array,
  { indices, parts, deviations }: Layer,
  isChosen: (part: number) => boolean,
  limit: number,
): void {
  for (let i = 0; i < indices.length; i++) {
    if (isChosen(parts[i])) writeColour(deviations[i], limit, bytes, 4 * indices[i]);
  }
}
