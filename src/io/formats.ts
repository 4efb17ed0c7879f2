/** The table of formats. A format is one file or folder, and a line here. */
import type { Content, Reading } from './format.js';
import { isObj, readObj } from './obj.js';
import { isPcd, readPcd } from './pcd/read.js';
import { isPtx, readPtx } from './ptx.js';
import { isBinaryStl, isTextStl, readBinaryStl, readTextStl } from './stl.js';
import { isUnread, refuseUnread } from './unread.js';

interface Format {
  /** Its usual extensions. They do not decide how a file is read. */
  extensions: string[];
  matches(reading: Reading): boolean;
  /** Checks the file, and returns its cloud with any scans and attributes. */
  read(reading: Reading): Promise<Content>;
}

/** Enough for any signature. */
const OPENING_CHARACTERS = 16;

function opensWith(signature: RegExp): Format['matches'] {
  return ({ text, start }) => signature.test(text.slice(start, start + OPENING_CHARACTERS));
}

const TABLE: Format = {
  extensions: ['xyz', 'csv', 'tsv', 'asc', 'txt', 'pts'],
  matches: () => true,
  read: async (reading) => (await import('./table.js')).readTable(reading),
};

/** The first that matches reads the file. Those that bring a parser with them are loaded late. */
export const FORMATS: readonly Format[] = [
  {
    extensions: ['ply'],
    matches: opensWith(/^\s*ply\s*([\r\n]|$)/i),
    read: async (reading) => (await import('./ply/read.js')).readPly(reading),
  },
  {
    extensions: ['las', 'laz'],
    matches: opensWith(/^LASF/),
    read: async (reading) => (await import('./las/read.js')).readLas(reading),
  },
  {
    extensions: ['e57'],
    matches: opensWith(/^ASTM-E57/),
    read: async (reading) => (await import('./e57/read.js')).readE57(reading),
  },
  { extensions: ['pcd'], matches: isPcd, read: readPcd },
  { extensions: ['stl'], matches: isBinaryStl, read: readBinaryStl },
  { extensions: [], matches: isUnread, read: refuseUnread },
  { extensions: [], matches: isTextStl, read: readTextStl },
  { extensions: ['obj'], matches: isObj, read: readObj },
  { extensions: ['ptx'], matches: isPtx, read: readPtx },
  TABLE,
];

export function formatOf(reading: Reading): Format {
  return FORMATS.find(({ matches }) => matches(reading)) ?? TABLE;
}
