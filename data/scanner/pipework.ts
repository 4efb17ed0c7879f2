/** Layouts of pipes, scanned from tripods. */
import { addScaled, scale, type Vec3 } from '../../src/math/vector.js';
import { HEIGHT, LENGTH, WALL, X, Y, Z, type Site, type Step } from './site.js';
import { box, cappedTube, tube } from './solids.js';

/** Pipes side by side, with gaps of up to `gap`. Gives each one's offset and radius. */
function abreast(site: Site, radii: number[], gap: number): [offset: number, radius: number][] {
  let edge = 0;
  return radii.map((radius) => {
    const offset = edge + radius;
    edge = offset + radius + site.between(0, gap);
    return [offset, radius];
  });
}

/** All of one size, or each of its own. */
function radiiOf(site: Site, count: number, least: number, most: number): number[] {
  const common = site.chance(0.4) ? site.pipeRadius(least, most) : undefined;
  return Array.from({ length: count }, () => common ?? site.pipeRadius(least, most));
}

/** Short, long or drawn: 2, 3 or 5 times the pipe's radius. */
const bendOf = (site: Site, radius: number): number => radius * site.pick([2, 3, 3, 5]);

/** Close pipes and conduits along a wall, behind posts; a run with two elbows; a sphere target. */
export function rack(site: Site): void {
  site.hall(site.between(0.001, 0.002), 2, 3);
  const stack = abreast(site, radiiOf(site, site.integer(5, 7), 0.04, 0.14), 0.03);
  const [y, low] = [WALL - site.between(0.3, 0.6), site.between(0.4, 0.8)];
  for (const [z, radius] of stack) site.pipe([0, y, low + z], X, radius, [LENGTH]);
  const top = low + stack[stack.length - 1][0] + 0.5;
  for (const [z, radius] of abreast(site, radiiOf(site, 3, 0.02, 0.031), 0.04))
    site.pipe([0, WALL - radius - 0.015, top + z], X, radius, [LENGTH]);
  site.posts(2, 4, y - 0.35);
  const radius = site.pipeRadius(0.05, 0.11);
  const [bend, front] = [bendOf(site, radius), site.between(1.3, 1.9)];
  site.pipe([site.between(1, 3), front, 0], Z, radius, [
    top + site.between(0.6, 0.9) - bend,
    { towards: X, bend },
    site.between(1.5, 3),
    { towards: Y, bend },
    WALL - front - bend,
  ]);
  site.target(site.between(3.5, 6), site.between(0.7, 1.1));
}

/** A wall of pipes that touch or nearly do, upright or level. */
export function bank(site: Site): void {
  site.hall(site.between(0.001, 0.004));
  const radii = radiiOf(site, site.integer(6, 12), 0.03, 0.14);
  const [upright, back] = [site.chance(0.5), WALL - site.pick([0, 0.1, 1])];
  const start = upright ? site.between(2, 4) : site.between(0.3, 0.8);
  for (const [offset, radius] of abreast(site, radii, site.pick([0, 0.005, 0.015]))) {
    if (upright) site.pipe([start + offset, back - radius, 0], Z, radius, [HEIGHT]);
    else site.pipe([0, back - radius, start + offset], X, radius, [LENGTH]);
  }
}

/** Pipes that lie on cross-beams overhead, seen from below. */
export function tray(site: Site): void {
  site.hall(site.between(0.001, 0.003), 1, 3, [10, 80]);
  const row = abreast(site, radiiOf(site, site.integer(5, 10), 0.03, 0.11), site.pick([0, 0.03]));
  const [y, z] = [site.between(0.4, 0.8), site.between(3.4, 4)];
  for (const [offset, radius] of row) site.pipe([0, y + offset, z + radius], X, radius, [LENGTH]);
  const width = row[row.length - 1][0] + 0.4;
  for (const x of site.places(3, 6, 0, LENGTH))
    site.add(...box([x, y + width / 2 - 0.1, z - 0.06], [0.06, width, 0.06]));
}

/** Thin conduits that rise from cabinets and bend together along the wall, seen from close by. */
export function conduits(site: Site): void {
  site.hall(0.001, 1, 3);
  const wall = site.between(1.2, 1.8);
  site.add(...box([LENGTH / 2, wall + 0.1, 0], [LENGTH, 0.2, HEIGHT]));
  site.places(2, 2, 2, LENGTH - 2).forEach((x, side) => {
    const towards = scale(X, side ? 1 : -1);
    const [rise, standoff] = [site.between(0.6, 1.2), site.pick([0, 0.01])];
    site.add(...box([x, wall - 0.1, 0.3], [0.8, 0.2, 0.6]));
    for (const [offset, radius] of abreast(
      site,
      radiiOf(site, site.integer(2, 4), 0.02, 0.031),
      0.03,
    ))
      site.pipe(addScaled([x, wall - radius - standoff, 0.9], towards, -offset), Z, radius, [
        rise,
        { towards, bend: 0.15 + offset },
        2,
      ]);
  });
}

/** Runs that rise, turn by 45° or 90°, and end in the wall or the floor. */
export function elbows(site: Site): void {
  site.hall(site.between(0.001, 0.006), 1, 4);
  site.places(2, 3, 0, LENGTH - 1).forEach((x, lane) => {
    const radius = site.pipeRadius(0.04, 0.17);
    const [bend, y] = [bendOf(site, radius), 1.4 + 0.7 * lane];
    const [rise, level] = [site.between(0.8, 2), site.between(0.4, 1)];
    const back: Vec3 = [-Math.SQRT1_2, 0, Math.SQRT1_2];
    const routes: Step[][] = [
      [{ towards: X, bend }, level, { towards: scale(Z, -1), bend }, rise],
      [{ towards: X, bend }, level, { towards: Z, bend }, HEIGHT - rise - 2 * bend],
      [{ towards: X, bend, deg: 45 }, level, { towards: back, bend, deg: 45 }, 1],
      [{ towards: Y, bend }, WALL - y],
    ];
    site.pipe([x, y, 0], Z, radius, [rise, ...site.pick(routes)]);
  });
}

/** A coil of straights and U-bends, as in a heat exchanger. */
export function coil(site: Site): void {
  site.hall(site.between(0.001, 0.003));
  const radius = site.pipeRadius(0.04, 0.09);
  const [bend, leg] = [radius * site.between(2, 4), site.between(1, 2.5)];
  const [along, towards] = site.chance(0.5) ? [X, Z] : [Z, X];
  const turns = Array.from({ length: site.integer(2, 5) }, (): Step[] => [
    { towards, bend, deg: 180 },
    leg,
  ]);
  site.pipe([3, site.between(1.5, 3), 0.5], along, radius, [leg, ...turns.flat()]);
}

/** A header with tees and flanges, which a reducer joins to a thinner pipe. */
export function fittings(site: Site): void {
  site.hall(site.between(0.001, 0.003), 1, 3, [-30, 30]);
  const radius = site.pipeRadius(0.1, 0.21);
  const thin = site.pipeRadius(0.4 * radius, 0.75 * radius);
  const [y, z] = [site.between(1.5, 2.5), site.between(0.6, 1.4)];
  const on = (x: number): Vec3 => [x, y, z];
  const joint = site.between(4.5, 5.5);
  const narrow = joint + site.between(2, 3) * radius;
  site.add(
    tube(on(0), on(joint), radius),
    tube(on(joint), on(narrow), radius, thin),
    tube(on(narrow), on(LENGTH), thin),
  );
  const flange = (at: Vec3, axis: Vec3, bore: number): void =>
    site.add(...cappedTube(at, addScaled(at, axis, 0.06), bore + 0.06));
  flange(on(narrow + 0.6), X, thin);
  site.places(4, 6, 0.5, joint).forEach((x, i) => {
    if (i % 2) return flange(on(x), X, radius);
    const branch = site.pipeRadius(0.04, radius);
    const [bend, rise] = [bendOf(site, branch), site.between(1, 1.6)];
    site.pipe(on(x), Z, branch, site.chance(0.5) ? [2] : [rise, { towards: Y, bend }, WALL - y]);
    flange([x, y, z + 0.7], Z, branch);
  });
}

/** Sloping pipes, which the shadows of posts cut into pieces. */
export function posts(site: Site): void {
  site.hall(site.between(0.001, 0.01), 1, 1);
  site.posts(2, 5, site.between(1.2, 2), site.between(0.1, 0.35));
  for (const z of site.places(2, 3, 0.3, 3.9)) {
    const end = (x: number): Vec3 => [x, site.between(2.8, 3.5), z + site.between(-0.1, 0.1)];
    site.add(tube(end(0), end(LENGTH), site.pipeRadius(0.03, 0.26)));
  }
}
