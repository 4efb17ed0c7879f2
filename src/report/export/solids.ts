/** The geometry of any result: named parts, each trimmed to its points. */
import type { AnyFit, Section } from '../../api/types.js';
import { invalidOption, nonNegative, position as point, positive } from '../../base/checks.js';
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
import { isProjected, isRound } from '../../shapes/model.js';
import { MODELS, valuesOf } from '../../shapes/models.js';
import { isGeneral } from '../text-shape.js';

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
  | { fit: Trimmed & { robust?: object }; sections: Pick<Section, 'shape'>[] }
  | { features: Trimmed[]; runs?: { path: Vec3[] }[] }
  | { stems: Stem[] };

const WHOLE_RESULT = 'the whole result of fit, compare, sections, detect or stems';

/** A result may have been stored or edited, so each part is checked as it is read. */
function records<T>(list: T[], name: string): T[] {
  if (Array.isArray(list) && list.every((item) => item && typeof item === 'object')) return list;
  throw invalidOption(`the result's ${name}`, list, WHOLE_RESULT);
}

function named(kind: string, index: number | undefined, parts: Partial<Solid>): Solid {
  const name = index === undefined ? kind : `${kind}-${index}`;
  return { name, kind, index, patches: [], ...parts };
}

/** Without repeated corners, which CAD programs refuse. Undefined if no length is left. */
function pathThrough(given: Vec3[]): Vec3[] | undefined {
  const path = records(given, 'path')
    .map((corner) => point(corner, 'a point of a centre line'))
    .filter((corner, i) => i === 0 || norm(subtract(corner, given[i - 1])) > 0);
  return path.length > 1 ? path : undefined;
}

function checkedPatch(given: Shape, extent?: Trim): Patch {
  const shape = anyShape(given, 'the shape');
  const { length } = valuesOf(given);
  const sized = length === undefined ? shape : { ...shape, length: nonNegative(length, 'length') };
  const patch = patchOf(sized, extent);
  const isBounded = patch.v[1] > patch.v[0] || length === 0 || isProjected(MODELS[shape.type]);
  if (isBounded && patch.u[1] > patch.u[0]) return patch;
  throw invalidOption(`the ${shape.type}'s extent`, extent, WHOLE_RESULT);
}

/** A general quadric has no model, and so no solid. */
function shapeSolid(fitted: Trimmed | undefined, index?: number): Solid[] {
  const { shape, extent, side } = { ...fitted };
  if (isGeneral(Object(shape))) return [];
  const patch = checkedPatch(shape as Shape, extent);
  const { type } = patch.shape;
  const inward = isRound(MODELS[type]) && side === 'inner';
  return [named(type, index, { patches: [patch], inward })];
}

function partsOf(result: Exportable): Solid[] {
  if ('stems' in result) return records(result.stems, 'stems').map(stemSolid);
  if ('fits' in result) return shapeSolid(records(result.fits, 'fits')[0]);
  if ('features' in result) {
    return [
      ...records(result.features, 'features').flatMap(shapeSolid),
      ...records(result.runs ?? [], 'runs').map(({ path }, i) =>
        named('run', i, { path: pathThrough(path) }),
      ),
    ];
  }
  if ('sections' in result) {
    const circles = records(result.sections, 'sections').map(({ shape }) => checkedPatch(shape));
    const cuts = circles.map(({ surface }) => ({
      center: surface.anchor,
      diameter: 2 * surface.radius,
    }));
    // A part that was followed may be bent, which one straight shape would hide.
    const isFollowed = result.fit?.robust && cuts.length > 1;
    return [
      ...(isFollowed
        ? [named('tube', undefined, { patches: frustums(cuts) })]
        : shapeSolid(result.fit)),
      ...circles.map((patch, i) => named('section', i, { patches: [patch] })),
      named('centerline', undefined, { path: pathThrough(cuts.map(({ center }) => center)) }),
    ];
  }
  return shapeSolid(result);
}

export function solidsOf(result: Exportable): Solid[] {
  const keys = ['shape', 'fits', 'sections', 'features', 'stems'];
  if (!keys.some((key) => key in Object(result)))
    throw invalidOption('the result', result, WHOLE_RESULT);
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

function frustums(sections: Stem['sections']): Patch[] {
  return sections
    .slice(1)
    .flatMap((b, i) =>
      pathThrough([sections[i].center, b.center]) ? checkedPatch(frustum(sections[i], b)) : [],
    );
}

/** A frustum between each two sections, and the circle at breast height. */
function stemSolid({ position, dbh, sections }: Stem, index: number): Solid {
  const path = pathThrough(records(sections, 'sections').map(({ center }) => center));
  const patches = frustums(sections);
  if (dbh !== null) {
    const above =
      path?.findIndex(([, , z], i) => i > 0 && (z > position[2] || i === path.length - 1)) ?? 0;
    const normal: Vec3 = path ? normalize(subtract(path[above], path[above - 1])) : [0, 0, 1];
    patches.push(
      checkedPatch({ type: 'circle', center: position, normal, radius: positive(dbh, 'dbh') / 2 }),
    );
  }
  return named('stem', index, { patches, path });
}
