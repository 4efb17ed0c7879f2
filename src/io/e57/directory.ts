/** The header of an E57 file (ASTM E2807), and what its XML says of each scan. */
import { parseXml, XmlElement } from '@rgrove/parse-xml';
import { ZonefitError } from '../../base/errors.js';
import type { Vec3 } from '../../math/vector.js';
import { malformed, pastLimit, quoted, truncated, type Reading } from '../format.js';
import { viewOf } from '../source.js';
import { logicalOffset, PAGE_BYTES, PageReader } from './pages.js';
import type { Coding } from './stream.js';

export interface Pose {
  /** By rows. */
  rotation: number[];
  translation: Vec3;
}

export interface ScanEntry {
  count: number;
  /** The logical offset of its section. */
  start: number;
  /** A field of the record for each stream, in order. Those of extensions keep their prefix. */
  fields: { name: string; coding(): Coding }[];
  pose?: Pose;
}

export interface Directory {
  version: string;
  scans: ScanEntry[];
  images: number;
  coordinateSystem?: string;
}

/** Byte offsets in the header. */
const AT = { major: 8, minor: 12, fileBytes: 16, xmlStart: 24, xmlBytes: 32, pageBytes: 40 };
/** Enough for some ten thousand scans with their images. */
const MAX_XML_BYTES = 1 << 26;
/** An integer without limits has those of 64 bits. */
const LEAST = -(2n ** 63n);
const MOST = 2n ** 63n - 1n;

export async function readDirectory({ source, head }: Reading): Promise<Directory> {
  if (head.length < PAGE_BYTES) throw truncated('its first page stops early');
  const view = viewOf(head);
  const long = (at: number): number => Number(view.getBigUint64(at, true));
  const [major, minor] = [AT.major, AT.minor].map((at) => view.getUint32(at, true));
  const pages = new PageReader(source);
  await pages.read(0, 1);
  // The first writers gave version 0 to the same layout.
  if (major > 1 || long(AT.pageBytes) !== PAGE_BYTES) {
    throw notRead(`version ${major}.${minor} of E57, with pages of ${long(AT.pageBytes)} bytes,`);
  }
  if (long(AT.fileBytes) > source.size) {
    throw truncated(`it declares ${long(AT.fileBytes)} bytes and has ${source.size}`);
  }
  if (long(AT.xmlBytes) > MAX_XML_BYTES) {
    throw pastLimit('the XML section is over 64 MiB', 'export fewer scans to a file');
  }

  const root = rootOf(await pages.read(logicalOffset(long(AT.xmlStart)), long(AT.xmlBytes)));
  return {
    version: `${major}.${minor}`,
    scans: childrenOf(childOf(root, 'data3D')).map(scanOf),
    images: childrenOf(childOf(root, 'images2D')).length,
    coordinateSystem: childOf(root, 'coordinateMetadata')?.text.trim(),
  };
}

function notRead(what: string): ZonefitError {
  return new ZonefitError('unsupported-format', `${what} is not read; export plain E57, or LAS`);
}

function rootOf(bytes: Uint8Array): XmlElement | undefined {
  // Writers leave control characters in names, and zeros after the end; XML allows neither.
  const text = new TextDecoder().decode(bytes).replace(/\p{Cc}/gu, ' ');
  try {
    return parseXml(text, { ignoreUndefinedEntities: true }).root ?? undefined;
  } catch {
    throw malformed('its XML section does not parse');
  }
}

function childrenOf(parent?: XmlElement): XmlElement[] {
  return parent?.children.filter((child) => child instanceof XmlElement) ?? [];
}

function childOf(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  return childrenOf(parent).find((child) => child.name === name);
}

function numberIn(text: string | undefined, fallback: number): number {
  const value = text === undefined ? fallback : Number(text);
  if (Number.isFinite(value)) return value;
  throw malformed(`its XML has ${quoted(text ?? '')} where a number belongs`);
}

function integerIn(text: string | undefined, fallback?: bigint): bigint {
  if (text === undefined && fallback !== undefined) return fallback;
  if (/^\s*[-+]?\d{1,19}\s*$/.test(text ?? '')) return BigInt(text ?? '');
  throw malformed(`its XML has ${quoted(text ?? '')} where a whole number belongs`);
}

/** An empty element stands for zero. */
function valueOf(element?: XmlElement): number {
  const { scale, offset } = element?.attributes ?? {};
  return numberIn(element?.text, 0) * numberIn(scale, 1) + numberIn(offset, 0);
}

function scanOf(scan: XmlElement): ScanEntry {
  const points = childOf(scan, 'points');
  if (!points) return { count: 0, start: 0, fields: [] };
  const [count, start] = ['recordCount', 'fileOffset'].map((key) =>
    Number(integerIn(points.attributes[key])),
  );
  if (count < 0) throw malformed('a scan has a negative count');
  const coders = childrenOf(childOf(points, 'codecs')).flatMap(childrenOf);
  const other = coders.find(({ name }) => name !== 'inputs' && name !== 'bitPackCodec');
  if (other) throw notRead(`the E57 compression ${quoted(other.name)}`);
  const pose = childOf(scan, 'pose');
  return {
    count,
    start: logicalOffset(start),
    fields: childrenOf(childOf(points, 'prototype')).flatMap((field) => fieldsOf(field)),
    pose: pose && poseOf(pose),
  };
}

/** Each leaf of the prototype has a stream. Its coding is checked only if it is read. */
function fieldsOf(field: XmlElement, path = ''): ScanEntry['fields'] {
  const name = path + field.name;
  return ['Structure', 'Vector'].includes(field.attributes.type)
    ? childrenOf(field).flatMap((child) => fieldsOf(child, `${name}/`))
    : [{ name, coding: () => codingOf(field) }];
}

function codingOf({ name, attributes }: XmlElement): Coding {
  const { type, precision } = attributes;
  if (type === 'Float') return { bits: precision === 'single' ? 32 : 64 };
  const [least, most] = [integerIn(attributes.minimum, LEAST), integerIn(attributes.maximum, MOST)];
  if (
    !['Integer', 'ScaledInteger'].includes(type) ||
    least < LEAST ||
    least > most ||
    most > MOST
  ) {
    throw malformed(`the field ${quoted(name)} is no number with a valid range`);
  }
  return {
    bits: least === most ? 0 : (most - least).toString(2).length,
    integer: {
      least,
      scale: numberIn(attributes.scale, 1),
      offset: numberIn(attributes.offset, 0),
    },
  };
}

function poseOf(pose: XmlElement): Pose {
  const parts = (name: string, keys: string): number[] =>
    [...keys].map((key) => valueOf(childOf(childOf(pose, name), key)) + 0);
  const [w, x, y, z] = parts('rotation', 'wxyz');
  // Writers round the quaternion, so it is scaled to unit length; all zeros mean no rotation.
  const s = 2 / (w * w + x * x + y * y + z * z || 1);
  const rotation = [
    ...[1 - s * (y * y + z * z), s * (x * y - w * z), s * (x * z + w * y)],
    ...[s * (x * y + w * z), 1 - s * (x * x + z * z), s * (y * z - w * x)],
    ...[s * (x * z - w * y), s * (y * z + w * x), 1 - s * (x * x + y * y)],
  ];
  return { rotation, translation: parts('translation', 'xyz') as Vec3 };
}
