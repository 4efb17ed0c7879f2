/** Layouts for a depth camera, and a furnished room. */
import { addScaled, TURN, type Vec3 } from '../../src/math/vector.js';
import { depthCamera } from './scanners.js';
import { LENGTH, WALL, X, Z, type Site } from './site.js';
import { box, cappedTube, rectangle, sphere, torus, tube, type Solid } from './solids.js';

/** The camera's noise at 1 m, from a good stereo camera's to a first Kinect's. */
const CAMERA_NOISE = [0.001, 0.002] as const;

/** A camera that looks down at the origin from this far away. */
function camera(site: Site, range: number): void {
  const [noise, pitch] = [site.between(...CAMERA_NOISE), site.between(0.4, 0.8)];
  const origin: Vec3 = [0, -range * Math.cos(pitch), range * Math.sin(pitch)];
  const quantum = noise * site.pick([0, 1, 2]);
  site.noise = noise * range ** 2;
  site.scanners.push(depthCamera(origin, [0, 0, 0], { noise, quantum, far: 3 * range }));
}

function carton(site: Site, base: Vec3, size: number): Solid[] {
  const sides = [0, 1, 2].map(() => size * site.between(0.5, 1)) as Vec3;
  return box(base, sides, site.between(0, TURN));
}

/** Each stands on `base`, and is about `radius` wide. */
const THINGS: ((site: Site, base: Vec3, radius: number) => Solid[])[] = [
  (site, base, radius) => cappedTube(base, addScaled(base, Z, site.between(0.1, 0.2)), radius),
  // A mug, whose far wall is seen from inside.
  (site, base, radius) => [tube(base, addScaled(base, Z, site.between(0.08, 0.12)), radius)],
  (_, base, radius) => [sphere(addScaled(base, Z, radius), radius)],
  (_, base, radius) => cappedTube(base, addScaled(base, Z, 0.15), 1.3 * radius, 0.5 * radius),
  (_, base) => [torus(addScaled(base, Z, 0.025), Z, [0.055, 0, 0], 0.025)],
  (_, base, radius) => {
    const middle = addScaled(base, Z, radius);
    return cappedTube(addScaled(middle, X, -0.07), addScaled(middle, X, 0.07), radius);
  },
  (site, base) => carton(site, base, 0.12),
];

/** Cans, mugs, balls, cones, rings and cartons on a table. */
export function tabletop(site: Site): void {
  camera(site, site.between(0.75, 1));
  site.add(...box([0, 0.1, -0.04], [1.2, 0.9, 0.04]), ...box([0, 0, -0.75], [5, 3, 2.6]));
  for (const y of [-0.1, 0.18])
    for (const x of site.places(2, 3, -0.36, 0.36))
      site.add(...site.pick(THINGS)(site, [x, y, 0], site.between(0.033, 0.055)));
}

/** Cartons on a floor. Nothing is curved. */
export function cartons(site: Site): void {
  camera(site, site.between(1.2, 2.5));
  site.add(rectangle([-8, -8, 0], [16, 0, 0], [0, 16, 0]));
  for (const x of site.places(1, 3, -0.8, 0.8))
    site.add(...carton(site, [x, site.between(-0.2, 0.5), 0], 0.45));
}

/** Posts, crates and stairs. Nothing is curved. */
export function room(site: Site): void {
  site.hall(site.pick([0.001, 0.002, 0.005, 0.01, 0.02, 0.03]));
  site.posts(1, 3, site.between(1, 3));
  for (const x of site.places(3, 6, 0, LENGTH))
    site.add(...carton(site, [x, site.between(1.2, 2.6), 0], site.between(0.3, 1.3)));
  for (let step = 1; step <= 10; step++)
    site.add(...box([2 + 0.28 * step, WALL - 0.4, 0], [0.28, 0.8, 0.17 * step]));
}
