/** The panel beside the view: the list of results, and the chosen one with its downloads. */
import type { Warning } from '../base/result.js';
import { cssColour } from '../report/colour.js';
import type { Field } from '../report/table.js';
import { button, byId, element, reveal, say } from './dom.js';
import type { Download } from './messages.js';
import { colourOf, type Entry, type Results } from './results.js';

/** Further warnings are folded, so that the values stay in sight too. */
const OPEN_WARNINGS = 3;

type Offer = [label: string, kind: Download['kind'], extension: string];

const RESULT: Offer[] = [
  ['Report', 'report', 'html'],
  ['Table CSV', 'table', 'csv'],
  ['JSON', 'json', 'json'],
];
const RUNS: Offer = ['Runs CSV', 'runs', 'csv'];
const GEOMETRY = ['step', 'dxf', 'obj'].map((type): Offer => [
  type.toUpperCase(),
  'geometry',
  type,
]);
const ALL_FITS: Offer[] = [['CSV', 'table', 'csv'], ...GEOMETRY];
const points = (name: string): Offer[] =>
  ['ply', 'csv'].map((type) => [`${name} ${type.toUpperCase()}`, 'points', type]);

export function listFields(id: string, fields: readonly Field[]): void {
  const rows = fields.flatMap(([label, value]) =>
    value === undefined ? [] : element('tr', element('th', label), element('td', value)),
  );
  byId(id).replaceChildren(...rows);
}

export function listWarnings(id: string, warnings: readonly Warning[]): void {
  const items = warnings.map(({ message }) => element('li', `Warning: ${message}.`));
  const rest = items.splice(OPEN_WARNINGS);
  const folded = element(
    'details',
    element('summary', `${rest.length} more`),
    element('ul', ...rest),
  );
  byId(id).replaceChildren(...items, ...(rest.length > 0 ? [element('li', folded)] : []));
}

export class Panel {
  constructor(
    private readonly results: Results,
    private readonly actions: { download(what: Download): void; remove(key: string): void },
  ) {
    byId('copy').onclick = (): void => {
      getSelection()?.selectAllChildren(byId('command'));
      // Without TLS there is no clipboard, and the selection is left for the user to copy.
      navigator.clipboard?.writeText(byId('command').textContent).catch(() => {});
    };
  }

  show(file: string): void {
    const { entries, current, item, row } = this.results;
    const focused = document.activeElement?.id;
    byId('list').hidden = entries.size === 0;
    byId('entries').replaceChildren(...[...entries.values()].map((entry) => this.listed(entry)));
    if (focused?.startsWith('entry-')) byId(focused)?.focus();

    byId('result').hidden = !item;
    const doubts = item?.warnings.length ?? 0;
    say('doubts', doubts > 0 ? `⚠ ${doubts} ${doubts === 1 ? 'warning' : 'warnings'}` : '');
    if (!current || !item) return;
    const { verdict, tables } = current.description;
    reveal(byId(`entry-${current.number}`), byId('entries'));
    say('title', `${file}: ${item.title}`);
    say('headline', item.label);
    say('remark', item.remark);
    say('verdict', verdict && `${verdict.name}, tolerance ${verdict.tolerance}`);
    byId('verdict').className = verdict?.name ?? '';
    listWarnings('warnings', item.warnings);
    listFields('fields', item.fields);
    // A word each, or a line would break amid a flag.
    byId('command').replaceChildren(
      ...current.commandLine
        .split(/( )/)
        .map((word) => (word === ' ' ? word : element('span', word))),
    );

    const offer = (name: string, offers: Offer[], of: Partial<Download> = {}): HTMLElement[] => [
      element('dt', name),
      element(
        'dd',
        ...offers.map(([label, kind, extension]) =>
          button(
            label,
            () => this.actions.download({ keys: [current.key], kind, extension, ...of }),
            `${name}: ${label}`,
          ),
        ),
      ),
    ];
    const fits = this.fits();
    const name = row?.title.split(',')[0].replaceAll(' ', '-') ?? '';
    listWarnings('download-warnings', []);
    byId('downloads').replaceChildren(
      ...offer('Result', tables[1]?.rows.length ? [...RESULT, RUNS] : RESULT),
      ...(current.figures.length > 0 ? offer('Geometry', GEOMETRY) : []),
      ...offer('Points', points('Deviations')),
      ...(row?.ownPoints
        ? offer('Selection', points('Points'), { only: { parts: row.figures, name } })
        : []),
      ...(fits.length > 1 ? offer('All fits', ALL_FITS, { keys: fits }) : []),
    );
  }

  private fits(): string[] {
    const entries = [...this.results.entries.values()];
    return entries.filter(({ command }) => command === 'fit').map(({ key }) => key);
  }

  private listed(entry: Entry): HTMLElement {
    const { number, key, command, description } = entry;
    const { label, title, warnings, tables } = description;
    const choose = button('', () => this.results.choose(entry));
    choose.append(
      element('span', `${number}. ${tables.length > 0 ? command : title.split(',')[0]}`),
      element('strong', warnings.length > 0 ? `⚠ ${label}` : label),
    );
    Object.assign(choose, {
      id: `entry-${number}`,
      ariaPressed: String(entry === this.results.current),
    });
    choose.style.borderLeftColor = cssColour(colourOf(entry, -1));
    const remove = button('×', () => this.actions.remove(key), 'Remove');
    remove.ariaLabel = `Remove result ${number}`;
    return element('li', choose, remove);
  }
}
