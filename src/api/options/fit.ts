/** The options of `fit`, `compare` and `sections`, and which of them mean something together. */
import {
  alternatives,
  conflict,
  nonNegative,
  numberList,
  numberWhere,
  positive,
  positiveInteger,
} from '../../base/checks.js';
import type { Method, ShapeType } from '../../base/result.js';
import { isTilt } from '../../math/surface.js';
import { shapesWhere } from '../../shapes/models.js';
import type { FitOptions, SectionsOptions } from '../types.js';
import { axis, CONTROL_OPTIONS, crop, method, seed } from './common.js';
import {
  checkApplies,
  checkOptions,
  choiceOption,
  numberOption,
  switchOption,
  type Checked,
  type Option,
  type OptionTable,
} from './option.js';
import { checkRanges, ROBUST_OPTIONS } from './search.js';
import { methodsFor, ROUND, SHAPES } from './shapes.js';

/** Above the cut-offs of roundness instruments. The filter's work grows with the cut-off. */
const MAX_UPR = 20_000;

const SIDED = shapesWhere(({ enclosed }) => !enclosed);

/** The steps between the points and their fit. */
const STEP_OPTIONS = {
  axis: { ...axis, shapes: shapesWhere(({ holds }) => holds.includes('axis')) },
  nominalAxis: {
    ...axis,
    help: 'The axis or normal on the drawing. Keep within 30° of it, without holding it.',
    shapes: shapesWhere(({ parameters }) => parameters.some(isTilt)),
  },
  side: { ...choiceOption(['inner', 'outer'], 'A bore or a shaft.', 'inner|outer'), shapes: SIDED },
  probeRadius: {
    ...numberOption('r', nonNegative, 'The points are centres of a probe ball. Needs --side.'),
    shapes: SIDED,
  },
  polar: {
    ...switchOption('Rows are turntable readings: angle in degrees, probe value, optional height.'),
    shapes: ROUND,
  },
  nominalRadius: {
    ...numberOption('R', nonNegative, 'The radius at which the probe reads 0.'),
    needs: ['polar'],
  },
  upr: {
    ...numberOption(
      'N',
      numberWhere(`a cut-off from 1 to ${MAX_UPR}`, (value) => value >= 1 && value <= MAX_UPR),
      'Gaussian low-pass filter at N undulations per revolution.',
    ),
    shapes: shapesWhere(({ map }) => map.layout === 'tube' || map.layout === 'ring'),
  },
  rejectSigma: numberOption(
    'K',
    // Some point always lies one standard deviation out, so a smaller limit would never settle.
    numberWhere('a number above 1, such as 3', (value) => value > 1),
    'Drop points beyond K standard deviations, repeatedly.',
  ),
  ...ROBUST_OPTIONS,
  seed,
  crop,
  ...CONTROL_OPTIONS,
};

function shapeOption<const T extends string>(names: readonly T[]): Option<T> {
  return choiceOption(names, `${alternatives([`${names[0]} (default)`, ...names.slice(1)])}.`);
}

const SHARED_OPTIONS = {
  tolerance: numberOption('T', nonNegative, 'The form tolerance to judge the width against.'),
  radius: {
    ...numberOption('R', positive, 'Hold the radius fixed.'),
    shapes: shapesWhere(({ holds }) => holds.includes('radius')),
  },
  ...STEP_OPTIONS,
};

export const COMPARE_OPTIONS = { shape: shapeOption<ShapeType>(SHAPES), ...SHARED_OPTIONS };

export const FIT_OPTIONS = {
  shape: shapeOption([...SHAPES, 'quadric']),
  method,
  ...SHARED_OPTIONS,
} satisfies Record<keyof FitOptions, Option>;

export const SECTIONS_OPTIONS = {
  count: numberOption('N', positiveInteger, 'Cut this many equal slices.'),
  step: numberOption('D', positive, 'Cut slices of this length.'),
  stations: {
    type: 'numbers',
    value: 'S1,S2,…',
    check: numberList,
    help: 'Cut at these stations.',
  },
  thickness: numberOption(
    'D',
    positive,
    'The length of axis that each slice takes its points from.',
  ),
  shape: choiceOption(['cylinder', 'cone'], 'The whole part: cylinder (default) or cone.'),
  method,
  ...STEP_OPTIONS,
} satisfies Record<keyof SectionsOptions, Option>;

export type FitSettings = Checked<typeof FIT_OPTIONS>;
export type SectionsSettings = Checked<typeof SECTIONS_OPTIONS>;

/** Checked options for a shape that has a model. */
export type Settings = Checked<typeof COMPARE_OPTIONS> & { method?: Method };

export function fitSettings(options: unknown): FitSettings {
  const settings = checkOptions('fit', options, FIT_OPTIONS);
  checkPairings(FIT_OPTIONS, settings);
  checkMethod(settings);
  return settings;
}

export function compareSettings(options: unknown): Settings {
  const settings = checkOptions('compare', options, COMPARE_OPTIONS);
  checkPairings(COMPARE_OPTIONS, settings);
  return settings;
}

export function sectionsSettings(options: unknown): SectionsSettings {
  const settings = checkOptions('sections', options, SECTIONS_OPTIONS);
  checkPairings(SECTIONS_OPTIONS, settings);
  const ways = (['count', 'step', 'stations'] as const).filter((name) => name in settings);
  if (ways.length > 1) {
    throw conflict(
      `${ways.join(' and ')} each place the sections; give one of count, step or stations`,
    );
  }
  return settings;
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

function checkPairings(table: OptionTable, settings: FitSettings): void {
  // A picked point implies the search.
  if ('near' in settings) settings.robust = true;
  const { shape = 'cylinder', side, probeRadius, radius } = settings;
  checkApplies(table, settings, shape);
  if (settings.nominalAxis && settings.axis) {
    throw conflict('axis and nominalAxis each give the direction; give one of them');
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
