/** Plain decimal numbers straight from bytes, correctly rounded. */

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
/** The 32 bytes from place n of this have their last n set. */
const LAST_LANES = memory.data<i64>([0, 0, 0, 0, -1, -1, -1, -1]);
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

/** So many digits are always exact in float64. */
const EXACT_DIGITS: u32 = 15;
const MAX_EXPONENT_DIGITS: usize = 4;
/** Up to this, the digits before the last 16 are exact. */
const MAX_LENGTH: u32 = 31;

/** Splits a double into two halves whose products are exact (Dekker, 1971). */
const SPLITTER: f64 = 134217729;
/** Far above the relative error of a correction, so that a near tie is noticed. */
const DOUBT: f64 = 1e-9;

// @inline
export function isDigit(byte: i32): bool {
  return <u32>(byte - ZERO) <= 9;
}

/** A bit for each byte that equals its lane of `wanted`. */
// @inline
function placesOf(bytes: v128, wanted: v128): u32 {
  return <u32>i8x16.bitmask(i8x16.eq(bytes, wanted));
}

/** Of 32 lanes whose last `count` are set, the 16 from `first` on. */
// @inline
function lastLanes(count: u32, first: u32): v128 {
  return v128.load(<usize>(count + first), LAST_LANES);
}

// @inline
function digitsOf(bytes: v128, lanes: v128): v128 {
  return v128.and(i8x16.sub(bytes, v128.load(VECTORS)), lanes);
}

// @inline
function overNine(digits: v128): v128 {
  return i8x16.sub_sat_u(digits, v128.load(VECTORS, 16));
}

// @inline
function foursOf(digits: v128): v128 {
  const twos = i16x8.shr_u(i16x8.mul(digits, v128.load(VECTORS, 32)), 8);
  return i32x4.dot_i16x8_s(twos, v128.load(VECTORS, 48));
}

// @inline
function eightsOf(first: v128, second: v128): v128 {
  return i32x4.dot_i16x8_s(i16x8.narrow_i32x4_s(first, second), v128.load(VECTORS, 64));
}

// @inline
function joined(eights: i64): i64 {
  return (eights & 0xffffffff) * 100000000 + (eights >> 32);
}

/**
 * Stores the number from `from`, which holds `first`, up to `to`, and says whether there is one.
 * The 33 bytes before `to` are loaded.
 */
// @inline
export function storeDecimal(out: usize, from: usize, to: usize, first: i32, marks: v128): bool {
  const negative = first === MINUS;
  const length = <u32>(to - from) - u32(negative);

  // Up to 16 bytes: close the digits up over the mark, then join them in twos, fours and eights.
  if (length - 1 < 16) {
    let bytes = v128.load(to - 16);
    const found = placesOf(bytes, marks) >> (16 - length);
    let count = length;
    let decimals: u32 = 0;
    if (found) {
      if (--count === 0) return false;
      decimals = count - ctz(found);
      bytes = v128.bitselect(bytes, v128.load(to - 17), lastLanes(decimals, 16));
    }
    const digits = digitsOf(bytes, lastLanes(count, 16));
    if (!v128.any_true(overNine(digits))) {
      const fours = foursOf(digits);
      const eights = eightsOf(fours, fours);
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
  const size = longDecimal(start, to, marks);
  store<f64>(out, negative ? -size : size);
  return size !== NO_NUMBER;
}

/** A number without its sign, which may be longer, or have an exponent or blanks after it. */
// @inline
function longDecimal(from: usize, to: usize, marks: v128): f64 {
  while (from < to && load<u8>(to - 1) === SPACE) to--;
  let length = <u32>(to - from);
  if (length === 3 && ((load<u32>(from) | 0x202020) & 0xffffff) === NAN) return NaN;

  let exponent = 0;
  const lower = v128.or(v128.load(to - 16), i8x16.splat(<i8>SPACE));
  const suffix = clz(placesOf(lower, i8x16.splat(<i8>LOWER_E)) << 16) + 1;
  if (suffix <= min<u32>(length, 16)) {
    let at = to - suffix + 1;
    const sign = <i32>load<u8>(at);
    at += usize(sign === MINUS || sign === PLUS);
    if (at >= to || to - at > MAX_EXPONENT_DIGITS) return NO_NUMBER;
    for (; at < to; at++) {
      if (!isDigit(load<u8>(at))) return NO_NUMBER;
      exponent = 10 * exponent + <i32>load<u8>(at) - ZERO;
    }
    exponent = select<i32>(-exponent, exponent, sign === MINUS);
    to -= suffix;
    length -= suffix;
  }
  if (length - 1 >= MAX_LENGTH) return NO_NUMBER;

  let head = v128.load(to - 32);
  let tail = v128.load(to - 16);
  const found = (placesOf(head, marks) | (placesOf(tail, marks) << 16)) >> (32 - length);
  if (found) {
    const decimals = --length - ctz(found);
    head = v128.bitselect(head, v128.load(to - 33), lastLanes(decimals, 0));
    tail = v128.bitselect(tail, v128.load(to - 17), lastLanes(decimals, 16));
    exponent -= decimals;
  }
  head = digitsOf(head, lastLanes(length, 0));
  tail = digitsOf(tail, lastLanes(length, 16));
  if (length === 0 || v128.any_true(v128.or(overNine(head), overNine(tail)))) return NO_NUMBER;
  if (abs(exponent) > MAX_POWER) return NO_NUMBER;

  const eights = eightsOf(foursOf(head), foursOf(tail));
  const last = joined(i64x2.extract_lane(eights, 1));
  const small = <f64>last;
  const scale = load<f64>(POWERS + 16 * abs(exponent));
  if (length <= EXACT_DIGITS) return exponent < 0 ? small / scale : small * scale;
  if (exponent > 0) return NO_NUMBER;

  // The mantissa is high + low. Divide both, and take the result only if the correction's error
  // cannot change it.
  const first = <f64>joined(i64x2.extract_lane(eights, 0));
  const large = first * 1e16;
  const high = large + small;
  const low = large - high + small + productError(first, 1e16, large) + <f64>(last - <i64>small);
  const inverse = 1 / scale;
  const quotient = high * inverse;
  const back = quotient * scale;
  const correction = (high - back - productError(quotient, scale, back) + low) * inverse;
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
