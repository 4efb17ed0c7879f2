/** The parts of the Fit4CAD benchmark: points, and each patch with its rows and true surface. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { DEGREES_PER_RADIAN, norm, normalize, pointAt, type Vec3 } from '../../src/math/vector.js';

export interface Patch {
  name: string;
  type: string;
  /** Its points, counted from 0. */
  rows: number[];
  /** Its implicit equation, in the parts that come with one. */
  coefficients?: number[];
  /** A torus's is the tube's, and a cone's is at the origin of its parameters. */
  radius?: number;
  majorRadius?: number;
  center?: Vec3;
  axis?: Vec3;
  halfAngleDeg?: number;
}

export interface CadPart {
  name: string;
  points: Float64Array;
  patches: Patch[];
}

/** What the vectors of each kind's parametric form mean. */
const SURFACES: Record<string, (vector: (index: number) => Vec3) => Partial<Patch>> = {
  plane: () => ({}),
  cylinder: (vector) => ({ radius: norm(vector(0)), axis: normalize(vector(2)) }),
  sphere: (vector) => ({ radius: norm(vector(0)), center: vector(3) }),
  cone: (vector) => ({
    radius: norm(vector(0)),
    axis: normalize(vector(4)),
    halfAngleDeg: Math.atan2(norm(vector(2)), norm(vector(4))) * DEGREES_PER_RADIAN,
  }),
  torus: (vector) => ({
    majorRadius: norm(vector(0)),
    radius: norm(vector(2)),
    axis: normalize(vector(4)),
    center: vector(5),
  }),
};

const numbers = (text: string) =>
  text
    .trim()
    .split(/[\s,]+/)
    .map(Number);
const lists = (file: string) =>
  [...readFileSync(file, 'utf8').matchAll(/(?:(\w+), )?\[([-\d\s.,e+]+)\]/g)].map((match) => ({
    type: match[1]?.toLowerCase(),
    values: numbers(match[2]),
  }));

export function fit4cadParts(folder: string): CadPart[] {
  const names = readdirSync(folder).flatMap((file) => /^(PC\d+)\.txt$/.exec(file)?.[1] ?? []);
  return names.map((name) => {
    const file = (suffix: string) => path.join(folder, `${name}${suffix}.txt`);
    const implicit = existsSync(file('_implicit')) ? lists(file('_implicit')) : undefined;
    const rows = lists(file('_primitives'));
    const patches = lists(file('_parametric')).map(({ type, values }, i) => ({
      name: `${name} patch ${i + 1}`,
      type,
      rows: rows[i].values.map((row) => row - 1),
      // The mixed and linear terms are stored halved.
      coefficients: implicit?.[i].values.map((value, k) => (k >= 3 && k < 9 ? 2 * value : value)),
      ...SURFACES[type]((index) => pointAt(values, index)),
    }));
    const points = Float64Array.from(lists(file('')).flatMap(({ values }) => values));
    return { name, points, patches };
  });
}
