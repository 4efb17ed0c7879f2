/**
 * Reads plain rows of text. Separators and line ends are found 16 bytes at a time.
 * It stops at any line that is not plainly a good row, and leaves it to src/io/text/row.ts.
 */
import { isDigit, storeDecimal } from './text/decimal';

/** Places in the state, as src/kernels/text.ts writes and reads it. */
const AT = 0;
const OUT = 4;
const LINES = 8;
const LABEL = 12;
const LEAST = 16;
const MOST = 20;

const TAB = 9;
const LF = 10;
const CR = 13;
const SPACE = 32;
const QUOTE = 34;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
/** In place of a line's end, for a line that is left. */
const LEFT = -1;

/** Hashes of the labels that the careful reader has passed, each at its own low bits. */
const KNOWN_LABELS = 1024;
const KNOWN = memory.data(4 * KNOWN_LABELS, 4);
/** Of the FNV hash. */
const PRIME: u32 = 16777619;

export function heapBase(): usize {
  return __heap_base;
}

export function forgetLabels(): void {
  memory.fill(KNOWN, 0, 4 * KNOWN_LABELS);
}

export function passLabel(label: u32): void {
  store<u32>(KNOWN + 4 * (label % KNOWN_LABELS), label);
}

/** The first byte from `at` on that is the separator, or at most the limit. */
// @inline
function stopFrom(at: usize, separators: v128, limits: v128): usize {
  let stops = stopsAt(at, separators, limits);
  if (!stops) {
    do stops = stopsAt((at += 16), separators, limits);
    while (!stops);
  }
  return at + <usize>ctz(stops);
}

// @inline
function stopsAt(at: usize, separators: v128, limits: v128): i32 {
  const bytes = v128.load(at);
  return i8x16.bitmask(v128.or(i8x16.eq(bytes, separators), i8x16.le_u(bytes, limits)));
}

// @inline
function isLineEnd(byte: i32): bool {
  return byte === LF || byte === CR;
}

/** Adds a field to the hash of a row's words. All numbers within them count as the same. */
function hashed(hash: u32, field: u32, from: usize, to: usize): u32 {
  hash = (hash ^ (field + 256)) * PRIME;
  for (let digits = false; from < to; from++) {
    const byte = <i32>load<u8>(from);
    if (!digits || !isDigit(byte)) hash = (hash ^ (isDigit(byte) ? ZERO : byte)) * PRIME;
    digits = isDigit(byte);
  }
  return hash;
}

// @inline
function isKeyword(from: usize, to: usize, keyword: u64): bool {
  const length = <u64>(to - from);
  const lower = load<u64>(from) | (<u64>i64x2.extract_lane(i8x16.splat(<i8>SPACE), 0));
  return length < 8 && (lower & ((1 << (8 * length)) - 1)) === keyword;
}

/**
 * Reads rows from the state's place until `end`, or a line that it leaves. `slots` has a byte for
 * each of `fields` fields and one for the rest: 0 to pass it over, or else 1 + its coordinate, where
 * 3 is only checked. With `coded`, a row may go on past its usual width if a word starts the rest.
 * With `numbered`, a row that starts 0, 1 is left. A keyword, of up to 7 lower-case bytes, starts
 * each line that counts.
 */
export function readRows(
  state: usize,
  end: usize,
  slots: usize,
  fields: u32,
  separator: i32,
  mark: i32,
  coded: bool,
  numbered: bool,
  keyword: u64,
): void {
  let at = load<usize>(state, AT);
  let out = load<usize>(state, OUT);
  let lines = load<u32>(state, LINES);
  const least = load<u32>(state, LEAST);
  const most = load<u32>(state, MOST);
  const blanks = separator === SPACE;
  const alsoSeparator = blanks ? TAB : separator;
  const alsoPadding = separator === TAB ? SPACE : TAB;
  const separators = i8x16.splat(<i8>separator);
  const limits = i8x16.splat(<i8>(blanks ? SPACE : CR));
  const marks = i8x16.splat(<i8>mark);
  let label: u32 = 0;

  for (; at < end; lines++) {
    let from = at;
    let stop: usize;
    let field: u32 = 0;
    let ending: i32;
    let hash: u32 = 0;
    let wordAtMost = false;
    v128.store(out, i64x2.splat(0), 8);

    while (true) {
      let first = <i32>load<u8>(from);
      let to: usize;
      if (first > QUOTE) {
        to = stop = stopFrom(from, separators, limits);
      } else {
        while (first === SPACE || first === alsoPadding) first = <i32>load<u8>(++from);
        if (first === QUOTE) {
          to = stopFrom(++from, i8x16.splat(<i8>QUOTE), i8x16.splat(<i8>CR));
          stop = to + 1;
          first = <i32>load<u8>(from);
          if (load<u8>(to) !== QUOTE) {
            ending = LEFT;
            break;
          }
        } else {
          to = stop = stopFrom(from, separators, limits);
          if (isLineEnd(first) && (from === at || (blanks && field > 0))) {
            ending = first;
            break;
          }
        }
      }

      const slot = <usize>load<u8>(slots + min(field, fields));
      if (slot) {
        if (!storeDecimal(out + 8 * slot - 8, from, to, first, marks)) {
          ending = LEFT;
          break;
        }
      } else if (keyword !== 0 && field === 0) {
        if (!isKeyword(from, to, keyword)) {
          stop = stopFrom(stop, i8x16.splat(<i8>CR), i8x16.splat(<i8>LF));
          ending = <i32>load<u8>(stop);
          break;
        }
      } else if (
        from === to ||
        !isDigit(load<u8>(to - 1)) ||
        !(isDigit(first) || first === MINUS || first === PLUS)
      ) {
        hash = hashed(hash, field, from, to);
        wordAtMost = wordAtMost || field === most;
      }
      field++;
      from = stop + 1;
      ending = <i32>load<u8>(stop);
      if (ending === separator) continue;
      if (ending !== alsoSeparator) break;
    }

    if (!isLineEnd(ending)) break;
    if (field > 0) {
      // Conditions are nested, as the compiler would work out both sides of && in every row.
      if (field < least) break;
      if (field > most) if (!(coded && wordAtMost)) break;
      if (numbered) if (load<f64>(out) === 0 && load<f64>(out, 8) === 1) break;
      if (hash !== 0 && load<u32>(KNOWN + 4 * (hash % KNOWN_LABELS)) !== hash) {
        label = hash;
        break;
      }
      out += 24;
    }
    at = stop + 1;
    if (ending === CR) at += usize(at < end && load<u8>(at) === LF);
  }
  store<usize>(state, at, AT);
  store<usize>(state, out, OUT);
  store<u32>(state, lines, LINES);
  store<u32>(state, label, LABEL);
}
