/** A region of a scene, fitted to all of its points. */
import { attempt } from '../base/attempt.js';
import { ZonefitError } from '../base/errors.js';
import type { FitResult } from '../base/result.js';
import { BLOCK_ROWS, arrayCloud, type Cloud } from '../cloud/cloud.js';
import { forEachBlock } from '../cloud/derive.js';
import { boundsOf, joinRows, thinned, type Box } from '../cloud/rows.js';
import { fitCloud } from '../fit/fit-cloud.js';
import type { Held } from '../fit/problem.js';
import type { PointTree } from '../kernels/neighbours.js';
import { deviationsOf, measure } from '../kernels/surface.js';
import { surfaceAbout, type Surface } from '../math/surface.js';
import { addScaled, DEGREES_PER_RADIAN, norm, subtract, type Vec3 } from '../math/vector.js';
import { COVERAGE_POINTS, coverageOf } from '../robust/coverage.js';
import { leastArcDeg } from '../robust/evidence.js';
import type { Region } from '../robust/grow.js';
import { heldBy, isAllowed, roughness, SCAN_DOUBTS } from '../robust/limits.js';
import { trimOf } from '../shapes/extent.js';
import { MODELS, valuesOf } from '../shapes/models.js';
import type { DetectSettings, Extent, Feature, FeatureShape, FeatureType } from './types.js';

/** Those that a scan's noise, its falling density and a cut at a threshold raise of themselves. */
const EXPECTED_DOUBTS = [...SCAN_DOUBTS, 'stray-points', 'float32-precision', 'too-short'];

const AXES: Vec3[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

/** Of a feature's length: a shorter stretch with no points is not reported. */
const LEAST_GAP = 0.02;
/** Nor is one that holds fewer points than this at the feature's mean density. */
const GAP_POINTS = 20;

/** A cone with a smaller half-angle is a stem or a mast. */
const SLIGHT_TAPER = 1.5 / DEGREES_PER_RADIAN;

/** Null if the caller's limits leave it out, or its points give no fit or too short an arc. */
export async function featureOf(
  tree: PointTree,
  region: Region,
  settings: DetectSettings,
): Promise<Feature | null> {
  const { shape: kinds, method = 'least-squares', minLength = 0, minPoints = 0 } = settings;
  const { members, threshold } = region;
  const { model, surface } = asAsked(region, kinds);
  if (kinds?.includes(model.type as FeatureType) === false || members.length < minPoints)
    return null;
  const cloud = cloudOf(tree, members);
  const control = {
    signal: settings.signal,
    threads: settings.threads,
    onProgress: (): void => {},
  };
  const fitWith = async (held: Held): Promise<FitResult | null> => {
    const request = { shape: model.type, method, start: model.toShape(surface), ...held };
    const result = await attempt(fitCloud(cloud, request, control));
    return result instanceof ZonefitError || !isAllowed(result.shape, settings) ? null : result;
  };
  const held = Object.entries(heldBy(settings)).filter(
    ([name, value]) => value && model.holds.some((can) => can === name),
  );
  let fitted = await fitWith({});
  if (fitted && held.length > 0) fitted = await fitWith(Object.fromEntries(held));
  if (!fitted) return null;

  const { form, standardErrors, warnings } = fitted;
  const shape = fitted.shape as FeatureShape;
  const coverageDeg = coverageOf(shape, await cloud.sample(COVERAGE_POINTS));
  if (shape.type === 'cylinder' && (coverageDeg ?? 0) < leastArcDeg(region)) return null;
  const extent = await extentOf(shape, cloud, control);
  if (extent.length < minLength) return null;
  return {
    points: members.length,
    shape,
    form: {
      ...form,
      contacts: form.contacts.map((i) => tree.rowOf(members[i])).sort((a, b) => a - b),
    },
    extent,
    threshold,
    coverageDeg,
    ...(standardErrors && { standardErrors }),
    warnings: [
      ...warnings.filter(({ code }) => !EXPECTED_DOUBTS.includes(code)),
      ...roughness(fitted),
    ],
  };
}

/** One who asks for cylinders and no cones wants the stems that taper a little, too. */
function asAsked(
  { model, surface }: Region,
  kinds?: FeatureType[],
): Pick<Region, 'model' | 'surface'> {
  const isStem = model === MODELS.cone && Math.abs(surface.angle) < SLIGHT_TAPER;
  return isStem && kinds?.includes('cone') === false
    ? { model: MODELS.cylinder, surface: { ...surface, angle: 0 } }
    : { model, surface };
}

/** The listed points, which are copied a block at a time if they are many. */
function cloudOf(tree: PointTree, places: Int32Array): Cloud {
  if (places.length <= BLOCK_ROWS) return arrayCloud(tree.pick(places));
  return {
    count: places.length,
    *blocks() {
      const buffer = new Float64Array(3 * BLOCK_ROWS);
      for (let first = 0; first < places.length; first += BLOCK_ROWS) {
        const some = places.subarray(first, first + BLOCK_ROWS);
        yield tree.pick(some, buffer.subarray(0, 3 * some.length));
      }
    },
    sample: (limit) => tree.pick(thinned(places, limit)),
  };
}

async function extentOf(
  shape: FeatureShape,
  cloud: Cloud,
  control: DetectSettings,
): Promise<Extent> {
  const bounds: Float64Array[] = [];
  await forEachBlock(cloud, control, 'extent', (block) => {
    const ends = AXES.map((axis) => measure(block, surfaceAbout('flat', [0, 0, 0], axis)));
    bounds.push(Float64Array.of(...ends.map(({ min }) => min), ...ends.map(({ max }) => max)));
  });
  const box: Box = boundsOf(joinRows(bounds));
  const { position, direction, radius = 0, majorRadius = 0, length } = valuesOf(shape);
  if (position && direction && length !== undefined) {
    const [start, end] = [-0.5, 0.5].map((share) => addScaled(position, direction, share * length));
    const gaps = await gapsAlong(surfaceAbout('flat', start, direction), length, cloud, control);
    return { ...box, length, start, end, ...(gaps.length > 0 && { gaps }) };
  }
  const trim = await trimOf(shape, cloud, control);
  if (!trim) return { ...box, length: 2 * radius };
  const { corners } = trim;
  const sides = corners && [0, 1].map((i) => norm(subtract(corners[i + 1], corners[i])));
  return {
    ...box,
    length: sides ? Math.max(...sides) : (majorRadius * (trim.sweepDeg ?? 0)) / DEGREES_PER_RADIAN,
    ...trim,
  };
}

/** The stretches with no points, as heights over the plane `base`. */
async function gapsAlong(
  base: Surface,
  length: number,
  cloud: Cloud,
  control: DetectSettings,
): Promise<[number, number][]> {
  const least = length * Math.max(LEAST_GAP, GAP_POINTS / cloud.count);
  const bins = Math.ceil(length / least) + 1;
  const [lows, highs] = [Infinity, -Infinity].map((value) => new Float64Array(bins).fill(value));
  await forEachBlock(cloud, control, 'extent', (block) => {
    const heights = deviationsOf(block, base);
    for (let i = 0; i < heights.length; i++) {
      const bin = (heights[i] / least) | 0;
      if (heights[i] < lows[bin]) lows[bin] = heights[i];
      if (heights[i] > highs[bin]) highs[bin] = heights[i];
    }
  });
  const [starts, ends] = [highs, lows].map((values) => Array.from(values).filter(Number.isFinite));
  return ends
    .slice(1)
    .map((end, i): [number, number] => [starts[i], end])
    .filter(([from, to]) => to - from > least);
}
