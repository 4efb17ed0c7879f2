/** Finds the separator and the decimal mark under which most lines have their numbers alike. */
import { fieldsOf, mayHoldWords, numericFields, type Dialect } from './fields.js';

export interface Pattern {
  dialect: Dialect;
  /** The fields of a typical row that are numbers. */
  numeric: number[];
  /** How many lines are like that. */
  rows: number;
}

/** An earlier one wins a tie: a tab or comma may have blanks within its labels. */
const SEPARATORS = [';', '\t', '|', ',', ' '] as const;
const SPELLINGS = [
  { decimal: '.' },
  { decimal: ',' },
  { decimal: '.', grouped: true },
  { decimal: ',', grouped: true },
] as const;
const LETTERS = { xyz: /x\W*\d.*y\W*\d|y\W*\d.*x\W*\d/i, enhz: /e\W*\d.*n\W*\d|n\W*\d.*e\W*\d/i };

/** Several numbers in one field, which shows that the line was split in the wrong way. */
function isRunTogether(field: string): boolean {
  const parts = field.split(/[\s,;|]+/);
  return parts.length > 1 && parts.every((part) => /^[-+]?[\d.]+(?:e[-+]?\d+)?$/i.test(part));
}

function patternOf(rows: string[][], dialect: Dialect): Pattern {
  const patterns = new Map<string, Pattern>();
  let best: Pattern = { dialect, numeric: [], rows: 0 };
  for (const fields of rows) {
    let numeric = numericFields(fields, dialect);
    const isNumber = new Set(numeric);
    if (numeric.length < 2 || fields.some((field, k) => !isNumber.has(k) && isRunTogether(field))) {
      continue;
    }
    // Between blanks, what follows a word after three numbers is a description, as in "MH 4 RIM".
    const end = numeric.findIndex(
      (k) => isNumber.has(k - 2) && isNumber.has(k - 1) && !isNumber.has(k + 1),
    );
    if (dialect.separator === ' ' && end >= 0) numeric = numeric.slice(0, end + 1);
    const pattern = patterns.get(String(numeric)) ?? { dialect, numeric, rows: 0 };
    patterns.set(String(numeric), pattern);
    pattern.rows++;
    if (beats(pattern, best)) best = pattern;
  }
  return best;
}

function beats(a: Pattern, b: Pattern): boolean {
  return (a.rows - b.rows || a.numeric.length - b.numeric.length) > 0;
}

/** The best pattern over the ways to spell a number. */
function bestSpelling(lines: string[], split: Omit<Dialect, 'decimal'>): Pattern {
  const rows = lines.map((line) => fieldsOf(line, { ...split, decimal: '.' }));
  const marked = rows.some((fields) => fields.some((field) => /\d[,'’\s]\d|^-?,\d/.test(field)));
  // One cell with a unit may be a label, such as a chainage of 10m.
  const withUnits = (fields: string[]): boolean =>
    fields.filter((field) => mayHoldWords(field) && /^[-+−]?[\d.,]+\s?[\p{L}°"]+$/u.test(field))
      .length > 1;
  const units = 2 * rows.filter(withUnits).length > rows.length;
  return SPELLINGS.slice(0, marked ? undefined : 1)
    .map((spelling) => patternOf(rows, { ...split, ...spelling, ...(units && { units }) }))
    .reduce((a, b) => (beats(b, a) ? b : a));
}

/** Undefined if no line holds two numbers. */
export function findPattern(lines: string[]): Pattern | undefined {
  let best: Pattern | undefined;
  for (const separator of SEPARATORS) {
    if (separator !== ' ' && !lines.some((line) => line.includes(separator))) continue;
    const own = bestSpelling(lines, { separator });
    if (own.rows > (best?.rows ?? 0)) best = own;
    if (best?.rows === lines.length) break;
  }
  for (const letters of ['xyz', 'enhz'] as const) {
    const rows = lines.filter((line) => LETTERS[letters].test(line));
    if (2 * rows.length <= (best?.rows ?? 0)) continue;
    const own = bestSpelling(rows, { separator: ' ', letters });
    // X1 and Y1 before three numbers are labels.
    const labels = best && 2 * best.rows > own.rows && best.numeric.length >= own.numeric.length;
    if (own.rows > 0 && !labels) best = own;
  }
  return best;
}
