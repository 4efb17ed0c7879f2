/** The options of a search amid clutter: `robust`, and `detect`. */
import {
  alternatives,
  asNumbers,
  conflict,
  invalidOption,
  nonNegative,
  numberWhere,
  oneOf,
  positive,
  positiveInteger,
  type Check,
} from '../../base/checks.js';
import type { Vec3 } from '../../math/vector.js';
import { FEATURE_TYPES, type DetectOptions, type FeatureType } from '../../scene/types.js';
import { axis, CONTROL_OPTIONS, crop, method, seed } from './common.js';
import {
  checkApplies,
  checkOptions,
  numberOption,
  switchOption,
  type Checked,
  type Option,
} from './option.js';
import { methodsFor, ROUND, SHAPES } from './shapes.js';

const threshold = numberOption('D', positive, 'How far an inlier may lie from the surface.');
const minRadius = numberOption('R', nonNegative, 'The smallest radius to accept.');
const maxRadius = numberOption('R', positive, 'The largest radius to accept.');
const minPoints = numberOption('N', positiveInteger, 'The fewest inliers to accept.');
const axisAngle = numberOption(
  'DEG',
  numberWhere('degrees above 0 and up to 90', (value) => value > 0 && value <= 90),
  'Let the axis lie this far from --axis, and do not hold it.',
);

const position: Check<Vec3> = (value, name) => {
  const numbers = asNumbers(value);
  if (numbers?.length === 3 && numbers.every(Number.isFinite)) return numbers as Vec3;
  throw invalidOption(name, value, 'a point x, y, z');
};

/** Those that `fit`, `compare` and `sections` take. */
export const ROBUST_OPTIONS = {
  robust: {
    ...switchOption('Fit the dominant shape amid clutter, by default with least squares.'),
    shapes: SHAPES,
  },
  near: {
    type: 'vector',
    check: position,
    help: 'Fit the surface through this point, amid clutter. Implies --robust.',
    shapes: SHAPES,
  } satisfies Option<Vec3>,
  threshold: { ...threshold, needs: ['robust'] },
  minRadius: { ...minRadius, needs: ['robust'], shapes: ROUND },
  maxRadius: { ...maxRadius, needs: ['robust'], shapes: ROUND },
  axisAngle: { ...axisAngle, needs: ['robust', 'axis'] },
  minPoints: { ...minPoints, needs: ['robust'] },
};

const kinds: Check<FeatureType[]> = (value, name) => {
  const given: unknown =
    typeof value === 'string' ? value.split(',').map((part) => part.trim()) : value;
  if (Array.isArray(given) && given.length > 0)
    return given.map((kind) => oneOf(FEATURE_TYPES)(kind, name));
  throw invalidOption(name, value, `one or more of ${FEATURE_TYPES.join(', ')}`);
};

export const DETECT_OPTIONS = {
  shape: {
    type: 'choices',
    value: 'NAME',
    choices: FEATURE_TYPES,
    check: kinds,
    help: `Any of ${FEATURE_TYPES.join(', ')}.`,
  },
  method: { ...method, help: 'least-squares (default), zone, circumscribed or inscribed.' },
  threshold,
  radius: numberOption('R', positive, 'Report features of about this radius, with it held.'),
  minRadius,
  maxRadius,
  axis: { ...axis, help: 'Report axes and normals near this direction, with it held.' },
  axisAngle: { ...axisAngle, needs: ['axis'] },
  minPoints,
  minLength: numberOption('L', positive, 'The least length of a feature.'),
  indices: switchOption("With --json: list the rows of each feature's points."),
  seed,
  crop,
  ...CONTROL_OPTIONS,
} satisfies Record<keyof DetectOptions, Option>;

export function detectSettings(options: unknown): Checked<typeof DETECT_OPTIONS> {
  const settings = checkOptions('detect', options, DETECT_OPTIONS);
  const { shape: shapes = FEATURE_TYPES, method, radius } = settings;
  checkRanges(settings);
  checkApplies(DETECT_OPTIONS, settings);
  for (const shape of shapes) {
    const valid = methodsFor({ shape, radius });
    if (!method || valid.includes(method)) continue;
    const mend = `use method ${alternatives(valid)}, or name only other kinds with shape`;
    throw conflict(
      `a ${shape} has no ${method} fit${radius ? ' with a held radius' : ''}; ${mend}`,
    );
  }
  return settings;
}

export function checkRanges(limits: {
  radius?: number;
  minRadius?: number;
  maxRadius?: number;
}): void {
  const { radius, minRadius, maxRadius } = limits;
  const [least, greatest] = [minRadius ?? 0, maxRadius ?? Infinity];
  if (least > greatest)
    throw conflict(`minRadius ${least} is above maxRadius ${greatest}; swap them`);
  if (radius !== undefined && (radius < least || radius > greatest)) {
    throw conflict(`radius ${radius} is outside minRadius to maxRadius; leave out the range`);
  }
}
