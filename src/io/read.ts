/** Opens a file of any format, which is told by its content and then by its extension. */
import { throwIfCancelled, type Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Cloud } from '../cloud/cloud.js';
import { MAX_HEADER_BYTES, type FormatName, type Reading } from './format.js';
import { formatOf } from './formats.js';
import { openInput, type CloudInput } from './open.js';
import { screened } from './screen.js';
import { byteText, readAt, type Source } from './source.js';
import { unwrap } from './unwrap.js';

export interface ReadOptions extends Control {
  /** The columns of a text file that hold x, y and maybe z: names, or numbers from 1. */
  columns?: string | readonly (string | number)[];
  /** The classes to keep, as LAS numbers them. */
  class?: number | string | readonly number[];
  /** The one scan to keep, from 1. */
  scan?: number;
  /** The file's name, where the input has none. Only its extension is used. */
  name?: string;
}

/** A file's points. They may be read from it again in each pass, so it must stay as it is. */
export interface FileCloud extends Cloud {
  readonly format: FormatName;
  /** How the file was understood, in words for a person. */
  readonly details: Readonly<Record<string, string>>;
  /** The length of one unit of the coordinates, where the file declares one for all three. */
  readonly unitMetres?: number;
}

/** The options after their checks. */
export interface ReadSettings extends ReadOptions {
  columns?: (string | number)[];
  class?: number[];
}

export async function readFile(input: CloudInput, settings: ReadSettings): Promise<FileCloud> {
  throwIfCancelled(settings);
  return readSource(openInput(input), { name: nameOf(input), ...settings });
}

export async function readSource(
  outer: Source,
  { name = '', ...settings }: ReadSettings,
): Promise<FileCloud> {
  const { source, details: wrapping } = await unwrap(outer, settings);
  if (source.size === 0) {
    throw new ZonefitError('empty-file', 'the file is empty; copy or export it again');
  }

  const head = await readAt(source, 0, MAX_HEADER_BYTES);
  const reading: Reading = {
    ...settings,
    source,
    head,
    text: byteText(head),
    start: head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0,
    extension: /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '',
  };
  const content = await formatOf(reading).read(reading);
  const { format, details, unitMetres, warnings = [] } = content;
  if (content.cloud.count === 0) {
    throw new ZonefitError('no-points', 'the file holds no points; export it again with them');
  }
  if (settings.columns && format !== 'text') {
    const message = `--columns is for text tables, and this is ${format.toUpperCase()}, so it was not used`;
    warnings.push({ code: 'columns-ignored', message });
  }
  const cloud = await screened({ ...content, warnings }, reading);
  return { ...cloud, format, unitMetres, details: { ...details, ...wrapping } };
}

function nameOf(input: unknown): string {
  if (typeof input === 'string' || input instanceof URL) return String(input);
  return input instanceof Blob && 'name' in input ? String(input.name) : '';
}
