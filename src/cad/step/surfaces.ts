/** The surfaces that faces lie on, each with the parametrisation and normal that the standard gives it. */
import {
  addScaled,
  canonicalSign,
  DEGREES_PER_RADIAN,
  dot,
  norm,
  scale,
  subtract,
  type Frame,
  type Vec3,
} from '../../math/vector.js';
import { arc, between, ellipse, line } from '../geometry/curves.js';
import {
  across,
  along,
  ballAround,
  coincide,
  distance,
  restrict,
  type Ball,
  type Curve,
  type Surface,
} from '../geometry/parametric.js';
import { extrusion, revolution } from '../geometry/swept.js';
import type { AnalyticShape } from '../types.js';
import { readCurve, type Setting } from './curves.js';
import { Unread, type Entity } from './entity.js';
import { pointsOn } from './loops.js';
import { readPlacement, readVector } from './placements.js';
import { readSplineSurface } from './splines.js';

/** The window on an endless profile that is extruded, over the least that it could be. */
const OBLIQUE_MARGIN = 100;

export interface FaceSurface {
  surface: Surface;
  /** Whether the entity's normal is that of `surface`. */
  sameSense: boolean;
  /** For a surface that is analytic already; it is not yet trimmed. */
  shape?: AnalyticShape;
  /** The sweep passes over each point twice, with opposite normals. */
  doubled?: boolean;
}

export interface SurfaceSetting extends Setting {
  /** Points of the face's boundary. */
  boundary: Vec3[];
}

export function readSurface(entity: Entity, setting: SurfaceSetting): FaceSurface {
  const read = readUnoriented(entity, setting);
  const flipped = entity.is('ORIENTED_SURFACE') && !entity.flag('orientation');
  return { ...read, sameSense: read.sameSense !== flipped };
}

function readUnoriented(entity: Entity, setting: SurfaceSetting): FaceSurface {
  if (entity.is('ELEMENTARY_SURFACE')) return readElementary(entity, setting);
  if (entity.is('B_SPLINE_SURFACE')) return { surface: readSplineSurface(entity), sameSense: true };
  if (entity.is('SURFACE_OF_LINEAR_EXTRUSION')) return readExtrusion(entity, setting);
  if (entity.is('SURFACE_OF_REVOLUTION')) return readRevolution(entity, setting);
  if (entity.is('RECTANGULAR_TRIMMED_SURFACE')) return readTrimmed(entity, setting);
  if (entity.is('CURVE_BOUNDED_SURFACE'))
    return readSurface(entity.child('basis_surface'), setting);
  if (entity.is('OFFSET_SURFACE')) {
    let basis = entity;
    while (basis.is('OFFSET_SURFACE')) basis = basis.child('basis_surface');
    throw new Unread(`an offset surface is not read (this one is of a ${basis.type})`);
  }
  throw new Unread(`a surface given as ${entity.type} is not read`);
}

/** A ball about `center` that holds the boundary with room to spare. */
function reachFrom(center: Vec3, boundary: Vec3[], margin = 2): Ball | undefined {
  if (boundary.length === 0) return undefined;
  const ball = ballAround(boundary);
  return { center, radius: margin * (distance(center, ball.center) + ball.radius) };
}

/** As a turn keeps distances from the axis's points, the profile is wanted near one of those. */
function reachAbout(origin: Vec3, axis: Vec3, boundary: Vec3[]): Ball | undefined {
  const height = dot(subtract(ballAround(boundary).center, origin), axis);
  return reachFrom(addScaled(origin, axis, height), boundary);
}

function readElementary(entity: Entity, { boundary, radians }: SurfaceSetting): FaceSurface {
  const { origin, frame } = readPlacement(entity, 'position');
  const [x, y, z] = frame;
  if (entity.is('PLANE')) {
    const reach = reachFrom(origin, boundary);
    const surface = extrusion(line(origin, x, reach), y, line(origin, y, reach).span);
    const shape = { type: 'plane', point: origin, normal: canonicalSign(z) } as const;
    return { surface, sameSense: true, shape };
  }
  const upright: Frame = [x, z, scale(y, -1)];
  if (entity.is('TOROIDAL_SURFACE')) {
    const [majorRadius, radius] = [
      entity.positive('major_radius'),
      entity.positive('minor_radius'),
    ];
    // Where the tube overlaps the axis, the sweep has an outer and an inner part.
    if (entity.is('DEGENERATE_TOROIDAL_SURFACE') && !entity.flag('select_outer')) {
      throw new Unread('the inner part of a torus that overlaps its axis is not read');
    }
    const tube = ellipse(
      { origin: addScaled(origin, x, majorRadius), frame: upright },
      radius,
      radius,
    );
    const end = Math.acos(-majorRadius / radius);
    const meridian = majorRadius > radius ? tube : arc(tube, -end, end, true);
    const shape = {
      type: 'torus',
      center: origin,
      axis: canonicalSign(z),
      majorRadius,
      radius,
    } as const;
    return { surface: revolution(meridian, origin, z), sameSense: true, shape };
  }
  if (entity.is('SPHERICAL_SURFACE')) {
    const radius = entity.positive('radius');
    const circle = ellipse({ origin, frame: upright }, radius, radius);
    const meridian = arc(circle, -Math.PI / 2, Math.PI / 2, true);
    const shape = { type: 'sphere', center: origin, radius } as const;
    return { surface: revolution(meridian, origin, z), sameSense: true, shape };
  }
  const reach = reachAbout(origin, z, boundary);
  const angle = entity.is('CONICAL_SURFACE') ? entity.number('semi_angle') * radians : 0;
  if (angle === 0) {
    const radius = entity.positive('radius');
    const surface = revolution(line(addScaled(origin, x, radius), z, reach), origin, z);
    const shape = { type: 'cylinder', point: origin, axis: canonicalSign(z), radius } as const;
    return { surface, sameSense: true, shape };
  }
  if (Math.abs(angle) >= Math.PI / 2) {
    throw entity.invalid(
      'semi_angle must be less than a right angle, in the angle unit of the file',
    );
  }

  // The face may be on either nappe; on both, the normal points away from the axis.
  const [radius, taper] = [entity.number('radius'), Math.tan(angle)];
  const start = addScaled(origin, x, radius);
  const apex = addScaled(origin, z, -radius / taper);
  const side = Math.sign(meanHeight(boundary, apex, z)) || Math.sign(taper);
  const ruling = halfLine(line(start, addScaled(z, x, taper), reach), -radius / taper, side);
  const onNappe = side === Math.sign(taper) && radius > 0;
  const shape = {
    type: 'cone',
    point: onNappe ? origin : apex,
    axis: addScaled([0, 0, 0], z, side),
    radius: onNappe ? radius : 0,
    halfAngleDeg: Math.abs(angle) * DEGREES_PER_RADIAN,
    apex,
  } as const;
  return { surface: revolution(ruling, origin, z), sameSense: true, shape };
}

function meanHeight(points: Vec3[], origin: Vec3, axis: Vec3): number {
  return points.reduce((sum, point) => sum + dot(subtract(point, origin), axis) / points.length, 0);
}

/** What of a line's window lies on one side of the parameter `end`. */
function halfLine(curve: Curve, end: number, side: number): Curve {
  const { min, max } = curve.span;
  if (end <= min || end >= max) return curve;
  const span = side < 0 ? restrict(curve.span, min, end) : restrict(curve.span, end, max);
  return { ...curve, span: { ...span, endless: true } };
}

function readExtrusion(entity: Entity, setting: SurfaceSetting): FaceSurface {
  const { boundary } = setting;
  const step = readVector(entity, 'extrusion_axis');
  const swept = entity.child('swept_curve');
  let profile = readCurve(swept, setting);
  if (profile.span.endless) {
    const reach = reachFrom(profile.point(0), boundary, OBLIQUE_MARGIN);
    profile = readCurve(swept, { ...setting, reach });
  }
  const { center, radius } = ballAround(pointsOn([profile]));
  const reach = reachFrom(ballAround(boundary).center, boundary);
  const rise = line(center, step, reach && { ...reach, radius: reach.radius + 2 * radius });
  return { surface: extrusion(profile, step, rise.span), sameSense: true };
}

function readRevolution(entity: Entity, setting: SurfaceSetting): FaceSurface {
  const { origin, frame } = readPlacement(entity, 'axis_position');
  const axis = frame[2];
  const reach = reachAbout(origin, axis, setting.boundary);
  const swept = entity.child('swept_curve');
  let profile = readCurve(swept, { ...setting, reach });
  const armAt = (t: number): Vec3 => across(subtract(profile.point(t), origin), axis);
  const onAxis = (arm: Vec3): boolean =>
    coincide(arm, [0, 0, 0], ballAround(pointsOn([profile])).radius);

  // A line that meets the axis sweeps two nappes, of which the face is on one.
  if (swept.is('LINE')) {
    const step = readVector(swept, 'dir');
    const outward = across(step, axis);
    const meeting = -dot(armAt(0), outward) / dot(outward, outward);
    if (norm(outward) > 0 && onAxis(armAt(meeting))) {
      const side = meanHeight(setting.boundary, profile.point(meeting), axis) * dot(step, axis);
      profile = halfLine(profile, meeting, side);
    }
  }
  const [first, opposite] = [0.1, 0.6].map((share) => armAt(along(profile.span, share)));
  const doubled = profile.span.closed && onAxis(addScaled(first, opposite, 1));
  return { surface: revolution(profile, origin, axis), sameSense: true, doubled };
}

function readTrimmed(entity: Entity, setting: SurfaceSetting): FaceSurface {
  const basis = readSurface(entity.child('basis_surface'), setting);
  const senses = [entity.flag('usense'), entity.flag('vsense')];
  const sameSense = basis.sameSense === (senses[0] === senses[1]);
  if (basis.shape && setting.boundary.length > 0) return { ...basis, sameSense };

  const [u, v] = (['u', 'v'] as const).map((name, k) => {
    const span = basis.surface[name];
    const unit = span.angular ? setting.radians : 1;
    const [from, to] = [1, 2].map((end) => unit * entity.number(`${name}${end}`));
    if (from === to) throw entity.invalid(`${name}1 and ${name}2 must differ`);
    return between(span, from, to, senses[k]);
  });
  return {
    ...basis,
    surface: { ...basis.surface, u, v },
    sameSense,
    doubled: basis.doubled && v.closed,
  };
}
