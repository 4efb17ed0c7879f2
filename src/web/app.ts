/** What the page does: open a file, run a tool on it, and show or save the result. */
import { LABEL_OPTIONS } from '../api/options/output.js';
import { FILE_OPTIONS } from '../api/options/reading.js';
import type { Box } from '../cloud/rows.js';
import { formatCount } from '../report/numbers.js';
import { formatPointCount } from '../report/text-fit.js';
import { Client } from './client.js';
import { Crop } from './crop.js';
import { byId, element, say } from './dom.js';
import { OptionForm } from './form.js';
import type { Download, Options, Picture } from './messages.js';
import { commandLine } from './names.js';
import { listFields, listWarnings, Panel } from './panel.js';
import { Results } from './results.js';
import { Stage } from './stage.js';
import { Tables } from './tables.js';
import { Tools, TOOLS, type ToolName } from './tools.js';
import { showProgress, work } from './work.js';

/** A download's address is kept this many milliseconds, for the browser to start on it. */
const DOWNLOAD_TIME = 60_000;

export class App {
  readonly tools = new Tools((tool) => this.run(tool));
  readonly reading = new OptionForm({ records: FILE_OPTIONS });
  readonly naming = new OptionForm({ records: LABEL_OPTIONS, prefix: 'naming-' });
  readonly results = new Results(() => this.show());
  readonly crop: Crop;
  readonly stage?: Stage;
  file?: File;
  private readonly tables = new Tables(this.results, () => this.stage?.zoom());
  private readonly panel = new Panel(this.results, {
    download: (what) => this.download(what),
    remove: (key) => this.remove(key),
  });
  private client?: Client;
  /** The options that the open file was read with. Undefined until it has been read. */
  private read?: Options;
  /** The key of the latest run, while it lasts. */
  private running?: { key: string };

  constructor() {
    try {
      this.stage = new Stage(this.results, {
        onPoint: (point) => this.measureAt(point),
        onFrame: () => this.crop.place(),
      });
    } catch {
      document.body.classList.add('blind');
      say('hint', 'This browser has no WebGL, so there is no 3D view. Everything else works.');
    }
    this.crop = new Crop(this.stage?.viewer, (box) => this.drawWithin(box));
  }

  /** Shows the cloud, and runs the tool; without one, fits it if it is one shape. */
  open(file: File, tool?: ToolName): void {
    this.client?.close();
    const client = (this.client = new Client(showProgress));
    [this.file, this.read] = [file, undefined];
    this.stage?.reset();
    this.crop.reset();
    // They belong to the last file, and a wrong unit would go unseen into CAD.
    this.naming.clear();
    byId('ways').hidden = true;
    document.body.classList.remove('open');
    this.showFile(file.name);
    this.results.clear();
    void work(file.name, async () => {
      const options = this.reading.read();
      const { picture, fields, warnings } = await client.ask({ type: 'read', file, options });
      this.read = options;
      document.body.classList.add('open');
      this.showFile(`${file.name}, ${formatPointCount(picture.total)}`, fields, warnings);
      this.crop.reset(picture);
      this.draw(picture);
      if (tool) return this.run(tool);
      // A turntable's readings are no coordinates, so their picture says nothing.
      if (this.tools.forms.fit.read().polar) return this.run('fit');
      if ((await client.ask({ type: 'guess' })).shape && (await this.fitIfGood(client))) return;
      if (this.results.entries.size > 0) return;
      this.tools.choose('measure');
      byId('ways').hidden = false;
    });
  }

  run(tool: ToolName): void {
    const { client, file } = this;
    this.tools.choose(tool);
    if (!client || !file) return say('error', 'Open a file or a sample first.');
    if (!this.read) return this.open(file, tool);
    void work(file.name, async () => {
      const wasPolar = this.results.current?.options.polar;
      this.results.add(await this.inspect(client, tool));
      if (this.results.current?.options.polar !== wasPolar) this.stage?.home();
    });
  }

  cancel(): void {
    this.client?.cancel();
  }

  private async fitIfGood(client: Client): Promise<boolean> {
    this.tools.choose('fit');
    const entry = await this.inspect(client, 'fit');
    const isGood = !entry.description.warnings.some(({ code }) => code === 'poor-fit');
    if (isGood) this.results.add(entry);
    else await client.ask({ type: 'forget', key: entry.key });
    return isGood;
  }

  /** A result takes the place of an earlier one by the same tool, in the same box and at the same point. */
  private async inspect(client: Client, tool: ToolName): Promise<Parameters<Results['add']>[0]> {
    const { command } = TOOLS[tool];
    const options: Options = { ...this.tools.forms[tool].read(), crop: this.crop.faces?.slice() };
    if (tool === 'measure' && !options.near) throw new Error('click a surface, or type its point');
    const key = JSON.stringify([tool, options.crop, options.near]);
    if (this.running?.key === key) client.cancel();
    const own = (this.running = { key });
    this.crop.close();
    try {
      const outcome = await client.ask({ type: 'run', key, command, options });
      const line = commandLine(command, this.file?.name ?? '', {
        ...this.read,
        ...outcome.options,
      });
      return { ...outcome, command, commandLine: line, pinned: tool === 'measure' };
    } catch (error) {
      // An earlier result must not pass for that of the options now in the form.
      if (this.running === own && this.results.current?.key === key) this.results.choose();
      throw error;
    } finally {
      if (this.running === own) this.running = undefined;
    }
  }

  private measureAt(point: number[]): boolean {
    const { current, forms } = this.tools;
    // Once sections are shown, a click chooses one of them.
    const isPart = current === 'sections' && this.results.current?.command !== 'sections';
    if (current !== 'measure' && !isPart) return false;
    forms[current].suggest('near', point.join(', '));
    this.run(current);
    return true;
  }

  private drawWithin(crop?: Box): void {
    const { client, file, results } = this;
    if (!client || !file) return;
    void work(file.name, async () => {
      const { picture, layers } = await client.ask({ type: 'crop', crop });
      for (const [key, entry] of results.entries) entry.layer = layers.get(key) ?? entry.layer;
      this.draw(picture);
      if (crop) this.stage?.home();
    });
  }

  private download(what: Download): void {
    const { client, file } = this;
    if (!client || !file) return;
    void work(file.name, async () => {
      const labels = this.naming.read();
      const { file: made, warnings = [] } = await client.ask({ type: 'download', labels, ...what });
      listWarnings('download-warnings', warnings);
      if (warnings.length > 0) byId('download-warnings').scrollIntoView({ block: 'nearest' });
      const href = URL.createObjectURL(made);
      Object.assign(element('a'), { href, download: made.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_TIME);
    });
  }

  private remove(key: string): void {
    this.results.remove(key);
    byId('view').focus({ preventScroll: true });
    // If this is cancelled, the worker only holds the result a while longer.
    this.client?.ask({ type: 'forget', key }).catch(() => {});
  }

  private draw(picture: Picture): void {
    const drawn = picture.positions.length / 3;
    const share = `Showing ${formatCount(drawn)} of ${formatPointCount(picture.total)}`;
    say('shown', drawn < picture.total ? share : '');
    this.stage?.show(picture);
  }

  private showFile(
    title: string,
    fields: Parameters<typeof listFields>[1] = [],
    warnings: Parameters<typeof listWarnings>[1] = [],
  ): void {
    say('file-title', title);
    say('shown');
    listFields('file-fields', fields);
    listWarnings('file-warnings', warnings);
  }

  private show(): void {
    const { current, entries } = this.results;
    if (entries.size > 0) byId('ways').hidden = true;
    // A result passes the file's warnings on.
    byId('file-warnings').hidden = Boolean(current);
    for (const id of ['zoom', 'isolate', 'crop-selection'])
      byId<HTMLButtonElement>(id).disabled = !current;
    this.panel.show(this.file?.name ?? '');
    this.tables.show();
    this.stage?.paint();
  }
}
