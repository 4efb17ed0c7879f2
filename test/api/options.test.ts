import { describe, expect, it } from 'vitest';
import { compare, fit, sections, ZonefitError } from '../../src/index.js';
import { failure, rings } from './parts.js';

const points = rings([0, 5, 10], 12, (angle) => 5 + 0.01 * Math.cos(3 * angle));

async function expectError(call, code, message) {
  const error = await failure(call);
  expect(error).toBeInstanceOf(ZonefitError);
  expect(error.code).toBe(code);
  expect(error.message).toMatch(message);
  expect(error.message).not.toMatch(/\n/);
}

describe('options', () => {
  it.each([
    [{ shape: 'helix' }, /"helix".*cylinder, cone, sphere, torus, circle, plane, line or quadric/],
    [{ method: 'best' }, /zone, least-squares, circumscribed or inscribed/],
    [{ tolerance: '0.1' }, /tolerance is "0.1"; give a number/],
    [{ tolerance: -1 }, /0 or more/],
    [{ tolerance: NaN }, /NaN/],
    [{ radius: 0 }, /above 0/],
    [{ radius: Infinity }, /Infinity/],
    [{ axis: [0, 0, 0] }, /not zero/],
    [{ axis: [0, 1] }, /\[0, 1\]/],
    [{ axis: 'z' }, /x, y, z/],
    [{ side: 'left\nright' }, /inner or outer/],
    [{ polar: 'yes' }, /true or false/],
    [{ upr: 0 }, /cut-off/],
    [{ rejectSigma: 1 }, /above 1/],
    [{ crop: [0, 0, 0, 1, 1] }, /xmin/],
    [{ crop: 3 }, /xmin/],
    [{ crop: { min: [0, 0, 2], max: [1, 1, 1] } }, /low corner first/],
    [{ threads: 1.5 }, /whole number/],
    [{ signal: new AbortController() }, /signal/],
    [{ onProgress: true }, /function/],
    ['cylinder', /an object/],
  ])('refuses the value in %j', (options, message) =>
    expectError(fit(points, options), 'invalid-option', message),
  );

  it.each([
    [{ shape: 'plane', method: 'inscribed' }, /use method zone or least-squares$/],
    [{ shape: 'quadric', method: 'zone' }, /use method least-squares$/],
    [{ method: 'circumscribed', radius: 5 }, /cannot be held.*zone or least-squares$/],
    [{ shape: 'plane', radius: 5 }, /for shape cylinder.*circle/],
    [{ shape: 'sphere', axis: [0, 0, 1] }, /for shape cylinder.*line/],
    [{ shape: 'sphere', upr: 50 }, /cylinder, cone or circle$/],
    [{ shape: 'line', side: 'inner' }, /circle or plane$/],
    [{ shape: 'plane', polar: true }, /sphere, torus or circle$/],
    [{ probeRadius: 1 }, /inner.*outer/],
    [{ nominalRadius: 5, polar: false }, /only with polar/],
    [{ threshold: 0.1 }, /only with robust/],
    [{ robust: true, axisAngle: 5 }, /only with axis/],
    [{ robust: true, minRadius: 2, maxRadius: 1 }, /above maxRadius/],
    [{ robust: true, radius: 3, maxRadius: 1 }, /outside/],
    [{ side: 'inner', radius: 1, probeRadius: 2 }, /does not go into/],
  ])('refuses the pairing %j and names the valid ones', (options, message) =>
    expectError(fit(points, options), 'conflicting-options', message),
  );

  it('refuses names that a call does not have, and lists those it has', async () => {
    await expectError(fit(points, { tolerence: 1 }), 'unknown-option', /"tolerence".*tolerance/);
    await expectError(fit(points, { constructor: 1 }), 'unknown-option', /constructor/);
    await expectError(fit(points, { columns: 'x,y' }), 'unknown-option', /readCloud/);
    await expectError(compare(points, { method: 'zone' }), 'unknown-option', /^compare/);
    await expectError(sections(points, { radius: 5 }), 'unknown-option', /count, step, stations/);
  });

  it('refuses sections that are placed twice, or of a shape with no axis', async () => {
    await expectError(sections(points, { count: 2, step: 1 }), 'conflicting-options', /one of/);
    await expectError(sections(points, { shape: 'plane' }), 'invalid-option', /cylinder or cone/);
    await expectError(sections(points, { stations: [] }), 'invalid-option', /one or more/);
  });

  it('takes undefined, null and false as not given, and changes no option', async () => {
    const options = Object.freeze({ radius: undefined, axis: null, polar: false, robust: false });
    expect(await fit(points, options)).toEqual(await fit(points));
  });
});
