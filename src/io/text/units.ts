/** The units that headings and cells name. */
import type { Warning } from '../../base/result.js';

/** A length unit's size in nanometres, which is whole for most, so that conversions round once. */
const LENGTHS: [name: string, size: number, spellings: string][] = [
  ['nm', 1, 'nm'],
  ['µm', 1e3, '[µμu]m|microns?|micromet(?:er|re)s?|мкм'],
  ['mm', 1e6, 'mm|millimet(?:er|re)s?|мм'],
  ['cm', 1e7, 'cm|centimet(?:er|re)s?|см'],
  ['dm', 1e8, 'dm'],
  ['m', 1e9, 'm|met(?:er|re)s?|м'],
  ['km', 1e12, 'km'],
  ['µin', 25.4, '[µμu]in'],
  ['thou', 25_400, 'thou|mils?'],
  ['in', 25.4e6, 'in|inch|inches|"'],
  ['ft', 304.8e6, 'i?ft|feet|foot'],
  ['US ft', 1.2e12 / 3937, 'us[- ]?(?:survey )?(?:ft|feet|foot)|ft[- ]?us|sft'],
];
const ANGLES = '°|º|deg|dd|(?:decimal )?degrees?|grad|gon|rad';

export const DEGREES = 'degrees';

/** Matches any unit, in a pattern that ignores case. */
export const ANY_UNIT = [...LENGTHS.map(([, , spellings]) => spellings), ANGLES].join('|');

const WHOLE = new RegExp(`^(?:${LENGTHS.map((unit) => `(${unit[2]})`).join('|')}|${ANGLES})$`, 'i');

/** The usual name of the unit that the text spells; `DEGREES` for any angle. */
export function unitNamed(text: string): string | undefined {
  const match = WHOLE.exec(text);
  if (!match) return undefined;
  return LENGTHS.find((_, k) => match[k + 1] !== undefined)?.[0] ?? DEGREES;
}

/** NaN for what is no length. */
export function sizeOf(unit: string | undefined): number {
  return LENGTHS.find(([name]) => name === unit)?.[1] ?? NaN;
}

/** Of axes whose units differ, or may. `names` are their headings, and `settled` says that the caller chose or was warned of them. */
export function unitWarnings(
  units: (string | undefined)[],
  names: string[],
  settled: boolean,
): Warning[] {
  const mixed = (message: string): Warning[] => [{ code: 'mixed-units', message }];
  const angle = units.indexOf(DEGREES);
  if (angle >= 0) {
    const message = `${'xyz'[angle]} is in degrees; give --polar for turntable readings, or choose with --columns`;
    return settled || units.every((unit) => !sizeOf(unit))
      ? []
      : [{ code: 'polar-columns', message }];
  }
  const [first] = units;
  // "X, Y, Z (mm)" names the unit of all three.
  const odd = units.findIndex((unit, i) =>
    first ? !unit && /[([]/.test(names[i]) : unit && unit !== 'mm' && unit !== 'm',
  );
  const doubt = `x and ${'xyz'[odd]} may differ in unit, and were not converted; name a known unit in every heading`;
  const others = units.flatMap((unit, i) =>
    first && unit && unit !== first ? `${'xyz'[i]} from ${unit}` : [],
  );
  const done = `the axes differ in unit; ${others.join(' and ')} became ${first}, like x`;
  return [...(others.length > 0 ? mixed(done) : []), ...(odd >= 0 ? mixed(doubt) : [])];
}
