import type { Warning } from '../base/result.js';
import type { Detection } from '../scene/types.js';
import { valuesOf } from '../shapes/models.js';
import { csvTable, SHAPE_HEADINGS, shapeCells } from './csv.js';
import { formatAngle, formatCount, formatLength, formatPoint, lengthStep } from './numbers.js';
import { formatFields, formatRows, type Row } from './table.js';
import { formatDropped, formatPointCount, formatTitle, METHOD_NAMES } from './text-fit.js';

/** A row has little room, so it shows lengths to a hundredth of the width, and directions so. */
const COARSER = 10;
const DIRECTION_STEP = 1e-3;
const FINEST_SHARE = 1e-4;

export function featureCount({ features: { length } }: Detection): string {
  return `${length} ${length === 1 ? 'feature' : 'features'}`;
}

/** The features' cells by heading, as a person reads them. */
export function featureRows({ features }: Detection): Row[] {
  return features.map(({ points, shape, form, extent, coverageDeg }, place) => {
    const step = COARSER * lengthStep(Math.max(form.width, FINEST_SHARE * extent.length), 0);
    const { position, direction, radius, majorRadius, halfAngleDeg } = valuesOf(shape);
    const lengthOf = (value?: number): string | undefined =>
      value === undefined ? undefined : formatLength(value, step);
    return {
      feature: String(place),
      shape: shape.type,
      points: formatCount(points),
      radius: lengthOf(radius),
      'major radius': lengthOf(majorRadius),
      'half-angle':
        halfAngleDeg === undefined ? undefined : formatAngle(Number(halfAngleDeg.toFixed(2))),
      length: formatLength(extent.length, COARSER * step),
      rms: formatLength(form.rms, step),
      width: formatLength(form.width, step),
      coverage: coverageDeg === null ? undefined : `${Math.round(coverageDeg)}°`,
      position: position && formatPoint(position, COARSER * step),
      direction: direction && formatPoint(direction, DIRECTION_STEP),
    };
  });
}

export function runRows({ runs }: Detection): Row[] {
  return runs.map(({ features, radius, length, path }, place) => {
    const step = COARSER * lengthStep(radius, 0);
    return {
      run: String(place),
      diameter: formatLength(2 * radius, step),
      length: formatLength(length, COARSER * step),
      from: formatPoint(path[0], COARSER * step),
      to: formatPoint(path[path.length - 1], COARSER * step),
      features: features.join(' '),
    };
  });
}

/** Those of the scene, then those of its features. */
export function detectionWarnings({ warnings, features }: Detection): Warning[] {
  const own = features.flatMap((feature, place) =>
    feature.warnings.map(({ code, message }) => ({
      code,
      message: `feature ${place}: ${message}`,
    })),
  );
  return [...warnings, ...own];
}

export function formatDetection(name: string, result: Detection): string {
  const facts = [
    featureCount(result),
    METHOD_NAMES[result.method],
    formatPointCount(result.points),
  ];
  const fields = formatFields([
    ['unassigned', formatCount(result.unassigned)],
    ['dropped', formatDropped(result.dropped)],
  ]);
  const tables = [featureRows(result), runRows(result)].map((rows) =>
    rows.length > 0
      ? `${formatRows(rows)}

`
      : '',
  );
  return `${formatTitle(name, ...facts)}
${tables.join('')}${fields}`;
}

export function detectionCsv(file: string, { features }: Detection): string {
  return csvTable(
    [
      'file',
      'feature',
      'points',
      'width',
      'rms',
      'threshold',
      'coverage_deg',
      ...SHAPE_HEADINGS,
      'warnings',
    ],
    features.map(({ points, form, threshold, coverageDeg, shape, warnings }, place) => [
      ...[file, place, points, form.width, form.rms, threshold, coverageDeg],
      ...shapeCells(shape),
      warnings.map(({ code }) => code).join(' '),
    ]),
  );
}
