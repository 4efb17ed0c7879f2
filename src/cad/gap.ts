/** The largest distance from a patch to a shape: a dense grid, then a climb from its high points. */
import type { Vec3 } from '../math/vector.js';
import { deviationsFrom } from '../shapes/models.js';
import { width, type Span, type UV } from './geometry/parametric.js';
import type { Patch, Sample } from './patch.js';
import type { AnalyticShape } from './types.js';

/** The patch is cut into this many districts a side, and each is searched for a peak either way. */
const DISTRICTS = 5;
/** A peak rises little between samples, so one that shows less than this share of the top is lower. */
const CONTENDER = 0.5;
/** A climb ends at this share of a cell, where a smooth peak is met to ten digits. */
const FINEST_STEP = 2 ** -17;
const MAX_MOVES = 200;
const COMPASS = [-1, 0, 1].flatMap((i) => [-1, 0, 1].map((j) => [i, j])).filter(([i, j]) => i || j);

export interface Gap {
  gap: number;
  /** The points where the surface is locally furthest from the shape. */
  peaks: Vec3[];
}

export function coordinatesOf(points: Vec3[]): Float64Array {
  const rows = new Float64Array(3 * points.length);
  for (let i = 0; i < rows.length; i++) rows[i] = points[(i / 3) | 0][i % 3];
  return rows;
}

export function largest(deviations: Float64Array): number {
  return deviations.reduce((most, deviation) => Math.max(most, Math.abs(deviation)), 0);
}

function clamp({ min, max }: Span, t: number): number {
  return Math.min(Math.max(t, min), max);
}

/** Gives a function that measures shapes against the patch. Gaps below `noise` are not climbed. */
export function gapGauge(
  patch: Patch,
  samples: Sample[],
  noise: number,
): (shape: AnalyticShape) => Gap {
  const rows = coordinatesOf(samples.map(({ point }) => point));
  const district = (span: Span, t: number): number =>
    Math.min(Math.floor((DISTRICTS * (t - span.min)) / width(span)), DISTRICTS - 1);

  return (shape) => {
    const deviations = deviationsFrom(shape, rows);
    const top = largest(deviations);
    if (!(top > noise)) return { gap: top, peaks: [] };

    const highest = new Map<number, number>();
    deviations.forEach((deviation, i) => {
      if (Math.abs(deviation) < CONTENDER * top) return;
      const [u, v] = samples[i].uv;
      const place = 1 + district(patch.u, u) * DISTRICTS + district(patch.v, v);
      const key = Math.sign(deviation) * place;
      const rival = highest.get(key);
      if (rival === undefined || Math.abs(deviation) > Math.abs(deviations[rival])) {
        highest.set(key, i);
      }
    });
    const climbers = [...highest.values()].map((i) => ({
      ...samples[i],
      height: Math.abs(deviations[i]),
      step: 1 / 2,
    }));
    climb(patch, shape, climbers);
    return {
      gap: Math.max(...climbers.map(({ height }) => height)),
      peaks: climbers.map(({ point }) => point),
    };
  };
}

interface Climber extends Sample {
  height: number;
  /** As a share of the cell. */
  step: number;
}

/** A compass search, which needs no smoothness. All climbers move together, in one kernel call. */
function climb(patch: Patch, shape: AnalyticShape, climbers: Climber[]): void {
  for (let move = 0; move < MAX_MOVES; move++) {
    const tries: { climber: Climber; uv: UV; point: Vec3; step: number }[] = [];
    for (const climber of climbers) {
      const { uv, cell, step } = climber;
      if (step < FINEST_STEP) continue;
      climber.step = step / 2;
      for (const [i, j] of COMPASS) {
        const u = uv[0] + i * step * cell[0];
        const v = uv[1] + j * step * cell[1];
        const next: UV = [clamp(patch.u, u), clamp(patch.v, v)];
        if (!patch.contains(next[0], next[1])) continue;
        tries.push({ climber, step, uv: next, point: patch.surface.point(next[0], next[1]) });
      }
    }
    if (tries.length === 0 && climbers.every(({ step }) => step < FINEST_STEP)) return;
    const deviations = deviationsFrom(shape, coordinatesOf(tries.map(({ point }) => point)));
    tries.forEach(({ climber, ...moved }, k) => {
      const height = Math.abs(deviations[k]);
      if (height > climber.height * (1 + FINEST_STEP ** 2))
        Object.assign(climber, moved, { height });
    });
  }
}
