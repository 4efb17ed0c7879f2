/** The distinct vertices of a Wavefront OBJ mesh. */
import type { Content, Reading } from './format.js';
import { listedVertices } from './mesh.js';
import { byteText, readAt, type Source } from './source.js';

const [BACKSLASH, SPACE] = [92, 32];
/** A line's end and the start of the next lie within this many bytes of the backslash. */
const JOINT_BYTES = 64;
/** A comment may end in a backslash too, so the next line must go on with a number. */
const JOINT = /^\\[ \t]*(\r\n?|\n)(?=[ \t]*[-+.\d])/;

export function isObj({ text, extension }: Reading): boolean {
  return extension === 'obj' || /^(?:v[ \t]+[-+.\d]|mtllib )/m.test(text);
}

export async function readObj(reading: Reading): Promise<Content> {
  const source = withLinesJoined(reading.source);
  // A weight or a colour may follow the coordinates.
  return { format: 'obj', ...(await listedVertices({ ...reading, source }, 'v', Infinity)) };
}

/** The same bytes, with blanks in place of each backslash and line end that continue a line. */
function withLinesJoined(source: Source): Source {
  return {
    size: source.size,
    async fill(into, offset) {
      const before = Math.min(offset, JOINT_BYTES);
      const bytes = await readAt(source, offset - before, before + into.length + JOINT_BYTES);
      for (let at = -1; (at = bytes.indexOf(BACKSLASH, at + 1)) >= 0;) {
        const [joint = ''] = JOINT.exec(byteText(bytes.subarray(at, at + JOINT_BYTES))) ?? [];
        bytes.fill(SPACE, at, at + joint.length);
      }
      into.set(bytes.subarray(before, before + into.length));
    },
  };
}
