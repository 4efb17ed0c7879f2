/** The options of `detect`. */
import { checkRanges, METHODS, methodsFor, ROBUST_CHECKS } from '../api/settings.js';
import {
  alternatives,
  box,
  checkOptions,
  conflict,
  CONTROL_CHECKS,
  direction,
  flag,
  integer,
  invalidOption,
  oneOf,
  positive,
  type Check,
  type Checked,
} from '../base/checks.js';
import type { FeatureType } from './types.js';

export const FEATURE_TYPES = ['cylinder', 'cone', 'sphere', 'plane'] as const;

const kinds: Check<FeatureType[]> = (value, name) => {
  const given: unknown =
    typeof value === 'string' ? value.split(',').map((part) => part.trim()) : value;
  if (Array.isArray(given) && given.length > 0)
    return given.map((kind) => oneOf(FEATURE_TYPES)(kind, name));
  throw invalidOption(name, value, `one or more of ${FEATURE_TYPES.join(', ')}`);
};

const CHECKS = {
  shape: kinds,
  method: oneOf(METHODS),
  radius: positive,
  axis: direction,
  ...ROBUST_CHECKS,
  minLength: positive,
  crop: box,
  seed: integer,
  indices: flag,
  ...CONTROL_CHECKS,
};

export type DetectSettings = Checked<typeof CHECKS>;

export function detectSettings(options: unknown): DetectSettings {
  const settings = checkOptions('detect', options, CHECKS);
  const { shape: shapes = FEATURE_TYPES, method, radius, axis, axisAngle } = settings;
  checkRanges(settings);
  if (axisAngle !== undefined && !axis)
    throw conflict('axisAngle applies only with axis; add axis');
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
