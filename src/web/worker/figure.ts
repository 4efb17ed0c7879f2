/** A result's solids as triangles and line segments. */
import { subtract, type Vec3 } from '../../math/vector.js';
import { solidsOf, type Solid } from '../../report/export/solids.js';
import { surfacePoint } from '../../shapes/meridian.js';
import { hasArea, meshOf, outlineOf, pointsOf, type Patch } from '../../shapes/mesh.js';
import type { Figure } from '../messages.js';
import type { PageSubject } from './describe.js';

/** Pipes that lie side by side get their labels at different shares of their length, by the golden ratio. */
const stagger = (index: number): number => 0.15 + 0.7 * ((0.618 * index) % 1);

export function figuresOf({ result }: PageSubject, origin: Vec3): Figure[] {
  // A stem that has no geometry keeps its number, and a place for its label.
  const solids =
    'stems' in result
      ? result.stems.map(
          (stem) => solidsOf({ stems: [stem] })[0] ?? { patches: [], path: [stem.position] },
        )
      : solidsOf(result);
  return solids.map((solid, i) => figureOf(solid, origin, 'features' in result ? stagger(i) : 0.5));
}

function figureOf(
  { patches, path = [] }: Pick<Solid, 'patches' | 'path'>,
  origin: Vec3,
  share: number,
): Figure {
  const flat = (points: Vec3[]): Float32Array =>
    Float32Array.from(points.flatMap((point) => subtract(point, origin)));
  const corners = patches
    .map(meshOf)
    .flatMap(({ vertices, triangles }) => triangles.flat().map((corner) => vertices[corner]));
  // The edges between the many patches of a stem would hide it.
  const outlined = patches.length > 1 ? patches.filter((patch) => !hasArea(patch)) : patches;
  const curves = [...outlined.flatMap(outlineOf).map(pointsOf), path];
  const ends = curves.flatMap((curve) => curve.slice(1).flatMap((end, i) => [curve[i], end]));
  const last = patches.at(-1);
  const anchor = last ? anchorOf(last, share) : (path[Math.floor(path.length / 2)] ?? origin);
  return { triangles: flat(corners), lines: flat(ends), anchor: subtract(anchor, origin) };
}

/** A point of its centre line, or its centre. A stem's last patch is its circle at breast height. */
function anchorOf({ surface, u, v }: Patch, share: number): Vec3 {
  const [along, across] = [u, v].map(([from, to]) => from + share * (to - from));
  return surfacePoint({ ...surface, radius: 0, angle: 0 }, along, across);
}
