/** The units that headings and cells name. */

/** A length unit's size in nanometres, which is whole for most, so that conversions round once. */
const LENGTHS: [name: string, size: number, spellings: string][] = [
  ['nm', 1, 'nm'],
  ['µm', 1e3, '[µμu]m|microns?|micromet(?:er|re)s?'],
  ['mm', 1e6, 'mm|millimet(?:er|re)s?'],
  ['cm', 1e7, 'cm|centimet(?:er|re)s?'],
  ['m', 1e9, 'm|met(?:er|re)s?'],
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
