import type { CloudInfo } from '../io/info.js';
import { csvTable } from './csv.js';
import { formatFields, type Field } from './table.js';
import { droppedCount, formatDropped, formatPointCount, formatTitle } from './text-fit.js';

/** ASPRS's names of the classes that mean the same in every version of LAS. */
const CLASS_NAMES: Record<number, string> = {
  0: 'never classified',
  1: 'unclassified',
  2: 'ground',
  3: 'low vegetation',
  4: 'medium vegetation',
  5: 'high vegetation',
  6: 'building',
  7: 'low noise',
  9: 'water',
  10: 'rail',
  11: 'road',
  13: 'guard wire',
  14: 'conductor wire',
  15: 'transmission tower',
  16: 'wire connector',
  17: 'bridge deck',
  18: 'high noise',
};

export function formatInfo(name: string, info: CloudInfo): string {
  const { format, points, dropped, bounds, details, classes = [], scans = [] } = info;
  const fields: Field[] = [
    ['min', bounds.min.join(', ')],
    ['max', bounds.max.join(', ')],
    ['dropped', formatDropped(dropped)],
    ...Object.entries(details).map(([key, value]): Field => [
      key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`),
      value,
    ]),
    ...classes.map(({ class: code, points }): Field => [
      `class ${code}`,
      formatPointCount(points) + (code in CLASS_NAMES ? `, ${CLASS_NAMES[code]}` : ''),
    ]),
    ...scans.map(({ scan, points, position }): Field => [
      `scan ${scan}`,
      formatPointCount(points) + (position ? `, from ${position.join(', ')}` : ''),
    ]),
  ];
  return `${formatTitle(name, format, formatPointCount(points))}\n${formatFields(fields)}`;
}

export function infoCsv(file: string, { format, points, dropped, bounds }: CloudInfo): string {
  const corners = ['min', 'max'].flatMap((end) => ['x', 'y', 'z'].map((axis) => `${end}_${axis}`));
  return csvTable(
    ['file', 'format', 'points', 'dropped', ...corners],
    [[file, format, points, droppedCount({ dropped }), ...bounds.min, ...bounds.max]],
  );
}
