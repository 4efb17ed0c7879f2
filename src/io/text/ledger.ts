/** Accounts for every line of a table that is no point: it is skipped for a reason, or an error. */
import type { Warning } from '../../base/result.js';
import { checkCount, quoted } from '../format.js';
import { brokenRow } from './body.js';
import { COORDINATES, countOn, fieldsOf, numericFields } from './fields.js';
import { isHeading } from './find.js';
import { headingOf, namesOn } from './headings.js';
import { namesSetOrUnit, stemOf } from './labels.js';
import type { Layout } from './layout.js';
import { readRow } from './row.js';
import type { Note } from './rows.js';

/** As in "Number of points: 24" and "24 points". */
const STATED_COUNT =
  /^\W*(?:(?:(?:number|no\.?|total)(?: of)? |n|num_?)(?:points|pts|hits)|points(?=\s*[:=])|point ?count|(?:punkt)?anzahl(?: (?:der )?punkte)?)[\s:=,;"]+(\d+)[\s,;"]*$|^\W*(\d+) (?:points|pts|punkte)\W*$/i;

/** Any prose of more lines than the second can hold so many that read as points. */
const [CHANCE_ROWS, PROSE_LINES] = [2, 10];

/** The doubts that some lines raise, with their codes and what is said of the first such line. */
const DOUBTS = {
  summary: ['summary-rows', 'taken as a summary, not as a point; change the label if it is one'],
  nominal: ['measured-set', 'left out as nominal or a deviation, beside the measured rows'],
  comment: [
    'skipped-lines',
    'skipped as a comment, but could be a point; take the mark off if it is one',
  ],
  title: [
    'skipped-lines',
    'skipped as a title or heading, but could be a point; write it like the other rows if it is one',
  ],
  centre: [
    'doubtful-row',
    'read as a point, but may be a computed centre or result; remove it if so',
  ],
  block: [
    'several-tables',
    'taken to start a further table, and all were read as one; split the file if they differ',
  ],
} as const;

/** Lines of one sort: how many, and the first. */
type Tally = Map<string, { count: number; first: Note }>;

/** Lines between two points. */
interface Gap {
  row: number;
  /** Whether an empty line, a heading or a count shows that a table ends here. */
  apart: boolean;
  counted: boolean;
  /** Its first line of text. */
  text?: Note;
}

export class Ledger {
  private readonly skipped: Tally = new Map();
  private readonly doubts: Tally = new Map();
  private gap: Gap = { row: 0, apart: true, counted: true };
  /** The sums of the count lines, and of counts in words. */
  private declared?: number;
  private stated?: number;
  private width?: number;
  private readonly titles: Set<string>;
  private readonly labels: Set<string>;

  constructor(private readonly layout: Layout) {
    const { preamble, format, table } = layout;
    this.titles = new Set(preamble.map(({ text }) => stemOf(text)));
    this.labels = new Set(table.rows.map(([label]) => stemOf(label)));
    for (const { text, line } of preamble) {
      const row = readRow(text, format);
      const note = { ...row, text, line, row: 0, afterBlank: false, last: false };
      // Only above a heading can the preamble have the form of a row.
      if (row.kind !== 'other' && row.kind !== 'point') this.add(note);
      else if (!this.isCount(note, true)) this.addTitle(note, COORDINATES.test(text));
    }
  }

  /** Takes the notes in the order of their lines. */
  add(note: Note): void {
    if (note.row > this.gap.row) this.endGap(note.row);
    this.gap.apart ||= note.afterBlank;
    const { kind, values, text } = note;
    if (kind === 'point') this.addPoint(note);
    else if (kind === 'blank') this.gap.apart = true;
    else if (this.isCount(note, this.declared !== undefined)) this.gap.apart = true;
    else if (kind === 'other') this.addText(note);
    else if (kind === 'numbering') this.skip('heading', note, 'title');
    else if (kind === 'comment') {
      const heading =
        !values && note.line <= this.layout.firstRow.line && isHeading(text, this.layout.format);
      this.skip(heading ? 'heading' : kind, note, values && kind);
      if (note.row > 0 && this.changesMeaning(text)) {
        this.gap = { ...this.gap, apart: true, text: this.gap.text ?? note };
      }
    } else if (kind === 'nominal') this.skip('nominal row', note, kind);
    else
      this.skip(
        'summary row',
        note,
        values || COORDINATES.test(text) || note.row > 0 ? 'summary' : undefined,
      );
  }

  /** `count` is the number of points read. */
  close(count: number): { details: Record<string, string>; warnings: Warning[] } {
    if (count > this.gap.row) this.endGap(count);
    const { declared, stated } = this;
    const warnings = [...this.doubts].map(([doubt, { count: lines, first }]): Warning => {
      const [code, what] = DOUBTS[doubt as keyof typeof DOUBTS];
      const more = lines > 1 ? ` and ${lines - 1} more like it,` : '';
      return {
        code,
        message: `line ${first.line}, ${quoted(first.text.trim())},${more} ${more ? 'were each' : 'was'} ${what}`,
      };
    });
    if (declared !== undefined) warnings.push(...checkCount(declared, count));
    else if (stated !== undefined && stated !== count) {
      const message = `the file states ${stated} points and holds ${count}; check that it is whole`;
      warnings.push({ code: 'count-mismatch', message });
    }
    const prose = this.skipped.get('text line')?.count ?? 0;
    if (count <= CHANCE_ROWS && prose > PROSE_LINES) {
      const message = `${prose} lines are text, and only ${count} could be read as points; check that this is the right file`;
      warnings.push({ code: 'doubtful-row', message });
    }
    const skipped = [...this.skipped].map(([reason, { count: lines, first }]) =>
      lines > 1
        ? `${lines} ${reason}s (from line ${first.line})`
        : `1 ${reason} (line ${first.line})`,
    );
    const details = {
      ...(declared !== undefined && { countLine: String(declared) }),
      ...(skipped.length > 0 && { skipped: skipped.join(', ') }),
    };
    return { details, warnings };
  }

  private skip(reason: string, note: Note, doubt?: keyof typeof DOUBTS): void {
    tally(this.skipped, reason, note);
    if (doubt) tally(this.doubts, doubt, note);
  }

  /** Text amid the rows is a broken row, unless it is set apart as the title of another table. */
  private endGap(row: number): void {
    const { text, apart } = this.gap;
    if (text && !apart) throw brokenRow(text);
    if (text) tally(this.doubts, 'block', text);
    this.gap = { row, apart: false, counted: false };
  }

  /** Takes the line as a count, if it is one. */
  private isCount(note: Note, bare: boolean): boolean {
    const count = bare ? countOn(note.text) : undefined;
    const stated = STATED_COUNT.exec(note.text);
    if (count !== undefined) {
      // Above the rows, only the last of several numbers counts them.
      this.declared = count + (note.line < this.layout.firstRow.line ? 0 : (this.declared ?? 0));
      this.gap.counted = true;
    } else if (stated) {
      this.stated = (this.stated ?? 0) + Number(stated.slice(1).find(Boolean));
    } else return false;
    this.skip('count', note);
    return true;
  }

  /** A point is noted where its label says centre, or its width may have changed. */
  private addPoint(note: Note): void {
    if (!this.layout.format.table.blocks) return tally(this.doubts, 'centre', note);
    if (note.width !== this.width && !this.gap.counted) {
      const cause = `${quoted(note.text.trim())} should have ${this.width} columns, not ${note.width}`;
      throw brokenRow({ ...note, cause });
    }
    this.width = note.width;
  }

  private addTitle(note: Note, doubtful: boolean): void {
    const reason = isHeading(note.text, this.layout.format) ? 'heading' : 'text line';
    this.skip(reason, note, doubtful ? 'title' : undefined);
  }

  private addText(note: Note): void {
    const { format, table, preamble } = this.layout;
    const { text } = note;
    const fields = fieldsOf(text, format);
    const numeric = numericFields(fields, format);
    const coordinates = format.picks.filter((k) => numeric.includes(k)).length;
    const repeated = coordinates < 2 && preamble.some((line) => line.text.trim() === text.trim());
    if (isHeading(text, format)) {
      if (!repeated && !this.namesAlike(text)) {
        throw brokenRow(
          { ...note, cause: `${quoted(text)} heads a table with other columns` },
          'split the file',
        );
      }
      this.gap.apart = true;
      if (!repeated) this.gap.text ??= note;
      return this.skip('heading', note);
    }
    const stem = stemOf(text);
    const titled = repeated || (stem !== '' && coordinates < 2 && this.titles.has(stem));
    const label = table.dialect.letters ? text : fields[0];
    const likeRow =
      !/^\W*\p{L}|^[^\d]+$/u.test(label) ||
      (stemOf(label) !== '' && this.labels.has(stemOf(label)));
    if (!titled && (coordinates > 1 || likeRow || numeric.includes(0))) throw brokenRow(note);
    this.gap.apart ||= titled;
    if (!repeated) this.gap.text ??= note;
    this.addTitle(note, !titled && (coordinates > 0 || COORDINATES.test(text)));
  }

  /** Whether a comment says that the rows below it differ from those above. */
  private changesMeaning(text: string): boolean {
    const { format, preamble } = this.layout;
    if (preamble.some((line) => line.text === text)) return false;
    return isHeading(text, format) ? !this.namesAlike(text) : namesSetOrUnit(text);
  }

  /** Whether a further heading has the coordinates in the same columns and units. */
  private namesAlike(text: string): boolean {
    const { format, units } = this.layout;
    return namesOn(text, format).some((names) =>
      format.picks.every((k, i) => {
        const { meaning, unit } = headingOf(names[k] ?? '');
        return meaning === 'xyz'[i] && unit === units[i];
      }),
    );
  }
}

function tally(tallies: Tally, key: string, note: Note): void {
  const { count = 0, first = note } = tallies.get(key) ?? {};
  tallies.set(key, { count: count + 1, first });
}
