/** DXF release 12, which needs no handles and which CAD and GIS programs all read. */
import { modulo } from '../../cad/geometry/parametric.js';
import {
  cross,
  DEGREES_PER_RADIAN,
  intoFrame,
  normalize,
  TURN,
  type Frame,
  type Vec3,
} from '../../math/vector.js';
import { hasRoundMeridian, surfacePoint } from '../../shapes/meridian.js';
import {
  centerLineOf,
  hasArea,
  outlineOf,
  type Arc,
  type Curve,
  type Patch,
} from '../../shapes/mesh.js';
import type { Solid } from './solids.js';
import { escaped, hex, type Heading } from './text.js';

/** A group code and its value. */
type Group = [number, string | number];

/** What a layer holds, with its colour number: white or black, red, green and grey. */
const COLOURS = { OUTLINE: 7, CENTERLINE: 1, CIRCLE: 3, LABEL: 8 };
/** The values of $INSUNITS. Any other unit is declared as none, which is 0. */
const UNIT_CODES: Record<string, number> = {
  ...{ in: 1, ft: 2, mm: 4, cm: 5, m: 6, km: 7 },
  ...{ µin: 8, thou: 9, nm: 12, µm: 13, 'US ft': 21 },
};
/** The format's own limit, under which a normal counts as near z. */
const NEAR_Z = 1 / 64;
const [SPATIAL_POLYLINE, SPATIAL_VERTEX] = [8, 32];
/** A plane's label is this share of its shorter side high. */
const LABEL_SHARE = 0.05;

function coordinates(code: number, point: Vec3): Group[] {
  return point.map((value, k) => [code + 10 * k, value]);
}

function entity(type: string, layer: string, ...groups: Group[]): Group[] {
  return [[0, type], [8, layer], ...groups];
}

/** The frame in which DXF places a flat entity that has this normal. */
function objectFrame(normal: Vec3): Frame {
  const isUpright = Math.abs(normal[0]) < NEAR_Z && Math.abs(normal[1]) < NEAR_Z;
  const first = normalize(cross(isUpright ? [0, 1, 0] : [0, 0, 1], normal));
  return [first, cross(normal, first), normal];
}

function arcEntity({ center, frame, radius, sweep }: Arc, layer: string): Group[] {
  const own = objectFrame(frame[2]);
  const [x, y] = intoFrame(own, frame[0]);
  const angles = [0, sweep].map((turn, k): Group => [
    50 + k,
    modulo(Math.atan2(y, x) + turn, TURN) * DEGREES_PER_RADIAN,
  ]);
  return entity(
    sweep < TURN ? 'ARC' : 'CIRCLE',
    layer,
    ...coordinates(10, intoFrame(own, center)),
    [40, radius],
    ...(sweep < TURN ? angles : []),
    ...coordinates(210, frame[2]),
  );
}

function curveEntity(curve: Curve, layer: string): Group[] {
  if (!Array.isArray(curve)) return arcEntity(curve, layer);
  if (curve.length === 2)
    return entity('LINE', layer, ...coordinates(10, curve[0]), ...coordinates(11, curve[1]));
  return [
    entity('POLYLINE', layer, [66, 1], ...coordinates(10, [0, 0, 0]), [70, SPATIAL_POLYLINE]),
    ...curve.map((at) => entity('VERTEX', layer, ...coordinates(10, at), [70, SPATIAL_VERTEX])),
    entity('SEQEND', layer),
  ].flat();
}

/** The name at the middle of the patch, half its radius high. */
function labelEntity(name: string, { surface, u, v }: Patch, layer: string): Group[] {
  const place = surfacePoint(surface, (u[0] + u[1]) / 2, (v[0] + v[1]) / 2);
  const height = surface.radius / 2 || LABEL_SHARE * Math.min(u[1] - u[0], v[1] - v[0]);
  return entity('TEXT', layer, ...coordinates(10, place), [40, height], [1, name]);
}

function entitiesOf(solid: Solid, layerFor: (role: keyof typeof COLOURS) => string): Group[] {
  const { name, index, patches, path } = solid;
  const entities = path ? [curveEntity(path, layerFor('CENTERLINE'))] : [];
  for (const patch of patches) {
    const { surface } = patch;
    const axis = centerLineOf(patch);
    if (axis && !path) entities.push(curveEntity(axis, layerFor('CENTERLINE')));
    if (!axis && hasRoundMeridian(surface))
      entities.push(entity('POINT', layerFor('CENTERLINE'), ...coordinates(10, surface.anchor)));
    if (axis && !hasArea(patch)) continue;
    const layer = layerFor(hasArea(patch) ? 'OUTLINE' : 'CIRCLE');
    entities.push(...outlineOf(patch).map((curve) => curveEntity(curve, layer)));
  }
  const last = patches.at(-1);
  if (last && index !== undefined) entities.push(labelEntity(name, last, layerFor('LABEL')));
  return entities.flat();
}

function section(name: string, groups: Group[]): Group[] {
  return [[0, 'SECTION'], [2, name], ...groups, [0, 'ENDSEC']];
}

function table(type: string, entries: [name: string, ...groups: Group[]][]): Group[] {
  const named = entries.flatMap(([name, ...groups]): Group[] => [
    [0, type],
    [2, name],
    [70, 0],
    ...groups,
  ]);
  return [[0, 'TABLE'], [2, type], [70, entries.length], ...named, [0, 'ENDTAB']];
}

export function writeDxf(solids: Solid[], { title, unit }: Heading): string[] {
  const layers = new Map([['0', COLOURS.OUTLINE]]);
  const entities = solids.flatMap((solid) =>
    entitiesOf(solid, (role) => {
      const layer = [...new Set([solid.kind.toUpperCase(), role])].join('-');
      layers.set(layer, COLOURS[role]);
      return layer;
    }),
  );
  const groups: Group[] = [
    [999, escaped(title, '\\', (character) => `\\U+${hex(character)}`)],
    ...section('HEADER', [
      [9, '$ACADVER'],
      [1, 'AC1009'],
      [9, '$INSUNITS'],
      [70, UNIT_CODES[unit?.name ?? ''] ?? 0],
    ]),
    ...section('TABLES', [
      ...table('LTYPE', [['CONTINUOUS', [3, 'Solid'], [72, 65], [73, 0], [40, 0]]]),
      ...table(
        'LAYER',
        [...layers].map(([name, colour]) => [name, [62, colour], [6, 'CONTINUOUS']]),
      ),
    ]),
    ...section('ENTITIES', entities),
    [0, 'EOF'],
  ];
  return groups.map(([code, value]) => `${String(code).padStart(3)}\n${value}`);
}
