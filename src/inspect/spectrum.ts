/** The harmonics of a circle's deviations: 2 is ovality, 3 is three lobes, and so on. */
import type { Control } from '../base/control.js';
import type { Shape } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import { keptCount, sampleKept } from '../cloud/kept.js';
import { finiteRows } from '../cloud/rows.js';
import { surfaceOf } from '../shapes/models.js';
import { axialCoordinates, bearingDeg } from './axial.js';
import { signOf } from './probe.js';
import { fitSeries, makeProfile, resolvedOrder, type Profile } from './profile.js';
import type { Harmonic, Side, Spectrum } from './records.js';

/** Harmonics 0 and 1 are the radius and the centre, not form. */
const FIRST_HARMONIC = 2;

/** The spectrum goes this far, or on to the filter's cut-off. */
const USUAL_LIMIT = 150;

/** A trace up to this long is taken whole. A scan is sampled, so that a fit needs no more passes. */
const WHOLE_TRACE = 72_000;
const SAMPLE = 4096;

/** The spectrum of the cloud's deviations from the circle; undefined for an open arc. */
export async function spectrumOf(
  cloud: Cloud,
  circle: Shape,
  settings: Control & { side?: Side; upr?: number },
): Promise<Spectrum | undefined> {
  const wanted = keptCount(cloud) <= WHOLE_TRACE ? WHOLE_TRACE : SAMPLE;
  const profile = profileAbout(circle, await sampleKept(cloud, wanted, settings));
  const last = Math.max(USUAL_LIMIT, Math.ceil(settings.upr ?? 0));
  const harmonics = harmonicsOf(profile, last, signOf(settings.side));
  return harmonics.length > 0 ? { points: profile.angles.length, harmonics } : undefined;
}

/** The deviations of the finite rows from the circle, outwards, by angle. */
export function profileAbout(circle: Shape, rows: Float64Array): Profile {
  const { angles, offsets } = axialCoordinates(surfaceOf(circle), rows, finiteRows(rows));
  return makeProfile(angles, offsets);
}

/** Harmonics from 2 up to `limit`, or as far as the profile resolves: none for an open arc. */
export function harmonicsOf(profile: Profile, limit: number, sign: 1 | -1 = 1): Harmonic[] {
  const order = Math.min(limit, resolvedOrder(profile));
  if (!(order >= FIRST_HARMONIC)) return [];
  const { cos, sin } = fitSeries(profile, order);
  const harmonics: Harmonic[] = [];
  for (let upr = FIRST_HARMONIC; upr <= order; upr++) {
    const [x, y] = [sign * cos[upr], sign * sin[upr]];
    harmonics.push({ upr, amplitude: Math.hypot(x, y), phaseDeg: bearingDeg(x, y) });
  }
  return harmonics;
}
