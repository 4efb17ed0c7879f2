/** The options of `zonefit/quadric` and `zonefit/cad`. */
import { numberWhere, positive } from '../../base/checks.js';
import { CONTROL_OPTIONS } from './common.js';
import { numberOption } from './option.js';

export const QUADRIC_OPTIONS = {
  epsilon: numberOption(
    'E',
    numberWhere('a number from 0 to 0.1, such as 1e-6', (value) => value >= 0 && value <= 0.1),
    'The relative precision of the coefficients; 0 takes them as exact.',
  ),
};

export const RECOGNIZE_OPTIONS = {
  tolerance: numberOption(
    'T',
    positive,
    "The largest gap allowed. By default a millionth of the face's size.",
  ),
  ...CONTROL_OPTIONS,
  // It is accepted as everywhere, but the work takes one thread, so there is no flag.
  threads: { check: CONTROL_OPTIONS.threads.check },
};
