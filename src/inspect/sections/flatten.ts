/**
 * Brings a slice's points into the plane of its station by sliding them along the part's surface.
 * Projecting them along the axis would report the taper and lean within the slice as roundness.
 */
import { finiteRows, thinned } from '../../cloud/rows.js';
import { inner, regress } from '../../math/matrix.js';
import { surfaceAbout } from '../../math/surface.js';
import { dot, pointAt, subtract, type Vec3 } from '../../math/vector.js';
import { axialCoordinates, moveOutwards } from '../axial.js';
import type { Slice } from './slices.js';
import type { Place, Spine } from './spine.js';

/** The slope is estimated from up to this many points, and not from fewer than the least. */
const SLOPE_SAMPLE = 2000;
const MIN_SLOPE_POINTS = 16;

/** Lobes up to this harmonic are fitted beside the slope, so that they do not pass for one. */
const MAX_LOBES = 7;
const POINTS_PER_LOBE = 10;

/** The slope must explain this many noise variances; chance does so once in 10,000 (χ², 3 terms). */
const SIGNIFICANT = 21;

/** Keeps the equations solvable on a narrow arc, where the terms are nearly alike. */
const RIDGE = 1e-11;

/** The slice's points, in the order of its list, in the plane of its station. */
export function flattenSlice(spine: Spine, rows: Float64Array, slice: Slice): Float64Array {
  const { list, station } = slice;
  const target = spine.at(station);
  const flat = new Float64Array(3 * list.length);
  const along = new Float64Array(list.length);
  list.forEach((row, i) => {
    flat.set(carry(pointAt(rows, row), spine.at(spine.stations[row]), target), 3 * i);
    along[i] = (spine.stations[row] - station) / (slice.to - slice.from);
  });
  if (slice.isRing || list.length < MIN_SLOPE_POINTS) return flat;

  // The spine knows the whole part's run; what is left is this slice's own.
  const all = finiteRows(flat);
  const { angles, offsets } = axialCoordinates(
    surfaceAbout('axial', target.point, target.axis, target.radius),
    flat,
    all,
  );
  const slope = localSlope(thinned(all, SLOPE_SAMPLE), angles, offsets, along);
  if (slope) {
    moveOutwards(
      target.axis,
      flat,
      all,
      angles,
      (i) => -inner(slope, slopeTerms(angles[i], along[i])),
    );
  }
  return flat;
}

/** The point that lies about `target` as `point` does about `source`, as far off the surface. */
function carry(point: Vec3, source: Place, target: Place): Vec3 {
  const offset = subtract(point, source.point);
  // The least rotation that takes one axis to the other.
  const turn = dot(offset, target.axis) / (1 + dot(source.axis, target.axis));
  const stretch =
    1 + (target.radius - source.radius) / (Math.sqrt(dot(offset, offset)) || Infinity);
  const at = (k: number): number =>
    target.point[k] + stretch * (offset[k] - turn * (source.axis[k] + target.axis[k]));
  return [at(0), at(1), at(2)];
}

/** How the radius changes along a slice: by taper, and by lean in two directions. */
function slopeTerms(angle: number, along: number): number[] {
  return [along, along * Math.cos(angle), along * Math.sin(angle)];
}

/** The coefficients of `slopeTerms`, or null where the points do not show a slope. */
function localSlope(
  sample: Int32Array,
  angles: Float64Array,
  offsets: Float64Array,
  along: Float64Array,
): number[] | null {
  const lobes = Math.min(MAX_LOBES, Math.floor(sample.length / POINTS_PER_LOBE));
  const design = Array.from(sample, (i) => {
    const terms = [...slopeTerms(angles[i], along[i]), 1];
    for (let k = 1; k <= lobes; k++) terms.push(Math.cos(k * angles[i]), Math.sin(k * angles[i]));
    return terms;
  });
  const values = Array.from(sample, (i) => offsets[i]);
  const sloped = fitTerms(design, values);
  const level = fitTerms(
    design.map((terms) => terms.slice(3)),
    values,
  );
  if (!sloped || !level) return null;
  const variance = sloped.squares / (sample.length - design[0].length);
  const stands = level.squares - sloped.squares > SIGNIFICANT * variance;
  return stands ? sloped.coefficients.slice(0, 3) : null;
}

function fitTerms(
  design: number[][],
  values: number[],
): { coefficients: number[]; squares: number } | null {
  const rows = design.map((terms, i) => [...terms, values[i]]);
  const coefficients = regress(rows, RIDGE * design.length);
  if (!coefficients) return null;
  const residuals = design.map((terms, i) => values[i] - inner(terms, coefficients));
  return { coefficients, squares: inner(residuals, residuals) };
}
