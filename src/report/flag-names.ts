/** The library names its options in camel case; the command's users know them as flags. */
import { FIT_OPTIONS, SECTIONS_OPTIONS } from '../api/options/fit.js';
import { QUADRIC_OPTIONS } from '../api/options/geometry.js';
import { LABEL_OPTIONS } from '../api/options/output.js';
import { DETECT_OPTIONS } from '../api/options/search.js';

const NAMES = Object.keys({
  ...FIT_OPTIONS,
  ...SECTIONS_OPTIONS,
  ...DETECT_OPTIONS,
  ...QUADRIC_OPTIONS,
  ...LABEL_OPTIONS,
});
const anyOf = (compound: boolean): string =>
  NAMES.filter((name) => /[A-Z]/.test(name) === compound).join('|');

const COMPOUND_OPTIONS = new RegExp(`\\b(${anyOf(true)})\\b`, 'g');

/** One-word options are also plain words, so they count only where a message sets one up. */
const SIMPLE_OPTIONS = new RegExp(
  `(?<=^|\\b(?:with|add|needs|leave out|use|for|and) )(${anyOf(false)})\\b`,
  'g',
);

const OPTION_ERRORS = ['invalid-option', 'conflicting-options'];

export function flagName(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** A library error's or warning's message, with its options written as flags. */
export function inFlagTerms({ code, message }: { code: string; message: string }): string {
  const text = OPTION_ERRORS.includes(code) ? message.replace(SIMPLE_OPTIONS, flagName) : message;
  return text.replace(COMPOUND_OPTIONS, flagName);
}
