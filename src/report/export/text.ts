/** What the writers share. */
import type { LengthUnit } from '../../api/options/output.js';

export interface Heading {
  title: string;
  unit?: LengthUnit;
}

/** The longest title as written, which fits the 255 characters of a DXF or STEP string. */
const TITLE_CHARACTERS = 250;

/** A character's code point in four hexadecimal digits, or in eight if it needs more. */
export function hex(character: string): string {
  const digits = (character.codePointAt(0) ?? 0).toString(16).toUpperCase();
  return digits.padStart(4 * character.length, '0');
}

/**
 * The title as one line of ASCII. Each character that is no printable ASCII, or that is among
 * `reserved`, goes through `escape`. A long title is cut between characters.
 */
export function escaped(title: string, reserved: string, escape: (one: string) => string): string {
  let text = '';
  for (const character of title) {
    const isPlain = character >= ' ' && character <= '~' && !reserved.includes(character);
    const next = isPlain ? character : escape(character);
    if (text.length + next.length > TITLE_CHARACTERS) break;
    text += next;
  }
  return text;
}
