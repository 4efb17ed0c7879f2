/** One face: its surface, the part of it inside the loops, its shape and its side. */
import { isRound } from '../../shapes/model.js';
import { MODELS, surfaceOf } from '../../shapes/models.js';
import { ballAround, type Curve } from '../geometry/parametric.js';
import { fitSamples, wholePatch } from '../patch.js';
import { facesInward, planeThrough, trimShape } from '../range.js';
import { recognizePatch } from '../recognize-patch.js';
import { trimmedPatch } from '../trim.js';
import type { AnalyticShape, Recognition, RecognizedFace } from '../types.js';
import { readSegments, type Setting } from './curves.js';
import { Unread, type Entity } from './entity.js';
import type { FaceUse } from './faces.js';
import { isJoined, pointsOn, readLoops, type EdgeCache } from './loops.js';
import { readSurface } from './surfaces.js';

export interface FaceOutcome {
  face: RecognizedFace;
  /** Why the face's boundary was not applied, if it has one. */
  untrimmed?: string;
}

/** Lengths, the tolerance included, are in the face's own unit. */
export async function recognizeFace(
  entity: Entity,
  use: FaceUse,
  tolerance: number | undefined,
  edges: EdgeCache,
): Promise<FaceOutcome> {
  // In a surface model, a bounded surface stands in for a face.
  const geometry = entity.is('FACE_SURFACE') ? entity.child('face_geometry') : entity;
  const { id, part } = use;
  const blank = {
    id,
    part,
    surface: geometry.type,
    shape: null,
    gap: null,
    hole: null,
    range: null,
  };
  try {
    if (entity.is('TESSELLATED_FACE')) throw new Unread('a tessellated face has no surface');
    if (geometry.is('FACE')) throw new Unread('the face has no surface of its own');
    const { face, untrimmed } = await evaluate(entity, geometry, use, tolerance, edges);
    return { face: { ...blank, ...face }, untrimmed };
  } catch (error) {
    if (error instanceof Unread) return { face: { ...blank, reason: error.message } };
    throw error;
  }
}

function readBoundary(
  entity: Entity,
  setting: Setting,
  edges: EdgeCache,
): { loops: Curve[][]; untrimmed?: string } {
  try {
    let loops: Curve[][] = [];
    if (entity.is('FACE')) loops = readLoops(entity, setting, edges);
    if (entity.is('CURVE_BOUNDED_SURFACE')) {
      if (entity.flag('implicit_outer')) throw new Unread('an implicit outer boundary is not read');
      const curves = entity.children('boundaries').filter((curve) => curve.is('COMPOSITE_CURVE'));
      loops = curves.map((curve) => readSegments(curve, setting));
    }
    return { loops };
  } catch (error) {
    if (error instanceof Unread) return { loops: [], untrimmed: error.message };
    throw error;
  }
}

async function evaluate(
  entity: Entity,
  geometry: Entity,
  { units, flipped }: FaceUse,
  tolerance: number | undefined,
  edges: EdgeCache,
): Promise<{ face: Partial<RecognizedFace>; untrimmed?: string }> {
  const setting = { radians: units.radians };
  const { loops, untrimmed: unread } = readBoundary(entity, setting, edges);
  const boundary = pointsOn(loops.flat());
  const { surface, shape, doubled, ...read } = readSurface(geometry, { ...setting, boundary });
  if (shape && !isRound(MODELS[shape.type])) {
    const near = boundary.length > 0 ? ballAround(boundary).center : surfaceOf(shape).anchor;
    return { face: { shape: planeThrough(shape, near), gap: 0 } };
  }

  const sameSense = read.sameSense === (entity === geometry || entity.flag('same_sense'));
  let untrimmed = unread;
  if (doubled) untrimmed = 'its surface passes over each point twice';
  else if (!loops.every(isJoined)) untrimmed = 'its edges do not join up';
  const trimmed = loops.length > 0 && !untrimmed ? trimmedPatch(surface, loops, sameSense) : null;
  if (loops.length > 0 && !trimmed) untrimmed ??= 'its edges do not bound a part of its surface';
  const patch = trimmed ?? wholePatch(surface, sameSense);
  const endless = !trimmed && (surface.u.endless || surface.v.endless);

  let found: Partial<Recognition> | null;
  if (shape) {
    const points = fitSamples(patch).map(({ point }) => point);
    found = { ...(endless ? { shape } : trimShape(shape, patch, points)), gap: 0 };
  } else {
    found = await recognizePatch(patch, tolerance);
  }
  if (!found) return { face: { reason: 'the face has no area' } };
  if (!found.shape) {
    return { face: { ...found, reason: `free-form; a ${found.nearest} comes nearest` }, untrimmed };
  }
  const inward = facesInward(found.shape, patch);
  const hole = inward === null ? null : inward !== flipped;
  const extent = endless ? { shape: withoutLength(found.shape), range: null } : {};
  return { face: { ...found, ...extent, hole }, untrimmed };
}

function withoutLength(shape: AnalyticShape): AnalyticShape {
  const copy = { ...shape };
  if ('length' in copy) delete copy.length;
  return copy;
}
