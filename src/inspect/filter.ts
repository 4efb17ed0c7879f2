/**
 * The Gaussian low-pass filter for closed profiles: harmonic k of the deviations from the
 * least-squares shape is scaled by 2^−(k/N)², so half of it passes at the cut-off N.
 */
import { checkpoint, type Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Shape, Warning } from '../base/result.js';
import { arrayCloud, type Cloud } from '../cloud/cloud.js';
import { loadRows } from '../cloud/derive.js';
import { finiteRows } from '../cloud/rows.js';
import { DEGREES_PER_RADIAN, TURN } from '../math/vector.js';
import { MODELS, surfaceOf } from '../shapes/models.js';
import { axialCoordinates, moveOutwards } from './axial.js';
import { scaleSeries, seriesAt, sumsOver } from './fourier.js';
import { fitSeries, makeProfile, resolvedOrder, type Profile } from './profile.js';
import type { Filter } from './records.js';
import { findRings } from './rings.js';

/** Beyond this many times the cut-off, less than 1e-12 of a harmonic passes. */
const PASS_BAND = 6.4;

/** With this many points to a wave of the cut-off, 0.02% passes of the shortest wave they hold. */
const POINTS_PER_WAVE = 7;

/** A gap of a third of the turn always opens a profile. */
const OPEN_GAP = TURN / 3;

/** So does one of 30°, if it is also this many times the mean spacing. */
const SUSPECT_GAP = TURN / 12;
const SUSPECT_SPACINGS = 6;

export interface Filtered {
  cloud: Cloud;
  filter: Filter;
  warnings: Warning[];
}

/** The cloud with each point moved along its radius onto the filtered profile of its ring. */
export async function filterCloud(
  cloud: Cloud,
  reference: Shape,
  { upr, polar = false }: { upr: number; polar?: boolean },
  control: Control,
): Promise<Filtered> {
  const rows = await loadRows(cloud, control);
  const surface = surfaceOf(reference);
  const used = finiteRows(rows);
  const rings =
    MODELS[reference.type].map.layout === 'ring' ? [used] : findRings(surface, rows, used, polar);
  if (!rings) {
    throw new ZonefitError(
      'filter-needs-rings',
      `the filter works ring by ring, and the points of this ${reference.type} do not lie in ` +
        'rings; leave out upr, or use sections, which filters each slice',
    );
  }

  let [fewest, widestGap] = [Infinity, 0];
  for (const [index, ring] of rings.entries()) {
    await checkpoint(control, 'filtering', index / rings.length);
    const { angles, offsets } = axialCoordinates(surface, rows, ring);
    const profile = makeProfile(angles, offsets);
    requireClosed(profile, rings.length > 1 ? `ring ${index + 1} of ${rings.length}` : 'the trace');
    const smooth = gaussianFilter(profile, upr);
    moveOutwards(surface.frame[2], rows, ring, angles, (i) => smooth[i] - offsets[i]);
    fewest = Math.min(fewest, profile.distinct);
    widestGap = Math.max(widestGap, profile.widestGap);
  }
  const { float32, masked, warnings } = cloud;
  return {
    cloud: { ...arrayCloud(rows), float32, masked, warnings },
    filter: { type: 'gaussian', upr, profiles: rings.length },
    warnings: samplingWarnings(upr, fewest, widestGap),
  };
}

/** The filtered profile, at the profile's own angles. */
export function gaussianFilter(profile: Profile, upr: number): Float64Array {
  const { angles, values } = profile;
  const gain = (k: number): number => 2 ** -((k / upr) ** 2);
  const passed = Math.ceil(PASS_BAND * upr);

  // The harmonics that the angles determine are scaled exactly.
  const order = Math.min(passed, resolvedOrder(profile));
  const series = fitSeries(profile, order);
  const smooth = seriesAt(scaleSeries(series, gain), angles);
  if (order === passed) return smooth;

  // What is left goes through the same filter in its other form, a Gaussian-weighted mean of the
  // neighbours. That needs no even spacing, and bridges gaps by leaving them out of the mean.
  const fitted = seriesAt(series, angles);
  const weights = withoutGaps(profile, upr);
  const blur = (samples: Float64Array): Float64Array => {
    const sums = sumsOver(angles, samples, passed);
    return seriesAt(
      scaleSeries(sums, (k) => (k === 0 ? 1 : 2 * gain(k))),
      angles,
    );
  };
  const rest = blur(weights.map((weight, i) => weight * (values[i] - fitted[i])));
  const total = blur(weights);
  return smooth.map((value, i) => value + rest[i] / total[i]);
}

/** The weights, but no point beside a gap stands for more than the filter's sampling needs. */
function withoutGaps({ weights, distinct }: Profile, upr: number): Float64Array {
  const limit = Math.max(1 / (POINTS_PER_WAVE * upr), 2 / distinct);
  return weights.map((weight) => Math.min(weight, limit));
}

function requireClosed({ widestGap, distinct }: Profile, name: string): void {
  const spacing = (TURN - widestGap) / Math.max(1, distinct - 1);
  if (widestGap < Math.min(OPEN_GAP, Math.max(SUSPECT_GAP, SUSPECT_SPACINGS * spacing))) return;
  throw new ZonefitError(
    'filter-open-arc',
    `the filter needs a closed profile, and ${name} has a gap of ${degrees(widestGap)}; ` +
      'measure all the way round, or leave out upr',
  );
}

function samplingWarnings(upr: number, points: number, widestGap: number): Warning[] {
  if (points < POINTS_PER_WAVE * upr) {
    const message =
      `${points} points a revolution are too sparse for a filter at ${upr} UPR, so short waves ` +
      `may pass as long ones; measure ${Math.ceil(POINTS_PER_WAVE * upr)} or more, or lower upr`;
    return [{ code: 'filter-sparse', message }];
  }
  if (widestGap > Math.PI / upr) {
    const message =
      `a gap of ${degrees(widestGap)} is more than half a wave at ${upr} UPR, so the points ` +
      'beside it are filtered from one side only';
    return [{ code: 'filter-gap', message }];
  }
  return [];
}

function degrees(radians: number): string {
  return `${Number((radians * DEGREES_PER_RADIAN).toPrecision(3))}°`;
}
