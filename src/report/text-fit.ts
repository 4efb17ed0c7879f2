/** Fits as short tables for a person. */
import type { AnyFit as Fit, Spectrum, Turntable } from '../api/types.js';
import type { Dropped, Method, StandardErrors, Warning } from '../base/result.js';
import { MODELS } from '../shapes/models.js';
import {
  formatAngle,
  formatCount,
  formatLength,
  formatNumber,
  noiseStep,
  WIDTH_DIGITS,
} from './numbers.js';
import { plainText } from './plain-text.js';
import { formatFields, type Field } from './table.js';
import { isGeneral, shapeFields, shapeStep } from './text-shape.js';

export const METHOD_NAMES: Record<Method, string> = {
  zone: 'minimum zone',
  'least-squares': 'least squares',
  circumscribed: 'minimum circumscribed',
  inscribed: 'maximum inscribed',
};

/** What a drawing calls the width of a shape's minimum zone. */
export function formName({ shape }: Pick<Fit, 'shape'>): string {
  return isGeneral(shape) ? 'profile' : MODELS[shape.type].form;
}

const DROP_REASONS: Record<keyof Dropped, string> = {
  nonFinite: 'invalid or with no return',
  cropped: 'outside the crop',
  rejected: 'rejected',
  outliers: 'clutter',
  withheld: 'withheld',
  unselected: 'of other classes or scans',
};

/** A standard error or a harmonic's amplitude is only good for its size. */
const ROUGH_DIGITS = 3;
/** Those of a width that stands on its own. */
const PLAIN_DIGITS = 4;
const HARMONICS_SHOWN = 3;
/** In degrees: finer than anyone can set a turntable. */
const BEARING_STEP = 0.1;

export function formatWidth(width: number, digits = WIDTH_DIGITS): string {
  return formatNumber(width, digits);
}

/** Rounded down, so that what is shown is proven too. */
export function formatBound(bound: number, digits = WIDTH_DIGITS): string {
  const shown = Number(bound.toPrecision(digits));
  const lastPlace = 10 ** (Math.floor(Math.log10(bound)) + 1 - digits);
  return formatWidth(shown > bound ? shown - lastPlace : shown, digits);
}

/** Rounded down, the bound of a closed bracket would seem to fall short of the width. */
function boundText(bound: number, width: number): string {
  const closed = width - bound <= width / 10 ** WIDTH_DIGITS;
  return formatBound(bound) + (closed ? ' (the width is the minimum)' : '');
}

/** The first line of a result: what was read, what was fitted, and to how many points. */
export function formatTitle(name: string, ...facts: string[]): string {
  return plainText(`${name}: ${facts.join(', ')}`);
}

export function formatPointCount(count: number): string {
  return `${formatCount(count)} ${count === 1 ? 'point' : 'points'}`;
}

export function droppedCount({ dropped }: { dropped: Partial<Dropped> }): number {
  return Object.values(dropped).reduce((sum: number, count: number) => sum + count, 0);
}

export function formatDropped(dropped: Partial<Dropped>): string | undefined {
  const reasons = Object.keys(DROP_REASONS) as (keyof Dropped)[];
  const counts = reasons
    .filter((reason) => dropped[reason])
    .map((reason) => `${formatCount(dropped[reason] ?? 0)} ${DROP_REASONS[reason]}`);
  return counts.join(', ') || undefined;
}

function formatErrors(errors: StandardErrors): string {
  const { radius, majorRadius, position, axisDeg, halfAngleDeg } = errors;
  const parts: [string, number | undefined, string][] = [
    ['radius', radius, ''],
    ['major radius', majorRadius, ''],
    ['position', position, ''],
    ['direction', axisDeg, '°'],
    ['half-angle', halfAngleDeg, '°'],
  ];
  return parts
    .flatMap(([name, value, unit]) => (value === undefined ? [] : `${name} ${rough(value)}${unit}`))
    .join(', ');
}

function rough(value: number): string {
  return formatNumber(value, ROUGH_DIGITS);
}

function turntableFields(turntable: Turntable, step: number): Field[] {
  const { eccentricity, eccentricityAngleDeg, tiltDeg, tiltAngleDeg = 0 } = turntable;
  const towards = (degrees: number): string => `towards ${formatLength(degrees, BEARING_STEP)}°`;
  return [
    ['eccentricity', `${formatLength(eccentricity, step)} ${towards(eccentricityAngleDeg)}`],
    [
      'tilt',
      tiltDeg === undefined ? undefined : `${formatAngle(tiltDeg)} ${towards(tiltAngleDeg)}`,
    ],
  ];
}

function formatHarmonics({ harmonics }: Spectrum, step: number): string | undefined {
  const largest = harmonics
    .filter(({ amplitude }) => amplitude >= step)
    .sort((a, b) => b.amplitude - a.amplitude)
    .slice(0, HARMONICS_SHOWN);
  return (
    largest.map(({ upr, amplitude }) => `${rough(amplitude)} at ${upr} UPR`).join(', ') || undefined
  );
}

function formatHeld(held: Fit['held']): string | undefined {
  return held && Object.keys(held).join(' and ');
}

/** What was done to the points before they were judged. */
export function stepFields(fit: Fit, filter = fit.filter): Field[] {
  const { side, probeRadius, robust, rejectSigma } = fit;
  const probe = probeRadius ? `, probe radius ${probeRadius} compensated` : '';
  const coverage = robust?.coverageDeg ? `, over ${Math.round(robust.coverageDeg)}°` : '';
  return [
    ['side', side && side + probe],
    ['filter', filter && `Gaussian low-pass, ${filter.upr} UPR`],
    [
      'inliers',
      robust && `${formatCount(robust.inliers)} within ${rough(robust.threshold)}${coverage}`,
    ],
    ['rejection', rejectSigma ? `beyond ${rejectSigma} standard deviations` : undefined],
    ['held', formatHeld(fit.held)],
    ['dropped', formatDropped(fit.dropped)],
  ];
}

/** A fit, or a detected feature. */
type Fitted = Pick<Fit, 'form' | 'method' | 'shape' | 'turntable' | 'spectrum' | 'standardErrors'>;

/** Few digits, but enough to show on which side of the tolerance the width and its bound lie. */
export function plainDigits({ form, tolerance = NaN }: Pick<Fit, 'form' | 'tolerance'>): number {
  const side = (value: number | string): number => Math.sign(Number(value) - tolerance) || 0;
  const bound = form.lowerBound ?? 0;
  for (let digits = PLAIN_DIGITS; digits < WIDTH_DIGITS; digits++) {
    const [upper, lower] = [formatWidth(form.width, digits), formatBound(bound, digits)];
    if (side(upper) === side(form.width) && side(lower) === side(bound)) return digits;
  }
  return WIDTH_DIGITS;
}

/** A minimum zone is given with the digits that show how tight its bracket is. */
export function formFields(fit: Fitted): Field[] {
  const { form, method } = fit;
  const width =
    method === 'zone'
      ? `${formatWidth(form.width)} (${formName(fit)})`
      : formatWidth(form.width, plainDigits(fit));
  const [min, max, rms] = [form.min, form.max, form.rms].map((value) =>
    formatLength(value, noiseStep(form.width)),
  );
  const unproven = method === 'zone' ? 'none proven' : undefined;
  return [
    ['width', width],
    ['lower bound', form.lowerBound === null ? unproven : boundText(form.lowerBound, form.width)],
    ['deviations', `${min} to ${max}, rms ${rms}`],
  ];
}

export function geometryFields({
  form,
  shape,
  turntable,
  spectrum,
  standardErrors,
}: Fitted): Field[] {
  const step = shapeStep(shape, form.width, standardErrors?.radius ?? standardErrors?.position);
  return [
    ...shapeFields(shape, step),
    ['std. errors', standardErrors && formatErrors(standardErrors)],
    ...(turntable ? turntableFields(turntable, step) : []),
    ['harmonics', spectrum && formatHarmonics(spectrum, step)],
  ];
}

export function fitFacts({ kind, shape, method, points }: Fit): string[] {
  return [kind ?? shape.type, METHOD_NAMES[method], formatPointCount(points)];
}

/** The warnings that go before the figures, which would else be read as those of the part. */
const LEADING_DOUBTS: Record<string, (type: string) => string> = {
  'poor-fit': (type) => `the points may not be one ${type}`,
  ambiguous: (type) => `another ${type} fits about as well`,
};

export function leadingDoubt({ warnings }: Pick<Fit, 'warnings'>): Warning | undefined {
  return warnings.find(({ code }) => code in LEADING_DOUBTS);
}

export function doubtField(fit: Pick<Fit, 'shape' | 'warnings'>): Field {
  const code = leadingDoubt(fit)?.code;
  return ['caution', code && `${LEADING_DOUBTS[code](fit.shape.type)}; see the warning`];
}

export function formatFit(name: string, fit: Fit): string {
  const fields: Field[] = [
    doubtField(fit),
    ['verdict', fit.verdict && `${fit.verdict} (tolerance ${fit.tolerance})`],
    ...formFields(fit),
    ...geometryFields(fit),
    ...stepFields(fit),
  ];
  return `${formatTitle(name, ...fitFacts(fit))}\n${formatFields(fields)}`;
}
