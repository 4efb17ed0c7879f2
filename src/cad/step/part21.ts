/**
 * The clear-text encoding of ISO 10303-21. One pass checks the syntax and notes where each instance
 * starts; an instance is parsed again when it is wanted, so a large file costs little but its text.
 */
import { ZonefitError } from '../../base/errors.js';

/** Schemas nest lists three or four deep. */
const MAX_NESTING = 64;

/** `$` and `*` are null. A typed value such as `LENGTH_MEASURE(2.)` is its content. */
export type Value =
  number | null | Value[] | { reference: number } | { enumeration: string } | { text: string };

export interface Instance {
  /** A complex instance lists each of its types with that type's own attributes. */
  complex: boolean;
  records: Map<string, Value[]>;
}

const NUMBER = /[+-]?(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?/iy;
const KEYWORD = /!?[A-Z_][\w-]*/iy;
const REFERENCE = /#\d{1,15}/y;
const ENUMERATION = /\.[A-Z_]\w*\./iy;
const BINARY = /"[\dA-F]*"/iy;
const HEADER_END = /ENDSEC\s*;\s*DATA/gi;
/** The rest of a string that goes on after an apostrophe which its writer did not double. */
const STRAY_TAIL = /(?!\s*(?:[,)]|\/\*))[^';]*'/y;
/** Sections of the third edition that hold no geometry. */
const SKIPPED_SECTIONS = new Set(['ANCHOR', 'REFERENCE', 'SIGNATURE']);

export class Part21 {
  /** The instance names under each list of types, which are joined by spaces. */
  readonly byTypes = new Map<string, number[]>();
  private readonly starts = new Map<number, number>();
  private readonly text: string;
  private at = 0;

  constructor(private readonly source: string) {
    // Line ends mean nothing in this format: some writers wrap in mid-number.
    this.text = source.replace(/[\r\n]+/g, '');
  }

  /** Checks and indexes the file, yielding the share done after each instance. */
  *scan(): Generator<number> {
    if (this.match(KEYWORD)?.toUpperCase() !== 'ISO-10303-21') {
      throw new ZonefitError(
        'not-step',
        'this is not a STEP file, which starts with ISO-10303-21; export the model as .step or .stp',
      );
    }
    this.expect(';');
    for (let name = this.keyword(); name !== 'END-ISO-10303-21'; name = this.keyword()) {
      if (SKIPPED_SECTIONS.has(name)) {
        this.skipPast('ENDSEC', 'section');
      } else if (name === 'HEADER') {
        this.header();
      } else if (name === 'DATA') {
        if (this.peek() === '(') this.list(0);
        this.expect(';');
        while (this.peek() === '#') yield this.index();
        const end = this.at;
        if (this.match(KEYWORD)?.toUpperCase() !== 'ENDSEC') this.fail('an entity or ENDSEC', end);
      } else {
        this.fail('HEADER, DATA or END-ISO-10303-21', this.at - name.length);
      }
      this.expect(';');
    }
  }

  instance(id: number): Instance | undefined {
    const start = this.starts.get(id);
    if (start === undefined) return undefined;
    this.at = start;
    return this.body();
  }

  /** Nothing in it is used, and exporters copy paths and names into it unescaped. */
  private header(): void {
    const start = this.at;
    try {
      this.expect(';');
      while (this.keyword() !== 'ENDSEC') {
        this.list(0);
        this.expect(';');
      }
    } catch (error) {
      HEADER_END.lastIndex = start;
      const end = (error as ZonefitError).code !== 'step-too-deep' && HEADER_END.exec(this.text);
      if (!end) throw error;
      this.at = end.index + 'ENDSEC'.length;
    }
  }

  private index(): number {
    const id = this.reference();
    if (this.starts.has(id)) throw this.error(`#${id} is defined twice`, this.at);
    this.expect('=');
    this.starts.set(id, this.at);
    const types = [...this.body().records.keys()].join(' ');
    this.expect(';');
    const ids = this.byTypes.get(types);
    if (ids) ids.push(id);
    else this.byTypes.set(types, [id]);
    return this.at / this.text.length;
  }

  private body(): Instance {
    const records = new Map<string, Value[]>();
    const complex = this.accept('(');
    do records.set(this.keyword(), this.list(0));
    while (complex && !this.accept(')'));
    return { complex, records };
  }

  private list(depth: number): Value[] {
    if (depth > MAX_NESTING) {
      throw this.error(`lists nest more than ${MAX_NESTING} deep`, this.at, 'step-too-deep');
    }
    this.expect('(');
    const values: Value[] = [];
    if (this.accept(')')) return values;
    do values.push(this.value(depth));
    while (this.accept(','));
    if (!this.accept(')')) this.fail('"," or ")"');
    return values;
  }

  private value(depth: number): Value {
    const next = this.peek();
    if (next === '#') return { reference: this.reference() };
    if (next === '(') return this.list(depth + 1);
    if (next === "'") return { text: this.string() };
    if (this.accept('$') || this.accept('*')) return null;
    const number = this.match(NUMBER);
    if (number) return Number(number);
    const enumeration = this.match(ENUMERATION);
    if (enumeration) return { enumeration: enumeration.slice(1, -1).toUpperCase() };
    if (this.match(KEYWORD)) return this.list(depth + 1)[0] ?? null;
    return this.match(BINARY) ? null : this.fail('a value');
  }

  private string(): string {
    const start = this.at;
    // An apostrophe inside a string is doubled, which reads as two strings that touch.
    for (;;) {
      while (this.text[this.at] === "'") this.skipPast("'", 'string', 1);
      STRAY_TAIL.lastIndex = this.at;
      if (!STRAY_TAIL.test(this.text)) break;
      this.at = STRAY_TAIL.lastIndex;
    }
    return this.text.slice(start + 1, this.at - 1);
  }

  private reference(): number {
    return Number((this.match(REFERENCE) ?? this.fail('an entity name such as #12')).slice(1));
  }

  private keyword(): string {
    return (this.match(KEYWORD) ?? this.fail('a keyword')).toUpperCase();
  }

  /** The next character that is neither blank nor in a comment. */
  private peek(): string | undefined {
    for (;;) {
      const code = this.text.charCodeAt(this.at);
      if (code <= 0x20 || code === 0xfeff) this.at++;
      else if (code === 0x2f && this.text[this.at + 1] === '*') this.skipPast('*/', 'comment', 2);
      else return this.text[this.at];
    }
  }

  private skipPast(end: string, what: string, opening = 0): void {
    const found = this.text.indexOf(end, this.at + opening);
    if (found < 0) throw this.error(`a ${what} never ends`, this.at, 'step-truncated');
    this.at = found + end.length;
  }

  private match(pattern: RegExp): string | undefined {
    this.peek();
    const start = (pattern.lastIndex = this.at);
    if (!pattern.test(this.text)) return undefined;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  private accept(character: string): boolean {
    const found = this.peek() === character;
    if (found) this.at++;
    return found;
  }

  private expect(character: string): void {
    if (!this.accept(character)) this.fail(`"${character}"`);
  }

  private fail(expected: string, at = this.at): never {
    if (!this.text.includes(';', at)) {
      throw this.error('the file stops before END-ISO-10303-21', at, 'step-truncated');
    }
    const found = this.text.slice(at, at + 12).replace(/[^ -~]/g, '?');
    throw this.error(`expected ${expected} but found "${found}"`, at);
  }

  private error(cause: string, at: number, code = 'step-syntax'): ZonefitError {
    let line = 1;
    for (let i = 0, kept = 0; i < this.source.length && kept <= at; i++) {
      const character = this.source[i];
      if (character === '\n' || (character === '\r' && this.source[i + 1] !== '\n')) line++;
      else if (character !== '\r') kept++;
    }
    return new ZonefitError(code, `line ${line}: ${cause}; export or copy the file again`);
  }
}

const ESCAPE = /''|\\\\|\\X([24])\\([\dA-F]*)\\X0\\|\\X\\([\dA-F]{2})|\\S\\(.)|\\P[A-I]\\/gi;

/** Undoes a string's escapes. `\S\` is read as Latin-1, whichever page `\P` chose. */
export function decodeString(raw: string): string {
  return raw.replace(ESCAPE, (all, bytes?: string, wide?: string, hex?: string, low?: string) => {
    if (hex) return String.fromCharCode(parseInt(hex, 16));
    if (low) return String.fromCharCode(low.charCodeAt(0) + 0x80);
    if (!bytes) return all.length === 2 ? all[0] : '';
    const codes = wide?.match(bytes === '2' ? /.{4}/g : /.{8}/g) ?? [];
    return codes
      .map((code) => String.fromCodePoint(Math.min(parseInt(code, 16), 0x10ffff)))
      .join('');
  });
}
