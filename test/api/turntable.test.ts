import { describe, expect, it } from 'vitest';
import { deviations, fit, sections } from '../../src/index.js';
import { codes, failure, range } from './parts.js';

const RADIANS = Math.PI / 180;
const unit = (degrees) => [Math.cos(degrees * RADIANS), Math.sin(degrees * RADIANS)];

/** What the probe reads on a perfect cylinder: where its ray from the table's axis meets the part. */
function readings({ radius, nominal, eccentricity, tiltDeg = 0, heights = [0] }) {
  const centre = unit(30).map((value) => value * eccentricity);
  const axis = [
    ...unit(200).map((v) => v * Math.sin(tiltDeg * RADIANS)),
    Math.cos(tiltDeg * RADIANS),
  ];
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  const across = (v) => v.map((value, k) => value - dot(v, axis) * axis[k]);
  return heights.flatMap((z) =>
    range(360, (degrees) => {
      const [ray, start] = [across([...unit(degrees), 0]), across([-centre[0], -centre[1], z])];
      const [a, b, c] = [dot(ray, ray), dot(ray, start), dot(start, start) - radius ** 2];
      return [degrees, (Math.sqrt(b * b - a * c) - b) / a - nominal, z];
    }),
  );
}

describe('turntable readings', () => {
  const trace = readings({ radius: 10.02, nominal: 10, eccentricity: 0.3 });
  const polar = { polar: true, nominalRadius: 10 };

  it('make one trace a circle, with none of the roundness that eccentricity feigns', async () => {
    const result = await fit(
      trace.map(([angle, value]) => [angle, value]),
      polar,
    );
    expect(result.shape).toMatchObject({ type: 'circle', normal: [0, 0, 1] });
    expect(result.shape.radius).toBeCloseTo(10.02, 10);
    expect(result.form.width).toBeLessThan(1e-10);
    expect(result.turntable).toEqual({
      nominalRadius: 10,
      eccentricity: expect.closeTo(0.3, 10),
      eccentricityAngleDeg: expect.closeTo(30, 7),
    });
    expect(result.warnings).toEqual([]);
    for (const d of await deviations(trace, result)) expect(d).toBeCloseTo(0, 9);
  });

  it('give the eccentricity and tilt of a cylinder from several heights', async () => {
    const rows = readings({
      radius: 10,
      nominal: 10,
      eccentricity: 0.1,
      tiltDeg: 0.2,
      heights: [-20, 0, 20],
    });
    const { shape, form, turntable } = await fit(rows, polar);
    expect(shape.type).toBe('cylinder');
    expect(form.width).toBeLessThan(1e-9);
    expect(turntable.eccentricity).toBeCloseTo(0.1, 5);
    expect(turntable.eccentricityAngleDeg).toBeCloseTo(30, 2);
    expect(turntable.tiltDeg).toBeCloseTo(0.2, 8);
    expect(turntable.tiltAngleDeg).toBeCloseTo(200, 5);
    expect(codes(await fit(rows, { ...polar, shape: 'circle' }))).toContain('several-heights');
  });

  it('keep their rings when the tilt makes them overlap along the axis', async () => {
    const heights = range(12, (i) => 0.25 * i);
    const rows = readings({ radius: 10, nominal: 10, eccentricity: 0.1, tiltDeg: 1, heights });
    expect((await fit(rows, { ...polar, upr: 50 })).filter.profiles).toBe(12);
    const result = await sections(rows, polar);
    expect(result.sections).toHaveLength(12);
    for (const { form } of result.sections) expect(form.width).toBeLessThan(1e-8);
  });

  it('need a nominal radius unless the values are whole radii', async () => {
    expect((await failure(fit(trace, { polar: true }))).code).toBe('nominal-radius-too-small');
    const whole = trace.map(([angle, value]) => [angle, value + 10]);
    const result = await fit(whole, { polar: true });
    expect(result.shape.radius).toBeCloseTo(10.02, 10);
    expect(codes(result)).toEqual(['no-nominal-radius']);
    expect(codes(await fit(whole, { polar: true, nominalRadius: 0 }))).toEqual([]);
  });

  it('draw a warning when the angles look like radians', async () => {
    const rows = trace.map(([angle, value]) => [angle * RADIANS, value / 100]);
    expect(codes(await fit(rows, polar))).toContain('polar-span');
  });
});

it('warns where one turn has a third column that varies', async () => {
  const rows = range(360, (degrees) => [degrees, 0, degrees / 10]);
  const result = await fit(rows, { polar: true, nominalRadius: 10 });
  expect(result.shape.type).toBe('circle');
  expect(codes(result)).toContain('one-turn');
});
