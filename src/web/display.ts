/** Shows the cloud and the results in the view, as its controls ask. */
import { Box3, Vector3 } from 'three';
import { cssColour } from '../report/colour.js';
import { formatLength, formatNumber, lengthStep } from '../report/numbers.js';
import {
  COLOURINGS,
  paintDeviations,
  paintParts,
  RAMPS,
  scanColours,
  showOnly,
  type Colouring,
} from './colours.js';
import { byId, say } from './dom.js';
import type { Item, Layer, Picture } from './messages.js';
import { colourOf, isBackdrop, type Entry, type Results } from './results.js';
import { Figures } from './view/figures.js';
import { uniforms } from './view/materials.js';
import type { Label } from './view/overlay.js';
import type { Viewer } from './view/viewer.js';

/** At the slider's end, the largest deviation is drawn as this share of the shape's size. */
const MOST_RELIEF = 0.5;

export class Display {
  picture?: Picture;
  labels: Label[] = [];
  /** The coordinate that is the height, and its sign. */
  up = { k: 2, sign: 1 };
  private readonly figures = new Figures();
  private readonly colouring = byId<HTMLSelectElement>('colouring');
  private readonly slider = byId<HTMLInputElement>('exaggeration');
  private readonly solids = byId<HTMLInputElement>('solids');
  private readonly isolate = byId('isolate');
  /** What the user last asked for. Until then, the colours suit the result. */
  private wanted?: Colouring;
  private mostFactor = 1;

  constructor(
    private readonly viewer: Viewer,
    private readonly results: Results,
  ) {
    viewer.scene.add(this.figures);
    const names = Object.entries(COLOURINGS);
    this.colouring.append(...names.map(([name, label]) => new Option(label, name)));
    this.colouring.onchange = (): void => {
      this.wanted = this.colouring.value as Colouring;
      this.paint();
    };
    this.solids.onchange = (): void => this.paint();
    this.isolate.onclick = (): void => {
      this.isolate.ariaPressed = String(this.isolate.ariaPressed !== 'true');
      this.paint();
    };
    this.slider.oninput = (): void => this.exaggerate();
  }

  /** For a new file. */
  reset(): void {
    this.picture = this.wanted = undefined;
    this.slider.value = '0';
    this.isolate.ariaPressed = 'false';
  }

  /** The box about an item's geometry; about its points, if it has none. */
  boxOf({ figures, layer }: Entry, item: Item): Box3 {
    const box = new Box3();
    const own = item.figures.length > 0 ? item.figures.flatMap((i) => figures[i] ?? []) : figures;
    for (const { lines, triangles } of own) {
      for (const corners of [lines, triangles]) box.union(new Box3().setFromArray(corners));
    }
    if (box.isEmpty()) for (const i of layer.indices) box.expandByPoint(this.viewer.pointAt(i));
    return box;
  }

  paint(): void {
    const { picture, viewer } = this;
    const { current, row, item } = this.results;
    const isolated = this.isolate.ariaPressed === 'true' ? current : undefined;
    const visible = isolated ? [isolated] : this.results.visible;
    const shown = isolated && isolatedParts(isolated, row);
    const isShown = (part: number): boolean => !shown || shown.has(part);
    const colouring = this.chooseColouring();
    const colours = picture ? scanColours(picture, colouring, this.up) : new Uint8Array();
    const own = row?.ownPoints && new Set(row.figures);
    const isChosen = (part: number): boolean => !own || own.has(part);
    const layer = colouring === 'deviation' ? current?.layer : undefined;
    const limit = layer ? (item?.limit ?? largest(layer, isChosen)) : 0;
    if (layer) paintDeviations(colours, layer, isChosen, limit);
    for (const entry of colouring === 'feature' ? visible : []) {
      const count = Math.max(1, entry.figures.length);
      paintParts(
        colours,
        entry.layer,
        Array.from({ length: count }, (_, part) => colourOf(entry, part)),
      );
    }
    if (isolated) showOnly(colours, isolated.layer, isShown);
    const positions = current?.layer.moved ?? picture?.positions ?? new Float32Array();
    viewer.show(positions, colours, layer && offsetsOf(layer, isChosen, positions.length));

    const contacts = row || current?.description.limit !== undefined ? layer?.contacts : undefined;
    const chosenOf = (values: Float32Array = new Float32Array()): Float32Array =>
      values.filter((_, at) => isChosen(contacts?.parts[Math.floor(at / 3)] ?? -1));
    this.figures.showContacts(chosenOf(contacts?.positions), chosenOf(contacts?.offsets));
    byId('contacts').hidden = !contacts?.parts.length;
    const painted = (this.solids.checked ? visible : []).flatMap((entry) =>
      entry.figures
        .map((figure, i) => ({
          figure,
          colour: colourOf(entry, i),
          chosen: entry === current && Boolean(item?.figures.includes(i)),
          // A face would tint the deviations under it, and that of a wall would veil the pipes.
          filled: (entry.layer !== layer || !isChosen(i)) && !isBackdrop(entry, i),
        }))
        .filter((_, i) => isShown(i)),
    );
    this.figures.show(painted);
    this.labels = visible.toReversed().flatMap((entry) => this.labelsOf(entry, isShown));

    this.showLegend(colouring, limit);
    byId('relief').hidden = !layer;
    const size =
      item?.radius ??
      (current && item ? this.boxOf(current, item).getSize(new Vector3()).length() / 2 : 0);
    this.mostFactor = limit > 0 ? Math.max(1, (MOST_RELIEF * size) / limit) : 1;
    this.exaggerate();
  }

  private chooseColouring(): Colouring {
    const { current, row, visible } = this.results;
    const possible: Record<Colouring, unknown> = {
      color: this.picture?.color,
      intensity: this.picture?.intensity,
      height: true,
      feature: visible.length > 0,
      deviation: current,
    };
    for (const option of this.colouring.options)
      option.disabled = !possible[option.value as Colouring];
    const isOneShape = row ?? (!current?.pinned && current?.description.limit !== undefined);
    const order = [
      this.wanted,
      isOneShape && 'deviation',
      'feature',
      'color',
      'height',
    ] as Colouring[];
    return (this.colouring.value = order.find((name) => possible[name]) ?? 'height');
  }

  /** The chosen item's comes first, so that it has its room. */
  private labelsOf(entry: Entry, isShown: (part: number) => boolean): Label[] {
    const { description, number } = entry;
    const { item: chosen, row } = this.results;
    const rows = description.tables[0]?.rows.filter(
      (other) => other.radius && !row?.figures.includes(other.figures[0]),
    );
    const items = rows ? [...(row ? [row] : []), ...rows] : [description];
    return items
      .filter(({ figures }) => isShown(figures[0]))
      .map((item) => ({
        text: rows ? item.label : `${number}. ${item.label}`,
        anchor: entry.figures[item.figures[0]]
          ? new Vector3(...entry.figures[item.figures[0]].anchor)
          : this.boxOf(entry, item).getCenter(new Vector3()),
        colour: colourOf(entry, item.figures[0]),
        chosen: item === chosen,
        doubtful: item.warnings.length > 0,
      }));
  }

  private showLegend(colouring: Colouring, limit: number): void {
    const { picture, up } = this;
    const stops = RAMPS[colouring];
    byId('legend').hidden = !picture || !stops;
    if (!picture || !stops) return;
    byId('ramp').style.background = `linear-gradient(to right, ${stops.map(cssColour)})`;
    const [low, high] = [picture.box.min, picture.box.max].map(
      (end) => end[up.k] + picture.origin[up.k],
    );
    const heights = [low, high].map((end) => formatLength(end, lengthStep(high - low, 0)));
    const [left, middle, right] =
      colouring === 'deviation'
        ? [formatNumber(-limit, 3), '0', formatNumber(limit, 3)]
        : colouring === 'height'
          ? [heights[Number(up.sign < 0)], 'xyz'[up.k], heights[Number(up.sign > 0)]]
          : ['weak', ' ', 'strong'];
    say('low', left);
    say('middle', middle);
    say('high', right);
  }

  private exaggerate(): void {
    const factor = Number((this.mostFactor ** Number(this.slider.value)).toPrecision(2));
    this.slider.ariaValueText = byId('factor').textContent = `×${formatNumber(factor)}`;
    uniforms.exaggeration.value = factor;
    this.viewer.redraw();
  }
}

/** The chosen row's; else those with a radius, as walls hide the pipes. Undefined for all. */
function isolatedParts({ description }: Entry, row?: Item): Set<number> | undefined {
  const rows = row ? [row] : description.tables[0]?.rows.filter(({ radius }) => radius);
  return rows?.[0]?.ownPoints ? new Set(rows.flatMap(({ figures }) => figures)) : undefined;
}

function largest({ parts, deviations }: Layer, isChosen: (part: number) => boolean): number {
  return deviations.reduce(
    (most, value, i) => (isChosen(parts[i]) && Math.abs(value) > most ? Math.abs(value) : most),
    0,
  );
}

function offsetsOf(
  { indices, parts, offsets }: Layer,
  isChosen: (part: number) => boolean,
  size: number,
): Float32Array {
  const all = new Float32Array(size);
  for (let i = 0; i < indices.length; i++) {
    if (!isChosen(parts[i])) continue;
    for (let k = 0; k < 3; k++) all[3 * indices[i] + k] = offsets[3 * i + k];
  }
  return all;
}
