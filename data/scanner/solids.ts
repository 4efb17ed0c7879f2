/** Surfaces that rays can hit. Any object with a box and a `hit` is one. */
import { boundsOf as boundsOfRows, type Box } from '../../src/cloud/rows.js';
import {
  add,
  addScaled,
  cross,
  dot,
  norm,
  normalize,
  scale,
  subtract,
  TURN,
  type Vec3,
} from '../../src/math/vector.js';
import type { Truth } from './truth.js';

export interface Solid extends Box {
  /** The least range over `from` at which the unit `ray` meets it, or Infinity. */
  hit(origin: Vec3, ray: Vec3, from: number): number;
  /** Of any length and sign. Without it, no return is lost at grazing angles. */
  normal?(point: Vec3): Vec3;
  truth?: Truth;
}

/** The box of some points, grown by `margin`. */
export function boundsOf(points: Vec3[], margin = 0): Box {
  return boundsOfRows(Float64Array.from(points.flat()), margin);
}

/** The part of a solid whose points `keep` allows. */
export function clipped(solid: Solid, keep: (point: Vec3) => boolean): Solid {
  return {
    ...solid,
    hit(origin, ray, from) {
      let range = solid.hit(origin, ray, from);
      while (range < Infinity && !keep(addScaled(origin, ray, range)))
        range = solid.hit(origin, ray, range);
      return range;
    },
  };
}

function plane(point: Vec3, normal: Vec3, bounds: Box): Solid {
  const offset = dot(point, normal);
  return {
    ...bounds,
    hit(origin, ray, from) {
      const range = (offset - dot(origin, normal)) / dot(ray, normal);
      return range > from ? range : Infinity;
    },
    normal: () => normal,
    truth: { type: 'plane', point, normal },
  };
}

/** `u` and `v` are its sides, at right angles. */
export function rectangle(corner: Vec3, u: Vec3, v: Vec3): Solid {
  const corners = [corner, add(corner, u), add(corner, v), add(corner, add(u, v))];
  const within = (point: Vec3, side: Vec3): boolean => {
    const along = dot(point, side) - dot(corner, side);
    return along >= 0 && along <= dot(side, side);
  };
  return clipped(
    plane(corner, normalize(cross(u, v)), boundsOf(corners)),
    (point) => within(point, u) && within(point, v),
  );
}

/** A flat cap. */
export function disc(center: Vec3, normal: Vec3, radius: number): Solid {
  return clipped(
    plane(center, normalize(normal), boundsOf([center], radius)),
    (point) => norm(subtract(point, center)) <= radius,
  );
}

/** The six faces of a box that stands on the middle of its base, turned about z. */
export function box(base: Vec3, [length, width, height]: Vec3, yaw = 0): Solid[] {
  const [cos, sin] = [Math.cos(yaw), Math.sin(yaw)];
  const edges: Vec3[] = [
    [length * cos, length * sin, 0],
    [-width * sin, width * cos, 0],
    [0, 0, height],
  ];
  const corner = addScaled(base, add(edges[0], edges[1]), -0.5);
  return edges.flatMap((edge, k) =>
    [corner, add(corner, edge)].map((at) => rectangle(at, edges[(k + 1) % 3], edges[(k + 2) % 3])),
  );
}

/** The least root over `from` of a t² + 2 b t + c. */
function rootAfter(from: number, a: number, b: number, c: number): number {
  // This form loses no digits when a is near 0, as it is for a ray along a cylinder.
  const q = -(b + (b < 0 ? -1 : 1) * Math.sqrt(b * b - a * c));
  const first = q / a;
  const second = c / q;
  return Math.min(first > from ? first : Infinity, second > from ? second : Infinity);
}

/** A cylinder or, with two radii, a cone. Its ends are open. */
export function tube(start: Vec3, end: Vec3, radius: number, endRadius = radius): Solid {
  const length = norm(subtract(end, start));
  const axis = normalize(subtract(end, start));
  const slope = (endRadius - radius) / length;
  const height = (point: Vec3): number => dot(point, axis) - dot(start, axis);
  const unbounded: Solid = {
    ...boundsOf([start, end], Math.max(radius, endRadius)),
    hit(origin, ray, from) {
      const offset = subtract(origin, start);
      const z = dot(offset, axis);
      const dz = dot(ray, axis);
      const r = radius + slope * z;
      const dr = slope * dz;
      const b = dot(offset, ray) - z * dz - r * dr;
      return rootAfter(from, 1 - dz * dz - dr * dr, b, dot(offset, offset) - z * z - r * r);
    },
    normal(point) {
      const z = height(point);
      return addScaled(subtract(point, start), axis, -z - slope * (radius + slope * z));
    },
    truth: slope
      ? { type: 'cone', start, end, radius, endRadius }
      : { type: 'cylinder', start, end, radius },
  };
  return clipped(unbounded, (point) => Math.abs(height(point) - length / 2) <= length / 2);
}

/** A tube with flat ends: a drum, a bollard or, when short, a flange. The tube comes first. */
export function cappedTube(start: Vec3, end: Vec3, radius: number, endRadius = radius): Solid[] {
  const axis = subtract(end, start);
  return [
    tube(start, end, radius, endRadius),
    disc(start, axis, radius),
    disc(end, axis, endRadius),
  ];
}

export function sphere(center: Vec3, radius: number): Solid {
  return {
    ...boundsOf([center], radius),
    hit(origin, ray, from) {
      const offset = subtract(origin, center);
      return rootAfter(from, 1, dot(offset, ray), dot(offset, offset) - radius * radius);
    },
    normal: (point) => subtract(point, center),
    truth: { type: 'sphere', center, radius },
  };
}

/** Halvings of the step in which a ray crosses an implicit surface: to 1e-6 of that step. */
const BISECTIONS = 20;

/**
 * The surface where `distance` changes sign, by sphere tracing (Hart, 1996). `distance` should not
 * overstate the true one. No step is shorter than `detail`, so thinner parts may be missed.
 */
export function implicit(
  distance: (x: number, y: number, z: number) => number,
  { min, max }: Box,
  detail: number,
): Solid {
  const along = (origin: Vec3, ray: Vec3, t: number): number =>
    distance(origin[0] + t * ray[0], origin[1] + t * ray[1], origin[2] + t * ray[2]);
  return {
    min,
    max,
    hit(origin, ray, from) {
      let near = from;
      let far = Infinity;
      for (let k = 0; k < 3; k++) {
        const a = (min[k] - origin[k]) / ray[k];
        const b = (max[k] - origin[k]) / ray[k];
        if (Math.min(a, b) > near) near = Math.min(a, b);
        if (Math.max(a, b) < far) far = Math.max(a, b);
      }
      if (near > far) return Infinity;
      let value = along(origin, ray, near);
      const inside = value < 0;
      while (near < far) {
        let next = Math.min(far, near + Math.max(Math.abs(value), detail));
        value = along(origin, ray, next);
        if (value < 0 !== inside) {
          for (let i = 0; i < BISECTIONS; i++) {
            const middle = (near + next) / 2;
            if (along(origin, ray, middle) < 0 === inside) near = middle;
            else next = middle;
          }
          // The far side of the crossing, so that a search from here finds the next one.
          return next;
        }
        near = next;
      }
      return Infinity;
    },
    normal([x, y, z]) {
      const [here, step] = [distance(x, y, z), detail / 10];
      return [
        distance(x + step, y, z) - here,
        distance(x, y + step, z) - here,
        distance(x, y, z + step) - here,
      ];
    },
  };
}

/** Rays that cut a shorter chord than this share of the tube's radius are within 2° of grazing. */
const TORUS_DETAIL = 0.05;

/** The tube round an arc that starts at `center + spoke` and turns by `sweep` about `axis`. */
export function torus(center: Vec3, axis: Vec3, spoke: Vec3, radius: number, sweep = TURN): Solid {
  const majorRadius = norm(spoke);
  const [ax, ay, az] = (axis = normalize(axis));
  const side = cross(axis, spoke);
  const distance = (x: number, y: number, z: number): number => {
    x -= center[0];
    y -= center[1];
    z -= center[2];
    const height = x * ax + y * ay + z * az;
    const out = Math.sqrt(Math.abs(x * x + y * y + z * z - height * height)) - majorRadius;
    return Math.sqrt(out * out + height * height) - radius;
  };
  const chords = 16;
  const arc = Array.from({ length: chords + 1 }, (_, i) => {
    const angle = (sweep * i) / chords;
    return add(center, addScaled(scale(spoke, Math.cos(angle)), side, Math.sin(angle)));
  });
  const sagitta = majorRadius * (1 - Math.cos(sweep / chords / 2));
  const detail = TORUS_DETAIL * radius;
  const whole = implicit(distance, boundsOf(arc, radius + sagitta + detail), detail);
  return clipped(
    { ...whole, truth: { type: 'torus', center, axis, majorRadius, radius } },
    (point) => {
      const offset = subtract(point, center);
      return (Math.atan2(dot(offset, side), dot(offset, spoke)) + TURN) % TURN <= sweep;
    },
  );
}
