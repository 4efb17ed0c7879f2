/** The options of `stems`. */
import { numberWhere } from '../../base/checks.js';
import type { StemsOptions } from '../../scene/stems/types.js';
import { CONTROL_OPTIONS, crop } from './common.js';
import { checkOptions, numberOption, switchOption, type Checked, type Option } from './option.js';

/** A height beyond this was given in centimetres. */
const HIGHEST = 30;

export const STEMS_OPTIONS = {
  breastHeight: numberOption(
    'H',
    numberWhere(`metres above 0 and up to ${HIGHEST}`, (value) => value > 0 && value <= HIGHEST),
    'How far up the stem to measure, in metres: 1.3 by default.',
  ),
  normalized: switchOption('Take z as the height above the ground.'),
  crop,
  ...CONTROL_OPTIONS,
} satisfies Record<keyof StemsOptions, Option>;

export function stemsSettings(options: unknown): Checked<typeof STEMS_OPTIONS> {
  return checkOptions('stems', options, STEMS_OPTIONS);
}
