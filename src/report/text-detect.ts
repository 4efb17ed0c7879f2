import type { Warning } from '../base/result.js';
import type { Detection } from '../scene/types.js';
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
    const direction = 'axis' in shape ? shape.axis : 'normal' in shape ? shape.normal : undefined;
    return {
      feature: String(place),
      shape: shape.type,
      points: formatCount(points),
      radius: 'radius' in shape ? formatLength(shape.radius, step) : undefined,
      'half-angle':
        shape.type === 'cone' ? formatAngle(Number(shape.halfAngleDeg.toFixed(2))) : undefined,
      length: formatLength(extent.length, COARSER * step),
      rms: formatLength(form.rms, step),
      width: formatLength(form.width, step),
      coverage: coverageDeg === null ? undefined : `${Math.round(coverageDeg)}°`,
      position: formatPoint('center' in shape ? shape.center : shape.point, COARSER * step),
      direction: direction && formatPoint(direction, DIRECTION_STEP),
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
  const rows = featureRows(result);
  const facts = [
    featureCount(result),
    METHOD_NAMES[result.method],
    formatPointCount(result.points),
  ];
  const fields = formatFields([
    ['unassigned', formatCount(result.unassigned)],
    ['dropped', formatDropped(result.dropped)],
  ]);
  const table = rows.length > 0 ? `${formatRows(rows)}\n\n` : '';
  return `${formatTitle(name, ...facts)}\n${table}${fields}`;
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
