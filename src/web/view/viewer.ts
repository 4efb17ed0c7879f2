/**
 * The 3D view. It draws only when something has changed, and then only as many points in a frame as
 * keep it lively; the rest are added in the frames that follow.
 */
import {
  Box3,
  BufferAttribute,
  BufferGeometry,
  DepthTexture,
  Mesh,
  PlaneGeometry,
  Points,
  Scene,
  Sphere,
  Vector3,
  WebGLRenderer,
  WebGLRenderTarget,
} from 'three';
import type { Box } from '../../cloud/rows.js';
import { Camera } from './camera.js';
import { lightingMaterial, pointMaterial, uniforms } from './materials.js';

/** Points in a frame: the fewest, which a processor draws without a graphics card, and the most. */
const BATCH = { least: 100_000, most: 3_200_000 };
/** In milliseconds: after a quicker frame the batch doubles, and after a slower one it halves. */
const FRAME = { quick: 25, slow: 60 };
/** The limits of a point's diameter in pixels, and its length in spacings, which closes surfaces. */
const DOT = { least: 2, most: 7, spacings: 2.2 };
/** A click takes the foremost point within the first of these, in pixels, that holds any. */
const PICK_RADII = [4, 12];
/** A finer screen costs more than it shows. */
const MAX_PIXEL_RATIO = 2;
const FLOAT32_MAX = 3e38;

export function box3({ min, max }: Box): Box3 {
  return new Box3(new Vector3(...min), new Vector3(...max));
}

/** With a bounding sphere, which three.js would otherwise take a pass to find. */
export function geometryOf(positions: Float32Array): BufferGeometry {
  const geometry = new BufferGeometry().setAttribute('position', new BufferAttribute(positions, 3));
  return Object.assign(geometry, { boundingSphere: new Sphere(new Vector3(), Infinity) });
}

export class Viewer {
  readonly camera = new Camera();
  /** What is drawn over the points. */
  readonly scene = new Scene();
  /** Called in each frame, for what is laid over the canvas. */
  onFrame?: () => void;
  positions: Float32Array = new Float32Array();
  private readonly renderer: WebGLRenderer;
  private readonly points = new Points(geometryOf(this.positions), pointMaterial);
  private readonly buffer = new WebGLRenderTarget(1, 1, { depthTexture: new DepthTexture(1, 1) });
  private readonly kept = new Box3(uniforms.cropMin.value, uniforms.cropMax.value);
  private colours: Uint8Array = new Uint8Array();
  private drawn = 0;
  private batch = BATCH.least;
  private pending = false;

  /** Throws where there is no WebGL. */
  constructor(
    readonly canvas: HTMLCanvasElement,
    private readonly isBusy: () => boolean,
  ) {
    this.renderer = new WebGLRenderer({ canvas, alpha: true });
    this.renderer.autoClear = false;
    uniforms.colours.value = this.buffer.texture;
    uniforms.depths.value = this.buffer.depthTexture;
    const screen = new Mesh(new PlaneGeometry(2, 2), lightingMaterial);
    screen.frustumCulled = false;
    this.scene.add(screen);
    this.crop();
    new ResizeObserver(() => this.resize()).observe(canvas);
    canvas.addEventListener('webglcontextrestored', () => this.redraw());
  }

  /** For each point, three bytes of colour, one that hides it, and the offset to exaggerate if there is any. */
  show(positions: Float32Array, colours: Uint8Array, offsets?: Float32Array): void {
    [this.positions, this.colours] = [positions, colours];
    this.points.geometry.dispose();
    const geometry = (this.points.geometry = geometryOf(positions));
    geometry.setAttribute('colour', new BufferAttribute(colours, 4, true));
    if (offsets) geometry.setAttribute('offset', new BufferAttribute(offsets, 3));
    this.redraw();
  }

  sizePoints(spacing: number, factor: number): void {
    uniforms.dotLength.value = factor * DOT.spacings * spacing;
    uniforms.dotRange.value.set(Math.max(1, factor * DOT.least), factor * DOT.most);
    this.redraw();
  }

  /** Hides the points outside the box, or with `ghosts` shows them faintly. */
  crop(box?: Box3, ghosts = false): void {
    this.kept.min.setScalar(-FLOAT32_MAX);
    this.kept.max.setScalar(FLOAT32_MAX);
    if (box) this.kept.copy(box);
    uniforms.ghosts.value = ghosts;
    this.redraw();
  }

  pointAt(index: number): Vector3 {
    return new Vector3().fromArray(this.positions, 3 * index);
  }

  /** The point that is seen at a pixel, among the first `limit`; or -1. */
  pick(x: number, y: number, limit = Infinity): number {
    const matrix = this.camera.toPixels();
    const point = new Vector3();
    const found = PICK_RADII.map((radius) => ({ radius, index: -1, depth: 1 }));
    const count = Math.min(limit, this.positions.length / 3);
    const reach = Math.max(...PICK_RADII) ** 2;
    for (let i = 0; i < count; i++) {
      point.fromArray(this.positions, 3 * i).applyMatrix4(matrix);
      const apart = (point.x - x) ** 2 + (point.y - y) ** 2;
      if (apart > reach || point.z < -1 || this.colours[4 * i + 3]) continue;
      if (!this.kept.containsPoint(this.pointAt(i))) continue;
      for (const best of found) {
        if (apart <= best.radius ** 2 && point.z < best.depth)
          [best.index, best.depth] = [i, point.z];
      }
    }
    return found.find(({ index }) => index >= 0)?.index ?? -1;
  }

  redraw(): void {
    this.drawn = 0;
    this.canvas.ariaBusy = 'true';
    if (!this.pending) requestAnimationFrame(() => this.draw());
    this.pending = true;
  }

  /** Fits the drawing to the canvas. */
  resize(): void {
    const { camera, canvas, renderer } = this;
    [camera.width, camera.height] = [canvas.clientWidth || 1, canvas.clientHeight || 1];
    uniforms.pixelRatio.value = Math.min(devicePixelRatio, MAX_PIXEL_RATIO);
    renderer.setDrawingBufferSize(camera.width, camera.height, uniforms.pixelRatio.value);
    this.buffer.setSize(canvas.width, canvas.height);
    this.redraw();
  }

  /** Slow frames are the processor's work, so the rest of the points wait while a tool needs it. */
  private drawOn(isSlow: boolean): void {
    if (isSlow && this.drawn > 0 && this.isBusy()) requestAnimationFrame(() => this.drawOn(isSlow));
    else this.draw();
  }

  private draw(): void {
    const { camera, renderer, points } = this;
    const [start, batch] = [performance.now(), this.batch];
    const count = this.positions.length / 3;
    const lens = camera.lens();
    uniforms.perspective.value = camera.perspective;
    uniforms.pixel.value =
      camera.pixel / (camera.perspective ? lens.position.distanceTo(camera.target) : 1);
    uniforms.depthRange.value.set(lens.near, lens.far);

    renderer.setRenderTarget(this.buffer);
    if (this.drawn === 0) renderer.clear();
    points.geometry.setDrawRange(this.drawn, batch);
    if (count > 0) renderer.render(points, lens);
    renderer.setRenderTarget(null);
    renderer.clear();
    renderer.render(this.scene, lens);
    this.onFrame?.();

    const full = count - this.drawn >= batch;
    this.drawn += batch;
    // The next frame comes when the graphics card has caught up, which times this one.
    requestAnimationFrame(() => {
      const time = performance.now() - start;
      if (full && time < FRAME.quick) this.batch = Math.min(BATCH.most, 2 * batch);
      if (time > FRAME.slow) this.batch = Math.max(BATCH.least, batch / 2);
      this.pending = this.drawn === 0 || this.drawn < this.positions.length / 3;
      if (this.pending) this.drawOn(time > FRAME.slow);
      else this.canvas.ariaBusy = 'false';
    });
  }
}
