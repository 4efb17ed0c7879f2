/** The list of results, and which of them is chosen. */
import { featureColour, type Rgb } from '../report/colour.js';
import type { Command, Item, Outcome } from './messages.js';

export interface Entry extends Outcome {
  /** Its number in the list, from 1. */
  number: number;
  command: Command;
  commandLine: string;
  /** Whether it was measured at a point. Those stay in the view beside the chosen result. */
  pinned: boolean;
}

export class Results {
  readonly entries = new Map<string, Entry>();
  current?: Entry;
  /** The chosen row of one of its tables. */
  row?: Item;
  private count = 0;

  constructor(private readonly onChange: () => void) {}

  get item(): Item | undefined {
    return this.row ?? this.current?.description;
  }

  /** Those in the view, the chosen one last. */
  get visible(): Entry[] {
    const others = [...this.entries.values()].filter(
      (entry) => entry.pinned && entry !== this.current,
    );
    return this.current ? [...others, this.current] : others;
  }

  /** It takes the place of an entry with the same key. */
  add(made: Omit<Entry, 'number'>): void {
    const entry = { ...made, number: this.entries.get(made.key)?.number ?? ++this.count };
    this.entries.set(entry.key, entry);
    this.choose(entry);
  }

  choose(entry?: Entry, row?: Item): void {
    [this.current, this.row] = [entry, row];
    this.onChange();
  }

  remove(key: string): void {
    if (!this.entries.delete(key)) return;
    if (this.current?.key === key) this.choose();
    else this.onChange();
  }

  clear(): void {
    this.entries.clear();
    this.count = 0;
    this.choose();
  }
}

/** Whether it is a feature with no radius, such as a wall. */
export function isBackdrop({ description }: Entry, part: number): boolean {
  const rows = description.tables[0]?.rows ?? [];
  return Boolean(rows[0]?.ownPoints) && !rows[part]?.radius;
}

/** A backdrop takes this share of its colour from grey, so that pipes stand out. */
const MUTED = { share: 0.75, grey: 140 };

/** Features and stems have a colour each, and any other result has one for all its parts. */
export function colourOf(entry: Entry, part: number): Rgb {
  if (!entry.description.tables[0]?.rows[0]?.ownPoints) return featureColour(entry.number - 1);
  const share = isBackdrop(entry, part) ? MUTED.share : 0;
  const [red, green, blue] = featureColour(part).map((value) =>
    Math.round(value + share * (MUTED.grey - value)),
  );
  return [red, green, blue];
}
