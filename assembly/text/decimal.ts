/** Plain decimal numbers straight from bytes, correctly rounded. */
/* eslint-disable no-loss-of-precision -- AssemblyScript has 64-bit integer literals. */

/** For any other text, and for the rare number that needs more precision than two doubles give. */
const NO_NUMBER = Infinity;

const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const ZERO = 48;
const LOWER_E = 101;
const NAN = 0x6e616e;

/** Every power of ten that float64 holds exactly, each with both signs. */
const MAX_POWER = 22;
const POWERS = memory.data<f64>([
  1, -1, 1e1, -1e1, 1e2, -1e2, 1e3, -1e3, 1e4, -1e4, 1e5, -1e5, 1e6, -1e6, 1e7, -1e7, 1e8, -1e8,
  1e9, -1e9, 1e10, -1e10, 1e11, -1e11, 1e12, -1e12, 1e13, -1e13, 1e14, -1e14, 1e15, -1e15, 1e16,
  -1e16, 1e17, -1e17, 1e18, -1e18, 1e19, -1e19, 1e20, -1e20, 1e21, -1e21, 1e22, -1e22,
]);
/** The 16 bytes from place n of this have their last n set. */
const LAST_LANES = memory.data<i64>([0, 0, -1, -1]);
/** Vectors, which load faster than V8 builds them: the digit 0, the value 9, and three weights. */
const VECTORS = memory.data<u32>(
  [
    0x30303030, 0x30303030, 0x30303030, 0x30303030, 0x09090909, 0x09090909, 0x09090909, 0x09090909,
    0x0a010a01, 0x0a010a01, 0x0a010a01, 0x0a010a01, 0x00010064, 0x00010064, 0x00010064, 0x00010064,
    0x00012710, 0x00012710, 0x00012710, 0x00012710,
  ],
  16,
);
const HALVES = memory.data<f64>([1e8, 1], 16);

/** Under these, a mantissa can take one more digit, or eight, and stay within 64 bits. */
const ROOM: u64 = 1000000000000000000;
const ROOM_FOR_EIGHT: u64 = 100000000000;
const MAX_EXACT: u64 = 9007199254740992;
const MAX_EXPONENT_DIGITS: usize = 4;

/** Splits a double into two halves whose products are exact (Dekker, 1971). */
const SPLITTER: f64 = 134217729;
/** Far above the relative error of a correction, so that a near tie is noticed. */
const DOUBT: f64 = 1e-9;

// @inline
export function isDigit(byte: i32): bool {
  return <u32>(byte - ZERO) <= 9;
}

/**
 * Stores the number from `from`, which holds `first`, up to `to`, and says whether there is one.
 * The 17 bytes before `to` are loaded.
 */
// @inline
export function storeDecimal(out: usize, from: usize, to: usize, first: i32, marks: v128): bool {
  const negative = first === MINUS;
  const length = <u32>(to - from) - u32(negative);

  // Up to 16 bytes: close the digits up over the mark, then join them in twos, fours and eights.
  if (length - 1 < 16) {
    let bytes = v128.load(to - 16);
    const found = (<u32>i8x16.bitmask(i8x16.eq(bytes, marks))) >> (16 - length);
    let count = length;
    let decimals: u32 = 0;
    if (found) {
      if (--count === 0) return false;
      decimals = count - ctz(found);
      bytes = v128.bitselect(bytes, v128.load(to - 17), v128.load(<usize>decimals, LAST_LANES));
    }
    const digits = v128.and(
      i8x16.sub(bytes, v128.load(VECTORS)),
      v128.load(<usize>count, LAST_LANES),
    );
    if (!v128.any_true(i8x16.sub_sat_u(digits, v128.load(VECTORS, 16)))) {
      const twos = i16x8.shr_u(i16x8.mul(digits, v128.load(VECTORS, 32)), 8);
      const fours = i32x4.dot_i16x8_s(twos, v128.load(VECTORS, 48));
      const eights = i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(fours, fours), v128.load(VECTORS, 64));
      const halves = f64x2.mul(f64x2.convert_low_i32x4_s(eights), v128.load(HALVES));
      // One operation on two exact numbers rounds correctly (Clinger, 1990). The sum can round only
      // with 16 digits, which leave no room for a mark, so the divisor is then 1.
      const mantissa = f64x2.add(halves, v128.shuffle<f64>(halves, halves, 1, 0));
      const divisor = v128.load_splat<f64>(16 * decimals + 8 * u32(negative), POWERS);
      v128.store_lane<f64>(out, f64x2.div(mantissa, divisor), 0);
      return true;
    }
  }
  const start = from + usize(negative || first === PLUS);
  const size = longDecimal(start, to, i8x16.extract_lane_u(marks, 0));
  store<f64>(out, negative ? -size : size);
  return size !== NO_NUMBER;
}

/** The value of eight digits, or -1 if the bytes are not that. */
// @inline
function eightDigits(at: usize): i64 {
  const bytes = load<u64>(at);
  const digits = bytes - 0x3030303030303030;
  if ((digits | (bytes + 0x4646464646464646)) & 0x8080808080808080) return -1;
  const twos = ((digits * 2561) >> 8) & 0x00ff00ff00ff00ff;
  const fours = ((twos * 6553601) >> 16) & 0x0000ffff0000ffff;
  return <i64>((fours * 42949672960001) >> 32);
}

/** A number without its sign, of any length and maybe with an exponent or blanks after it. */
function longDecimal(at: usize, to: usize, mark: i32): f64 {
  while (at < to && load<u8>(to - 1) === SPACE) to--;
  if (to - at === 3 && ((load<u32>(at) | 0x202020) & 0xffffff) === NAN) return NaN;
  const first = at;
  let mantissa: u64 = 0;
  for (; at < to && isDigit(load<u8>(at)); at++) {
    if (mantissa >= ROOM) return NO_NUMBER;
    mantissa = 10 * mantissa + <u64>(load<u8>(at) - ZERO);
  }
  const marked = at < to && <i32>load<u8>(at) === mark;
  let exponent = 0;
  // Digits for which the mantissa has no room, as a fraction of its last place.
  let late: f64 = 0;
  if (marked) {
    for (at++; at + 8 <= to && mantissa < ROOM_FOR_EIGHT; at += 8, exponent -= 8) {
      const eight = eightDigits(at);
      if (eight < 0) break;
      mantissa = 100000000 * mantissa + <u64>eight;
    }
    for (let place: f64 = 1; at < to && isDigit(load<u8>(at)); at++) {
      const digit = <i32>load<u8>(at) - ZERO;
      if (mantissa < ROOM) {
        mantissa = 10 * mantissa + <u64>digit;
        exponent--;
      } else {
        place *= 0.1;
        late += place * <f64>digit;
      }
    }
  }
  if (at - first === usize(marked)) return NO_NUMBER;

  if (at < to) {
    if ((load<u8>(at++) | 32) !== LOWER_E) return NO_NUMBER;
    const sign = <i32>load<u8>(at);
    if (sign === MINUS || sign === PLUS) at++;
    if (at >= to || to - at > MAX_EXPONENT_DIGITS) return NO_NUMBER;
    let power = 0;
    for (; at < to; at++) {
      if (!isDigit(load<u8>(at))) return NO_NUMBER;
      power = 10 * power + <i32>load<u8>(at) - ZERO;
    }
    exponent += sign === MINUS ? -power : power;
  }
  if (abs(exponent) > MAX_POWER) return NO_NUMBER;

  const scale = load<f64>(POWERS + 16 * abs(exponent));
  const high = <f64>mantissa;
  if (mantissa <= MAX_EXACT) return exponent < 0 ? high / scale : high * scale;
  if (exponent > 0) return NO_NUMBER;
  // Divide in two doubles, and take the result only if the correction's error cannot change it.
  const low = <f64>(<i64>(mantissa - <u64>high)) + late;
  const quotient = high / scale;
  const back = quotient * scale;
  const correction = (high - back - productError(quotient, scale, back) + low) / scale;
  const value = quotient + correction * (1 + DOUBT);
  return value === quotient + correction * (1 - DOUBT) ? value : NO_NUMBER;
}

/** What rounding took from `product`, which is a·b. */
// @inline
function productError(a: f64, b: f64, product: f64): f64 {
  const aHigh = SPLITTER * a - (SPLITTER * a - a);
  const bHigh = SPLITTER * b - (SPLITTER * b - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}
