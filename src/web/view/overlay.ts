/** What is laid over the canvas: labels, axes and the scale bar. */
import { Vector3 } from 'three';
import { cssColour, type Rgb } from '../../report/colour.js';
import { formatNumber } from '../../report/numbers.js';
import { byId, element, say, setAttributes } from '../dom.js';
import type { Camera } from './camera.js';

export interface Label {
  text: string;
  anchor: Vector3;
  colour: Rgb;
  chosen: boolean;
  doubtful: boolean;
}

/** More would hide the scan. The first labels that find room are shown. */
const MAX_LABELS = 16;
/** In pixels. Widths are estimated, as measuring each would lay the page out again. */
const LABEL = { height: 22, letter: 7.2, padding: 16, rise: 16 };
/** The rows in which a label may stand, above its anchor and below. */
const ROWS = [-1, 1, -2, 2];
/** In pixels: the longest scale bar, and the arms of the axes. */
const [BAR, ARM] = [140, 24];

export function drawLabels(camera: Camera, labels: readonly Label[]): void {
  const matrix = camera.toPixels();
  const taken: { left: number; right: number; y: number }[] = [];
  const shown: HTMLElement[] = [];
  for (const { text, anchor, colour, chosen, doubtful } of labels) {
    if (shown.length === MAX_LABELS) break;
    const { x, y, z } = anchor.clone().applyMatrix4(matrix);
    if (Math.abs(z) > 1 || x < 0 || x > camera.width || y < 0 || y > camera.height) continue;
    const words = doubtful ? `${text} ⚠` : text;
    const width = LABEL.padding + LABEL.letter * words.length;
    const flipped = x + width > camera.width;
    const [left, right] = flipped ? [x - width, x] : [x, x + width];
    const rise = ROWS.map((row) => row * LABEL.height + Math.sign(row) * LABEL.rise).find((rise) =>
      taken.every(
        (other) =>
          other.left > right || other.right < left || Math.abs(other.y - y - rise) >= LABEL.height,
      ),
    );
    if (rise === undefined) continue;
    taken.push({ left, right, y: y + rise });
    const label = element('div', element('span', words));
    label.classList.toggle('chosen', chosen);
    label.classList.toggle('below', rise > 0);
    label.classList.toggle('flipped', flipped);
    const [top, height] = [Math.min(y, y + rise), Math.abs(rise)];
    Object.assign(label.style, { left: `${x}px`, top: `${top}px`, height: `${height}px` });
    label.style.setProperty('--colour', cssColour(colour));
    shown.push(label);
  }
  byId('labels').replaceChildren(...shown);
}

export function drawAxes(camera: Camera): void {
  const toView = camera.rotation.invert();
  [...byId('axes').children].forEach(({ children: [line, name] }, k) => {
    const { x, y } = new Vector3().setComponent(k, ARM).applyQuaternion(toView);
    setAttributes(line, { x2: x, y2: -y });
    setAttributes(name, { x: 1.35 * x, y: -1.35 * y });
  });
}

/** Its length is 1, 2 or 5 times a power of ten. */
export function drawScale({ pixel }: Camera): void {
  const power = 10 ** Math.floor(Math.log10(BAR * pixel));
  const length = power * ([5, 2].find((digit) => digit * power <= BAR * pixel) ?? 1);
  say('scale', formatNumber(length));
  byId('scale').style.width = `${length / pixel}px`;
}
