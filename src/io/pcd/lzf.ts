/** Lehmann's LZF, which PCD files are compressed with. */

/** Three bytes can stand for 264, and no more. */
export const MAX_LZF_RATIO = 88;

/**
 * A control byte under 32 starts a literal run; any other, a copy of earlier output. Returns
 * nothing if the input is not exactly `size` bytes in that form.
 */
export function inflateLzf(input: Uint8Array, size: number): Uint8Array | undefined {
  const output = new Uint8Array(size);
  let filled = 0;
  for (let at = 0; at < input.length;) {
    const control = input[at++];
    const literal = control < 32;
    let length = literal ? control + 1 : (control >> 5) + 2;
    if (length === 9 && !literal) length += input[at++];
    let from = literal ? at : filled - ((control & 31) << 8) - input[at++] - 1;
    if (literal) at += length;
    if (!(from >= 0 && at <= input.length && filled + length <= size)) return undefined;
    const origin = literal ? input : output;
    while (length-- > 0) output[filled++] = origin[from++];
  }
  return filled === size ? output : undefined;
}
