/** Opens a file of any format, which is told by its content and then by its extension. */
import { throwIfCancelled, type Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Cloud } from '../cloud/cloud.js';
import { MAX_HEADER_BYTES, type Content, type FormatName, type Reading } from './format.js';
import { readLas } from './las.js';
import { isBinaryStl, isObj, isTextStl, readBinaryStl, readObj, readTextStl } from './mesh.js';
import { openInput, type CloudInput } from './open.js';
import { isPcd, readPcd } from './pcd.js';
import { isPtx, readPtx } from './ptx.js';
import { byteText, readAt } from './source.js';
import { readTable } from './table.js';
import { isBinary, refuseUnread } from './unread.js';
import { unwrap } from './unwrap.js';

export interface ReadOptions extends Control {
  /** The columns of a text file that hold x, y and maybe z: names, or numbers from 1. */
  columns?: string | readonly (string | number)[];
  /** The file's name, where the input has none. Only its extension is used. */
  name?: string;
}

/** A file's points. They may be read from it again in each pass, so it must stay as it is. */
export interface FileCloud extends Cloud {
  readonly format: FormatName;
  /** How the file was understood, in words for a person. */
  readonly details: Readonly<Record<string, string>>;
}

/** The options after their checks. */
export interface ReadSettings extends ReadOptions {
  columns?: (string | number)[];
}

export async function readFile(
  input: CloudInput,
  { name = nameOf(input), ...settings }: ReadSettings,
): Promise<FileCloud> {
  throwIfCancelled(settings);
  const { source, details: wrapping } = await unwrap(openInput(input), settings);
  if (source.size === 0) {
    throw new ZonefitError('empty-file', 'the file is empty; copy or export it again');
  }

  const head = await readAt(source, 0, MAX_HEADER_BYTES);
  const {
    format,
    cloud,
    details,
    warnings = [],
  } = await readContent({
    ...settings,
    source,
    head,
    text: byteText(head),
    start: head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf ? 3 : 0,
    extension: /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ''))?.[1] ?? '',
  });
  if (cloud.count === 0) {
    throw new ZonefitError('no-points', 'the file holds no points; export it again with them');
  }
  if (settings.columns && format !== 'text') {
    const message = `--columns is for text tables, and this is ${format.toUpperCase()}, so it was not used`;
    warnings.push({ code: 'columns-ignored', message });
  }
  return { ...cloud, format, details: { ...details, ...wrapping }, warnings };
}

function nameOf(input: unknown): string {
  if (typeof input === 'string' || input instanceof URL) return String(input);
  return input instanceof Blob && 'name' in input ? String(input.name) : '';
}

async function readContent(reading: Reading): Promise<Content> {
  const opening = reading.text.slice(reading.start, reading.start + 16);
  // loaders.gl, which reads the PLY header, is the largest part of start-up.
  if (/^\s*ply\s*([\r\n]|$)/i.test(opening)) return (await import('./ply.js')).readPly(reading);
  if (opening.startsWith('LASF')) return readLas(reading);
  if (isBinaryStl(reading)) return readBinaryStl(reading);
  if (isPcd(reading)) return readPcd(reading);
  if (reading.extension === 'stl' && isBinary(reading.text)) return readBinaryStl(reading);
  refuseUnread(reading);
  if (isTextStl(reading)) return readTextStl(reading);
  if (isObj(reading)) return readObj(reading);
  return isPtx(reading) ? readPtx(reading) : readTable(reading);
}
