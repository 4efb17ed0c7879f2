/** Layouts that one turn of a vehicle's scanner sees, in 16 to 128 scan lines. */
import { TURN, type Vec3 } from '../../src/math/vector.js';
import { spinning, type Span } from './scanners.js';
import { RADIUS_PER_NOISE, type Site } from './site.js';
import { box, rectangle, tube } from './solids.js';

/** The lines and elevations of common scanners. */
const MODELS: [lines: number, elevationDeg: Span][] = [
  [16, [-16, 16]],
  [32, [-31, 11]],
  [32, [-31, 11]],
  [64, [-25, 2]],
  [64, [-22.5, 22.5]],
  [128, [-22.5, 22.5]],
];

function vehicle(site: Site, noise: number): void {
  const [lines, elevationDeg] = site.pick(MODELS);
  const sweep = { noise, elevationDeg, stepDeg: site.between(0.12, 0.25) };
  site.noise = noise;
  site.scanners.push(spinning([0, 0, site.between(1.5, 2)], lines, sweep));
}

function car(site: Site, x: number, y: number): void {
  const yaw = site.between(-0.1, 0.1);
  site.add(...box([x, y, 0.2], [4.3, 1.8, 0.7], yaw), ...box([x, y, 0.9], [2.3, 1.6, 0.55], yaw));
}

/** Columns that stand round the scanner. */
function columns(site: Site, height: number): void {
  const least = Math.max(0.12, 0.8 * RADIUS_PER_NOISE * site.noise);
  for (const angle of site.places(4, 7, 0, TURN)) {
    const range = site.between(3, 6);
    const [x, y] = [range * Math.cos(angle), range * Math.sin(angle)];
    site.add(tube([x, y, 0], [x, y, height], site.between(least, least + 0.2)));
  }
}

/** A cambered road with kerbs, house fronts and parked cars. Nothing is curved. */
export function road(site: Site): void {
  vehicle(site, site.between(0.008, 0.03));
  for (const side of [-1, 1]) {
    const kerb = side * site.between(6.5, 8);
    site.add(
      rectangle([-60, 0, 0.1], [120, 0, 0], [0, kerb, -0.1]),
      ...box([0, kerb + 6 * side, 0], [120, 12, 0.12]),
    );
    for (let x = -50; x < 50;) {
      const [width, y] = [site.between(8, 25), kerb + side * site.between(6, 8)];
      site.add(...box([x + width / 2, y, 0], [width, 8, site.between(5, 14)]));
      x += width + site.pick([0, 0, 4]);
    }
    for (const way of [-1, 1])
      for (const x of site.places(1, 2, 7, 24)) car(site, way * x, kerb - 1.1 * side);
  }
}

/** That road, with columns. */
export function street(site: Site): void {
  road(site);
  columns(site, site.between(4, 8));
}

/** A car park, with columns and with ducts along its walls. */
export function garage(site: Site): void {
  vehicle(site, site.between(0.005, 0.015));
  const [half, height] = [site.between(7.5, 9), site.between(2.8, 3.5)];
  site.add(...box([0, 0, 0], [30, 2 * half, height]));
  columns(site, height);
  for (const side of [-1, 1]) {
    const radius = site.between(0.3, 0.45);
    const start: Vec3 = [-15, side * (half - radius - 0.1), site.between(0.8, 1.4)];
    site.add(tube(start, [15, start[1], start[2]], radius));
    car(site, side * site.between(9, 12), site.between(-4, 4));
  }
}
