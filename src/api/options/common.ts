/** The options that many calls share. */
import {
  asNumbers,
  direction,
  integer,
  invalidOption,
  isList,
  positiveInteger,
  type Check,
} from '../../base/checks.js';
import type { Box } from '../../cloud/rows.js';
import type { Vec3 } from '../../math/vector.js';
import { choiceOption, numberOption, type Option } from './option.js';

/** `{ min, max }` or the same six numbers in a row. An infinite face leaves that side open. */
const box: Check<Box> = (value, name) => {
  const corners = isList(value)
    ? [Array.from(value).slice(0, 3), Array.from(value).slice(3)]
    : [(value as Partial<Box>).min, (value as Partial<Box>).max];
  const [min, max] = corners.map(asNumbers);
  if (min?.length !== 3 || max?.length !== 3) {
    throw invalidOption(name, value, 'xmin, ymin, zmin, xmax, ymax, zmax, or { min, max }');
  }
  if (min.some((low, k) => low > max[k])) {
    throw invalidOption(name, [...min, ...max], 'the low corner first, then the high one');
  }
  return { min: min as Vec3, max: max as Vec3 };
};

const abortSignal: Check<AbortSignal> = (value, name) => {
  if (typeof value === 'object' && value !== null && 'aborted' in value) {
    return value as AbortSignal;
  }
  throw invalidOption(name, value, "an AbortController's signal");
};

const callback: Check<(argument: unknown) => void> = (value, name) => {
  if (typeof value === 'function') return value as (argument: unknown) => void;
  throw invalidOption(name, value, 'a function');
};

/** The options in `Control`, which every long call takes. */
export const CONTROL_OPTIONS = {
  signal: { check: abortSignal },
  onProgress: { check: callback },
  threads: numberOption(
    'N',
    positiveInteger,
    'Worker threads. By default they start where they pay.',
  ),
};

export const crop: Option<Box> = {
  type: 'box',
  check: box,
  help: 'Keep only the points in this box, from its low to its high corner.',
};

export const seed = numberOption('N', integer, 'The seed of the random sampling.');

export const axis: Option<Vec3> = {
  type: 'vector',
  check: direction,
  help: 'Hold the axis or normal fixed.',
};

export const method = choiceOption(
  ['zone', 'least-squares', 'circumscribed', 'inscribed'],
  'zone (default), least-squares, circumscribed or inscribed.',
);
