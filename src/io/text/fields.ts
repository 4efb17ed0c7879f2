/** One line of text as fields, and a field as a number, in every spelling that is read. */
import { ANY_UNIT, unitNamed } from './units.js';

export interface Dialect {
  /** A space stands for any run of blanks. */
  separator: ' ' | '\t' | ',' | ';' | '|';
  decimal: '.' | ',';
  /** Whether the other mark, a blank or an apostrophe may set thousands apart. */
  grouped?: boolean;
  /** Whether a number may end in its unit. */
  units?: boolean;
  /** The letters that stand before the coordinates, as in X1.5 Y=2, which then need no separator. */
  letters?: 'xyz' | 'enhz';
}

export const PLAIN: Dialect = { separator: ' ', decimal: '.' };

/** Three numbers in a row, the first two with decimals. */
export const COORDINATES = /\d[.,]\d+[^\p{L}\d]{1,5}\d+[.,]\d+[^\p{L}\d]{1,5}\d/u;

const DECIMAL = /^-?\d+(?:\.\d+)?$/;
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][-+]?\d+)?$/i;
const NOT_FINITE = /^[-+]?(?:nan(?:\(\w*\))?|inf(?:inity)?|1[.,]#(?:qnan|snan|ind|inf)0*)$/i;
const GROUPS = {
  '.': /^[-+]?[1-9]\d{0,2}([,'’\s])\d{3}(?:\1\d{3})*(?=\.|$)/,
  ',': /^[-+]?[1-9]\d{0,2}([.'’\s])\d{3}(?:\1\d{3})*(?=,|$)/,
};
const UNIT_AT_END = new RegExp(`(?<=[\\d.,])\\s*(${ANY_UNIT})$`, 'i');
/** Fixed columns leave no blank before a sign, where a number fills its width. */
const TOUCHING = /^(?:(?:^|[-+])\d*\.\d{2,}(?:[ed][-+]?\d\d)?){2,}$/i;
const lettered = (letters: string, exponent: string): RegExp =>
  new RegExp(
    `(?<![a-z_])(${letters})"?\\s*[=:]?\\s*"?([-+−]?[\\d.,]*\\d${exponent}(?:\\s?(?:${ANY_UNIT})\\b)?)`,
    'gi',
  );
const LETTERED = {
  xyz: lettered('[xyz]', '(?:e[-+]?\\d+)?'),
  enhz: lettered('[enhz]|el|elev|ht', ''),
};
/** A spreadsheet's error, such as #N/A or #DIV/0!, is a broken cell and no comment. */
const COMMENT = /^(\s*"?)(?:#(?!N\/[AV]\b|NV\b|[A-Z/0]+[!?]|#+[,;\t])#*|\/\/|%|!) */;

const UTF8 = new TextDecoder('utf-8', { fatal: true });

/** As UTF-8, or else as Windows-1252. Only labels differ between the legacy code pages. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return UTF8.decode(bytes);
  } catch {
    return new TextDecoder('latin1').decode(bytes);
  }
}

/** Whether text may hold a word. Asking first spares plain files the patterns for letters, which are slow to compile. */
export function mayHoldWords(text: string): boolean {
  return /[^-+\d\s.,]/.test(text);
}

/** Whether a line holds nothing but separators, or the padding that ends old files. */
export function isBlank(line: string): boolean {
  return !/\d/.test(line) && !/[^\s,;|"\p{Cc}]/u.test(line);
}

/** What follows a comment's mark; undefined if the line is no comment. */
export function commentOn(line: string, separator?: string): string | undefined {
  if (COMMENT.test(line)) return line.replace(COMMENT, '$1');
  return (separator ?? ';') === ';' ? undefined : /^\s*;+(.*)/.exec(line)?.[1];
}

/** A row's fields. Between letters they are each letter and its number, and then any label. */
export function fieldsOf(line: string, { separator, letters }: Dialect): string[] {
  if (letters) {
    const found = [...line.matchAll(LETTERED[letters])];
    return [...found.flatMap((pair) => pair.slice(1)), line.slice(0, found[0]?.index).trim()];
  }
  const fields = splitFields(line, separator);
  if (separator !== ' ' || !/\d[-+]/.test(line)) return fields;
  return fields.flatMap((field) => (TOUCHING.test(field) ? field.split(/(?<=\d)(?=[-+])/) : field));
}

/** The line's fields, trimmed and without their quotes. */
export function splitFields(line: string, separator: Dialect['separator']): string[] {
  const text = separator === ' ' ? line.trim() : line;
  if (!text.includes('"')) {
    return text.split(separator === ' ' ? /\s+/ : separator).map((field) => field.trim());
  }
  const fields: string[] = [];
  let field = '';
  let inQuotes = false;
  let begun = false;
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    const blank = /\s/.test(character);
    if (!inQuotes && (separator === ' ' ? blank : character === separator)) {
      if (begun || separator !== ' ') fields.push(field.trim());
      [field, begun] = ['', false];
      continue;
    }
    if (character === '"' && inQuotes && text[i + 1] === '"') field += text[i++];
    // Within a field, as in 2", a quote is a character.
    else if (character === '"' && (inQuotes || !begun)) inQuotes = !inQuotes;
    else field += character;
    begun ||= !blank;
  }
  return [...fields, field.trim()];
}

/** NaN for a spelling of not-a-number or infinity; undefined for any other text. */
export function numberOf(field: string, { decimal, grouped, units }: Dialect): number | undefined {
  if (decimal === '.' && DECIMAL.test(field)) return Number(field);
  let text = field
    .replace(/^[−–]|(?<=e)−/gi, '-')
    .split(/\s(?:#|\/\/)/, 1)[0]
    .trimEnd();
  if (NOT_FINITE.test(text)) return NaN;
  if (units) text = text.replace(UNIT_AT_END, '');
  // With a decimal mark after them, groups can be read in one way only.
  if (grouped || text.includes(decimal)) {
    text = text.replace(GROUPS[decimal], (whole) => whole.replace(/[^-+\d]/g, ''));
  }
  if (decimal === ',') {
    if (text.includes('.')) return undefined;
    text = text.replace(',', '.');
  }
  return NUMBER.test(text) ? Number(text.replace(/d/i, 'e')) : undefined;
}

export function numericFields(fields: string[], dialect: Dialect): number[] {
  return fields.map((_, k) => k).filter((k) => numberOf(fields[k], dialect) !== undefined);
}

/** Whether a number is written as a count or an index would be. */
export function isWhole(field = ''): boolean {
  return /^[-+]?\d+$/.test(field);
}

/** How many digits follow the mark. */
export function decimalsOf(field: string): number {
  return /[.,](\d*)\D*$/.exec(field)?.[1].length ?? 0;
}

/** Whether the field before field `k` is a sign by itself. */
export function followsSign(fields: string[], k: number, { separator }: Dialect): boolean {
  return separator === ' ' && /^[-−]$/.test(fields[k - 1] ?? '');
}

/** The unit of the number in field `k`: at its end or, between blanks, in the next field. */
export function unitAt(fields: string[], k: number): string | undefined {
  const next = fields[k + 1] ?? '';
  if (!mayHoldWords(fields[k] ?? '') && !mayHoldWords(next)) return undefined;
  // In capitals, IN or FT is more likely a surveyor's code.
  const apart = next === next.toLowerCase() ? next : '';
  return unitNamed(UNIT_AT_END.exec(fields[k] ?? '')?.[1] ?? apart);
}

/** The word before field `k`, as in "X 1.5" and "X = 1.5". */
export function tagAt(fields: string[], k: number): string {
  return fields[/^[=:]$/.test(fields[k - 1] ?? '') ? k - 2 : k - 1] ?? '';
}

/** The count that a line holds, if it holds nothing else. */
export function countOn(line: string): number | undefined {
  const match = /^\s*"?(\d{1,15})"?[\s,;|"]*$/.exec(line);
  return match ? Number(match[1]) : undefined;
}
