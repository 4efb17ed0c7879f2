/** What the names above a table's columns mean. */
import { commentOn, mayHoldWords, splitFields, type Dialect } from './fields.js';
import { ANY_UNIT, DEGREES, unitNamed } from './units.js';

export type Meaning = 'x' | 'y' | 'z' | 'index' | 'angle' | 'geographic' | 'other';

export interface Heading {
  meaning?: Meaning;
  /** Where several columns could be x, the one of the lowest rank is. */
  rank: number;
  /** Whether no unknown word stands beside the one that gives the meaning. */
  plain: boolean;
  set?: 'measured' | 'nominal';
  unit?: string;
}

const anyOf = (words: string): RegExp => new RegExp(`^(?:${words})$`);

/** By rank. The last are single letters and the like, which count only in a plain name. */
const NAMES: Partial<Record<Meaning, RegExp>>[] = [
  { x: /^x$/, y: /^y$/, z: /^z$/ },
  {
    x: anyOf('east(ings?)?|rechts(wert)?|ost(wert)?|este?|oost|øst|öst|[东東]'),
    y: anyOf('north(ings?)?|hoch(wert)?|nord(wert)?|norte|noord|北'),
    z: anyOf(
      'height|elev(ation)?|alt(itude?|ura)?|up|h(ö|oe|o)he|level|rl|[ck]ot[ae]|quota|hoogte|høyde|höjd|высота|高程|[标標]高',
    ),
    index: anyOf('id|index|idx|no|nr|num|number|pt|point|pnt|row|name|punkt(nummer|nr)?'),
    angle: anyOf('angle|theta|phi|θ|φ|deg|degrees?|winkel|az(imuth)?|hz|pa|bearing'),
    geographic: anyOf(
      'lat(itud[eo]?|itudine)?|lon(g|gitud[eo]?|gitudine)?|lng|(breite|länge|laenge)(ngrad)?|широта|долгота|[经経經纬緯]度',
    ),
  },
  { x: /^e$/, y: /^n$/, z: anyOf('h|u|el|ht|hgt'), index: anyOf('i|p'), other: anyOf('p?r|rho') },
];

const MEASURED =
  'act|actl|actual|meas|measured|msr|ist|istwert|gemessen|mes|mesur[eé]e?|r[eé]el|real|medido|misurato|observed|surveyed|asbuilt';
const NOMINAL =
  'nom|noml|nominal|nominale|theo|theoretical|th[eé]orique|te[oó]rico|soll|sollwert|nenn|nennwert|design|cad|targ|target|tgt|ref|reference';
export const SETS = { measured: anyOf(MEASURED), nominal: anyOf(NOMINAL) };

/** Words that leave a coordinate what it is. */
const NEUTRAL = anyOf(
  'coord(inate)?s?|koord(inate)?|pos(ition)?|loc(ation)?|points?|pt|value|wert|axis|achse|grid|local|global|world|utm|ortho(metric)?',
);
/** These name something other than a position, also with x beside them. */
export const OTHER_QUANTITY = anyOf(
  '[dn][xyz]|normals?|dev|deviation|abw(eichung)?|delta|diff|sigma|sd|std|stdev|[hv]?rmse?|err|error|res|residual|' +
    'acc(uracy)?|prec(ision)?|q(uality)?|cq|tol|vec|vector|dir|rot|vel(ocity)?|time(stamp)?|zeit|intensity',
);
/** The height of the instrument or its target is no coordinate. */
const EQUIPMENT = anyOf('target|tgt|ant(enna)?|inst(r|rument)?|prism|refl(ector)?|rod|pole|geoid');

/** A unit or remark in brackets. */
const BRACKETED = /\s*(?:\[[^[\]]{0,30}\]|\([^()]{0,30}\))/g;
const UNIT = new RegExp(`(?<=.[\\s_/,([]|^[([]|.(?=°))(${ANY_UNIT})\\s*[)\\]]?$`, 'i');
/** As in XACT, measx and xcoord. */
const QUALIFIER = `(?:${MEASURED}|${NOMINAL}|coord|pos|p)`;
const GLUED = new RegExp(`^([xyz])(${QUALIFIER})$|^(${QUALIFIER})([xyz])$`);

export function wordsOf(name: string): string[] {
  if (!mayHoldWords(name)) return [];
  return (
    name
      .normalize('NFKC')
      // ParaView and RiSCAN number the components.
      .replace(
        /^(?:points|(?:points_m_)?xyz)[:_[]([012])\]?(?!\d)/i,
        (_, k: string) => 'xyz'[Number(k)],
      )
      // Cyrillic letters that look like the axes, and "coordinate" in Chinese and Japanese.
      .replace(/(?<!\p{L})[ху](?!\p{L})/giu, (letter) => (/х/i.test(letter) ? 'x' : 'y'))
      .replace(/[坐座][标標]/g, ' ')
      .replace(/(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})/g, ' ')
      .toLowerCase()
      .split(/[^\p{L}]+/u)
      .flatMap((word) => GLUED.exec(word)?.slice(1) ?? word)
      .filter(Boolean)
  );
}

export function withoutRemarks(name: string): string {
  return name.replace(BRACKETED, (part) => (/^\[\d\]$/.test(part) ? part : ''));
}

export function headingOf(name: string): Heading {
  if (!mayHoldWords(name)) return { rank: 2 * NAMES.length, plain: true };
  const unit = unitNamed(UNIT.exec(name)?.[1] ?? '');
  const all = wordsOf(name);
  const set = (['measured', 'nominal'] as const).find((one) =>
    all.some((word) => SETS[one].test(word)),
  );
  const words = wordsOf(withoutRemarks(name)).filter((word, i) => i === 0 || !unitNamed(word));
  const telling = words.filter((word) => !NEUTRAL.test(word) && !(set && SETS[set].test(word)));
  const plain = telling.length <= 1;
  const as = (meaning?: Meaning, rank = 0): Heading => ({ meaning, rank, plain, set, unit });

  const isOther = (word: string): boolean =>
    OTHER_QUANTITY.test(word) || (telling.length > 1 && /^[ndδσ]$/.test(word));
  if (all.some(isOther)) return as('other');
  if (all.some((word) => NAMES[1].geographic?.test(word))) return as('geographic');
  for (const [rank, table] of NAMES.entries()) {
    if (rank === NAMES.length - 1 && !plain) break;
    for (const [meaning, names] of Object.entries(table) as [Meaning, RegExp][]) {
      if (!(telling.length > 0 ? telling : words).some((word) => names.test(word))) continue;
      if (meaning === 'z' && rank > 0 && all.some((word) => EQUIPMENT.test(word)))
        return as('other');
      return as(meaning, plain ? rank : rank + NAMES.length);
    }
  }
  return as(unit === DEGREES ? 'angle' : undefined, 2 * NAMES.length);
}

/** The ways that a line above the rows could be split into names, the likeliest first. */
export function namesOn(line: string, { separator }: Dialect): string[][] {
  // A mark before a separator is itself a name, for the index.
  const uncommented = /^\W?#"?[,;|\t]/.test(line) ? line : (commentOn(line, separator) ?? line);
  const bare = uncommented.replace(/^\s*(?:columns|fields|format)\s*:/i, '');
  const glued = bare
    .replace(BRACKETED, (unit) => unit.replace(/\s/g, ''))
    .replace(/\b(point|pt) (?=id\b|no\b|name\b|number\b)/i, '$1_');
  return [
    splitFields(separator === ' ' ? glued : bare, separator),
    bare.trim().split(/\s{2,}|\t/),
    ...([';', ','] as const).map((other) => splitFields(bare, other)),
    splitFields(glued, ' '),
  ].map(withoutEmptyEnd);
}

export function withoutEmptyEnd(fields: string[]): string[] {
  return fields.slice(0, fields.findLastIndex(Boolean) + 1);
}

/** Whether names place a point, in lengths or on the globe. */
export function namesPosition(names: string[]): boolean {
  const meanings = names.map((name) => headingOf(name).meaning);
  const geographic = meanings.filter((meaning) => meaning === 'geographic');
  return (meanings.includes('x') && meanings.includes('y')) || geographic.length > 1;
}
