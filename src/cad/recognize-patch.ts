/** Proposes shapes from curvatures, refines them by fitting, and accepts one by its measured gap. */
import { ZonefitError } from '../base/errors.js';
import { toCloud } from '../cloud/input.js';
import { leastSquaresShape } from '../fit/least-squares/in-memory.js';
import { norm, type Vec3 } from '../math/vector.js';
import { deviationsFrom } from '../shapes/models.js';
import { curvatureAt } from './curvature.js';
import { coordinatesOf, gapGauge, largest, type Gap } from './gap.js';
import { ballAround, evenlyPicked } from './geometry/parametric.js';
import { checkSamples, fitSamples, type Patch } from './patch.js';
import { proposeShapes } from './propose.js';
import { trimShape } from './range.js';
import type { AnalyticShape, Recognition } from './types.js';

/** Simplest first. */
const TYPES = ['plane', 'sphere', 'cylinder', 'cone', 'torus'] as const;
const PROBES = 64;
/** Of the size. Exact conversions are far inside it, and what a gauge can measure is outside. */
const DEFAULT_TOLERANCE = 1e-6;
/** Of the coordinates, which exporters round to about 12 digits. */
const ROUNDING = 1e-11;
/** A shape with more parameters must have this share of a simpler one's gap to displace it. */
const CLEARLY_NEARER = 0.1;
/** Among shapes that all miss, a smaller gain names the nearest. */
const NEARER = 0.8;
/** A refused shape within this share of the size is still worth its exact smallest gap. */
const NEAR_MISS = 1e-3;
/** Gaps are rounded to these digits, so that an exact 0.01 is within a tolerance of 0.01. */
const GAP_DIGITS = 8;
/** Each exchange of peaks about doubles the correct digits of the smallest gap. */
const MAX_EXCHANGES = 8;

interface Candidate {
  shape: AnalyticShape;
  gap: number;
}

/** Null if the patch has no area. */
export async function recognizePatch(patch: Patch, asked?: number): Promise<Recognition | null> {
  const samples = fitSamples(patch);
  const points = samples.map(({ point }) => point);
  const rows = coordinatesOf(points);
  const probes = evenlyPicked(samples, PROBES).flatMap(
    ({ uv }) => curvatureAt(patch.surface, uv[0], uv[1]) ?? [],
  );
  if (probes.length === 0) return null;

  const { center, radius } = ballAround(points);
  const size = 2 * radius;
  const noise = ROUNDING * (size + norm(center));
  const exact = Math.max(DEFAULT_TOLERANCE * size, noise);
  const tolerance = asked ?? Number(exact.toPrecision(2));
  const gauge = gapGauge(patch, checkSamples(patch), noise);
  const fitGap = (shape: AnalyticShape): number => largest(deviationsFrom(shape, rows));

  // Where a proposal fits as it is, the shapes that its curvatures rule out need no fit at first.
  const proposals = proposeShapes(probes, size);
  const evident = TYPES.find((type) => proposals[type] && fitGap(proposals[type]) <= exact);
  const order = new Set([TYPES[0], evident ?? TYPES[0], ...TYPES]);

  const passed: Candidate[] = [];
  const refused: Candidate[] = [];
  for (const type of order) {
    const fitted = leastSquaresShape(rows, type, { start: proposals[type] });
    if (!fitted) continue;
    const shape = fitted.shape as AnalyticShape;
    // No shape of this type has a largest gap below the least root mean square.
    if (!(fitted.rms <= tolerance)) {
      refused.push({ shape, gap: fitGap(shape) });
      continue;
    }
    const candidate = await tighten(shape, points, gauge, Math.min(tolerance, exact));
    (candidate.gap <= tolerance ? passed : refused).push(candidate);
    if (candidate.gap <= Math.min(tolerance, exact)) break;
  }

  if (passed.length === 0) {
    if (refused.length === 0) return null;
    const { shape, gap } = preferred(refused, NEARER);
    const nearest = await tighten(shape, points, gauge, gap > NEAR_MISS * size ? Infinity : 0);
    return { shape: null, gap: nearest.gap, tolerance, range: null, nearest: shape.type };
  }
  const best = preferred(passed, CLEARLY_NEARER);
  const { shape, range } = trimShape(best.shape, patch, points);
  return { shape, gap: best.gap, tolerance, range };
}

/** The simplest shape, unless another has under `share` of its gap. */
function preferred(candidates: Candidate[], share: number): Candidate {
  const least = Math.min(...candidates.map(({ gap }) => gap));
  const bySimplicity = candidates.toSorted(
    (a, b) => TYPES.indexOf(a.shape.type) - TYPES.indexOf(b.shape.type),
  );
  return bySimplicity.find(({ gap }) => share * gap <= least) ?? candidates[0];
}

/**
 * Measures the shape and, unless its gap is already `enough`, moves it to where the largest gap is
 * smallest: the middle of the minimum zone of the samples and of every peak found so far.
 */
async function tighten(
  start: AnalyticShape,
  samples: Vec3[],
  gauge: (shape: AnalyticShape) => Gap,
  enough: number,
): Promise<Candidate> {
  let measured = gauge(start);
  let best: Candidate = { shape: start, gap: measured.gap };
  const points = [...samples];
  for (
    let round = 0;
    best.gap > enough && measured.peaks.length && round < MAX_EXCHANGES;
    round++
  ) {
    points.push(...measured.peaks);
    const zone = await zoneOf(points, best.shape);
    if (!zone) break;
    measured = gauge(zone.shape);
    if (measured.gap < best.gap) best = { shape: zone.shape, gap: measured.gap };
    if (best.gap <= zone.gap * (1 + 10 ** -(GAP_DIGITS + 1))) break;
  }
  return { shape: best.shape, gap: Number(best.gap.toPrecision(GAP_DIGITS)) };
}

/** Null if the points hold no such zone, as when a cylinder flattens into a plane. */
async function zoneOf(points: Vec3[], start: AnalyticShape): Promise<Candidate | null> {
  const { fitCloud } = await import('../fit/fit-cloud.js');
  try {
    const cloud = toCloud(coordinatesOf(points));
    const { shape, form } = await fitCloud(cloud, { shape: start.type, method: 'zone', start });
    return { shape: shape as AnalyticShape, gap: form.width / 2 };
  } catch (error) {
    if (error instanceof ZonefitError) return null;
    throw error;
  }
}
