/** The crop box: typed in, or dragged by a handle on each face. */
import { Box3, Box3Helper, Vector3 } from 'three';
import type { Box } from '../cloud/rows.js';
import { add, norm, subtract, type Vec3 } from '../math/vector.js';
import { formatLength, lengthStep } from '../report/numbers.js';
import { button, byId, element, say, typedNumber } from './dom.js';
import type { Picture } from './messages.js';
import { box3, type Viewer } from './view/viewer.js';

/** An arrow key moves a face by this share of the box. */
const KEY_SHARE = 0.02;
/** In pixels: a side that looks shorter is seen end on, and its faces cannot be dragged. */
const SHORTEST_SIDE = 12;

/** The faces in the order of `--crop`: the low x, y and z, then the high. */
const FACES = [0, 1, 2, 3, 4, 5];
const faceName = (face: number): string => `${face < 3 ? 'Low' : 'High'} ${'xyz'[face % 3]}`;

/** Faces are placed to about a ten-thousandth of the cloud, so that they are short to read. */
function stepOf({ box }: Picture): number {
  return lengthStep(norm(subtract(box.max, box.min)) / 10 || 1, 0);
}

export class Crop {
  /** In the file's coordinates. */
  faces?: number[];
  private whole?: Picture;
  private readonly frame = new Box3Helper(new Box3(), 0xffd24a);
  private readonly inputs = FACES.map((face) => this.inputFor(face));
  private readonly handles = FACES.map((face) => this.handleFor(face));

  /** `onChange` is told which box to draw: none while it is edited, as the rest then shows too. */
  constructor(
    private readonly viewer: Viewer | undefined,
    private readonly onChange: (box?: Box) => void,
  ) {
    viewer?.scene.add(Object.assign(this.frame, { visible: false }));
    Object.assign(this.frame.material, { depthTest: false, transparent: true });
    for (const k of [0, 1, 2]) byId('faces').append('xyz'[k], this.inputs[k], this.inputs[k + 3]);
    byId('handles').append(...this.handles);
    byId('crop').onclick = (): void => (this.editing ? this.close() : this.edit());
    byId('cropping').onsubmit = (event): void => {
      event.preventDefault();
      this.close();
      byId('crop').focus();
    };
    byId('crop-off').onclick = (): void => void (this.faces = undefined);
  }

  private get editing(): boolean {
    return !byId('cropping').hidden;
  }

  /** For a new file. */
  reset(whole?: Picture): void {
    [this.whole, this.faces] = [whole, undefined];
    this.show(false);
  }

  /** Starts from this box, which is taken from the picture's origin; else from the present one. */
  edit(about?: Box3): void {
    if (!this.whole) return;
    const { origin, box } = this.whole;
    if (this.faces && !this.editing) this.onChange();
    if (about || !this.faces) {
      const { min, max } = about ?? box3(box);
      const corners = [min, max].flatMap((corner) => add(corner.toArray(), origin));
      // A step outward keeps the points on the faces, whatever the rounding.
      this.faces = corners.map((value, face) =>
        this.rounded(value + (face < 3 ? -1 : 1) * this.step),
      );
    }
    this.show(true);
  }

  close(): void {
    if (!this.editing) return;
    this.show(false);
    const { faces } = this;
    if (faces) this.onChange({ min: faces.slice(0, 3) as Vec3, max: faces.slice(3) as Vec3 });
  }

  /** Moves the handles to their faces. */
  place(): void {
    if (!this.editing) return;
    this.handles.forEach((handle, face) => {
      const [at, side] = this.inPixels(face);
      handle.hidden = side.length() < SHORTEST_SIDE || Math.abs(at.z) > 1;
      Object.assign(handle.style, { left: `${at.x}px`, top: `${at.y}px` });
    });
  }

  private get step(): number {
    return this.whole ? stepOf(this.whole) : 1;
  }

  private rounded(value: number): number {
    return Number(formatLength(value, this.step));
  }

  private show(editing: boolean): void {
    const { faces, whole } = this;
    byId('cropping').hidden = byId('handles').hidden = !editing;
    this.frame.visible = editing;
    Object.assign(byId('crop'), {
      ariaPressed: String(Boolean(faces)),
      ariaExpanded: String(editing),
    });
    say('crop', faces && !editing ? 'Cropped' : 'Crop');
    this.inputs.forEach((input, face) => (input.value = String(faces?.[face] ?? '')));
    const local = faces?.map((value, face) => value - (whole?.origin[face % 3] ?? 0));
    if (local) this.frame.box.setFromArray(local);
    this.viewer?.crop(local && this.frame.box, editing);
  }

  /** A face does not pass the one opposite, but pushes it along. */
  private move(face: number, value: number): void {
    const { faces } = this;
    if (faces && Number.isFinite(value)) {
      const other = (face + 3) % 6;
      faces[face] = value;
      faces[other] = (face < 3 ? Math.max : Math.min)(faces[other], value);
    }
    this.show(true);
  }

  private sideOf(face: number): number {
    return this.frame.box.getSize(new Vector3()).getComponent(face % 3) || this.step;
  }

  /** The middle of a face, and the way across the box along its coordinate. */
  private inPixels(face: number): [Vector3, Vector3] {
    const { box } = this.frame;
    const matrix = this.viewer?.camera.toPixels();
    const [low, high] = [box.min, box.max].map((corner) => {
      const middle = box
        .getCenter(new Vector3())
        .setComponent(face % 3, corner.getComponent(face % 3));
      return matrix ? middle.applyMatrix4(matrix) : middle;
    });
    return [face < 3 ? low : high, high.clone().sub(low).setZ(0)];
  }

  private inputFor(face: number): HTMLInputElement {
    const input = Object.assign(element('input'), {
      ariaLabel: faceName(face),
      autocomplete: 'off',
    });
    input.onchange = (): void => this.move(face, typedNumber(input.value));
    input.onkeydown = (event): void => {
      const way = Number(event.key === 'ArrowUp') - Number(event.key === 'ArrowDown');
      if (way === 0) return;
      event.preventDefault();
      const stride = Math.max(this.step, KEY_SHARE * this.sideOf(face));
      this.move(face, this.rounded(typedNumber(input.value) + way * stride));
    };
    return input;
  }

  private handleFor(face: number): HTMLElement {
    const handle = button('', () => {}, faceName(face));
    Object.assign(handle, { tabIndex: -1, className: 'xyz'[face % 3] });
    handle.onpointerdown = ({ pointerId, clientX, clientY }): void => {
      handle.setPointerCapture(pointerId);
      const [start, [, side]] = [this.faces?.[face] ?? NaN, this.inPixels(face)];
      const perPixel = side.multiplyScalar(this.sideOf(face) / side.lengthSq());
      handle.onpointermove = (event): void => {
        const moved = new Vector3(event.clientX - clientX, event.clientY - clientY);
        this.move(face, this.rounded(start + moved.dot(perPixel)));
      };
    };
    handle.onlostpointercapture = (): void => void (handle.onpointermove = null);
    return handle;
  }
}
