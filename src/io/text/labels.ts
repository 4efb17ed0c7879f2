/** What the label of a row says about it. */
import { OTHER_QUANTITY, SETS, wordsOf } from './headings.js';

/** A centre or a result can be a measured point too, so its place in the table decides. */
export type Role = 'summary' | 'centre' | 'nominal';

const SUMMARY =
  /^(?:(?:sub)?total[ei]?|sum|summe|suma|somm[ae]|gesamt|mean|average|avg|mittel(?:wert)?|moyenne|gemiddelde?|medel(?:värde)?|m[ée]dia|среднее|平均值?|平均値|最[大小][值値]?|合[计計]|[ée]cart|promedio|median|min|max|(?:min|max)(?:imum|imo|i)|m[íá][nx]imo|std?(?:dev|abw)|stdev|std|sd|stabw|standard(?:abweichung)?|sigma|variance|range|spannweite|count|anzahl|rms)$/;
const CENTRE = /^(?:cent(?:er|re|ro|roid)|mittelpunkt|zentrum|schwerpunkt)$/;
/** A fit's result. With a number, such a word names a point. */
const RESULT =
  /^(?:result|ergebnis|circle|kreis|cylinder|zylinder|sphere|kugel|plane|ebene|axis|achse)$/;
/** Words that can stand beside those, as in "Grand total", "Std. dev." and "Circle centre". */
const FILLER =
  /^(?:grand|overall|of|values?|wert|dev|deviation|points?|fit|fitted|best|circle|sphere|cylinder|kreis|type|mass|gravity|[xyz]+|mm)$/;

export function roleOf(labels: string[]): Role | undefined {
  const label = labels.join(' ');
  const words = wordsOf(label);
  if (words.length === 0) return undefined;
  // MAX2 names a point.
  const numbered = /\d/.test(label);
  const only = (kind: RegExp): boolean =>
    words.some((word) => kind.test(word)) &&
    words.every((word) => kind.test(word) || FILLER.test(word));
  if (!numbered && only(SUMMARY)) return 'summary';
  if (words.some((word) => CENTRE.test(word)) || (!numbered && only(RESULT))) return 'centre';
  return words.some((word) => SETS.nominal.test(word) || OTHER_QUANTITY.test(word)) &&
    !isMeasured(labels)
    ? 'nominal'
    : undefined;
}

export function isMeasured(labels: string[]): boolean {
  return wordsOf(labels.join(' ')).some((word) => SETS.measured.test(word));
}

export function namesSetOrUnit(text: string): boolean {
  const kinds = [SETS.measured, SETS.nominal, /^(?:units?|einheit)$/];
  return wordsOf(text).some((word) => kinds.some((kind) => kind.test(word)));
}

/** A line's words without its numbers, which the titles of like blocks share. */
export function stemOf(text: string): string {
  return wordsOf(text).join(' ');
}
