/** The tables under the view. A row that is chosen here is chosen in the view, and the reverse. */
import { cssColour } from '../report/colour.js';
import { usedHeadings } from '../report/table.js';
import { button, byId, element, reveal } from './dom.js';
import type { Item, Table } from './messages.js';
import { colourOf, type Entry, type Results } from './results.js';

/** The number that a cell starts with, or NaN. */
function numberIn(cell = ''): number {
  return parseFloat(cell.replace(/,(?=\d{3})/g, ''));
}

function compare(a = '', b = ''): number {
  const [x, y] = [a, b].map(numberIn);
  return x - y || Number(Number.isNaN(x)) - Number(Number.isNaN(y)) || a.localeCompare(b);
}

export class Tables {
  private entry?: Entry;
  private table?: Table;
  private order = { heading: '', sign: 1 };
  private readonly lines = new Map<Item, HTMLTableRowElement>();

  constructor(
    private readonly results: Results,
    private readonly zoom: () => void,
  ) {
    byId('features').onkeydown = (event): void => {
      const line = (event.target as Element).closest('tr');
      const next = { ArrowDown: line?.nextElementSibling, ArrowUp: line?.previousElementSibling }[
        event.key
      ];
      if (!next) return;
      event.preventDefault();
      next.querySelector('button')?.focus();
      (next as HTMLElement).click();
    };
  }

  show(): void {
    const { current, row } = this.results;
    const tables = current?.description.tables.filter(({ rows }) => rows.length > 0) ?? [];
    const holder = tables.find(({ rows }) => rows.some((other) => other === row));
    byId('tables').hidden = tables.length === 0;
    if (current !== this.entry || (holder && holder !== this.table)) {
      this.entry = current;
      this.open(tables, holder ?? tables[0]);
    }
    this.mark();
  }

  private open(tables: Table[], table: Table | undefined): void {
    [this.table, this.order] = [table, { heading: '', sign: 1 }];
    const names = tables.map((other) => {
      const name = button(`${other.name} (${other.rows.length})`, () => {
        this.open(tables, other);
        byId('table-names').querySelectorAll('button')[tables.indexOf(other)].focus();
        this.results.choose(this.entry);
      });
      return Object.assign(name, { ariaPressed: String(other === table) });
    });
    byId('table-names').replaceChildren(...names);

    const rows = table?.rows ?? [];
    const headings = usedHeadings(rows.map(({ cells }) => cells));
    const heads = headings.map((heading) => {
      const head: HTMLElement = element(
        'th',
        button(heading, () => this.sort(heading, head), 'Sort'),
      );
      return head;
    });
    byId('headings').replaceChildren(...heads, element('th', 'warnings'));
    this.lines.clear();
    for (const row of rows) this.lines.set(row, this.lineOf(row, headings));
    byId('features').replaceChildren(...this.lines.values());
  }

  private lineOf(row: Table['rows'][number], headings: string[]): HTMLTableRowElement {
    const { entry, results } = this;
    const [first, ...rest] = headings.map((heading) => row.cells[heading] ?? '');
    const name = Object.assign(element('button', first), { ariaLabel: row.title });
    // The column of warnings may lie out of sight.
    if (row.warnings.length > 0) name.className = 'doubtful';
    if (entry) name.style.borderLeftColor = cssColour(colourOf(entry, row.figures[0]));
    const codes = [...new Set(row.warnings.map(({ code }) => code))].join(' ');
    const line = element('tr', ...[name, ...rest, codes].map((cell) => element('td', cell)));
    line.onclick = ({ detail }): void =>
      results.choose(entry, results.row === row && detail < 2 ? undefined : row);
    line.ondblclick = (): void => {
      getSelection()?.removeAllRanges();
      this.zoom();
    };
    return line;
  }

  private sort(heading: string, head: HTMLElement): void {
    const sign = heading === this.order.heading ? -this.order.sign : 1;
    this.order = { heading, sign };
    for (const other of byId('headings').children) other.ariaSort = null;
    head.ariaSort = sign > 0 ? 'ascending' : 'descending';
    const rows = this.table?.rows.toSorted(
      (a, b) => sign * compare(a.cells[heading], b.cells[heading]),
    );
    byId('features').replaceChildren(...(rows ?? []).flatMap((row) => this.lines.get(row) ?? []));
  }

  /** One row takes the Tab key, and the arrows move on from it. */
  private mark(): void {
    const { row } = this.results;
    const reached = row ?? this.table?.rows[0];
    for (const [item, line] of this.lines) {
      const marks = { ariaPressed: String(item === row), tabIndex: item === reached ? 0 : -1 };
      Object.assign(line.cells[0].children[0], marks);
    }
    if (row) reveal(this.lines.get(row), byId('rows'));
  }
}
