/** Circles along a part's axis. Each goes through the same steps as a `fit` of a circle. */
import { attempt } from '../base/attempt.js';
import { checkpoint } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Circle, Cone, Cylinder, Method, Warning } from '../base/result.js';
import { arrayCloud } from '../cloud/cloud.js';
import { loadRows } from '../cloud/derive.js';
import type { Points } from '../cloud/input.js';
import { finiteRows } from '../cloud/rows.js';
import { formFromSide, offsetShape, probeOffset } from '../inspect/probe.js';
import { findRings, MIN_RING_POINTS } from '../inspect/rings.js';
import { flattenSlice } from '../inspect/sections/flatten.js';
import { cutSlices, type Slice } from '../inspect/sections/slices.js';
import { straightSpine, type Spine } from '../inspect/sections/spine.js';
import { runOf, straightnessOf, taperOf } from '../inspect/sections/trend.js';
import { harmonicsOf, profileAbout } from '../inspect/spectrum.js';
import { DEGREES_PER_RADIAN } from '../math/vector.js';
import { surfaceOf } from '../shapes/models.js';
import { evaluate, type Inspection } from './evaluate.js';
import { chosenMethod, sectionsSettings } from './options/fit.js';
import { methodsFor } from './options/shapes.js';
import { fitMeasured, fitReported, gather, refine, type Job } from './prepare.js';
import type { Fit, Section, Sections, SectionsOptions } from './types.js';

/** Harmonics fitted beside the second, so that lobes do not leak into the ovality. */
const OVALITY_ORDER = 15;

/** On less of a circle than this, noise moves the diameter by tens of times its own size. */
const NARROW_ARC_DEG = 90;

/** The part, ready to be cut. */
interface Part {
  job: Job;
  rows: Float64Array;
  list: Int32Array;
  rings: Int32Array[] | null;
  spine: Spine;
}

export async function inspectSections(
  points: Points,
  options?: SectionsOptions,
): Promise<Inspection<Sections>> {
  const settings = sectionsSettings(options);
  const method = chosenMethod(settings);
  const part = await findPart(await gather(points, { shape: 'cylinder', ...settings }));
  const whole = await fitWhole(part.job, method);
  const { spine } = part;
  const { slicing, slices } = cutSlices(spine, part.list, part.rings, settings);

  const measured: Section[] = [];
  const skipped: Sections['skipped'] = [];
  for (const [index, slice] of slices.entries()) {
    await checkpoint(settings, 'sections', index / slices.length);
    const outcome = await attempt(measureSlice(part, slice, method));
    if (outcome instanceof ZonefitError) {
      const { code, message } = outcome;
      skipped.push({ station: slice.station, points: slice.list.length, code, message });
    } else {
      measured.push(outcome);
    }
  }
  if (measured.length === 0) {
    const [{ code, station, message }] = skipped;
    throw new ZonefitError(
      code,
      `no slice gives a circle; at station ${short(station)}, ${message}`,
    );
  }

  // On a taper the ball touches beside the section's plane, and so stands further off.
  const taper = taperOf(measured);
  const offset = probeOffset(settings) * Math.hypot(1, (taper ?? wholeTaper(whole.result)) / 2);
  const sections = measured.map((section) => {
    const shape = offsetShape(section.shape, offset);
    return { ...section, shape, diameter: 2 * shape.radius };
  });

  // A tracked line bends, and its first stretch, at a stem's butt, is the least like the rest.
  const { point: origin, axis } = spine.at(0);
  const direction = (settings.robust && !settings.axis && runOf(sections)) || axis;
  const result: Sections = {
    fit: whole.result as Fit<Cylinder | Cone>,
    slicing,
    origin,
    direction,
    length: spine.length,
    sections,
    taper,
    straightness: await straightnessOf(
      sections.map(({ shape }) => shape.center),
      settings,
    ),
    ...(settings.upr && {
      filter: { type: 'gaussian', upr: settings.upr, profiles: sections.length },
    }),
    skipped,
    warnings: summarise(sections, skipped),
  };
  return { ...whole, result };
}

/** The part's own points, unfiltered, and the line to cut them along. */
async function findPart(gathered: Job): Promise<Part> {
  const { settings } = gathered;
  if (settings.robust) {
    const { followPart } = await import('./follow.js');
    const { job, rows, spine } = await followPart(gathered);
    return { job, rows, list: finiteRows(rows), rings: null, spine };
  }
  const job = {
    ...(await refine({ ...gathered, settings: { ...settings, upr: undefined } })),
    settings,
  };
  // A zone's axis rests on a few extreme points, so least squares gives the squarer cut.
  const surface = surfaceOf((await fitMeasured(job, 'least-squares')).shape);
  const rows = await loadRows(job.cloud, settings);
  const list = finiteRows(rows);
  const rings = findRings(surface, rows, list, settings.polar ?? false);
  return { job, rows, list, rings, spine: straightSpine(surface, rows, list, rings) };
}

/** The whole part's fit, which is filtered only where its points lie in closed rings. */
async function fitWhole(job: Job, method: Method): Promise<Inspection> {
  const rest = { ...job, settings: { ...job.settings, rejectSigma: undefined } };
  const filtered = await attempt(refine(rest));
  const usable = methodsFor(job.settings).includes(method) ? method : 'zone';
  return evaluate(filtered instanceof ZonefitError ? job : filtered, usable);
}

function wholeTaper({ shape }: Fit): number {
  return 2 * Math.tan(surfaceOf(shape).angle);
}

async function measureSlice(part: Part, slice: Slice, method: Method): Promise<Section> {
  const { station, from, to, list } = slice;
  if (list.length < MIN_RING_POINTS) {
    throw new ZonefitError(
      'too-few-points',
      `${list.length} points are too few for a section; cut fewer or thicker slices, between ` +
        `stations 0 and ${short(part.spine.length)}`,
    );
  }
  const { rejectSigma, upr, side, signal, robust } = part.job.settings;
  const job = await refine({
    cloud: arrayCloud(flattenSlice(part.spine, part.rows, slice)),
    settings: { shape: 'circle', axis: part.spine.at(station).axis, rejectSigma, upr, signal },
    records: {},
    warnings: [],
  });
  const fit = await fitReported(job, method);
  const shape = fit.shape as Circle;
  const profile = profileAbout(shape, await loadRows(job.cloud));
  const oval = harmonicsOf(profile, OVALITY_ORDER).at(0);
  const coverageDeg = 360 - profile.widestGap * DEGREES_PER_RADIAN;

  const warnings = fit.warnings.filter(({ code }) => !robust || code !== 'poor-fit');
  if (coverageDeg < NARROW_ARC_DEG) {
    const message = `the points cover only ${Math.round(coverageDeg)}°, so the diameter is uncertain`;
    // Amid clutter, so short an arc is as likely a branch as the stem.
    if (robust) throw new ZonefitError('narrow-section', `${message}; cut thicker slices`);
    warnings.push({ code: 'narrow-section', message });
  }
  const contacts = fit.form.contacts.map((i) => list[i]).sort((a, b) => a - b);
  return {
    station,
    from,
    to,
    points: fit.points,
    shape,
    form: formFromSide({ ...fit.form, contacts }, side),
    diameter: 2 * shape.radius,
    // The radius swings by twice the amplitude, on both sides of a diameter at once.
    ovality: oval ? 4 * oval.amplitude : null,
    coverageDeg,
    rejected: fit.dropped.rejected,
    warnings,
  };
}

/** One warning for each code, with how many sections it touches and its first case. */
function summarise(sections: Section[], skipped: Sections['skipped']): Warning[] {
  const warnings: Warning[] = [];
  if (skipped.length > 0) {
    const [{ station, message }] = skipped;
    warnings.push({
      code: 'sections-skipped',
      message:
        `${skipped.length} of ${skipped.length + sections.length} slices gave no circle; ` +
        `at station ${short(station)}, ${message}`,
    });
  }
  const cases = sections.flatMap(({ station, warnings }) =>
    warnings.map((warning) => ({ station, ...warning })),
  );
  for (const code of new Set(cases.map((item) => item.code))) {
    const alike = cases.filter((item) => item.code === code);
    const [{ station, message }] = alike;
    const where = `in ${alike.length} of ${sections.length} sections, as at station ${short(station)}`;
    warnings.push({ code, message: `${where}: ${message}` });
  }
  return warnings;
}

function short(length: number): number {
  return Number(length.toPrecision(6));
}
