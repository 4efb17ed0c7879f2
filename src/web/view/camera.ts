/** Where the view looks from. It turns like a turntable, so the up axis stays upright. */
import {
  Box3,
  Euler,
  Matrix4,
  OrthographicCamera,
  PerspectiveCamera,
  Quaternion,
  Vector3,
} from 'three';
import type { Vec3 } from '../../math/vector.js';

/** The bearing about the up axis, and the angle from looking straight down, in degrees. */
export const VIEWS = {
  '3D': [25, 65],
  Top: [0, 0],
  Bottom: [0, 180],
  Front: [0, 90],
  Back: [180, 90],
  Left: [-90, 90],
  Right: [90, 90],
} as const;
export type ViewName = keyof typeof VIEWS;

const FIELD_DEG = 45;
const RADIANS = Math.PI / 180;
/** The eye's distance from the target, in spans. */
const EYE = 1 / Math.tan((FIELD_DEG / 2) * RADIANS);
/** What is framed leaves this much room about it. */
const MARGIN = 1.15;
/** In sizes of the cloud: the depth that is drawn, and the least and greatest span. */
const [DEPTH, CLOSEST, FARTHEST] = [10, 1e-6, 100];
/** Of the eye's distance: nearer points are not drawn. */
const NEAR_SHARE = 0.02;

export class Camera {
  /** The middle of the view. The scale bar holds at its depth. */
  readonly target = new Vector3();
  perspective = false;
  /** In CSS pixels. */
  width = 1;
  height = 1;
  /** The diagonal of the cloud. */
  size = 1;
  /** Half the view's height, at the target. */
  private span = 1;
  private yaw = 0;
  private pitch = 0;
  private readonly upright = new Quaternion();
  private readonly parallel = new OrthographicCamera();
  private readonly central = new PerspectiveCamera(FIELD_DEG);

  /** The length that a pixel covers at the target. */
  get pixel(): number {
    return (2 * this.span) / this.height;
  }

  get rotation(): Quaternion {
    const angles = new Euler(this.pitch * RADIANS, 0, this.yaw * RADIANS, 'ZXY');
    return new Quaternion().setFromEuler(angles).premultiply(this.upright);
  }

  lens(): OrthographicCamera | PerspectiveCamera {
    const { span, target, rotation } = this;
    const [aspect, distance] = [this.width / this.height, EYE * span];
    const far = distance + target.length() + DEPTH * this.size;
    const sides = { top: span, bottom: -span, left: -aspect * span, right: aspect * span };
    const lens = this.perspective
      ? Object.assign(this.central, { aspect, near: NEAR_SHARE * distance, far })
      : Object.assign(this.parallel, { ...sides, near: -far, far });
    lens.quaternion.copy(rotation);
    lens.position.set(0, 0, distance).applyQuaternion(rotation).add(target);
    lens.updateProjectionMatrix();
    lens.updateMatrixWorld();
    return lens;
  }

  /** From a point to its pixel, with a depth from -1 to 1 where it is drawn. */
  toPixels(): Matrix4 {
    const { projectionMatrix, matrixWorldInverse } = this.lens();
    const [x, y] = [this.width / 2, this.height / 2];
    return new Matrix4()
      .makeScale(x, -y, 1)
      .setPosition(x, y, 0)
      .multiply(projectionMatrix)
      .multiply(matrixWorldInverse);
  }

  /** The point under a pixel, at the target's depth. */
  pointAt(x: number, y: number): Vector3 {
    return this.along(x - this.width / 2, y - this.height / 2).add(this.target);
  }

  setUp(up: Vec3): void {
    this.upright.setFromUnitVectors(new Vector3(0, 0, 1), new Vector3(...up));
  }

  look(view: ViewName): void {
    [this.yaw, this.pitch] = VIEWS[view];
  }

  /** Fills the view with these points. */
  frame(points: readonly Vector3[]): void {
    const toView = this.rotation.invert();
    const box = new Box3().setFromPoints(
      points.map((point) => point.clone().applyQuaternion(toView)),
    );
    box.getCenter(this.target).applyQuaternion(this.rotation);
    const { x, y, z } = box.getSize(new Vector3());
    const side = Math.max(y, (x * this.height) / this.width) || this.size;
    this.span = (MARGIN * side + (this.perspective ? z / EYE : 0)) / 2;
  }

  /** By degrees, about a point that keeps its pixel. */
  turn(yaw: number, pitch: number, pivot = this.target.clone()): void {
    const before = this.rotation.invert();
    this.yaw += yaw;
    this.pitch = Math.max(0, Math.min(180, this.pitch + pitch));
    this.target.sub(pivot).applyQuaternion(this.rotation.multiply(before)).add(pivot);
  }

  /** Moves the scene by pixels. */
  pan(x: number, y: number): void {
    this.target.sub(this.along(x, y));
  }

  /** Magnifies, about a point that keeps its pixel. */
  zoom(factor: number, pivot = this.target.clone()): void {
    const span = Math.max(CLOSEST * this.size, Math.min(FARTHEST * this.size, this.span / factor));
    this.target.lerp(pivot, 1 - span / this.span);
    this.span = span;
  }

  /** Brings the target to a point's depth, which changes nothing in the picture. */
  focus(point: Vector3): void {
    const back = new Vector3(0, 0, 1).applyQuaternion(this.rotation);
    const nearer = point.clone().sub(this.target).dot(back);
    this.target.addScaledVector(back, nearer);
    if (this.perspective) this.span -= nearer / EYE;
  }

  private along(x: number, y: number): Vector3 {
    return new Vector3(x, -y, 0).multiplyScalar(this.pixel).applyQuaternion(this.rotation);
  }
}
