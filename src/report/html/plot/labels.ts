/** Labels that hide neither each other nor the marks that they name. */
import type { Content } from '../markup.js';
import { DIGIT, path, polyline, text, type Area } from './frame.js';

/** In pixels. */
export interface Labelled {
  x: number;
  y: number;
  /** Of its mark. */
  radius: number;
  name: string;
}

/** A box on the page, by its middle and half its sides. */
type Place = [x: number, y: number, halfWidth: number, halfHeight: number];

const LABEL_HEIGHT = 14;
/** A label stands on one of so many sides of its mark, at one of these distances in pixels. */
const SIDES = 12;
const DISTANCES = [2, 10, 20, 32, 46];
/** Keeps 4 beside 14 from reading as 414. */
const PADDING = 3;
/** Bold digits are wider by this factor. */
const BOLD = 1.2;

function* placesFor({ x, y, radius, name }: Labelled): Generator<Place> {
  const [width, height] = [(BOLD * DIGIT * name.length) / 2 + PADDING, LABEL_HEIGHT / 2];
  for (const distance of DISTANCES) {
    for (let side = 0; side < SIDES; side++) {
      const [angle, reach] = [(2 * Math.PI * side) / SIDES, radius + distance];
      const [across, up] = [(reach + width) * Math.sin(angle), (reach + height) * Math.cos(angle)];
      yield [x + across, y - up, width, height];
    }
  }
}

/** Each label in its nearest free place in the area, the first ones first. One with none is left out. */
export function placeLabels(marks: readonly Labelled[], area: Area, style = ''): Content {
  const taken = marks.map(({ x, y, radius }): Place => [x, y, radius, radius]);
  const isFree = ([u, v, width, height]: Place): boolean =>
    u - width >= area.left &&
    u + width <= area.right &&
    v >= area.top &&
    v + height <= area.bottom &&
    taken.every(([a, b, w, h]) => Math.abs(a - u) >= w + width || Math.abs(b - v) >= h + height);

  const [leaders, labels]: Content[][] = [[], []];
  for (const mark of marks) {
    const place = [...placesFor(mark)].find(isFree);
    if (!place) continue;
    taken.push(place);
    const { x, y, radius, name } = mark;
    const [u, v, width, height] = place;
    // The leader stops at the label's box.
    const share = 1 - Math.min(width / Math.abs(u - x), height / Math.abs(v - y));
    const end = [x + share * (u - x), y + share * (v - y)];
    if (share * Math.hypot(u - x, v - y) > radius + 2 * DISTANCES[0])
      leaders.push(path('leader', polyline([[x, y], end])));
    labels.push(text(u, v + 4, name, `middle halo ${style}`));
  }
  return [leaders, labels];
}
