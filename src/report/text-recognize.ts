import type { RecognizedFace, StepRecognition } from '../cad/types.js';
import { valuesOf } from '../shapes/models.js';
import { csvTable, SHAPE_HEADINGS, shapeCells } from './csv.js';
import { formatAngle, formatDirection, formatNumber, formatPoint, lengthStep } from './numbers.js';
import { formatRows, rowsOf } from './table.js';
import { formatTitle } from './text-fit.js';
import { optionalLength } from './text-shape.js';

/** Lengths are shown to about a millionth of the largest radius, and gaps only for their size. */
const SHOWN_SHARE = 1e-3;
const GAP_DIGITS = 2;

function sideOf({ hole }: RecognizedFace): string | undefined {
  return hole === null ? undefined : hole ? 'hole' : 'boss';
}

export function formatRecognition(name: string, { unit, faces }: StepRecognition): string {
  const largest = faces.reduce((most, { shape }) => Math.max(most, valuesOf(shape).radius ?? 0), 0);
  const step = lengthStep(SHOWN_SHARE * (largest || 1), 0);
  const severalParts = faces.some(({ part }) => part !== faces[0].part);

  const listed = faces.map((face) => ({ ...valuesOf(face.shape), ...face }));
  const rows = rowsOf(listed, {
    face: ({ id }) => `#${id}`,
    part: ({ part }) => (severalParts ? (part ?? undefined) : undefined),
    shape: ({ shape }) => shape?.type ?? 'none',
    gap: ({ gap }) => (gap === null ? undefined : formatNumber(gap, GAP_DIGITS)),
    side: sideOf,
    radius: ({ radius }) => optionalLength(radius, step),
    'major radius': ({ majorRadius }) => optionalLength(majorRadius, step),
    'half-angle': ({ halfAngleDeg }) =>
      halfAngleDeg === undefined ? undefined : formatAngle(halfAngleDeg),
    length: ({ length }) => optionalLength(length, step),
    position: ({ position }) => position && formatPoint(position, step),
    direction: ({ direction }) => direction && formatDirection(direction),
    reason: ({ reason }) => reason,
  });
  const count = `${faces.length} ${faces.length === 1 ? 'face' : 'faces'}`;
  return `${formatTitle(name, count, unit ? `lengths in ${unit}` : 'no unit named')}\n${formatRows(rows)}`;
}

export function recognitionCsv(file: string, { unit, faces }: StepRecognition): string {
  return csvTable(
    [
      'file',
      'id',
      'part',
      'surface',
      'unit',
      'gap',
      'side',
      ...SHAPE_HEADINGS,
      'reason',
      'major_radius',
    ],
    faces.map((face) => [
      ...[file, face.id, face.part, face.surface, unit, face.gap, sideOf(face)],
      ...shapeCells(face.shape),
      ...[face.reason, valuesOf(face.shape).majorRadius],
    ]),
  );
}
