/** Layouts of tanks and of sphere targets, scanned from tripods. */
import {
  addScaled,
  dot,
  frameAbout,
  norm,
  scale,
  subtract,
  type Vec3,
} from '../../src/math/vector.js';
import { LENGTH, WALL, X, Y, Z, type Site } from './site.js';
import { box, clipped, disc, sphere, torus, tube, type Solid } from './solids.js';

/** Closes a shell whose rim is about `center`, and bulges along `axis`. */
type Head = (center: Vec3, axis: Vec3, radius: number) => Solid[];

const beyond = (solid: Solid, center: Vec3, axis: Vec3, height = 0): Solid =>
  clipped(solid, (point) => dot(subtract(point, center), axis) >= height);

/** Torispherical: a spherical crown, and a knuckle that is tangent to it and to the shell. */
const dished: Head = (center, axis, radius) => {
  const [crown, knuckle] = [1.6 * radius, 0.308 * radius];
  const depth = Math.sqrt((crown - knuckle) ** 2 - (radius - knuckle) ** 2);
  const seam = (depth * knuckle) / (crown - knuckle);
  const ring = torus(center, axis, scale(frameAbout(axis)[0], radius - knuckle), knuckle);
  return [
    beyond(sphere(addScaled(center, axis, -depth), crown), center, axis, seam),
    clipped(ring, (point) => {
      const offset = subtract(point, center);
      const height = dot(offset, axis);
      return height >= 0 && height < seam && norm(offset) > radius - knuckle;
    }),
  ];
};

const HEADS: Head[] = [
  dished,
  (center, axis, radius) => [beyond(sphere(center, radius), center, axis)],
  (center, axis, radius) => [tube(center, addScaled(center, axis, radius), radius, 0.15 * radius)],
  (center, axis, radius) => [disc(center, axis, radius)],
];

/** Standing and lying tanks on plinths, with dished, hemispherical, conical or flat heads. */
export function tanks(site: Site): void {
  site.hall(site.pick([0.001, 0.002, 0.003, 0.005, 0.008]), 2, 4);
  for (const x of site.places(2, 3, 0, LENGTH)) {
    const [radius, length] = [site.between(0.4, 0.7), site.between(0.9, 1.4)];
    const axis = site.pick([X, Y, Z, Z]);
    const middle: Vec3 = [x, 2.5, 0.3 + radius + (axis === Z ? length / 2 : 0)];
    const ends = [-1, 1].map((side) => addScaled(middle, axis, (side * length) / 2));
    const head = site.pick(HEADS);
    site.add(
      tube(ends[0], ends[1], radius),
      ...head(ends[0], scale(axis, -1), radius),
      ...head(ends[1], axis, radius),
      ...box([x, 2.5, 0], [radius, radius, 0.35]),
      tube(middle, addScaled(middle, Z, 2.5), site.pipeRadius(0.04, 0.09)),
    );
  }
}

/** Sphere targets, some just before a wall or a crate, where their rims trail stray returns. */
export function targets(site: Site): void {
  site.hall(site.between(0.001, 0.003), 1, 3, [-40, 15]);
  for (const x of site.places(4, 7, 1.5, LENGTH - 1.5)) {
    const y = site.between(0.8, WALL / 2);
    site.target(x, y);
    if (site.chance(0.6))
      site.add(...box([x, y + site.between(0.3, 0.8), 0], [0.6, 0.2, 2], site.between(-0.3, 0.3)));
  }
}
