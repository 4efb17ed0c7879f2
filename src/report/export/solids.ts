/** The geometry of any result: named parts, each trimmed to its points. */
import type { AnyFit, Section } from '../../api/types.js';
import { ZonefitError } from '../../base/errors.js';
import type { Shape } from '../../base/result.js';
import {
  addScaled,
  DEGREES_PER_RADIAN,
  norm,
  normalize,
  scale,
  subtract,
  type Vec3,
} from '../../math/vector.js';
import type { Trim } from '../../shapes/extent.js';
import { anyShape } from '../../shapes/input.js';
import { hasArea, outlineOf, patchOf, type Curve, type Patch } from '../../shapes/mesh.js';
import { isRound } from '../../shapes/model.js';
import { MODELS, valuesOf } from '../../shapes/models.js';

export interface Solid {
  /** Its kind and its index, as `cylinder-3`. */
  name: string;
  /** A shape's type, or `section`, `centerline`, `run` or `stem`. */
  kind: string;
  /** Its index among the result's features, runs, sections or stems. */
  index?: number;
  /** Surfaces, circles and lines. */
  patches: Patch[];
  /** The centre line of several patches or sections together. */
  path?: Vec3[];
  /** Whether it is a hole, whose surface faces its axis or centre. */
  inward?: boolean;
}

interface Trimmed {
  shape: AnyFit['shape'];
  extent?: Trim;
  side?: AnyFit['side'];
}

interface Stem {
  position: Vec3;
  dbh: number | null;
  sections: { center: Vec3; diameter: number }[];
}

/** What is read of the result of `fit`, `compare`, `sections`, `detect` or `stems`. */
export type Exportable =
  | Trimmed
  | { fits: Trimmed[] }
  | { fit: Trimmed; sections: Pick<Section, 'shape'>[] }
  | { features: Trimmed[]; runs?: { path: Vec3[] }[] }
  | { stems: Stem[] };

function invalidResult(cause: string): ZonefitError {
  const mend = 'pass the whole result of fit, compare, sections, detect or stems';
  return new ZonefitError('invalid-result', `${cause}; ${mend}`);
}

function named(kind: string, index: number | undefined, parts: Partial<Solid>): Solid {
  const name = index === undefined ? kind : `${kind}-${index}`;
  return { name, kind, index, patches: [], ...parts };
}

/** Without repeated corners, which CAD programs refuse. Undefined if no length is left. */
function pathThrough(points: Vec3[]): Vec3[] | undefined {
  const path = points.filter((point, i) => i === 0 || norm(subtract(point, points[i - 1])) > 0);
  return path.length > 1 ? path : undefined;
}

/** A general quadric has no model, and so no solid. */
function shapeSolid({ shape: given, extent, side }: Trimmed, index?: number): Solid[] {
  if (given?.type === 'quadric') return [];
  const { type, ...checked } = anyShape(given, 'the shape');
  const patch = patchOf({ ...checked, type, length: valuesOf(given).length } as Shape, extent);
  const round = isRound(MODELS[type]);
  if (!round && !(patch.v[1] > patch.v[0])) throw invalidResult(`the ${type} has no extent`);
  return [named(type, index, { patches: [patch], inward: round && side === 'inner' })];
}

function partsOf(result: Exportable): Solid[] {
  if ('stems' in result) return result.stems.map(stemSolid);
  if ('fits' in result) return shapeSolid(result.fits[0]);
  if ('features' in result) {
    return [
      ...result.features.flatMap(shapeSolid),
      ...(result.runs ?? []).map(({ path }, i) => named('run', i, { path: pathThrough(path) })),
    ];
  }
  if ('sections' in result) {
    const path = pathThrough(result.sections.map(({ shape }) => shape.center));
    return [
      ...shapeSolid(result.fit),
      ...result.sections.map(({ shape }, i) => named('section', i, { patches: [patchOf(shape)] })),
      named('centerline', undefined, { path }),
    ];
  }
  return shapeSolid(result);
}

export function solidsOf(result: Exportable): Solid[] {
  const keys = ['shape', 'fits', 'sections', 'features', 'stems'];
  if (!keys.some((key) => key in Object(result))) throw invalidResult('this is not a result');
  return partsOf(result).filter(({ patches, path }) => patches.length > 0 || path);
}

/** Its circles and lines, and its centre line: all that is no surface. */
export function curvesOf({ patches, path }: Solid): Curve[] {
  const curves = patches.filter((patch) => !hasArea(patch)).flatMap(outlineOf);
  return path ? [...curves, path] : curves;
}

/** The cone that has these two sections for its ends. */
function frustum(a: Stem['sections'][number], b: Stem['sections'][number]): Shape {
  const [narrow, wide] = a.diameter <= b.diameter ? [a, b] : [b, a];
  const span = subtract(wide.center, narrow.center);
  const length = norm(span);
  const point = addScaled(narrow.center, span, 0.5);
  const common = {
    point,
    axis: scale(span, 1 / length),
    radius: (a.diameter + b.diameter) / 4,
    length,
  };
  const halfAngleDeg = Math.atan2(wide.diameter - narrow.diameter, 2 * length) * DEGREES_PER_RADIAN;
  return { type: 'cone', ...common, halfAngleDeg, apex: null };
}

/** A frustum between each two sections, and the circle at breast height. */
function stemSolid({ position, dbh, sections }: Stem, index: number): Solid {
  const shapes = sections.slice(1).map((section, i) => frustum(sections[i], section));
  const path = pathThrough(sections.map(({ center }) => center));
  if (dbh !== null) {
    const above =
      path?.findIndex(([, , z], i) => i > 0 && (z > position[2] || i === path.length - 1)) ?? 0;
    const normal: Vec3 = path ? normalize(subtract(path[above], path[above - 1])) : [0, 0, 1];
    shapes.push({ type: 'circle', center: position, normal, radius: dbh / 2 });
  }
  return named('stem', index, { patches: shapes.map((shape) => patchOf(shape)), path });
}
