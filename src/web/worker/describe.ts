/** Results as a person reads them, in the words and digits of the command's own tables. */
import type { AnyFit, Sections } from '../../api/types.js';
import type { Form } from '../../base/result.js';
import { colourLimit } from '../../report/colour.js';
import { formatLength, formatNumber, lengthStep } from '../../report/numbers.js';
import type { Subject } from '../../report/subject.js';
import type { Field, Row } from '../../report/table.js';
import { detectionWarnings, featureCount, featureRows, runRows } from '../../report/text-detect.js';
import {
  fitFacts,
  formatDropped,
  formatPointCount,
  formFields,
  formName,
  geometryFields,
  stepFields,
} from '../../report/text-fit.js';
import {
  sectionFacts,
  sectionRows,
  stationFields,
  trendFields,
} from '../../report/text-sections.js';
import { plotFields, stemCount, stemRows, stemWarnings } from '../../report/text-stems.js';
import type { Stems } from '../../scene/stems/types.js';
import type { Detection } from '../../scene/types.js';
import { valuesOf } from '../../shapes/models.js';
import type { Description, Item, Table } from '../messages.js';

export type PageSubject = Exclude<Subject, { kind: 'compare' }>;

/** A label gives a width to this many digits, and a diameter to one decimal place fewer. */
const LABEL_DIGITS = 3;
/** Of the diameter: a label takes no width to be finer. */
const FINEST_SHARE = 1e-4;

function diameterLabel(diameter: number, { width }: Form): string {
  const step = 100 * lengthStep(Math.max(width, FINEST_SHARE * diameter), 0);
  return `⌀ ${formatLength(diameter, step)}`;
}

function widthLabel(fit: Pick<AnyFit, 'form' | 'method' | 'shape'>): string {
  const name = fit.method === 'zone' ? formName(fit) : 'form error';
  return `${name} ${formatNumber(fit.form.width, LABEL_DIGITS)}`;
}

function fieldsOf(cells: Row): Field[] {
  return Object.entries(cells).slice(1);
}

function shapeItem(
  fit: Parameters<typeof formFields>[0],
): Pick<Item, 'label' | 'fields' | 'limit' | 'radius'> {
  const { radius } = valuesOf(fit.shape);
  return {
    label: radius ? diameterLabel(2 * radius, fit.form) : widthLabel(fit),
    fields: [...formFields(fit), ...geometryFields(fit)],
    limit: colourLimit(fit.form),
    radius,
  };
}

function describeFit(fit: AnyFit): Description {
  const item = shapeItem(fit);
  return {
    ...item,
    title: fitFacts(fit).join(', '),
    remark: item.radius ? widthLabel(fit) : undefined,
    fields: [...item.fields, ...stepFields(fit)],
    warnings: fit.warnings,
    verdict: fit.verdict && { name: fit.verdict, tolerance: fit.tolerance },
    figures: [0],
    tables: [],
  };
}

function describeSections(result: Sections): Description {
  const { fit, sections, warnings, filter } = result;
  const { limit, radius } = shapeItem(fit);
  const rows = sectionRows(result).map((cells, place) => ({
    cells,
    title: `the section at station ${cells.station}`,
    label: diameterLabel(sections[place].diameter, sections[place].form),
    fields: fieldsOf(cells),
    warnings: sections[place].warnings,
    // The whole part comes first.
    figures: [place + 1],
    limit,
    radius,
  }));
  const facts = sectionFacts(result);
  const trend = trendFields(result);
  const skipped = result.skipped.map(({ station, message }): Field => [
    'skipped',
    `station ${formatNumber(station)}: ${message}`,
  ]);
  return {
    title: facts.join(', '),
    label: facts[0],
    remark: trend[0].join(' '),
    fields: [...trend, ...stationFields(result), ...stepFields(fit, filter), ...skipped],
    warnings: [...fit.warnings, ...warnings],
    figures: [],
    limit,
    radius,
    tables: [{ name: 'Sections', rows }],
  };
}

function describeDetection(result: Detection): Description {
  const { features, method } = result;
  const rows = featureRows(result).map((cells, place): Table['rows'][number] => {
    const item = shapeItem({ ...features[place], method });
    return {
      ...item,
      cells,
      title: `feature ${place}, ${cells.shape}, ${formatPointCount(features[place].points)}`,
      fields: [...item.fields, ['coverage', cells.coverage]],
      warnings: features[place].warnings,
      figures: [place],
      ownPoints: true,
    };
  });
  const runs = runRows(result).map((cells, place) => {
    const { features: members, radius } = result.runs[place];
    return {
      cells,
      title: `run ${place}, ${members.length} features`,
      label: `⌀ ${cells.diameter}`,
      remark: `length ${cells.length}`,
      fields: fieldsOf(cells),
      warnings: members.flatMap((member) => features[member].warnings),
      // The centre lines come after all the features.
      figures: [...members, features.length + place],
      ownPoints: true,
      radius,
    };
  });
  return {
    title: `${featureCount(result)}, ${formatPointCount(result.points)}`,
    label: featureCount(result),
    fields: [
      ['unassigned', formatPointCount(result.unassigned)],
      ['dropped', formatDropped(result.dropped)],
    ],
    warnings: detectionWarnings(result),
    figures: [],
    tables: [
      { name: 'Features', rows },
      { name: 'Runs', rows: runs },
    ],
  };
}

function describeStems(result: Stems): Description {
  const rows = stemRows(result).map((cells, place) => {
    const { dbh, warnings } = result.stems[place];
    return {
      cells,
      title: `stem ${place}`,
      label: dbh === null ? 'no DBH' : `⌀ ${cells.dbh}`,
      fields: fieldsOf(cells),
      warnings,
      figures: [place],
      ownPoints: true,
      radius: dbh === null ? undefined : dbh / 2,
    };
  });
  return {
    title: `${stemCount(result)}, metres, ${formatPointCount(result.points)}`,
    label: stemCount(result),
    fields: plotFields(result),
    warnings: stemWarnings(result),
    figures: [],
    tables: [{ name: 'Stems', rows }],
  };
}

export function describe(subject: PageSubject): Description {
  switch (subject.kind) {
    case 'fit':
      return describeFit(subject.result);
    case 'sections':
      return describeSections(subject.result);
    case 'detect':
      return describeDetection(subject.result);
    case 'stems':
      return describeStems(subject.result);
  }
}

/** The rows of the points that hold the result's zones. */
export function contactsOf({ result }: PageSubject): number[] {
  if ('stems' in result) return [];
  const fits = 'features' in result ? result.features : ['fit' in result ? result.fit : result];
  return fits.flatMap(({ form }) => form.contacts);
}
