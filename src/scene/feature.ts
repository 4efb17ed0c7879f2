/** A piece of a scene, fitted to all of its points. */
import { attempt } from '../base/attempt.js';
import { ZonefitError } from '../base/errors.js';
import { arrayCloud } from '../cloud/cloud.js';
import { boundsOf, pickRows, thinRows } from '../cloud/rows.js';
import { fitCloud } from '../fit/fit-cloud.js';
import { rangeOver } from '../math/statistics.js';
import { addScaled, cross, frameAbout, scale, type Vec3 } from '../math/vector.js';
import { MODELS } from '../shapes/models.js';
import { Gauge } from './geometry.js';
import { heldBy, isAllowed } from './limits.js';
import { isThin, roughness } from './plausible.js';
import { coverageOf } from './span.js';
import type { DetectSettings, Extent, Feature, FeatureShape } from './types.js';

/** Those that a scan's noise and a cut at a threshold raise of themselves. */
const EXPECTED_DOUBTS = ['poor-fit', 'stray-points', 'float32-precision', 'too-short'];

/** Directions tried for the sides of a plane's rectangle, over a quarter turn. */
const SIDE_TRIES = 90;
const SIDE_POINTS = 2000;

/** Null if the caller's limits leave it out, or its points give no fit. */
export async function featureOf(
  all: Float64Array,
  rows: Int32Array,
  { shape: start, threshold }: { shape: FeatureShape; threshold: number },
  settings: DetectSettings,
): Promise<Feature | null> {
  const { shape: kinds, method = 'least-squares', minLength = 0, signal } = settings;
  if ((kinds && !kinds.includes(start.type)) || rows.length < (settings.minPoints ?? 0))
    return null;
  const points = pickRows(all, rows);
  const cloud = arrayCloud(points);
  let fitted = await attempt(fitCloud(cloud, { shape: start.type, method, start }, { signal }));
  if (fitted instanceof ZonefitError || !isAllowed(fitted.shape, settings)) return null;

  if (method === 'least-squares' && !isThin(fitted.shape, fitted.form.rms, points)) return null;

  const { radius, axis } = heldBy(settings);
  const can = MODELS[start.type].holds;
  const held = {
    radius: can.includes('radius') ? radius : undefined,
    axis: can.includes('axis') ? axis : undefined,
  };
  if (held.radius || held.axis) {
    fitted = await attempt(
      fitCloud(cloud, { shape: start.type, method, start, ...held }, { signal }),
    );
    if (fitted instanceof ZonefitError || !isAllowed(fitted.shape, settings)) return null;
  }

  const { form, standardErrors, warnings } = fitted;
  const shape = fitted.shape as FeatureShape;
  const extent = extentOf(shape, points);
  if (extent.length < minLength) return null;
  return {
    points: rows.length,
    shape,
    form: { ...form, contacts: form.contacts.map((i) => rows[i]) },
    extent,
    threshold,
    coverageDeg: coverageOf(shape, points),
    ...(standardErrors && { standardErrors }),
    warnings: [
      ...warnings.filter(({ code }) => !EXPECTED_DOUBTS.includes(code)),
      ...roughness(fitted),
    ],
    ...(settings.indices && { indices: Array.from(rows) }),
  };
}

function extentOf(shape: FeatureShape, points: Float64Array): Extent {
  const box = boundsOf(points);
  if (shape.type === 'sphere') return { ...box, length: 2 * shape.radius };
  if (shape.type !== 'plane') {
    const length = shape.length ?? 0;
    const [start, end] = [-0.5, 0.5].map((share) =>
      addScaled(shape.point, shape.axis, share * length),
    );
    return { ...box, length, start, end };
  }

  const sidesAt = (some: Float64Array, along: Vec3): { way: Vec3; ends: number[] }[] => {
    const gauge = new Gauge(shape, some);
    return [along, cross(shape.normal, along)].map((way) => ({
      way,
      ends: rangeOver(some.length / 3, (row) => gauge.along(row, way)),
    }));
  };
  const [first, second] = frameAbout(shape.normal);
  const some = thinRows(points, SIDE_POINTS);
  let best = { area: Infinity, along: first };
  for (let i = 0; i < SIDE_TRIES; i++) {
    const angle = (i * Math.PI) / 2 / SIDE_TRIES;
    const along = addScaled(scale(first, Math.cos(angle)), second, Math.sin(angle));
    const area = sidesAt(some, along).reduce(
      (product, { ends }) => product * (ends[1] - ends[0]),
      1,
    );
    if (area < best.area) best = { area, along };
  }
  const [u, v] = sidesAt(points, best.along);
  const corners = [
    [0, 0],
    [1, 0],
    [1, 1],
    [0, 1],
  ].map(([i, j]) => addScaled(addScaled(shape.point, u.way, u.ends[i]), v.way, v.ends[j]));
  return { ...box, length: Math.max(u.ends[1] - u.ends[0], v.ends[1] - v.ends[0]), corners };
}
