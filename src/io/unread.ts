/** Formats that people bring and that are not read, each with its way to one that is. */
import { ZonefitError } from '../base/errors.js';
import type { Reading } from './format.js';

const VIA_CLOUDCOMPARE = 'open it in CloudCompare or MeshLab, and save it as PLY';
const VIA_VENDOR = 'export E57, LAS, PLY or XYZ text from the program that made it';
const UNPACK = 'unpack it first (only gzip is read directly)';

/** What it is, how it starts, its extensions, and the mend. */
const UNREAD: [string, RegExp | null, string[], string][] = [
  ['a STEP model', /^\s*ISO-10303-21/, ['step', 'stp'], 'use zonefit recognize on it'],
  ['a spreadsheet', null, ['xlsx', 'xls', 'ods', 'xlsm'], 'save the sheet as CSV'],
  ['a ZIP archive', /^PK\p{Cc}\p{Cc}/u, ['zip'], UNPACK],
  ['an archive', /^(7z¼|BZh\d1AY|ý7zXZ|\(µ\/ý|Rar!|[^]{257}ustar)/, ['tar', 'tgz'], UNPACK],
  ['an OFF mesh', /^[CN]*OFF\s/, ['off'], VIA_CLOUDCOMPARE],
  ['a VTK file', /^# vtk DataFile/, ['vtk', 'vtp', 'vtu'], 'save it as PLY or CSV in ParaView'],
  ['a glTF or Draco model', /^(glTF|DRACO)/, ['gltf', 'glb', 'drc'], VIA_CLOUDCOMPARE],
  ['a CloudCompare project', /^CCB\d/, [], 'save the cloud as PLY in CloudCompare'],
  ['a CAD drawing', /^\s*0\s+SECTION\s/, ['dxf', 'dwg', 'igs', 'iges', 'fbx', '3mf'], VIA_VENDOR],
  [
    "a scanner's project",
    null,
    ['rcp', 'rcs', 'fls', 'fws', 'zfs', 'rxp', 'rdbx', 'lgs', 'ptg', 'pod'],
    VIA_VENDOR,
  ],
  ['a NumPy array', /^.NUMPY/, ['npy', 'npz'], 'write it as text with numpy.savetxt'],
  ['a PDF document', /^%PDF-/, [], 'export the points as CSV'],
  ['XML or HTML', /^\s*<(\?xml|!doctype|html)/i, ['qif'], 'export the points as CSV'],
  ['JSON', /^\s*(\{\s*"|\[\s*[[{])/, [], 'write it as CSV, or pass the points to fit in a program'],
  ['a Git LFS pointer', /^version https:\/\/git-lfs/, [], 'fetch the file with git lfs pull'],
];

const OPENING_CHARACTERS = 300;

function knownAs({ text, start, extension }: Reading): (typeof UNREAD)[number] | undefined {
  const opening = text.slice(start, start + OPENING_CHARACTERS);
  const byName = UNREAD.find(([, , extensions]) => extensions.includes(extension));
  const byContent = UNREAD.find(([, magic]) => magic?.test(opening));
  // A spreadsheet is a ZIP archive, so for binary data the name says more.
  return isBinary(text) ? (byName ?? byContent) : byContent;
}

export function isUnread(reading: Reading): boolean {
  return isBinary(reading.text) || knownAs(reading) !== undefined;
}

export function refuseUnread(reading: Reading): never {
  const known = knownAs(reading);
  if (known) {
    const [what, , , mend] = known;
    throw new ZonefitError('unsupported-format', `this is ${what}, which is not read; ${mend}`);
  }
  throw new ZonefitError(
    'unknown-format',
    'this is binary data of no known format; give PLY, LAS, LAZ, E57, PCD, STL, OBJ or text',
  );
}

/** Text has no zero bytes, but for padding at its end. */
export function isBinary(text: string): boolean {
  const zero = text.indexOf('\0');
  return zero === 0 || (zero > 0 && /[^\0]/.test(text.slice(zero)));
}
