/** The geometry of any result: named parts, each trimmed to its points. */
import type { AnyFit, Sections } from '../../api/types.js';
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
import { patchOf, type Patch } from '../../shapes/mesh.js';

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
}

interface Trimmed {
  shape: AnyFit['shape'];
  extent?: Trim;
}

interface Stem {
  position: Vec3;
  dbh: number | null;
  sections: { center: Vec3; diameter: number }[];
}

/** What is read of the result of `fit`, `sections`, `detect` or `stems`. */
export type Exportable =
  | Trimmed
  | Pick<Sections, 'fit' | 'sections'>
  | { features: Trimmed[]; runs?: { path: Vec3[] }[] }
  | { stems: Stem[] };

function numbered(kind: string, index: number, patches: Patch[], path?: Vec3[]): Solid {
  return { name: `${kind}-${index}`, kind, index, patches, path };
}

/** A general quadric has no model, and so no patch. */
function patchesOf({ shape, extent }: Trimmed): Patch[] {
  return shape.type === 'quadric' ? [] : [patchOf(shape, extent)];
}

export function solidsOf(result: Exportable): Solid[] {
  if ('stems' in result) return result.stems.map(stemSolid);
  if ('features' in result) {
    return [
      ...result.features.map((feature, i) => numbered(feature.shape.type, i, patchesOf(feature))),
      ...(result.runs ?? []).map(({ path }, i) => numbered('run', i, [], path)),
    ];
  }
  if ('sections' in result) {
    const path = result.sections.map(({ shape }) => shape.center);
    return [
      ...solidsOf(result.fit),
      ...result.sections.map(({ shape }, i) => numbered('section', i, [patchOf(shape)])),
      ...(path.length > 1 ? [{ name: 'centerline', kind: 'centerline', patches: [], path }] : []),
    ];
  }
  const { type } = result.shape;
  return patchesOf(result).map((patch) => ({ name: type, kind: type, patches: [patch] }));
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
  const path = sections.length > 1 ? sections.map(({ center }) => center) : undefined;
  if (dbh !== null) {
    const above =
      path?.findIndex(([, , z], i) => i > 0 && (z > position[2] || i === path.length - 1)) ?? 0;
    const normal: Vec3 = path ? normalize(subtract(path[above], path[above - 1])) : [0, 0, 1];
    shapes.push({ type: 'circle', center: position, normal, radius: dbh / 2 });
  }
  return numbered(
    'stem',
    index,
    shapes.map((shape) => patchOf(shape)),
    path,
  );
}
