/** Shows a cloud, a fit or a detection: in the view, and as figures beside it. */
import type { AnyFit } from '../api/types.js';
import type { Warning } from '../base/result.js';
import type { Vec3 } from '../math/vector.js';
import {
  COLOUR_STOPS,
  colourLimit,
  cssColour,
  featureColour,
  writeColour,
} from '../report/colour.js';
import { formatCount, formatNumber } from '../report/numbers.js';
import type { Field } from '../report/table.js';
import { featureCount, featureRows } from '../report/text-detect.js';
import {
  fitFacts,
  formatPointCount,
  formFields,
  geometryFields,
  stepFields,
} from '../report/text-fit.js';
import type { Detection } from '../scene/types.js';
import { valuesOf } from '../shapes/models.js';
import { byId, element, say } from './dom.js';
import type { Picture } from './messages.js';
import { outlineOf } from './outline.js';
import { CONTACT_SIZE, Viewer } from './viewer.js';

/** At the slider's end, the largest deviation is drawn as this share of the shape's size. */
const MOST_RELIEF = 0.5;
/** Dots shrink with their number, between these sizes in pixels. */
const DOT = { least: 1.5, most: 6, area: 90_000 };

export class Display {
  private readonly viewer?: Viewer;
  private readonly slider = byId<HTMLInputElement>('exaggeration');
  private mostFactor = 1;
  private select?: (feature: number) => void;

  constructor() {
    try {
      this.viewer = new Viewer(byId('view'), (feature) => this.select?.(feature));
    } catch {
      say('hint', 'This browser has no WebGL, so there is no 3D view. Everything else works.');
    }
    byId('ramp').style.background = `linear-gradient(to right, ${COLOUR_STOPS.map(cssColour)})`;
    this.slider.addEventListener('input', () => this.exaggerate());
  }

  /** The bare points, or nothing. */
  showCloud(picture?: Picture): void {
    this.select = undefined;
    byId('result').hidden = true;
    byId('features').replaceChildren();
    say('verdict');
    const drawn = picture ? picture.labels.length - picture.contacts : 0;
    const thinned = picture && drawn < picture.total;
    say(
      'shown',
      thinned ? `Showing ${formatCount(drawn)} of ${formatPointCount(picture.total)}` : '',
    );
    if (this.viewer) byId('hint').hidden = picture !== undefined;
    this.viewer?.show(picture);
    this.paint(picture, []);
  }

  showFit(name: string, fit: AnyFit, picture: Picture): void {
    this.showCloud(picture);
    this.paint(picture, outlineOf(fit.shape, picture.origin, this.viewer?.reach ?? 0), {
      fit,
      feature: -1,
    });
    say('verdict', fit.verdict && `${fit.verdict}, tolerance ${fit.tolerance}`);
    byId('verdict').className = fit.verdict ?? '';
    say('title', `${name}: ${fitFacts(fit).join(', ')}`);
    list([...formFields(fit), ...geometryFields(fit), ...stepFields(fit)], fit.warnings);
  }

  showDetection(name: string, detection: Detection, picture: Picture): void {
    const { features, method, unassigned, warnings } = detection;
    this.showCloud(picture);
    say('title', `${name}: ${featureCount(detection)}`);
    const outlines = features.map(({ shape, extent }) =>
      outlineOf(shape, picture.origin, 0, extent.corners),
    );
    const buttons = featureRows(detection).map(({ shape, radius, points }, place) => {
      const button = element(
        'button',
        `${place}: ${shape}${radius ? `, radius ${radius}` : ''}, ${points} points`,
      );
      button.style.borderLeftColor = cssColour(featureColour(place));
      button.onclick = (): void => this.select?.(button.ariaPressed === 'true' ? -1 : place);
      return button;
    });
    byId('features').replaceChildren(...buttons);

    this.select = (place): void => {
      buttons.forEach((button, i) => (button.ariaPressed = String(i === place)));
      if (place < 0) {
        this.paint(picture, outlines.flat());
        list([['unassigned', formatPointCount(unassigned)]], warnings);
        return;
      }
      const fit = { ...features[place], method };
      buttons[place].scrollIntoView({ block: 'nearest' });
      this.paint(picture, outlines[place], { fit, feature: place });
      const coverage = fit.coverageDeg === null ? undefined : `${Math.round(fit.coverageDeg)}°`;
      list([...formFields(fit), ...geometryFields(fit), ['coverage', coverage]], fit.warnings);
    };
    this.select(-1);
  }

  /** Colours the points of one feature by deviation, or with none chosen, all by feature. */
  private paint(
    picture: Picture | undefined,
    outline: Vec3[],
    chosen?: { fit: Pick<AnyFit, 'form' | 'shape'>; feature: number },
  ): void {
    const { labels = [], deviations = [], contacts = 0 } = picture ?? {};
    const limit = chosen ? colourLimit(chosen.fit.form) : 0;
    const dot = Math.max(DOT.least, Math.min(DOT.most, Math.sqrt(DOT.area / labels.length)));
    const [colours, sizes] = [new Uint8Array(3 * labels.length), new Float32Array(labels.length)];
    const lifted = new Float32Array(labels.length);
    for (let i = 0; i < labels.length; i++) {
      const isChosen = labels[i] === chosen?.feature;
      if (chosen) writeColour(isChosen ? deviations[i] : NaN, limit, colours, 3 * i);
      else colours.set(featureColour(labels[i]), 3 * i);
      const isContact = i >= labels.length - contacts;
      if (isContact && isChosen) colours.fill(0, 3 * i, 3 * i + 3);
      sizes[i] = isContact
        ? Number(isChosen) * CONTACT_SIZE
        : chosen && !isChosen
          ? DOT.least
          : dot;
      lifted[i] = Number(isChosen);
    }
    this.viewer?.paint(colours, sizes, lifted, outline);

    byId('tools').hidden = !chosen || !this.viewer;
    say('low', formatNumber(-limit, 3));
    say('high', formatNumber(limit, 3));
    const { shape } = chosen?.fit ?? {};
    const size = Math.min(this.viewer?.reach ?? 0, valuesOf(shape).radius ?? Infinity);
    this.mostFactor = limit > 0 ? Math.max(1, (MOST_RELIEF * size) / limit) : 1;
    this.exaggerate();
  }

  private exaggerate(): void {
    const factor = Number((this.mostFactor ** Number(this.slider.value)).toPrecision(2));
    this.slider.ariaValueText = byId('factor').textContent = `×${formatNumber(factor)}`;
    this.viewer?.exaggerate(factor);
  }
}

function list(fields: Field[], warnings: readonly Warning[]): void {
  const rows = fields.flatMap(([label, value]) =>
    value === undefined ? [] : element('tr', element('th', label), element('td', value)),
  );
  byId('fields').replaceChildren(...rows);
  byId('warnings').replaceChildren(
    ...warnings.map(({ message }) => element('li', `Warning: ${message}.`)),
  );
  byId('result').hidden = false;
}
