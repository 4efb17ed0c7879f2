/** `sections` amid clutter: finds one stretch of the part, then follows it to both ends. */
import { attempt } from '../base/attempt.js';
import { ZonefitError } from '../base/errors.js';
import type { Cone, Cylinder } from '../base/result.js';
import { arrayCloud } from '../cloud/cloud.js';
import { loadRows } from '../cloud/derive.js';
import { finiteRows } from '../cloud/rows.js';
import { bentSpine } from '../inspect/sections/bent-spine.js';
import { Neighbourhood } from '../inspect/sections/neighbourhood.js';
import type { Spine } from '../inspect/sections/spine.js';
import { trackPart, type Seed } from '../inspect/sections/track.js';
import { median } from '../math/statistics.js';
import { findInliers } from '../robust/inliers.js';
import { heldAxis, inlierOptions, type Job } from './prepare.js';

/** A search for a lost trail keeps to radii within this factor, and axes within this angle. */
const SEARCH_RESIZE = 1.3;
const SEARCH_ANGLE_DEG = 20;

/** The job with all but the part's own points masked, those points, and its centre line. */
export async function followPart(
  job: Job,
): Promise<{ job: Job; rows: Float64Array; spine: Spine }> {
  const { settings } = job;
  const rows = await loadRows(job.cloud, settings);
  const { float32, masked, warnings } = job.cloud;
  const cloud = { ...arrayCloud(rows), float32, masked, warnings };

  const options = inlierOptions(job);
  const found = await findInliers(cloud, options, settings);
  const { threshold } = found.robust;
  const seed: Seed = {
    shape: found.start as Cylinder | Cone,
    threshold,
    inliers: finiteRows(await loadRows(found.cloud, settings)),
    fixedThreshold: settings.threshold !== undefined,
    allows: ({ radius }) =>
      radius >= (options.minRadius ?? 0) && radius <= (options.maxRadius ?? Infinity),
    async search(points, hint) {
      const limits = {
        minRadius: hint.radius / SEARCH_RESIZE,
        maxRadius: hint.radius * SEARCH_RESIZE,
        axis: hint.axis,
        axisAngle: SEARCH_ANGLE_DEG,
      };
      const request = { shape: hint.type, hint, threshold, seed: settings.seed, ...limits };
      const outcome = await attempt(findInliers(arrayCloud(points), request));
      return outcome instanceof ZonefitError ? null : (outcome.start as Cylinder | Cone);
    },
  };

  const near = new Neighbourhood(rows);
  const { nodes, stretch } = await trackPart(near, seed, settings);
  // A part too short or sparse to follow is still the one stretch that the search found.
  if (nodes.length === 0) nodes.push({ ...seed.shape, threshold });
  const reach = nodes.length > 1 ? stretch : Math.max(stretch, seed.shape.length ?? 0);
  const spine = bentSpine(near, nodes, reach, heldAxis(settings));

  let [inliers, outliers] = [0, 0];
  for (const row of finiteRows(rows)) {
    if (Number.isNaN(spine.stations[row])) {
      rows.fill(NaN, 3 * row, 3 * row + 3);
      outliers++;
    } else {
      inliers++;
    }
  }
  const robust = {
    ...found.robust,
    inliers,
    threshold: median(nodes.map((node) => node.threshold)),
  };
  return {
    job: {
      ...job,
      cloud: { ...cloud, masked: { ...masked, outliers } },
      start: found.start,
      records: { robust },
      warnings: [...job.warnings, ...found.warnings],
    },
    rows,
    spine,
  };
}
