/** The ways to open a file, and the controls that belong to no one part of the page. */
import { App } from './app.js';
import { byId, element, say } from './dom.js';
import { SAMPLES } from './samples.js';

const app = new App();
const { tools, reading, naming, crop } = app;
const [picker, sample] = [byId<HTMLInputElement>('file'), byId<HTMLSelectElement>('sample')];

function runAmidClutter(tool: 'fit' | 'sections'): void {
  tools.forms[tool].suggest('robust', true);
  app.run(tool);
}

function withdrawSuggestions(): void {
  for (const form of Object.values(tools.forms)) form.withdraw();
}

function open(file: File | undefined): void {
  if (!file) return;
  withdrawSuggestions();
  app.open(file);
  // An empty picker reports the same file again, which may have changed.
  picker.value = sample.value = '';
}

async function openSample(name: string): Promise<void> {
  const { url, command } = SAMPLES[name];
  const response = await fetch(url);
  if (!response.ok) throw new Error(response.statusText);
  const file = new File([await response.blob()], name);
  if (sample.value !== name) return;
  reading.clear();
  withdrawSuggestions();
  tools.forms.fit.clear(['shape', 'polar']);
  app.open(file, command);
}

picker.onchange = (): void => open(picker.files?.[0]);
sample.append(...Object.entries(SAMPLES).map(([name, { label }]) => new Option(label, name)));
sample.onchange = (): void => {
  if (!sample.value) return;
  openSample(sample.value).catch(() => say('error', 'The sample did not load; reload the page.'));
};
document.ondragover = (event): void => {
  event.preventDefault();
  document.body.classList.add('dragging');
};
document.ondragleave = (): void => document.body.classList.remove('dragging');
document.ondrop = (event): void => {
  event.preventDefault();
  document.body.classList.remove('dragging');
  open(event.dataTransfer?.files[0]);
};

byId('naming').append(...naming.fields.values());
byId('reading').append(...reading.fields.values(), element('button', 'Read again'));
byId('reading').onsubmit = (event): void => {
  event.preventDefault();
  if (app.file) app.open(app.file);
};

// Typed values wait for Enter, but a choice refits at once.
byId('fit-form').onchange = ({ target }): void => {
  if (app.file && (target as HTMLInputElement).type !== 'text') app.run('fit');
};
byId('way-detect').onclick = (): void => app.run('detect');
byId('way-stems').onclick = (): void => app.run('stems');
byId('way-fit').onclick = (): void => app.run('fit');
byId('way-crop').onclick = (): void => crop.edit();
byId('way-robust').onclick = (): void => runAmidClutter('fit');
byId('way-sections').onclick = (): void => runAmidClutter('sections');
byId('crop-selection').onclick = (): void => crop.edit(app.stage?.selection());
byId('cancel').onclick = (): void => app.cancel();

const menus = [...document.querySelectorAll<HTMLDetailsElement>('details.menu')];
document.onpointerdown = ({ target }): void => {
  for (const menu of menus) menu.open &&= menu.contains(target as Node);
};
document.onkeydown = ({ key }): void => {
  if (key !== 'Escape') return;
  const menu = menus.find(({ open }) => open);
  if (!menu) return app.cancel();
  menu.open = false;
  menu.querySelector('summary')?.focus();
};
