/** Chooses the columns that hold x, y and z, and refuses to guess where that could mislead. */
import { ZonefitError } from '../../base/errors.js';
import type { Warning } from '../../base/result.js';
import { quoted } from '../format.js';
import { headingOf, withoutRemarks, wordsOf, type Heading, type Meaning } from './headings.js';
import { ambiguous, assumed, countsUp, valuesOf, type Choice, type Table } from './sample.js';
import { DEGREES } from './units.js';
import { byPosition, twinOf } from './unnamed.js';

const AXES = ['x', 'y', 'z'] as const;

export function geographic(): ZonefitError {
  return new ZonefitError(
    'geographic-coordinates',
    'degrees of latitude and longitude are no lengths; project the points first, or insist with --columns',
  );
}

/** The columns that the caller named or numbered. */
export function askedColumns({ names, rows }: Table, asked: (string | number)[]): Choice {
  const width = Math.max(...rows.map((fields) => fields.length));
  const picks = asked.map((column) => {
    const found = typeof column === 'number' ? [column - 1] : columnsNamed(names ?? [], column);
    if (found.length === 1 && found[0] < width) return found[0];
    const known = names ? `, named ${names.slice(0, 20).map(quoted).join(', ')}` : ' and no names';
    throw new ZonefitError(
      'unknown-column',
      `there is ${found.length > 1 ? 'more than one' : 'no'} column ${quoted(String(column))}: ` +
        `the file has ${width} columns${known}; give --columns their numbers, from 1`,
    );
  });
  if (new Set(picks).size < picks.length) {
    throw new ZonefitError('unknown-column', '--columns names one column twice; name each once');
  }
  return { picks, warnings: [] };
}

function columnsNamed(names: string[], wanted: string): number[] {
  const readings = [
    (name: string) => name,
    (name: string) => name.toLowerCase().replace(/\s/g, ''),
    (name: string) => wordsOf(withoutRemarks(name)).join(' ') + name.replace(/\D/g, ''),
  ];
  for (const read of readings) {
    const found = names.flatMap((name, k) => (read(name) === read(wanted) ? [k] : []));
    if (found.length > 0) return found;
  }
  return [];
}

export function chooseColumns(table: Table): Choice {
  const { names, looseNames } = table;
  const labels = names ?? looseNames ?? [];
  const headings = labels.map(headingOf);
  const [x, y, z] = AXES.map((axis) => columnMeaning(labels, axis));
  if (x === undefined || y === undefined) {
    if (headings.some(({ meaning }) => meaning === 'geographic')) throw geographic();
    return names ? partlyNamed(table, names) : byPosition(table);
  }
  if (headings[x].unit === DEGREES && headings[y].unit === DEGREES) throw geographic();
  // Beside E and N, H is the third coordinate, whatever another column's Height or Level is.
  const letter = labels.findIndex((name) => wordsOf(withoutRemarks(name)).join() === 'h');
  const lettered =
    letter >= 0 &&
    z !== undefined &&
    z !== letter &&
    headings[x].rank === headings[letter].rank &&
    headings[z].rank > 0 &&
    headings[z].set === headings[letter].set;
  if (names && lettered) return assumed([x, y, letter], `${quoted(names[z])} may be z`);
  const places = z === undefined ? [x, y] : [x, y, z];
  if (!names) return inOrderOf(places, table);

  const sets = setWarnings(names, headings, places);
  const warned = ({ picks, warnings }: Choice): Choice => ({
    picks,
    warnings: [...sets, ...warnings],
  });
  if (z === undefined) {
    const other = table.numeric.find(
      (k) =>
        !['x', 'y', 'index'].includes(headings[k]?.meaning ?? '') && !countsUp(valuesOf(table, k)),
    );
    if (other !== undefined)
      return warned(assumed(places, `column ${quoted(names[other] ?? '')} may be z`));
  } else if (headings[x].plain && !headings[z].plain && !wordsOf(names[z]).includes('z')) {
    return warned(assumed(places, `${quoted(names[z])} may be another height than z`));
  }
  const twin = sets.length === 0 ? twinOf(table, places) : undefined;
  return twin === undefined
    ? { picks: places, warnings: sets }
    : assumed(places, `${quoted(names[twin] ?? '')} starts a second set of nearly the same points`);
}

/** Names that do not match the columns still give their order, as in "Station name North East". */
function inOrderOf(places: number[], table: Table): Choice {
  const choice = byPosition(table);
  const first = Math.min(...places);
  const together = Math.max(...places) - first < places.length;
  const inOrder = together && (first === 0 || choice.picks[0] > table.numeric[0]);
  if (places.length !== choice.picks.length || (!inOrder && table.numeric.length > 3)) {
    throw ambiguous('the headings do not match the columns one by one');
  }
  const order = places.toSorted((a, b) => a - b);
  return { ...choice, picks: places.map((place) => choice.picks[order.indexOf(place)]) };
}

/** The choice where no pair of names is x and y. */
function partlyNamed(table: Table, names: string[]): Choice {
  const [x, y, z, angle] = [...AXES, 'angle' as const].map((one) => columnMeaning(names, one));
  const meaning = (k: number): Meaning | undefined => headingOf(names[k] ?? '').meaning;
  const numeric = table.numeric.filter((k) => meaning(k) !== 'index');
  const values = numeric.filter((k) => k !== angle && k !== z);
  if (angle !== undefined && values.length > 0) {
    const picks = z === undefined ? [angle, values[0]] : [angle, values[0], z];
    return assumed(picks, 'they look like turntable readings, for --polar', 'polar-columns');
  }
  if (z !== undefined && (x ?? y) !== undefined && numeric.length === 2) {
    return { picks: numeric, warnings: [] };
  }
  const choice = byPosition({ ...table, numeric: numeric.length > 1 ? numeric : table.numeric });
  const { picks } = choice;
  if (numeric.length > 1 && picks.at(-1) !== numeric.at(-1)) {
    throw ambiguous(`no two are named x and y (${names.slice(0, 8).map(quoted).join(', ')})`);
  }
  const odd = picks.find((k, i) => meaning(k) !== undefined && meaning(k) !== AXES[i]);
  if (odd === undefined || choice.warnings.length > 0) return choice;
  return assumed(picks, `column ${odd + 1} is named ${quoted(names[odd])}`);
}

/** The one column that best has this meaning: measured before nominal, then the plainest. */
function columnMeaning(names: string[], meaning: Meaning): number | undefined {
  const order = ({ set }: Heading): number => ['measured', undefined, 'nominal'].indexOf(set);
  const worse = (a: Heading, b: Heading): number => order(a) - order(b) || a.rank - b.rank;
  const [best, next] = names
    .map((name, k) => ({ ...headingOf(name), k }))
    .filter((heading) => heading.meaning === meaning)
    .sort(worse) as ((Heading & { k: number }) | undefined)[];
  if (!best || !next || worse(best, next) < 0) return best?.k;
  throw ambiguous(`${quoted(names[best.k])} and ${quoted(names[next.k])} could both be ${meaning}`);
}

/** Says which set of coordinates was read, where there is another or it is nominal. */
function setWarnings(names: string[], headings: Heading[], picks: number[]): Warning[] {
  const nominal = picks.find((k) => headings[k].set === 'nominal');
  if (nominal !== undefined) {
    return assumed(picks, `${quoted(names[nominal])} is nominal, not measured`).warnings;
  }
  // A plain name of a lower rank is the same place in another frame, such as Easting beside X.
  const rivals = picks.map((pick, i) =>
    headings.findIndex(
      ({ meaning, set, plain }, k) =>
        k !== pick && meaning === AXES[i] && (set !== headings[pick].set || !plain),
    ),
  );
  const ofSet = rivals.find((k, i) => k >= 0 && headings[k].set !== headings[picks[i]].set);
  if (ofSet !== undefined) {
    const read = picks.map((k) => quoted(names[k])).join(', ');
    const message = `${read} were read as the measured points, and ${quoted(names[ofSet])} and its like taken as nominal; choose with --columns`;
    return [{ code: 'measured-set', message }];
  }
  if (rivals[0] < 0 || rivals[1] < 0) return [];
  return assumed(picks, `${quoted(names[rivals[0]])} starts another set`).warnings;
}
