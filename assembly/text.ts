/**
 * Reads plain rows of text. Separators and line ends are found 64 bytes at a time, as a mask of
 * bits. It stops at any line that is not plainly a good row, and leaves it to src/io/text/row.ts.
 */
import { decimalOf, isDigit, NO_NUMBER } from './text/decimal';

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

const WINDOW = 64;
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

// @inline
function stopsIn(bytes: v128, separators: v128, limits: v128): u64 {
  return <u64>(<u32>i8x16.bitmask(v128.or(i8x16.eq(bytes, separators), i8x16.le_u(bytes, limits))));
}

/** A bit for each of 64 bytes that is the separator, or at most the limit. */
// @inline
function stopsAt(at: usize, separators: v128, limits: v128): u64 {
  return (
    stopsIn(v128.load(at), separators, limits) |
    (stopsIn(v128.load(at, 16), separators, limits) << 16) |
    (stopsIn(v128.load(at, 32), separators, limits) << 32) |
    (stopsIn(v128.load(at, 48), separators, limits) << 48)
  );
}

/** The first line end from `at` on. */
function lineEnd(at: usize): usize {
  while (load<u8>(at) !== LF && load<u8>(at) !== CR) at++;
  return at;
}

// @inline
function isPadding(byte: i32): bool {
  return byte === SPACE || byte === TAB;
}

function quotesIn(from: usize, to: usize): i32 {
  let quotes = 0;
  for (; from < to; from++) quotes += i32(load<u8>(from) === QUOTE);
  return quotes;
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
 * each of `fields` fields: 0 to pass it over, or else 1 + its coordinate, where 3 is only checked.
 * With `coded`, a row may go on past its usual width if a word starts the rest. With `numbered`, a
 * row that starts 0, 1 is left. A keyword, of up to 7 lower-case bytes, starts each line that counts.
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
  const separators = i8x16.splat(<i8>separator);
  const limits = i8x16.splat(<i8>(blanks ? SPACE : CR));
  const marks = i8x16.splat(<i8>mark);
  let label: u32 = 0;

  for (; at < end; lines++) {
    let window = at;
    let stops = stopsAt(window, separators, limits);
    let start = at;
    let stop: usize;
    let field: u32 = 0;
    let ending: i32;
    let hash: u32 = 0;
    let wordAtMost = false;
    let plain = false;
    v128.store(out, i64x2.splat(0), 8);

    while (true) {
      while (!stops) stops = stopsAt((window += WINDOW), separators, limits);
      stop = window + <usize>ctz(stops);
      stops &= stops - 1;
      ending = <i32>load<u8>(stop);
      const last = ending === LF || ending === CR;
      if (ending !== separator && !last) {
        if (ending !== TAB) break;
        if (!blanks) continue;
      }
      let from = start;
      let to = stop;
      if (from === to && (blanks || (last && field === 0))) {
        start++;
        if ((plain = last)) break;
        continue;
      }

      let first = <i32>load<u8>(from);
      if (first <= QUOTE || <i32>load<u8>(to - 1) <= SPACE) {
        while (from < to && isPadding(load<u8>(from))) from++;
        while (from < to && isPadding(load<u8>(to - 1))) to--;
        if (from < to && load<u8>(from) === QUOTE) {
          if (to - from < 2 || load<u8>(to - 1) !== QUOTE) {
            // The separator is within the quotes.
            if (last || quotesIn(from, to) > 1) break;
            continue;
          }
          from++;
          to--;
          if (from < to && load<u8>(to - 1) === QUOTE) break;
        }
        first = <i32>load<u8>(from);
      }

      const slot = field < fields ? <usize>load<u8>(slots + field) : 0;
      if (slot) {
        const value = decimalOf(from, to, first, mark, marks);
        if (value === NO_NUMBER) break;
        store<f64>(out + 8 * slot - 8, value);
      } else if (keyword !== 0 && field === 0) {
        if (!isKeyword(from, to, keyword)) {
          stop = lineEnd(stop);
          ending = <i32>load<u8>(stop);
          plain = true;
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
      start = stop + 1;
      if ((plain = last)) break;
    }

    if (!plain) break;
    if (field > 0) {
      if (field < least || (field > most && !(coded && wordAtMost))) break;
      if (numbered && load<f64>(out) === 0 && load<f64>(out, 8) === 1) break;
      if (hash !== 0 && load<u32>(KNOWN + 4 * (hash % KNOWN_LABELS)) !== hash) {
        label = hash;
        break;
      }
      out += 24;
    }
    at = stop + 1;
    if (ending === CR && at < end && load<u8>(at) === LF) at++;
  }
  store<usize>(state, at, AT);
  store<usize>(state, out, OUT);
  store<u32>(state, lines, LINES);
  store<u32>(state, label, LABEL);
}
