/** The tools above the view: a tab for each, with its options and the button that runs it. */
import { FIT_OPTIONS, SECTIONS_OPTIONS } from '../api/options/fit.js';
import { DETECT_OPTIONS } from '../api/options/search.js';
import { STEMS_OPTIONS } from '../api/options/stems.js';
import { button, byId, element, setAttributes } from './dom.js';
import { OptionForm, type FormLayout } from './form.js';
import type { Command } from './messages.js';

export type ToolName = Command | 'measure';

interface Tool extends FormLayout {
  command: Command;
  about: string;
  action: string;
  /** The options in plain sight. The rest stand under "More". */
  first: string[];
}

function without(records: Tool['records'], name: string): Tool['records'] {
  return Object.fromEntries(Object.entries(records).filter(([other]) => other !== name));
}

export const TOOLS: Record<ToolName, Tool> = {
  measure: {
    command: 'fit',
    about: 'Click a surface to fit it amid its clutter',
    action: 'Measure here',
    records: without(FIT_OPTIONS, 'robust'),
    first: ['shape', 'near'],
    anyShape: 'what is there',
  },
  fit: {
    command: 'fit',
    about: 'Fit one shape to all of the points',
    action: 'Fit',
    records: without(FIT_OPTIONS, 'near'),
    first: ['shape', 'method', 'tolerance', 'robust'],
    anyShape: 'automatic',
    prefix: '',
  },
  detect: {
    command: 'detect',
    about: 'Find the pipes, bends, cones, spheres and planes of a scene',
    action: 'Detect shapes',
    records: DETECT_OPTIONS,
    first: ['shape'],
  },
  sections: {
    command: 'sections',
    about: 'Measure circles along one shaft, pipe or trunk; in a scene, click it',
    action: 'Cut sections',
    records: SECTIONS_OPTIONS,
    first: ['count', 'step', 'stations', 'robust', 'near'],
  },
  stems: {
    command: 'stems',
    about: 'Find and measure the trees of a plot, in metres with z up',
    action: 'Find stems',
    records: STEMS_OPTIONS,
    first: ['breastHeight', 'normalized'],
  },
};

const NAMES = Object.keys(TOOLS) as ToolName[];

export class Tools {
  current: ToolName = 'fit';
  readonly forms = {} as Record<ToolName, OptionForm>;

  constructor(onRun: (tool: ToolName) => void) {
    for (const name of NAMES) {
      const { about, action, first, prefix = `${name}-` } = TOOLS[name];
      const { fields } = (this.forms[name] = new OptionForm({ ...TOOLS[name], prefix }));
      const rest = [...fields]
        .filter(([option]) => !first.includes(option))
        .map(([, field]) => field);
      for (const field of rest) field.append(element('small', field.title));
      const more = element('details', element('summary', 'More'), element('div', ...rest));
      more.className = 'menu';
      const run = Object.assign(element('button', action), { id: name, className: 'primary' });
      const shown = first.flatMap((option) => fields.get(option) ?? []);
      const form = element('form', ...shown, ...(rest.length > 0 ? [more] : []), run);
      form.id = `${name}-form`;
      form.onsubmit = (event): void => {
        event.preventDefault();
        more.open = false;
        onRun(name);
      };
      byId('forms').append(form);

      const tab = button(name, () => this.choose(name), about);
      setAttributes(tab, { id: `${name}-tab`, role: 'tab', 'aria-controls': form.id });
      byId('tabs').append(tab);
    }
    byId('tabs').onkeydown = ({ key }): void => {
      const step = Number(key === 'ArrowRight') - Number(key === 'ArrowLeft');
      if (step === 0) return;
      this.choose(NAMES[(NAMES.indexOf(this.current) + step + NAMES.length) % NAMES.length]);
      byId(`${this.current}-tab`).focus();
    };
    this.choose(this.current);
  }

  choose(chosen: ToolName): void {
    this.current = document.body.dataset.tool = chosen;
    for (const name of NAMES) {
      const own = name === chosen;
      Object.assign(byId(`${name}-tab`), { ariaSelected: String(own), tabIndex: own ? 0 : -1 });
      byId(`${name}-form`).hidden = !own;
    }
  }
}
