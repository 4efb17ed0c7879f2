/** Results whose geometry is known by construction, with the area and centroid of each surface. */
import { cross } from '../support/geometry.js';

const { PI, SQRT2 } = Math;

export const ORIGIN = [0, 0, 0];
/** Metres east and north on a national grid, and a height. */
export const SURVEY = [512345.678901, 5412345.678901, 321.5];

const unit = (vector) => vector.map((value) => value / Math.hypot(...vector));

/** Each kind of surface, in a frame whose z is `axis`. `at` maps that frame to the world. */
export function surfaces(origin, axis = [2, 3, 6]) {
  const z = unit(axis);
  const x = unit(cross([1, 5, 0.5], z));
  const y = cross(z, x);
  const at = (a, b, c) => origin.map((value, k) => value + a * x[k] + b * y[k] + c * z[k]);
  const cone = (point, radius) => ({ type: 'cone', point, axis: z, radius, halfAngleDeg: 45 });
  const torus = (center, majorRadius, radius) => ({
    type: 'torus',
    center,
    axis: z,
    majorRadius,
    radius,
  });
  const parts = [
    {
      shape: { type: 'cylinder', point: at(0, 0, 0), axis: z, radius: 0.05715, length: 2 },
      area: 2 * PI * 0.05715 * 2,
      centroid: at(0, 0, 0),
    },
    {
      shape: { type: 'cylinder', point: at(1, 0, 0), axis: z, radius: 0.25, length: 1 },
      side: 'inner',
      area: 2 * PI * 0.25,
      centroid: at(1, 0, 0),
    },
    {
      shape: { ...cone(at(3, 0, 0), 1), length: 1 },
      area: 2 * PI * SQRT2,
      centroid: at(3, 0, 1 / 12),
    },
    // Its points reach past the apex, where the surface ends.
    {
      shape: { ...cone(at(6, 0, 0), 0.4), length: 1 },
      area: PI * 0.9 ** 2 * SQRT2,
      centroid: at(6, 0, 0.2),
    },
    {
      shape: { type: 'sphere', center: at(0, 3, 0), radius: 0.0725 },
      area: 4 * PI * 0.0725 ** 2,
      centroid: at(0, 3, 0),
    },
    { shape: torus(at(3, 3, 0), 1, 0.2), area: 4 * PI ** 2 * 0.2, centroid: at(3, 3, 0) },
    // An elbow from y to -x. Its surface is (R + r²/2R) sin(a)/a from the axis, on average.
    {
      shape: torus(at(6, 3, 0), 0.5, 0.1),
      extent: { start: at(6, 3.5, 0), end: at(5.5, 3, 0), sweepDeg: 90 },
      area: PI ** 2 * 0.05,
      centroid: at(6 - (0.51 * 2) / PI, 3 + (0.51 * 2) / PI, 0),
    },
    // A tube that overlaps its axis: 240° of it is outside.
    {
      shape: torus(at(0, 6, 0), 0.25, 0.5),
      area: 2 * PI * 0.5 * ((0.25 * 4 * PI) / 3 + 0.5 * Math.sqrt(3)),
      centroid: at(0, 6, 0),
    },
    {
      shape: { type: 'plane', point: at(3, 6, 0), normal: z },
      extent: { corners: [at(2, 5, 0), at(2, 7, 0), at(5, 7, 0), at(5, 5, 0)] },
      area: 6,
      centroid: at(3.5, 6, 0),
    },
  ];
  return { parts, at };
}

/** A stem that bends and tapers, with two sections of one diameter. */
export function stemAt([x, y, z]) {
  const sections = [0.3, 0.28, 0.28, 0.2].map((diameter, i) => ({
    height: i,
    center: [x + 0.02 * i * i, y, z + i],
    diameter,
  }));
  return { position: [x + 0.034, y, z + 1.3], dbh: 0.28, sections };
}

export const distance = (a, b) => Math.hypot(...a.map((value, k) => value - b[k]));
