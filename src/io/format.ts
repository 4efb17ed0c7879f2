/** What every reader is given, what it returns, and how it fails. */
import type { Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Warning } from '../base/result.js';
import type { Cloud } from '../cloud/cloud.js';
import type { Vec3 } from '../math/vector.js';
import type { Source } from './source.js';

export type FormatName = 'ply' | 'las' | 'laz' | 'e57' | 'pcd' | 'text' | 'ptx' | 'stl' | 'obj';

/** The longest header or line that is read. Real ones are a thousand times shorter. */
export const MAX_HEADER_BYTES = 1 << 20;
export const MAX_LINE_BYTES = 1 << 20;

export interface Reading extends Control {
  source: Source;
  /** The first `MAX_HEADER_BYTES`. */
  head: Uint8Array;
  /** The same as text, one character a byte. */
  text: string;
  /** Where the content starts, after a byte-order mark. */
  start: number;
  /** In lower case, without the dot or `.gz`. */
  extension: string;
  columns?: (string | number)[];
  /** What is to be kept. A reader may give NaN for the rows of other scans. */
  class?: number[];
  scan?: number;
}

export interface Content {
  format: FormatName;
  cloud: Cloud;
  /** How the file was understood, in words. */
  details: Record<string, string>;
  warnings?: Warning[];
  unitMetres?: number;
  /** In a scanner's grid, 0 0 0 stands for no return; in a mesh it never does. */
  kind?: 'grid' | 'mesh';
  /** Where poses have moved 0 0 0 to, each from its row on. */
  origins?: { first: number; point: Vec3 }[];
  /** Whether the rows that are not finite are those that the file withholds. */
  withholds?: boolean;
}

const MAX_QUOTED = 40;

/** Text from a file, cut short for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > MAX_QUOTED ? `${text.slice(0, MAX_QUOTED)}…` : text);
}

export function malformed(cause: string): ZonefitError {
  return new ZonefitError('malformed-file', `${cause}; the file is damaged, so export it again`);
}

export function truncated(cause: string): ZonefitError {
  return new ZonefitError(
    'truncated-file',
    `the file is truncated: ${cause}; copy or export it again`,
  );
}

export function tooShort(declared: number, found: number): ZonefitError {
  return truncated(`it declares ${declared} points and holds ${Math.max(0, Math.floor(found))}`);
}

export function pastLimit(cause: string, mend: string): ZonefitError {
  return new ZonefitError('limit-exceeded', `${cause}; ${mend}`);
}

export function unended(format: string, { source }: Reading): ZonefitError {
  return source.size > MAX_HEADER_BYTES
    ? pastLimit(`the ${format} header does not end within 1 MiB`, 'export the file again')
    : truncated(`its ${format} header has no end`);
}

/** Refuses fewer rows than were declared, and warns of more. */
export function checkCount(declared: number, found: number, things: string = 'points'): Warning[] {
  if (found < declared) throw tooShort(declared, found);
  if (found === declared) return [];
  const message = `the file declares ${declared} ${things} and holds ${found}; all were read`;
  return [{ code: 'count-mismatch', message }];
}

/** Points with no z are a profile. If they have other fields, one of those may be their height. */
export function checkProfile(names: string[]): Warning[] {
  const others = names.filter((name) => name !== 'x' && name !== 'y');
  if (names.includes('z') || others.length === 0) return [];
  const message =
    'the points have no field z, so they were read as a profile at z = 0; ' +
    `if their height is among ${quoted(others.join(' '))}, name it z in the header`;
  return [{ code: 'columns-assumed', message }];
}
