/** Numbers as a person reads them. JSON and CSV keep every digit instead. */

/** Digits of a value that has no natural resolution. */
const DEFAULT_DIGITS = 6;
/** Digits of a zone's width: enough to tell it from a tight lower bound. */
export const WIDTH_DIGITS = 8;
/** Lengths are given to the decimal place of this digit of the form's width. */
const RESOLUTION_DIGITS = 4;
/** Later digits of a computed length are rounding noise. */
const TRUSTED_DIGITS = 14;
/** A component of a direction is given to between a microradian and a milliradian. */
const DIRECTION_STEP = { finest: 1e-6, coarsest: 1e-3 };
/** Outside this range an exponent is easier to read than a run of zeros. */
const PLAIN_RANGE = { min: 1e-5, max: 1e12 };

/** The value to at most `digits` significant digits. */
export function formatNumber(value: number, digits = DEFAULT_DIGITS): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  if (size >= PLAIN_RANGE.min && size < PLAIN_RANGE.max) return String(rounded);
  return rounded.toExponential().replace('e+', 'e');
}

/** A whole number with its thousands set apart. */
export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** The power of ten of the leading digit. */
function exponentOf(value: number): number {
  return Number(value.toExponential().split('e')[1]);
}

/**
 * The step to which lengths are worth giving on a part whose form error is `width` and whose
 * dimensions and coordinates reach `size`.
 */
export function lengthStep(width: number, size: number): number {
  const fromWidth = width > 0 ? 10 ** (exponentOf(width) + 1 - RESOLUTION_DIGITS) : 0;
  const fromSize = size > 0 ? 10 ** (exponentOf(size) + 1 - TRUSTED_DIGITS) : 0;
  return Math.max(fromWidth, fromSize);
}

/**
 * The step that points of this form error support: the place of its third digit, or that of the
 * first digit of a standard error, where very many points make that finer.
 */
export function noiseStep(width: number, standardError = Infinity): number {
  return lengthStep(Math.min(10 * width, 1000 * standardError), 0);
}

/** The value to the decimal place of `step`, or to all its trusted digits if that is 0. */
export function formatLength(value: number, step = 0): string {
  if (!(step > 0) || !Number.isFinite(value)) return formatNumber(value, TRUSTED_DIGITS);
  const place = Math.round(Math.log10(step));
  const digits = exponentOf(value) + 1 - place;
  if (digits >= 1) return formatNumber(value, Math.min(digits, TRUSTED_DIGITS));
  return formatNumber(Math.round(value / 10 ** place) * 10 ** place, 1);
}

/** Coordinates to the decimal place of `step`, but no finer than the largest of them is known. */
export function formatPoint(point: readonly number[], step = 0): string {
  const common = Math.max(step, lengthStep(0, Math.max(...point.map(Math.abs))));
  return point.map((value) => formatLength(value, common)).join(', ');
}

/** `radians` is how finely the direction is known. */
export function formatDirection(direction: readonly number[], radians = 0): string {
  const { finest, coarsest } = DIRECTION_STEP;
  return formatPoint(direction, Math.min(coarsest, Math.max(finest, radians)));
}

/** To the decimal place of `step`, if that takes fewer digits than usual. */
export function formatAngle(degrees: number, step = 0): string {
  return `${formatNumber(Number(formatLength(degrees, step)))}°`;
}
