/** The view with its controls: where it looks, and what a click in it means. */
import { Vector3, type Box3 } from 'three';
import { add, type Vec3 } from '../math/vector.js';
import { formatLength, lengthStep } from '../report/numbers.js';
import { Display } from './display.js';
import { button, byId, say } from './dom.js';
import type { Item, Picture } from './messages.js';
import type { Results } from './results.js';
import { VIEWS, type ViewName } from './view/camera.js';
import { steer } from './view/gestures.js';
import { uniforms } from './view/materials.js';
import { outlookOf, sampleOf } from './view/outlook.js';
import { drawAxes, drawLabels, drawScale } from './view/overlay.js';
import { box3, Viewer } from './view/viewer.js';
import { isWorking } from './work.js';

/** Of a selection's size: the room about it when it is framed or cropped to. */
const ROOM = 0.1;

export class Stage {
  readonly viewer = new Viewer(byId('view'), isWorking);
  private readonly display: Display;
  private readonly dots = byId<HTMLInputElement>('dots');
  private readonly up = byId<HTMLSelectElement>('up');

  /** Throws where there is no WebGL. `onPoint` says whether it has used the clicked point. */
  constructor(
    private readonly results: Results,
    events: { onPoint(point: number[]): boolean; onFrame(): void },
  ) {
    const { viewer } = this;
    const { camera } = viewer;
    const display = (this.display = new Display(viewer, results));
    viewer.onFrame = (): void => {
      drawLabels(camera, display.labels);
      drawAxes(camera);
      drawScale(camera);
      events.onFrame();
    };
    steer(viewer, (index) => {
      const point = index < 0 ? undefined : this.coordinatesOf(index);
      say('picked', point?.join(', '));
      if (!(point && events.onPoint(point))) this.chooseAt(index);
    });

    const names = Object.keys(VIEWS) as ViewName[];
    byId('views').append(
      ...names.map((name, i) => button(name, () => this.look(name), `Key ${i}`)),
    );
    byId('zoom').onclick = (): void => this.zoom();
    byId('home').onclick = (): void => this.home();
    viewer.canvas.addEventListener('keydown', (event) => {
      const { key, ctrlKey, metaKey, altKey } = event;
      if (ctrlKey || metaKey || altKey) return;
      if (key === 'Home') this.home();
      else if (key === 'f') this.zoom();
      else if (key in names && /\d/.test(key)) this.look(names[Number(key)]);
      else return;
      event.preventDefault();
    });

    const [shading, perspective] = ['shading', 'perspective'].map(byId<HTMLInputElement>);
    shading.onchange = perspective.onchange = (): void => {
      [uniforms.shading.value, camera.perspective] = [shading.checked, perspective.checked];
      viewer.redraw();
    };
    this.dots.oninput = (): void => this.sizePoints();
    this.up.onchange = (): void => {
      this.turnUp();
      display.paint();
      this.home();
    };
  }

  /** Takes the last file away. */
  reset(): void {
    this.display.reset();
    say('picked');
  }

  /** The results' layers must be those of this picture. */
  show(picture: Picture): void {
    const { display, viewer } = this;
    const isFirst = !display.picture;
    display.picture = picture;
    if (isFirst) {
      const { up, view } = outlookOf(picture);
      this.up.value = up;
      this.turnUp();
      viewer.camera.size = box3(picture.box).getSize(new Vector3()).length() || 1;
      viewer.camera.look(view);
      this.home();
    }
    this.sizePoints();
    display.paint();
  }

  paint(): void {
    this.display.paint();
  }

  /** About what is chosen, from the picture's origin. */
  selection(): Box3 | undefined {
    const { current, item } = this.results;
    const box = current && item && this.display.boxOf(current, item);
    if (!box || box.isEmpty()) return undefined;
    return box.expandByScalar((ROOM * box.getSize(new Vector3()).length()) / 2);
  }

  home(): void {
    const { picture } = this.display;
    // A turntable's readings are drawn where the result has put them.
    if (this.results.current?.options.polar) this.zoom();
    else if (picture) this.frame(sampleOf(picture));
  }

  zoom(): void {
    const box = this.selection();
    if (!box) return;
    const { min, max } = box;
    const ends = (axis: 'x' | 'y' | 'z'): number[] => [min[axis], max[axis]];
    this.frame(
      ends('x').flatMap((x) =>
        ends('y').flatMap((y) => ends('z').map((z) => new Vector3(x, y, z))),
      ),
    );
  }

  private frame(points: Vector3[]): void {
    // A table may just have taken some of the view's height.
    this.viewer.resize();
    this.viewer.camera.frame(points);
  }

  private turnUp(): void {
    const [sign, name] = this.up.value;
    const up = (this.display.up = { k: 'xyz'.indexOf(name), sign: sign === '-' ? -1 : 1 });
    this.viewer.camera.setUp(new Vector3().setComponent(up.k, up.sign).toArray());
  }

  private look(view: ViewName): void {
    this.viewer.camera.look(view);
    this.viewer.redraw();
  }

  private sizePoints(): void {
    this.viewer.sizePoints(this.display.picture?.spacing ?? 0, 2 ** Number(this.dots.value));
  }

  /** In the file's coordinates, to the digits that tell it from its neighbours. */
  private coordinatesOf(index: number): number[] {
    const { origin = [0, 0, 0] as Vec3, spacing = 0 } = this.display.picture ?? {};
    const point = add(this.viewer.pointAt(index).toArray(), origin);
    return point.map((value) => Number(formatLength(value, lengthStep(10 * spacing, 0))));
  }

  /** Chooses the row or the measurement that a point belongs to. */
  private chooseAt(index: number): void {
    const { results } = this;
    const entry = results.visible.findLast(({ layer }) => layer.indices.includes(index));
    if (!entry) return results.row && results.choose(results.current);
    const { layer, figures, description } = entry;
    const rows = description.tables[0]?.rows ?? [];
    const part = layer.parts[layer.indices.indexOf(index)];
    const apart = ({ figures: [own] }: Item): number =>
      this.viewer.pointAt(index).distanceTo(new Vector3(...figures[own].anchor));
    results.choose(
      entry,
      rows[0]?.ownPoints ? rows[part] : rows.toSorted((a, b) => apart(a) - apart(b))[0],
    );
  }
}
