/** Runs the text kernel over one piece of a file at a time. */
import { wasm } from './generated/text.js';
import { instantiate, reserve, type KernelModule } from './instantiate.js';

interface Exports extends KernelModule {
  heapBase(): number;
  forgetLabels(): void;
  passLabel(label: number): void;
  readRows(...settings: (number | boolean | bigint)[]): void;
}

/** As assembly/text.ts describes them. */
export interface PlainRows {
  /** For each field, 1 + its coordinate, or 0. */
  slots: Uint8Array;
  separator: string;
  decimal: string;
  coded: boolean;
  numbered: boolean;
  keyword?: string;
}

/** How far a piece has been read: its bytes, its lines, and the coordinates that they gave. */
export interface Progress {
  at: number;
  lines: number;
  filled: number;
}

/** A slot for a number that is checked and not kept. */
export const CHECKED = 4;

const [AT, OUT, LINES, LABEL, LEAST, MOST, STATE_LENGTH] = [0, 1, 2, 3, 4, 5, 6];
/** The kernel loads up to this far before and after the text. */
const MARGIN = 64;
const MAX_WIDTH = 2 ** 31 - 1;

let shared: Exports | undefined;

/** Numbers that the rows of so many bytes can give: each takes two at least, and one is spare. */
export function mostCoordinates(bytes: number): number {
  return 3 * (Math.ceil(bytes / 2) + 2);
}

/** Valid until the next one is made, as all share one memory. */
export class TextKernel {
  readonly points: Float64Array;
  private readonly kernel = (shared ??= instantiate<Exports>(wasm));
  private readonly state: Uint32Array;
  private readonly text: number;
  private readonly settings: (number | boolean | bigint)[];

  /** `bytes` must end with a line end. */
  constructor(
    bytes: Uint8Array,
    { slots, separator, decimal, coded, numbered, keyword = '' }: PlainRows,
  ) {
    const aligned = (place: number): number => MARGIN * Math.ceil(place / MARGIN);
    const state = aligned(this.kernel.heapBase());
    const table = state + 4 * STATE_LENGTH;
    this.text = aligned(table + slots.length + 1) + MARGIN;
    const end = this.text + bytes.length;
    const [out, length] = [aligned(end) + MARGIN, mostCoordinates(bytes.length)];
    const buffer = reserve(this.kernel, out + 8 * length);
    new Uint8Array(buffer).set([...slots, 0], table);
    new Uint8Array(buffer).set(bytes, this.text);
    this.state = new Uint32Array(buffer, state, STATE_LENGTH);
    this.points = new Float64Array(buffer, out, length);

    const word = [...keyword].reduceRight(
      (sum, letter) => (sum << 8n) + BigInt(letter.charCodeAt(0)),
      0n,
    );
    const marks = [separator, decimal].map((mark) => mark.charCodeAt(0));
    this.settings = [state, end, table, slots.length, ...marks, coded, numbered, word];
    this.kernel.forgetLabels();
  }

  /** Moves `progress` over plain rows of `least` to `most` fields. */
  read(progress: Progress, least: number, most: number): void {
    const { state, text, points } = this;
    state[AT] = text + progress.at;
    state[OUT] = points.byteOffset + 8 * progress.filled;
    state[LINES] = progress.lines;
    state[LEAST] = Math.min(least, MAX_WIDTH);
    state[MOST] = Math.min(most, MAX_WIDTH);
    this.kernel.readRows(...this.settings);
    progress.at = state[AT] - text;
    progress.filled = (state[OUT] - points.byteOffset) / 8;
    progress.lines = state[LINES];
  }

  /** If the last line was left only for its words, rows with the same words are read from now on. */
  passLabel(): void {
    if (this.state[LABEL] !== 0) this.kernel.passLabel(this.state[LABEL]);
  }
}
