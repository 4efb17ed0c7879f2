/** Other libraries, each in a small driver that is built on first use. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, statSync, writeFileSync } from 'node:fs';
import { addScaled, frameAbout, type Vec3 } from '../src/math/vector.js';
import type { FoundShape } from '../test/support/score.js';
import { median, notice, scratchFile } from './harness.js';

const BUILT = 'bench/.build';

export interface Answer {
  milliseconds: number;
  width?: number;
  shapes?: FoundShape[];
}

/** Gives the median of `runs` runs on the points. */
export type Peer = (points: Float64Array, args: unknown[], runs?: number) => Answer;

function peer(program: string, ...leading: string[]): Peer {
  return (points, args, runs = 3) => {
    const file = scratchFile('points.raw');
    writeFileSync(file, points);
    const answers = Array.from({ length: runs }, () =>
      JSON.parse(
        execFileSync(program, [...leading, file, ...args.map(String)], { encoding: 'utf8' }),
      ),
    );
    return { ...answers[0], milliseconds: 1000 * median(answers.map(({ seconds }) => seconds)) };
  };
}

export function scipy(method: 'least-squares' | 'defaults' | 'highs'): Peer | undefined {
  const python = ['python3', '/usr/bin/python3'].find(
    (name) => spawnSync(name, ['-c', 'import scipy']).status === 0,
  );
  if (python) return peer(python, 'bench/peers/scipy_fits.py', method);
  notice("SciPy is skipped; install Debian's python3-scipy");
  return undefined;
}

const CGAL = { needs: 'libcgal-dev', flags: ['-DCGAL_EIGEN3_ENABLED', '-lgmp', '-lmpfr'] };
const DRIVERS = {
  'cgal-annulus': CGAL,
  'cgal-detect': CGAL,
  'ceres-cylinder': { needs: 'libceres-dev', flags: ['-lceres', '-lglog'] },
};

/** A peer's start: 1% of the radius, and 0.01 radians, from the cylinder. */
export function nearStart({
  point,
  axis,
  radius,
}: {
  point: Vec3;
  axis: Vec3;
  radius: number;
}): unknown[] {
  const [across] = frameAbout(axis);
  return [addScaled(point, across, radius / 100), addScaled(axis, across, 0.01), 1.01 * radius];
}

export function compiled(name: keyof typeof DRIVERS): Peer | undefined {
  const [source, program] = [`bench/peers/${name}.cpp`, `${BUILT}/${name}`];
  if (existsSync(program) && statSync(program).mtimeMs > statSync(source).mtimeMs)
    return peer(program);
  const { needs, flags } = DRIVERS[name];
  mkdirSync(BUILT, { recursive: true });
  const options = [
    '-O3',
    '-DNDEBUG',
    '-std=c++17',
    '-I/usr/include/eigen3',
    source,
    '-o',
    program,
    ...flags,
  ];
  if (spawnSync('g++', options).status === 0) return peer(program);
  notice(`${name} is skipped; install Debian's g++, ${needs} and libeigen3-dev`);
  return undefined;
}
