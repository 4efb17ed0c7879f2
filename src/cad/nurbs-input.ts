/** Checks a caller's NURBS, in the layouts that CAD libraries keep one in. */
import { ZonefitError } from '../base/errors.js';
import type { Vec3 } from '../math/vector.js';
import { bsplineSurface, knotFault, repeatKnots, type KnotVector } from './geometry/bspline.js';
import type { Surface } from './geometry/parametric.js';

type Fields = Record<string, unknown>;

/** What three.js calls the fields of its NURBSSurface. */
const THREE_NAMES: Record<string, string> = {
  degreeU: 'degree1',
  degreeV: 'degree2',
  knotsU: 'knots1',
  knotsV: 'knots2',
};

export function invalidSurface(message: string): ZonefitError {
  return new ZonefitError('invalid-surface', message);
}

export function finiteNumbers(value: unknown): number[] | undefined {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return undefined;
  const items = Array.from(value as ArrayLike<number>);
  return items.every(Number.isFinite) ? items : undefined;
}

/** The finite numbers of a list, or of `{ x, y, z }` and its `w` if it has one. */
export function componentsOf(point: unknown): number[] | undefined {
  const { x, y, z, w } = Object(point) as Fields;
  if (x === undefined) return finiteNumbers(point);
  return finiteNumbers(w === undefined ? [x, y, z] : [x, y, z, w]);
}

/** verb-nurbs keeps the fields behind methods of the same names. */
function field(nurbs: Fields, name: string): unknown {
  const value = nurbs[name] ?? nurbs[THREE_NAMES[name]];
  return (typeof value === 'function' ? value.call(nurbs) : value) ?? undefined;
}

export function fromNurbs(input: unknown): Surface {
  const nurbs = Object(input) as Fields;
  const { points, weights } = readNet(nurbs);
  const inU = readKnots(nurbs, 'U', points.length);
  const inV = readKnots(nurbs, 'V', points[0].length);
  return bsplineSurface(inU, inV, points, weights);
}

function readNet(nurbs: Fields): { points: Vec3[][]; weights?: number[][] } {
  const given = field(nurbs, 'controlPoints');
  if (!Array.isArray(given) || given.length === 0) {
    throw invalidSurface(
      'the surface is neither a function of (u, v) nor a NURBS; ' +
        'give { degreeU, degreeV, knotsU, knotsV, controlPoints, weights }',
    );
  }
  const size = componentsOf(given[0]?.[0])?.length === 4 ? 4 : 3;
  const net = Array.from(given, (row, i) => {
    const points = Array.isArray(row) ? Array.from(row, componentsOf) : [];
    const whole = points.every((point) => point?.length === size);
    if (whole && points.length > 0 && points.length === given[0].length)
      return points as number[][];
    throw invalidSurface(`controlPoints[${i}] is malformed; give equal rows of finite [x, y, z]`);
  });

  const apart = field(nurbs, 'weights');
  if (size === 3) return { points: net as Vec3[][], weights: readWeights(apart, net) };
  if (apart) throw invalidSurface('weights are given twice; give the control points as [x, y, z]');
  const weights = net.map((row) => row.map((point) => point[3]));
  const divided =
    weights.flat().some((weight) => weight !== 1) && isHomogeneous(nurbs, given[0][0]);
  const points = net.map((row) =>
    row.map(([x, y, z, w]): Vec3 => (divided ? [x / w, y / w, z / w] : [x, y, z])),
  );
  return { points, weights: readWeights(weights, net) };
}

/** Libraries differ on whether four numbers are x, y, z, w or wx, wy, wz, w, so it is not guessed. */
function isHomogeneous(nurbs: Fields, point: unknown): boolean {
  if (typeof nurbs.homogeneous === 'boolean') return nurbs.homogeneous;
  if ('degree1' in nurbs) return false;
  // Of verb-nurbs' two classes, the plain data is the one with weights inside its points.
  if (typeof nurbs.serialize === 'function' && Array.isArray(point)) return true;
  throw invalidSurface(
    'the control points have four numbers; add homogeneous: true if they are [wx, wy, wz, w], ' +
      'or homogeneous: false if they are [x, y, z, w]',
  );
}

function readWeights(given: unknown, net: number[][][]): number[][] | undefined {
  if (given === undefined) return undefined;
  const rows = Array.isArray(given) ? Array.from(given, finiteNumbers) : [];
  const wellFormed = (row?: number[]): row is number[] =>
    row?.length === net[0].length && row.every((weight) => weight > 0);
  if (rows.length === net.length && rows.every(wellFormed)) return rows;
  throw invalidSurface('the weights are malformed; give a row of positive numbers a row of points');
}

function readKnots(nurbs: Fields, name: 'U' | 'V', count: number): KnotVector {
  const degree = field(nurbs, `degree${name}`) as number;
  let knots = finiteNumbers(field(nurbs, `knots${name}`));
  if (!knots) throw invalidSurface(`knots${name} is malformed; give a list of finite numbers`);

  const repeats = field(nurbs, `multiplicities${name}`);
  if (repeats) knots = repeatKnots(knots, finiteNumbers(repeats) ?? [], count);
  if (!knots) {
    throw invalidSurface(`multiplicities${name} is malformed; give a small count for each knot`);
  }
  // Rhino and Maya leave out the first and the last knot, which have no effect.
  if (knots.length === count + degree - 1) knots = [knots[0], ...knots, knots[knots.length - 1]];

  const fault = knotFault({ degree, knots }, count);
  if (!fault) return { degree, knots };
  throw invalidSurface(`${fault}; check degree${name} and knots${name}, and that rows run along u`);
}
