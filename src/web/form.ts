/** Controls made from option records. One that is left empty is not passed on, so defaults hold. */
import type { Option, OptionTable } from '../api/options/option.js';
import { methodsFor } from '../api/options/shapes.js';
import type { ShapeName } from '../api/types.js';
import type { Method } from '../base/result.js';
import { METHOD_NAMES } from '../report/text-fit.js';
import { element, typedNumber } from './dom.js';
import type { Options } from './messages.js';
import { words } from './names.js';

/** Where an option's own name says too little. */
const LABELS: Record<string, string | undefined> = {
  robust: 'ignore clutter',
  near: 'point',
  upr: 'filter, UPR',
  columns: 'text columns',
  class: 'LAS classes',
};
/** The crop box has its own controls, and the page has no use for the others. */
const LEFT_OUT = ['crop', 'threads'];

type Control = HTMLInputElement | HTMLSelectElement;

export interface FormLayout {
  records: OptionTable;
  /** Put before each control's id. */
  prefix?: string;
  /** What an empty choice of shape means. */
  anyShape?: string;
}

export class OptionForm {
  /** Each option's labelled controls. */
  readonly fields = new Map<string, HTMLElement>();
  private readonly controls = new Map<string, Control[]>();
  private readonly suggested = new Set<string>();

  constructor(private readonly layout: FormLayout) {
    for (const [name, record] of Object.entries(layout.records)) {
      if (record.type && !LEFT_OUT.includes(name)) this.add(name, record);
    }
    this.update();
  }

  /** Throws for text that is no number. Whether a number makes sense is the library's to judge. */
  read(): Options {
    const options: Options = {};
    for (const [name, controls] of this.controls) {
      const value = controls[0].disabled ? undefined : this.valueOf(name, controls);
      if (value !== undefined) options[name] = value;
    }
    return options;
  }

  /** Fills in a control for the user. That holds for one file, whereas their own choices stay. */
  suggest(name: string, value: string | boolean): void {
    this.suggested.add(name);
    const [control] = this.controls.get(name) ?? [];
    Object.assign(control, typeof value === 'boolean' ? { checked: value } : { value });
    this.update();
  }

  withdraw(): void {
    this.clear([...this.suggested]);
    this.suggested.clear();
  }

  clear(names = [...this.controls.keys()]): void {
    for (const control of names.flatMap((name) => this.controls.get(name) ?? []))
      Object.assign(control, control.type === 'checkbox' ? { checked: false } : { value: '' });
    this.update();
  }

  /** Switches off what the chosen shape does not take. */
  private update(): void {
    const [chosen] = this.controls.get('shape') ?? [];
    const shape = chosen instanceof HTMLSelectElement && (chosen.value as ShapeName | '');
    for (const [name, [control]] of this.controls) {
      control.disabled = Boolean(
        shape && this.layout.records[name].shapes?.includes(shape) === false,
      );
    }
    const [method] = this.controls.get('method') ?? [];
    for (const choice of method instanceof HTMLSelectElement ? [...method.options].slice(1) : []) {
      choice.disabled = Boolean(shape && !methodsFor({ shape }).includes(choice.value as Method));
      if (choice.disabled && choice.selected) method.value = '';
    }
  }

  private valueOf(name: string, controls: Control[]): unknown {
    const { type, value: form } = this.layout.records[name];
    const ticked = (controls as HTMLInputElement[]).filter(({ checked }) => checked);
    if (type === 'switch') return ticked.length > 0 || undefined;
    if (type === 'choices') return ticked.length > 0 ? ticked.map(({ value }) => value) : undefined;
    const text = controls[0].value.trim();
    if (!text || type === 'choice' || type === 'text') return text || undefined;
    const numbers = (type === 'number' ? [text] : text.split(/\s*[,;\s]\s*/)).map(typedNumber);
    if (!numbers.some(Number.isNaN)) return type === 'number' ? numbers[0] : numbers;
    const mend =
      type === 'number' ? 'number; type one such as 0.02' : `list; type ${form ?? 'x,y,z'}`;
    throw new Error(`the ${LABELS[name] ?? words(name)} "${text}" is no ${mend}`);
  }

  private add(name: string, { type, choices = [], help = '' }: Option): void {
    const caption = element('span', LABELS[name] ?? words(name));
    const tick = (value: string): HTMLInputElement =>
      Object.assign(element('input'), { type: 'checkbox', value });
    let controls: Control[];
    let field: HTMLElement;
    if (type === 'choices') {
      controls = choices.map(tick);
      const ticks = controls.map((control) => element('label', control, control.value));
      field = element('fieldset', element('legend', 'only'), ...ticks);
    } else if (type === 'switch') {
      controls = [tick('')];
      field = element('label', ...controls, caption);
    } else {
      const empty = (name === 'shape' && this.layout.anyShape) || 'default';
      const listed = choices.map(
        (choice) => new Option(METHOD_NAMES[choice as Method] ?? choice, choice),
      );
      controls = [
        type === 'choice'
          ? element('select', new Option(empty, ''), ...listed)
          : Object.assign(element('input'), {
              autocomplete: 'off',
              placeholder: type === 'vector' ? 'x, y, z' : ' ',
            }),
      ];
      field = element('label', caption, ...controls);
    }
    controls[0].id = (this.layout.prefix ?? '') + name;
    field.addEventListener('change', () => {
      this.suggested.delete(name);
      this.update();
    });
    // A record's help speaks of flags, which here are the labels of other controls.
    const title = help.replace(
      /--([a-z-]+)/g,
      (_, flag: string) => LABELS[flag] ?? flag.replaceAll('-', ' '),
    );
    Object.assign(field, { className: `option ${type}`, title });
    this.controls.set(name, controls);
    this.fields.set(name, field);
  }
}
