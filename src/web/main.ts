/** The page's controls. */
import { methodsFor } from '../api/options/shapes.js';
import type { FitOptions, ShapeName } from '../api/types.js';
import { ZonefitError } from '../base/errors.js';
import type { Method } from '../base/result.js';
import { METHOD_NAMES } from '../report/text-fit.js';
import { Client } from './client.js';
import { Display } from './display.js';
import { byId, element, say } from './dom.js';
import type { DownloadKind, Picture } from './messages.js';
import { SAMPLES } from './samples.js';

/** A download's address is kept this many milliseconds, for the browser to start on it. */
const DOWNLOAD_TIME = 60_000;

const [sample, shape, method] = ['sample', 'shape', 'method'].map(byId<HTMLSelectElement>);
const [picker, tolerance, columns, robust] = ['file', 'tolerance', 'columns', 'robust'].map(
  byId<HTMLInputElement>,
);
const [fitButton, detectButton, cancelButton] = ['fit', 'detect', 'cancel'].map(
  byId<HTMLButtonElement>,
);
const progress = byId<HTMLProgressElement>('progress');

const display = new Display();
const client = new Client(({ stage, fraction }) => {
  progress.value = fraction || 0;
  say('status', `${stage}…`);
});

let file: File | undefined;
/** What the worker holds. */
let opened: { file: File; columns: string; picture: Picture } | undefined;
let runs = 0;

/** Does some work with progress, and shows any error. Later work replaces it. */
async function run(work: (file: File) => Promise<void>): Promise<void> {
  if (!file) return;
  const [own, { name }] = [++runs, file];
  progress.removeAttribute('value');
  [progress.hidden, cancelButton.disabled] = [false, false];
  say('error');
  say('status', 'working…');
  let status = 'Done.';
  try {
    await work(file);
  } catch (error) {
    const cancelled = error instanceof ZonefitError && error.code === 'cancelled';
    status = cancelled ? 'Cancelled.' : '';
    if (own === runs && !cancelled) say('error', `${name}: ${(error as Error).message}`);
  }
  if (own !== runs) return;
  if (document.activeElement === cancelButton) fitButton.focus();
  [progress.hidden, cancelButton.disabled] = [true, true];
  say('status', status);
}

/** Takes the last result away, and reads the file unless the worker has it. */
async function open(chosen: File): Promise<void> {
  const wanted = columns.value.trim();
  if (opened?.file !== chosen || opened.columns !== wanted) {
    opened = undefined;
    display.showCloud();
    const { picture } = await client.ask({
      type: 'read',
      file: chosen,
      columns: wanted || undefined,
    });
    opened = { file: chosen, columns: wanted, picture };
  }
  display.showCloud(opened.picture);
}

function fitOptions(): FitOptions {
  const typed = tolerance.value.trim();
  const limit = typed ? Number(typed.replace(',', '.')) : undefined;
  if (Number.isNaN(limit))
    throw new Error(`the tolerance "${typed}" is no number; type one such as 0.02`);
  const names = { shape: shape.value as ShapeName, method: method.value as Method };
  return { ...names, tolerance: limit, robust: robust.checked };
}

function fit(): Promise<void> {
  return run(async (chosen) => {
    await open(chosen);
    const { result, picture } = await client.ask({ type: 'fit', options: fitOptions() });
    display.showFit(chosen.name, result, picture);
  });
}

function detect(): Promise<void> {
  return run(async (chosen) => {
    await open(chosen);
    const { result, picture } = await client.ask({ type: 'detect' });
    display.showDetection(chosen.name, result, picture);
  });
}

function download(kind: DownloadKind): Promise<void> {
  return run(async () => {
    const { file: made } = await client.ask({ type: 'download', kind });
    const href = URL.createObjectURL(made);
    Object.assign(element('a'), { href, download: made.name }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME);
  });
}

function choose(chosen: File | undefined, then = fit): void {
  if (!chosen) return;
  file = chosen;
  fitButton.disabled = detectButton.disabled = false;
  void then();
}

function listMethods(): void {
  const { value } = method;
  const valid = methodsFor({ shape: shape.value as ShapeName });
  method.replaceChildren(
    ...valid.map((name) => new Option(METHOD_NAMES[name], name, false, name === value)),
  );
}

async function chooseSample(name: string): Promise<void> {
  const { url, shape: suited } = SAMPLES[name];
  const response = await fetch(url);
  if (!response.ok) throw new Error(response.statusText);
  shape.value = suited ?? shape.value;
  picker.value = columns.value = '';
  listMethods();
  choose(new File([await response.blob()], name), suited ? fit : detect);
}

listMethods();
sample.append(...Object.entries(SAMPLES).map(([name, { label }]) => new Option(label, name)));
sample.onchange = (): void => {
  if (sample.value)
    chooseSample(sample.value).catch(() =>
      say('error', 'The sample did not load; reload the page.'),
    );
};
picker.onchange = (): void => {
  sample.value = '';
  choose(picker.files?.[0]);
};
shape.onchange = (): void => {
  listMethods();
  void fit();
};
method.onchange = robust.onchange = fit;
byId('settings').onsubmit = (event): void => {
  event.preventDefault();
  void fit();
};
detectButton.onclick = detect;
cancelButton.onclick = (): void => client.cancel();
for (const button of byId('downloads').querySelectorAll('button')) {
  button.onclick = (): Promise<void> => download(button.value as DownloadKind);
}

document.onkeydown = ({ key }): void => {
  if (key === 'Escape') client.cancel();
};
document.ondragover = (event): void => {
  event.preventDefault();
  document.body.classList.add('dragging');
};
document.ondragleave = (): void => document.body.classList.remove('dragging');
document.ondrop = (event): void => {
  event.preventDefault();
  document.body.classList.remove('dragging');
  picker.value = sample.value = '';
  choose(event.dataTransfer?.files[0]);
};
