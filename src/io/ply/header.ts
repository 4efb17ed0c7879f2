/**
 * A PLY header, through loaders.gl. That gets only checked lines and no body: it would round the
 * body to float32, misplace it after a CRLF or a long character, and print lines it does not know.
 */
import { PLYLoader } from '@loaders.gl/ply';
import { malformed, quoted, unended, type Reading } from '../format.js';
import { isScalar, type Scalar } from '../scalars.js';
import { headLines, type Place } from '../text/lines.js';

export interface Property {
  name: string;
  /** Of the value, or of each item of a list. */
  type: Scalar;
  /** Of a list's length. */
  countType?: Scalar;
}

export interface Element {
  name: string;
  count: number;
  properties: Property[];
}

export interface PlyHeader {
  format: 'ascii' | 'binary_little_endian' | 'binary_big_endian';
  elements: Element[];
  comments: string[];
  body: Place;
}

interface LoaderData {
  format?: PlyHeader['format'];
  elements: {
    name: string;
    count: number;
    properties: { name: string; type: string; countType?: string; itemType?: string }[];
  }[];
}

const TYPE_NAMES = new Map<string, Scalar>([
  ['char', 'int8'],
  ['uchar', 'uint8'],
  ['short', 'int16'],
  ['ushort', 'uint16'],
  ['int', 'int32'],
  ['uint', 'uint32'],
  ['bool', 'uint8'],
  ['half', 'float16'],
  ['float', 'float32'],
  ['double', 'float64'],
]);

const DECLARATION =
  /^(format (ascii|binary_little_endian|binary_big_endian)( \S+)?|element \S+ \d{1,15}|property (list \S+ )?\S+ \S.*)$/;

function scalarOf(name = ''): Scalar {
  const type = TYPE_NAMES.get(name) ?? name;
  if (isScalar(type)) return type;
  throw malformed(`the PLY header names the unknown type ${quoted(name)}`);
}

export function readPlyHeader(reading: Reading): PlyHeader {
  const declarations: string[] = [];
  const comments: string[] = [];
  let loneCr = false;
  for (const { text, line, next } of headLines(reading)) {
    const words = text.trim().replace(/\s+/g, ' ').toLowerCase();
    if (words === 'ply') {
      loneCr = reading.text[next.offset - 1] === '\r';
    } else if (words === 'end_header') {
      // Where lines end in CR alone, an LF after the last is the body's first byte.
      const early = loneCr && reading.text[next.offset - 1] === '\n';
      const body = { ...next, offset: next.offset - (early ? 1 : 0) };
      return { ...declared(declarations), comments, body };
    } else if (/^(comment|obj_info)/.test(words)) {
      comments.push(text.replace(/^\s*\S+\s*/, ''));
    } else if (DECLARATION.test(words)) {
      declarations.push(words);
    } else if (/^(format|element|property)\b/.test(words) && next.offset < reading.source.size) {
      throw malformed(`line ${line} of the PLY header, ${quoted(text)}, is not understood`);
    }
  }
  throw unended('PLY', reading);
}

function declared(declarations: string[]): Pick<PlyHeader, 'format' | 'elements'> {
  const text = ['ply', ...declarations, 'end_header\n'].join('\n');
  // The loader is called by itself, since core's parseSync would load Node's fetch, for 30 ms.
  const { format, elements } = PLYLoader.parseTextSync(text, {}).loaderData as LoaderData;
  if (!format) throw malformed('the PLY header has no format line');
  return {
    format,
    elements: elements.map(({ name, count, properties }) => ({
      name,
      count,
      properties: properties.map(({ name, type, countType, itemType }) =>
        type === 'list'
          ? { name, type: scalarOf(itemType), countType: scalarOf(countType) }
          : { name, type: scalarOf(type) },
      ),
    })),
  };
}
