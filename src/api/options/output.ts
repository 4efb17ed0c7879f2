/** The options of reports and exported geometry. */
import { alternatives, invalidOption, type Check } from '../../base/checks.js';
import { sizeOf, unitNamed } from '../../io/text/units.js';
import { choiceOption, type Option } from './option.js';

export interface LengthUnit {
  name: string;
  metres: number;
}

/** Those that messages list. Any spelling that a table's heading may have is taken too. */
const USUAL_UNITS = ['um', 'mm', 'cm', 'm', 'km', 'in', 'ft', 'us-ft'];
/** Files round a unit's size. The two feet differ by twenty times this share. */
const SAME_SIZE = 1e-7;

function unitOf(spelling: string): LengthUnit | undefined {
  const name = unitNamed(spelling.trim());
  const metres = sizeOf(name) / sizeOf('m');
  return name && metres > 0 ? { name, metres } : undefined;
}

/** A unit by its name, or by its length in metres. */
export const lengthUnit: Check<LengthUnit> = (value, name) => {
  const named = typeof value === 'string' && unitOf(value);
  if (named) return named;
  if (typeof value !== 'number' || !(value > 0 && value < Infinity))
    throw invalidOption(name, value, alternatives(USUAL_UNITS));
  const known = USUAL_UNITS.flatMap((usual) => unitOf(usual) ?? []).find(
    ({ metres }) => Math.abs(value / metres - 1) < SAME_SIZE,
  );
  return known ?? { name: `units of ${value} m`, metres: value };
};

const title: Check<string> = (value, name) => {
  if (typeof value === 'string' && value.trim()) return value.trim();
  throw invalidOption(name, value, 'some text');
};

/** What the user can say about the part, which the points do not. */
export const LABEL_OPTIONS = {
  unit: {
    type: 'text',
    value: 'NAME',
    check: lengthUnit,
    help: `The input's unit, for --report and --export: ${alternatives(USUAL_UNITS)}. Nothing is converted.`,
  },
  title: {
    type: 'text',
    value: 'TEXT',
    check: title,
    help: 'A name for --report and --export, such as a part number.',
  },
} satisfies Record<string, Option>;

export const EXPORT_OPTIONS = {
  format: choiceOption(['obj', 'dxf', 'step'], 'The format to write.'),
  ...LABEL_OPTIONS,
};
