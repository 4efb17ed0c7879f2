/** The inspection report: one HTML file with no script, which loads nothing. */
import type { Inspection } from '../../api/evaluate.js';
import type { AnyFit, Comparison, Section, Sections } from '../../api/types.js';
import type { Control } from '../../base/control.js';
import type { LabelledDetection } from '../../scene/detect.js';
import { formatCount } from '../numbers.js';
import type { Subject } from '../subject.js';
import type { Field } from '../table.js';
import {
  comparisonWarnings,
  formatOverstatement,
  methodRows,
  skippedFields,
} from '../text-compare.js';
import { detectionWarnings, featureCount, featureRows } from '../text-detect.js';
import {
  fitFacts,
  formatDropped,
  formatPointCount,
  formatWidth,
  formFields,
  formName,
  geometryFields,
  METHOD_NAMES,
  stepFields,
} from '../text-fit.js';
import { sectionFacts, sectionRows, stationFields, trendFields } from '../text-sections.js';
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

function widthFigures(fit: AnyFit): Field[] {
  const [, bound] = formFields(fit);
  const name = fit.method === 'zone' ? formName(fit) : 'width';
  return [
    [`${name}, ${METHOD_NAMES[fit.method]}`, formatWidth(fit.form.width)],
    ['proven lower bound', bound[1]],
    ['tolerance', fit.tolerance?.toString()],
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
  return page(`${capitalised(formName(result))} report`, fitFacts(result).join(', '), from, [
    headline(result.verdict, widthFigures(result)),
    warningList(result.warnings),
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
  const rows = methodRows(result).map((row) => ({ ...row, ms: undefined }));
  const subtitle = `${zone.shape.type}, ${formatPointCount(zone.points)}`;
  return page(`${capitalised(formName(zone))} by each method`, subtitle, from, [
    headline(zone.verdict, [
      ...widthFigures(zone),
      ['least squares overstates by', formatOverstatement(result)],
    ]),
    warningList(comparisonWarnings(result)),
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
    headline(undefined, trendFields(result).reverse()),
    warningList([...fit.warnings, ...result.warnings]),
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
        'Width',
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
  const { features, points, unassigned, method, dropped } = result;
  const counts = ['cylinder', 'cone', 'sphere', 'plane'].map((type): Field => {
    const { length } = features.filter(({ shape }) => shape.type === type);
    return [`${type}s`, String(length)];
  });
  return page('Detection report', `${featureCount(result)}, ${formatPointCount(points)}`, from, [
    headline(undefined, [...counts, ['unassigned points', formatCount(unassigned)]]),
    warningList(detectionWarnings(result)),
    fieldTable('Settings', [
      ['method', METHOD_NAMES[method]],
      ['dropped', formatDropped(dropped) ?? 'none'],
      ...inputFields(from),
    ]),
    await sceneFigures(detection, control),
    recordTable('Features', featureRows(result)),
  ]);
}
