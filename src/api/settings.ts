/** Which options each call takes, and which of them mean something together. */
import {
  alternatives,
  box,
  checkOptions,
  conflict,
  CONTROL_CHECKS,
  direction,
  flag,
  integer,
  nonNegative,
  numberList,
  numberWhere,
  oneOf,
  positive,
  positiveInteger,
  type Checked,
} from '../base/checks.js';
import type { Method } from '../base/result.js';
import { SUPPORT } from '../fit/support.js';
import type { ShapeName } from './types.js';

const SHAPES = ['cylinder', 'cone', 'sphere', 'circle', 'plane', 'line', 'quadric'] as const;
export const METHODS = ['zone', 'least-squares', 'circumscribed', 'inscribed'] as const;

/** Above the cut-offs of roundness instruments. The filter's work grows with the cut-off. */
const MAX_UPR = 20_000;

/** The checks of the options in `RobustControls`. */
export const ROBUST_CHECKS = {
  threshold: positive,
  minRadius: nonNegative,
  maxRadius: positive,
  axisAngle: numberWhere('degrees above 0 and up to 90', (value) => value > 0 && value <= 90),
  minPoints: positiveInteger,
};

const STEP_CHECKS = {
  axis: direction,
  side: oneOf(['inner', 'outer'] as const),
  probeRadius: nonNegative,
  polar: flag,
  nominalRadius: nonNegative,
  upr: numberWhere(`a cut-off from 1 to ${MAX_UPR}`, (value) => value >= 1 && value <= MAX_UPR),
  // Some point always lies one standard deviation out, so a smaller limit would never settle.
  rejectSigma: numberWhere('a number above 1, such as 3', (value) => value > 1),
  crop: box,
  robust: flag,
  ...ROBUST_CHECKS,
  seed: integer,
  ...CONTROL_CHECKS,
};

const COMPARE_CHECKS = {
  shape: oneOf(SHAPES.filter((shape) => shape !== 'quadric')),
  tolerance: nonNegative,
  radius: positive,
  ...STEP_CHECKS,
};

const FIT_CHECKS = { ...COMPARE_CHECKS, shape: oneOf(SHAPES), method: oneOf(METHODS) };

const SECTIONS_CHECKS = {
  shape: oneOf(['cylinder', 'cone'] as const),
  method: oneOf(METHODS),
  count: positiveInteger,
  step: positive,
  stations: numberList,
  thickness: positive,
  ...STEP_CHECKS,
};

export type FitSettings = Checked<typeof FIT_CHECKS>;
export type SectionsSettings = Checked<typeof SECTIONS_CHECKS>;

/** Checked options for one of the six shapes. */
export type Settings = Checked<typeof COMPARE_CHECKS> & { method?: Method };

const ROUND: readonly ShapeName[] = ['cylinder', 'cone', 'sphere', 'circle'];

/** The shapes that take each option, for the options that not all of them take. */
const TAKEN_BY: Partial<Record<keyof FitSettings, readonly ShapeName[]>> = {
  radius: SHAPES.filter((shape) => shape !== 'quadric' && SUPPORT[shape].radius),
  axis: SHAPES.filter((shape) => shape !== 'quadric' && SUPPORT[shape].axis),
  side: [...ROUND, 'plane'],
  probeRadius: [...ROUND, 'plane'],
  polar: ROUND,
  upr: ['cylinder', 'cone', 'circle'],
  robust: [...ROUND, 'plane', 'line'],
  minRadius: ROUND,
  maxRadius: ROUND,
};

/** Options that only qualify another. */
const NEEDS: [keyof FitSettings, keyof FitSettings][] = [
  ['nominalRadius', 'polar'],
  ...Object.keys(ROBUST_CHECKS).map((name) => [name, 'robust'] as [keyof FitSettings, 'robust']),
  ['axisAngle', 'axis'],
];

export function fitSettings(options: unknown): FitSettings {
  const settings = checkOptions('fit', options, FIT_CHECKS);
  checkPairings(settings);
  checkMethod(settings);
  return settings;
}

export function compareSettings(options: unknown): Settings {
  const settings = checkOptions('compare', options, COMPARE_CHECKS);
  checkPairings(settings);
  return settings;
}

export function sectionsSettings(options: unknown): SectionsSettings {
  const settings = checkOptions('sections', options, SECTIONS_CHECKS);
  checkPairings(settings);
  const ways = (['count', 'step', 'stations'] as const).filter((name) => name in settings);
  if (ways.length > 1) {
    throw conflict(
      `${ways.join(' and ')} each place the sections; give one of count, step or stations`,
    );
  }
  return settings;
}

/** The methods that mean something for this shape, with its radius held or free. */
export function methodsFor({ shape = 'cylinder', radius }: FitSettings): readonly Method[] {
  if (shape === 'quadric') return ['least-squares'];
  const { methods } = SUPPORT[shape];
  const setsRadius = (method: Method): boolean =>
    method === 'circumscribed' || method === 'inscribed';
  return radius === undefined ? methods : methods.filter((method) => !setsRadius(method));
}

export function chosenMethod({ method, robust }: FitSettings): Method {
  return method ?? (robust ? 'least-squares' : 'zone');
}

function checkMethod(settings: FitSettings): void {
  const { shape = 'cylinder', method } = settings;
  const valid = methodsFor(settings);
  if (!method || valid.includes(method)) return;
  const cause = methodsFor({ shape }).includes(method)
    ? `the ${method} method finds the radius, so it cannot be held; with radius use method`
    : `a ${shape} has no ${method} fit; use method`;
  throw conflict(`${cause} ${alternatives(valid)}`);
}

function checkPairings(settings: FitSettings): void {
  const { shape = 'cylinder', side, probeRadius, radius } = settings;
  const given = (name: keyof FitSettings): boolean => name in settings && settings[name] !== false;

  for (const name of Object.keys(settings) as (keyof FitSettings)[]) {
    const shapes = TAKEN_BY[name];
    if (!shapes || !given(name) || shapes.includes(shape)) continue;
    throw conflict(`${name} does not apply to a ${shape}; it is for shape ${alternatives(shapes)}`);
  }
  for (const [name, needed] of NEEDS) {
    if (!given(name) || given(needed)) continue;
    throw conflict(`${name} applies only with ${needed}; add ${needed}, or leave out ${name}`);
  }
  if (probeRadius && !side) {
    throw conflict('probeRadius needs side: inner for a bore, or outer for a shaft');
  }
  if (side === 'inner' && radius !== undefined && radius <= (probeRadius ?? 0)) {
    throw conflict(
      `a probe of radius ${probeRadius} does not go into a bore of radius ${radius}; ` +
        'give both as radii, not diameters',
    );
  }
  checkRanges(settings);
}

export function checkRanges(limits: Pick<FitSettings, 'radius' | 'minRadius' | 'maxRadius'>): void {
  const { radius, minRadius, maxRadius } = limits;
  const [least, greatest] = [minRadius ?? 0, maxRadius ?? Infinity];
  if (least > greatest)
    throw conflict(`minRadius ${least} is above maxRadius ${greatest}; swap them`);
  if (radius !== undefined && (radius < least || radius > greatest)) {
    throw conflict(`radius ${radius} is outside minRadius to maxRadius; leave out the range`);
  }
}
