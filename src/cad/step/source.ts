import type { Control } from '../../base/control.js';
import { ZonefitError } from '../../base/errors.js';
import { openInput, type CloudInput } from '../../io/open.js';
import { readAt } from '../../io/source.js';
import { decodeText } from '../../io/text/fields.js';
import { unwrap } from '../../io/unwrap.js';

/** The file's text, or what `readCloud` takes: a path (in Node), a Blob or bytes, gzipped or not. */
export type StepSource = CloudInput;

/** The longest string that JavaScript engines hold. */
const MAX_BYTES = 500 * 2 ** 20;

export async function stepText(input: StepSource, control: Control): Promise<string> {
  if (typeof input === 'string' && /^\s*$|ISO-10303-21;|\n/.test(input)) return input;
  const { source } = await unwrap(openInput(input), control);
  if (source.size > MAX_BYTES) {
    throw new ZonefitError(
      'limit-exceeded',
      'the STEP file is over 500 MiB; export its parts singly',
    );
  }
  return decodeText(await readAt(source, 0, source.size));
}
