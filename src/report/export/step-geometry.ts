/** Patches and curves as the entities of ISO 10303-42. */
import { addScaled, norm, normalize, subtract, TURN } from '../../math/vector.js';
import type { Frame, Vec3 } from '../../math/vector.js';
import { meridianAt, surfacePoint } from '../../shapes/meridian.js';
import {
  closureOf,
  isPole,
  meridianOf,
  parallelOf,
  type Curve,
  type Patch,
} from '../../shapes/mesh.js';

/** An argument: a real number, a list, or text that is already in the file's syntax. */
type Value = number | string | readonly Value[];

/** Receivers take a cone of a smaller half-angle, in radians, for a fault. */
const LEAST_HALF_ANGLE = 1e-9;

function written(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'number') return `(${value.map(written).join(',')})`;
  const [digits, exponent] = String(value).split('e');
  return `${digits}${digits.includes('.') ? '' : '.'}${exponent ? `E${exponent}` : ''}`;
}

function logical(value: boolean): string {
  return value ? '.T.' : '.F.';
}

/** The lines of a DATA section. Each method adds entities, and gives the reference to the last. */
export class StepData {
  readonly lines: string[] = [];

  /** An entity that is already written out. */
  raw(text: string): string {
    const reference = `#${this.lines.length + 1}`;
    this.lines.push(`${reference}=${text};`);
    return reference;
  }

  add(type: string, ...values: Value[]): string {
    return this.raw(type + written(values));
  }

  /** An entity whose first argument, its name, is empty. */
  item(type: string, ...values: Value[]): string {
    return this.add(type, "''", ...values);
  }

  point(point: Vec3): string {
    return this.item('CARTESIAN_POINT', point);
  }

  placement(origin: Vec3, [first, , axis]: Frame): string {
    const directions = [axis, first].map((direction) => this.item('DIRECTION', direction));
    return this.item('AXIS2_PLACEMENT_3D', this.point(origin), ...directions);
  }

  /** The whole circle of an arc, or the whole line through two points. */
  private carrier(curve: Curve): string {
    if (!Array.isArray(curve))
      return this.item('CIRCLE', this.placement(curve.center, curve.frame), curve.radius);
    const direction = this.item('DIRECTION', normalize(subtract(curve[1], curve[0])));
    return this.item('LINE', this.point(curve[0]), this.item('VECTOR', direction, 1));
  }

  /** A curve that stands alone. */
  curve(name: string, curve: Curve): string {
    if (Array.isArray(curve) && curve.length > 2) {
      const corners = curve.map((corner) => this.point(corner));
      return this.add('POLYLINE', name, corners);
    }
    const end = Array.isArray(curve)
      ? norm(subtract(curve[1], curve[0]))
      : Math.min(curve.sweep, TURN);
    const trims = [0, end].map((at) => [`PARAMETER_VALUE(${written(at)})`]);
    return this.add('TRIMMED_CURVE', name, this.carrier(curve), ...trims, '.T.', '.PARAMETER.');
  }

  /** Its normal points the way that deviations grow, and its seam is the patch's. */
  private surface({ surface, v }: Patch): string {
    const { kind, anchor, frame, radius, majorRadius, angle } = surface;
    if (kind === 'axial' && angle > LEAST_HALF_ANGLE) {
      // A cone is placed at its wide end, since its radius there cannot be negative.
      const place = this.placement(addScaled(anchor, frame[2], v[1]), frame);
      return this.item('CONICAL_SURFACE', place, meridianAt(surface, v[1])[0], angle);
    }
    const place = this.placement(anchor, frame);
    if (kind === 'flat') return this.item('PLANE', place);
    if (kind === 'axial') return this.item('CYLINDRICAL_SURFACE', place, radius);
    if (majorRadius === 0) return this.item('SPHERICAL_SURFACE', place, radius);
    return majorRadius < radius
      ? this.item('DEGENERATE_TOROIDAL_SURFACE', place, majorRadius, radius, '.T.')
      : this.item('TOROIDAL_SURFACE', place, majorRadius, radius);
  }

  /**
   * The four sides of the patch's rectangle, anticlockwise. Where the surface closes on itself, two
   * sides are one edge, a seam; and at a pole a side shrinks to its vertex.
   */
  private loop(patch: Patch): string {
    const { surface, u, v } = patch;
    const [closedU, closedV] = closureOf(patch);
    const known = new Map<string, string>();
    const once = (key: string, make: () => string): string =>
      known.get(key) ?? (known.set(key, make()).get(key) as string);
    const vertex = (i: number, j: number): string => {
      const [a, b] = [closedU || isPole(surface, v[j]) ? 0 : i, closedV ? 0 : j];
      const place = surfacePoint(surface, u[a], v[b]);
      return once(`vertex ${a} ${b}`, () => this.item('VERTEX_POINT', this.point(place)));
    };
    const edge = (key: string, ends: string[], curve: Curve): string =>
      once(key, () => this.item('EDGE_CURVE', ...ends, this.carrier(curve), '.T.'));
    const parallel = (j: number): string | false =>
      !isPole(surface, v[j]) &&
      edge(`parallel ${j}`, [vertex(0, j), vertex(1, j)], parallelOf(patch, v[j]));
    const meridian = (i: number): string =>
      edge(`meridian ${i}`, [vertex(i, 0), vertex(i, 1)], meridianOf(patch, u[i]));
    const sides = [parallel(0), meridian(closedU ? 0 : 1), parallel(closedV ? 0 : 1), meridian(0)];
    const oriented = sides.flatMap((side, k) =>
      side ? this.item('ORIENTED_EDGE', '*', '*', side, logical(k < 2)) : [],
    );
    return this.item('EDGE_LOOP', oriented);
  }

  /** A shell of the one face. An `inward` face is that of a hole. */
  shell(name: string, patch: Patch, inward = false): string {
    const sense = logical(!inward);
    const bound = this.item('FACE_OUTER_BOUND', this.loop(patch), sense);
    const face = this.add('ADVANCED_FACE', name, [bound], this.surface(patch), sense);
    const [closedU, closedV] = closureOf(patch);
    const isClosed = closedU && (closedV || patch.v.every((at) => isPole(patch.surface, at)));
    return this.add(isClosed ? 'CLOSED_SHELL' : 'OPEN_SHELL', name, [face]);
  }
}
