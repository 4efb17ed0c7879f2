/** The one checker of fits. It shares no code with the library. */
import { expect } from 'vitest';
import { fit } from '../../src/index.js';
import { deviationOf, dot, measured, minus, rowOf } from './geometry.js';

export * from './geometry.js';

export const codes = ({ warnings }) => warnings.map(({ code }) => code);

export function expectNear(value, wanted, within, what = '') {
  expect(Math.abs(value - wanted), `${what} ${value} for ${wanted}`).toBeLessThanOrEqual(within);
}

/** Checks everything that a result promises about these points. */
export function validate(given, result) {
  const points = Array.isArray(given)
    ? Float64Array.from(given.flatMap(([x, y, z = 0]) => [x, y, z]))
    : given;
  const { shape, form, method, quadric } = result;
  const own = measured(points, shape);
  const rounding =
    16 * Number.EPSILON * (own.largest + (shape.radius ?? 0) + (shape.majorRadius ?? 0));
  expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  expect(result.points).toBe(own.count);
  expect(result.dropped.nonFinite).toBe(points.length / 3 - own.count);
  for (const name of ['width', 'min', 'max']) expectNear(form[name], own[name], rounding, name);
  expectNear(form.rms, own.rms, rounding + 1e-12 * own.rms, 'rms');
  // The library lowers a bound to the width only where a radius is held.
  expect(form.lowerBound ?? 0).toBeLessThanOrEqual(form.width);
  if (method === 'zone' && shape.type !== 'torus') {
    expect(form.lowerBound).toBeGreaterThanOrEqual(0);
    if (!codes(result).includes('loose-bound'))
      expectNear(form.lowerBound, form.width, 1e-4 * form.width + 100 * rounding, 'bound');
  }
  expect(shape.radius ?? 0).toBeGreaterThanOrEqual(0);
  expectNear(Math.hypot(...(shape.axis ?? shape.normal ?? [1])), 1, 1e-15, 'axis length');

  if (method === 'circumscribed') expectNear(form.max, 0, rounding, 'outer wall');
  if (method === 'inscribed') expectNear(form.min, 0, rounding, 'inner wall');
  expect(form.contacts.length).toBeGreaterThan(0);
  for (const row of form.contacts) {
    const value = deviationOf(shape, rowOf(points, row));
    const gap = Math.min(form.max - value, value - form.min);
    expectNear(gap, 0, 2e-7 * form.width + 4 * rounding, `contact ${row}`);
  }

  expect(quadric === null).toBe(shape.type === 'torus');

  // The equation's sign at a contact is that of its deviation.
  for (const row of form.contacts) {
    const value = deviationOf(shape, rowOf(points, row));
    if (Math.abs(value) < 1e3 * rounding || shape.type === 'cone' || !quadric) continue;
    const [x, y, z] = minus(rowOf(points, row), quadric.origin);
    const terms = [x * x, y * y, z * z, x * y, x * z, y * z, x, y, z, 1];
    if (shape.type !== 'line') expect(dot(terms, quadric.coefficients) * value).toBeGreaterThan(0);
  }
  return result;
}

/** The public `fit`, through the checker. */
export const checkedFit = async (points, options = {}) =>
  validate(points, await fit(points, options));
