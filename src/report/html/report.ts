/** The inspection report: one HTML file with no script, which loads nothing. */
import type { Inspection } from '../../api/evaluate.js';
import type { AnyFit, Comparison, Section, Sections } from '../../api/types.js';
import type { Control } from '../../base/control.js';
import type { LabelledDetection } from '../../scene/detect.js';
import { MODELS, valuesOf } from '../../shapes/models.js';
import { formatCount } from '../numbers.js';
import type { Subject } from '../subject.js';
import type { Field } from '../table.js';
import {
  comparisonWarnings,
  formatOverstatement,
  methodRows,
  skippedFields,
} from '../text-compare.js';
import { detectionWarnings, featureCount, featureRows, runRows } from '../text-detect.js';
import {
  fitFacts,
  formatBound,
  formatDropped,
  formatPointCount,
  formatWidth,
  formFields,
  formName,
  geometryFields,
  leadingDoubt,
  METHOD_NAMES,
  plainDigits,
  stepFields,
} from '../text-fit.js';
import { sectionFacts, sectionRows, trendFields, stationFields } from '../text-sections.js';
import { fitFigures } from './fit-figures.js';
import {
  capitalised,
  columns,
  fieldTable,
  figure,
  headline,
  inputFields,
  page,
  recordTable,
  statement,
  unitSuffix,
  warningList,
  type Provenance,
} from './layout.js';
import type { Content } from './markup.js';
import { widthBars } from './plot/bars.js';
import { WIDTH } from './plot/frame.js';
import { seriesPlot, type Series } from './plot/series.js';
import { sceneFigures } from './scene-figures.js';
import { stemsReport } from './stem-report.js';

export function renderReport(
  subject: Subject,
  from: Provenance,
  control: Control,
): Promise<string> {
  switch (subject.kind) {
    case 'fit':
      return fitReport(subject, from, control);
    case 'compare':
      return compareReport(subject, from, control);
    case 'sections':
      return sectionsReport(subject, from, control);
    case 'detect':
      return detectReport(subject, from, control);
    case 'stems':
      return Promise.resolve(stemsReport(subject, from));
  }
}

function widthFigures(fit: AnyFit, from: Provenance): Field[] {
  const { method, form, tolerance } = fit;
  const [digits, unit] = [plainDigits(fit), unitSuffix(from)];
  const name = method === 'zone' ? formName(fit) : 'form error';
  const unproven = method === 'zone' ? 'none' : undefined;
  return [
    [`${name}, ${METHOD_NAMES[method]}`, formatWidth(form.width, digits) + unit],
    [
      'proven lower bound',
      form.lowerBound === null ? unproven : formatBound(form.lowerBound, digits) + unit,
    ],
    ['tolerance', tolerance === undefined ? undefined : tolerance + unit],
  ];
}

function sizeFigure(fit: AnyFit, from: Provenance): Field[] {
  const { majorRadius, halfAngleDeg } = valuesOf(fit.shape);
  const where = majorRadius ? ' of the tube' : halfAngleDeg ? ' at mid-length' : '';
  return geometryFields(fit)
    .filter(([label, value]) => value && label === 'diameter')
    .map(([label, value]) => [label + where, value + unitSuffix(from)]);
}

/** The figures and the warnings, after any doubt that this is the part's shape at all. */
function opening(fit: AnyFit, figures: Field[], warnings = fit.warnings): Content {
  const doubt = leadingDoubt(fit);
  return [
    statement(doubt),
    headline(fit.verdict, figures),
    warningList(warnings.filter((warning) => warning !== doubt)),
  ];
}

function settings(fit: AnyFit, from: Provenance, filter = fit.filter): Content {
  const shown: Record<string, string> = { filter: 'none', dropped: 'none' };
  return fieldTable('Settings', [
    ['method', METHOD_NAMES[fit.method]],
    ['points used', formatCount(fit.points)],
    ...stepFields(fit, filter).map(([label, value]): Field => [label, value ?? shown[label]]),
    ...inputFields(from),
  ]);
}

function geometry(fit: AnyFit): Content {
  return fieldTable('Geometry', [...geometryFields(fit), ...formFields(fit).slice(-1)]);
}

async function fitReport(
  fitted: Inspection<AnyFit>,
  from: Provenance,
  control: Control,
): Promise<string> {
  const { result } = fitted;
  const widths = widthFigures(result, from);
  const size = leadingDoubt(result) ? [] : sizeFigure(result, from);
  // Who fits a zone or gives a tolerance asks about the form; who does neither, about the size.
  const isJudged = result.method === 'zone' || result.verdict;
  const kind = capitalised(isJudged ? formName(result) : result.shape.type);
  return page(`${kind} report`, fitFacts(result).join(', '), from, [
    opening(result, isJudged ? [...widths, ...size] : [...size, ...widths]),
    columns(geometry(result), settings(result, from)),
    await fitFigures(fitted, control),
  ]);
}

async function compareReport(
  compared: Inspection<Comparison>,
  from: Provenance,
  control: Control,
): Promise<string> {
  const { result } = compared;
  const [zone] = result.fits;
  const bars = result.fits.map(({ method, form }) => ({
    label: METHOD_NAMES[method],
    width: form.width,
  }));
  const rows = methodRows(result, Math.max(...result.fits.map(plainDigits))).map((row) => ({
    ...row,
    ms: undefined,
  }));
  const subtitle = `${zone.shape.type}, ${formatPointCount(zone.points)}`;
  return page(`${capitalised(formName(zone))} by each method`, subtitle, from, [
    opening(
      zone,
      [...widthFigures(zone, from), ['least squares overstates by', formatOverstatement(result)]],
      comparisonWarnings(result),
    ),
    columns(geometry(zone), settings(zone, from)),
    recordTable('Methods', rows),
    result.skipped.length > 0 && fieldTable('Left out', skippedFields(result)),
    figure(
      'Width by method',
      'The plots below are of the minimum zone.',
      widthBars(bars, zone.tolerance),
    ),
    await fitFigures({ ...compared, result: zone }, control),
  ]);
}

async function sectionsReport(
  cut: Inspection<Sections>,
  from: Provenance,
  control: Control,
): Promise<string> {
  const { result } = cut;
  const { fit, sections } = result;
  const series = (name: string, pick: (section: Section) => number | null): Series => ({
    name,
    points: sections.flatMap((section) => {
      const value = pick(section);
      return value === null ? [] : [[section.station, value]];
    }),
  });
  const plot = (label: string, fromZero: boolean, ...lines: Series[]): Content =>
    seriesPlot(
      lines.filter(({ points }) => points.length > 0),
      WIDTH.full,
      { label: 'Station' },
      { label, fromZero },
    );
  return page('Sections report', sectionFacts(result).join(', '), from, [
    opening(fit, trendFields(result, unitSuffix(from)), [...fit.warnings, ...result.warnings]),
    columns(fieldTable('Axis', stationFields(result)), settings(fit, from, result.filter)),
    figure(
      'Diameter along the axis',
      '',
      plot(
        'Diameter',
        false,
        series('diameter', ({ diameter }) => diameter),
      ),
    ),
    figure(
      'Form along the axis',
      'Ovality is the largest less the smallest diameter of the best oval.',
      plot(
        'Form error',
        true,
        series('roundness', ({ form }) => form.width),
        series('ovality', ({ ovality }) => ovality),
      ),
    ),
    recordTable('Sections', sectionRows(result)),
    // The whole part of a followed stem is a straight shape through a bent one.
    !fit.robust && (await fitFigures({ ...cut, result: fit }, control)),
  ]);
}

async function detectReport(
  detection: LabelledDetection,
  from: Provenance,
  control: Control,
): Promise<string> {
  const { result } = detection;
  const { features, runs, points, unassigned, method, dropped } = result;
  const counts = Object.keys(MODELS).map((type): Field => {
    const { length } = features.filter(({ shape }) => shape.type === type);
    return [`${type}s`.replace(/uss$/, 'i'), length > 0 ? String(length) : undefined];
  });
  return page('Detection report', `${featureCount(result)}, ${formatPointCount(points)}`, from, [
    headline(undefined, [
      ...counts,
      ['pipe runs', runs.length > 0 ? String(runs.length) : undefined],
      ['unassigned points', formatCount(unassigned)],
    ]),
    warningList(detectionWarnings(result)),
    fieldTable('Settings', [
      ['method', METHOD_NAMES[method]],
      ['dropped', formatDropped(dropped) ?? 'none'],
      ...inputFields(from),
    ]),
    await sceneFigures(detection, control),
    recordTable('Runs', runRows(result)),
    recordTable('Features', featureRows(result)),
  ]);
}
