/** What tells a surface from a chance pattern in clutter, and a curved shape from a rough plane. */
import type { FitResult, Shape, Warning } from '../base/result.js';
import { thinRows } from '../cloud/rows.js';
import { momentsOf } from '../fit/problem.js';
import { centroidOf } from '../math/moments.js';
import { tabulate } from '../math/statistics.js';
import { DEGREES_PER_RADIAN, TURN } from '../math/vector.js';
import { Gauge, radiusAmong } from './geometry.js';

/** Points must lie this many times denser on a surface than beside it. */
export const LEAST_CONTRAST = 2.5;
/** The log-likelihood ratio of that contrast: 24 points with nothing beside them just reach it. */
export const LEAST_EVIDENCE = 16;
/** A solid rod or ball of clutter has noise of a third of its radius, or more. */
const THICKEST_WALL = 0.22;
/** A pole is one even where the noise hides its hollow. It is this many radii long, or more. */
const THICKEST_POLE = 0.48;
const POLE_RADII = 20;
/** A streak fills under this share of a square grid over its stations and angles. */
const STREAK_SHARE = 0.5;
const STREAK_CELLS = 8;
const STREAK_POINTS = 400;
/** A plane's noise over its spread across. More is a slab of clutter, or a strip of something. */
const THICKEST_PLATE = 0.085;
/** The same for round shapes, which bend away from a slab and so are less easily mistaken. */
const THICKEST_SHELL = 0.3;
/** A patch that turns through less than this may be an undulation of a plane... */
const SHALLOW_DEG = 40;
/** ...unless it leaves that plane by this many times the noise. */
const CLEAR_BEND = 12;

export function isRough(shape: Shape, sigma: number): boolean {
  return 'radius' in shape && sigma >= THICKEST_WALL * shape.radius;
}

/** A warning, for a pole that is too rough to show its wall. */
export function roughness({ shape, form }: FitResult): Warning[] {
  if (!('radius' in shape) || !isRough(shape, form.rms)) return [];
  const share = Math.round((100 * form.rms) / shape.radius);
  const message = `the points scatter by ${share}% of the radius, so that is only a rough guide`;
  return [{ code: 'rough-surface', message }];
}

export function isPole(shape: Shape, points: Float64Array): boolean {
  const length = Math.sqrt(12) * momentsOf(points).sigmas[2];
  return shape.type === 'cylinder' && length > POLE_RADII * shape.radius;
}

/** Whether the points only run across a cylinder or cone, as a bent stem does across a wide one. */
export function isStreak(shape: Shape, all: Float64Array): boolean {
  const points = thinRows(all, STREAK_POINTS);
  const count = points.length / 3;
  if (!('axis' in shape) || count < STREAK_CELLS ** 2 * 2) return false;
  const gauge = new Gauge(shape, points);
  const middle = new Gauge(shape, Float64Array.from(centroidOf(momentsOf(points)))).angle(0);
  const [along, around] = [
    tabulate(count, (row) => gauge.station(row)),
    tabulate(count, (row) => (gauge.angle(row) - middle + 1.5 * TURN) % TURN),
  ].map((values) => {
    // By rank, so that an uneven density leaves no cell empty.
    const sorted = values.slice().sort();
    return values.map((value) => Math.floor((STREAK_CELLS * sorted.indexOf(value)) / count));
  });
  const filled = new Set(along.map((cell, row) => STREAK_CELLS * cell + around[row]));
  return filled.size < STREAK_SHARE * new Set(along).size * new Set(around).size;
}

/** Whether the noise is small beside the size of the shape, as far as its points show it. */
export function isThin(shape: Shape, sigma: number, points: Float64Array): boolean {
  const [, across, along] = momentsOf(points).sigmas;
  if (shape.type === 'line') return sigma < THICKEST_PLATE * along;
  if (shape.type === 'plane') return sigma < THICKEST_PLATE * across;
  const radius = radiusAmong(shape, points);
  if (isPole(shape, points) && across > radius / 2) return sigma < THICKEST_POLE * radius;
  return sigma < THICKEST_WALL * radius && sigma < THICKEST_SHELL * across;
}

/** Whether a round shape bends too little to be told from a rough plane, or a circle from a line. */
export function isShallow(shape: Shape, sigma: number, points: Float64Array): boolean {
  if (shape.type === 'plane' || shape.type === 'line') return false;
  const bulge = momentsOf(points).sigmas[shape.type === 'circle' ? 1 : 0];
  if (bulge > CLEAR_BEND * sigma) return false;
  const slope = shape.type === 'cone' ? Math.cos(shape.halfAngleDeg / DEGREES_PER_RADIAN) : 1;
  // An arc of angle θ scatters about its chord by r·θ²/√720. The noise adds to that.
  const bend = Math.sqrt(Math.max(0, bulge ** 2 - sigma ** 2));
  const turn = Math.sqrt((Math.sqrt(720) * bend * slope) / radiusAmong(shape, points));
  return !(turn * DEGREES_PER_RADIAN >= SHALLOW_DEG && bend > sigma);
}
