/** Mouse, touch and keys, as in other point-cloud viewers: the point under the cursor stays there. */
import type { Vector3 } from 'three';
import type { Viewer } from './viewer.js';

/** A press that moves further, in pixels, is a drag. */
const CLICK_PIXELS = 5;
const DEGREES_PER_PIXEL = 0.4;
/** The wheel's travel that doubles the magnification, in pixels, and the pixels in one of its lines. */
const [WHEEL_DOUBLING, WHEEL_LINE] = [350, 33];
const KEY = { degrees: 7.5, pixels: 30, zoom: 1.25 };
/** A pivot is sought among this many points, which takes a few milliseconds. */
const PIVOT_POINTS = 300_000;

const ARROWS: Record<string, [number, number] | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOMS: Record<string, number | undefined> = {
  '+': KEY.zoom,
  '=': KEY.zoom,
  '-': 1 / KEY.zoom,
};

/** `onClick` is given the drawn point under a click, or -1. Enter clicks the middle of the view. */
export function steer(viewer: Viewer, onClick: (index: number) => void): void {
  const { canvas, camera } = viewer;
  const pointers = new Map<number, [number, number]>();
  let pressed: [number, number] | undefined;
  let pivot: Vector3 | undefined;

  function pivotAt(x: number, y: number): Vector3 | undefined {
    const index = viewer.pick(x, y, PIVOT_POINTS);
    if (index < 0) return undefined;
    camera.focus(viewer.pointAt(index));
    return camera.pointAt(x, y);
  }

  canvas.oncontextmenu = (event): void => event.preventDefault();
  canvas.onpointerdown = ({ pointerId, offsetX: x, offsetY: y, button }): void => {
    canvas.setPointerCapture(pointerId);
    pointers.set(pointerId, [x, y]);
    pressed = pointers.size === 1 && button === 0 ? [x, y] : undefined;
    pivot = pivotAt(x, y);
  };
  canvas.onpointermove = ({ pointerId, offsetX: x, offsetY: y, buttons, shiftKey }): void => {
    const last = pointers.get(pointerId);
    if (!last || (pressed && Math.hypot(x - pressed[0], y - pressed[1]) <= CLICK_PIXELS)) return;
    pressed = undefined;
    const [dx, dy] = [x - last[0], y - last[1]];
    const other = [...pointers.values()].find((place) => place !== last);
    pointers.set(pointerId, [x, y]);
    if (other) {
      const apart = ([px, py]: number[]): number => Math.hypot(px - other[0], py - other[1]) || 1;
      camera.pan(dx / 2, dy / 2);
      const between = camera.pointAt((x + other[0]) / 2, (y + other[1]) / 2);
      camera.zoom(apart([x, y]) / apart(last), between);
    } else if (buttons === 1 && !shiftKey) {
      camera.turn(-DEGREES_PER_PIXEL * dx, -DEGREES_PER_PIXEL * dy, pivot);
    } else camera.pan(dx, dy);
    viewer.redraw();
  };
  canvas.onpointerup = canvas.onpointercancel = ({ pointerId, type }): void => {
    pointers.delete(pointerId);
    if (pressed && type === 'pointerup') onClick(viewer.pick(...pressed));
    pressed = undefined;
  };
  canvas.onwheel = (event): void => {
    event.preventDefault();
    const { offsetX: x, offsetY: y, deltaY, deltaMode } = event;
    const factor = 2 ** ((-deltaY * (deltaMode ? WHEEL_LINE : 1)) / WHEEL_DOUBLING);
    camera.zoom(factor, pivotAt(x, y) ?? camera.pointAt(x, y));
    viewer.redraw();
  };
  canvas.onkeydown = (event): void => {
    const { key, shiftKey, ctrlKey, metaKey, altKey } = event;
    const [arrow, zoom] = [ARROWS[key], ZOOMS[key]];
    const middle = [camera.width / 2, camera.height / 2] as const;
    if (ctrlKey || metaKey || altKey) return;
    if (key === 'Enter') onClick(viewer.pick(...middle));
    if (!arrow && !zoom) return;
    event.preventDefault();
    pivotAt(...middle);
    if (!arrow) camera.zoom(zoom ?? 1);
    else if (shiftKey) camera.pan(-KEY.pixels * arrow[0], -KEY.pixels * arrow[1]);
    else camera.turn(-KEY.degrees * arrow[0], -KEY.degrees * arrow[1]);
    viewer.redraw();
  };
}
