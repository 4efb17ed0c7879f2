/** Checks what is to be exported, and hands it to the format's writer. */
import { checkOptions } from '../../api/options/option.js';
import { EXPORT_OPTIONS, lengthUnit } from '../../api/options/output.js';
import type { Warning } from '../../base/result.js';
import { writeDxf } from './dxf.js';
import type { ExportedGeometry } from './index.js';
import { writeObj } from './obj.js';
import { solidsOf, type Exportable } from './solids.js';
import { writeStep } from './step.js';

const WRITERS = { obj: writeObj, dxf: writeDxf, step: writeStep };

const NOTHING: Warning = {
  code: 'nothing-exported',
  message:
    'the exported file holds no geometry: nothing was found, or the shape is a general quadric',
};

const ASSUMED_UNIT: Warning = {
  code: 'assumed-unit',
  message:
    'STEP must declare a unit and none is known, so the file says millimetres; ' +
    'if the points are in another, name it with the unit option, as --unit m',
};

export function writeGeometry(result: Exportable, options: unknown): ExportedGeometry {
  const given = checkOptions('exportGeometry', options, EXPORT_OPTIONS);
  const format = EXPORT_OPTIONS.format.check(given.format, 'format');
  const solids = solidsOf(result);
  const warnings = solids.length > 0 ? [] : [{ ...NOTHING }];
  const unit = given.unit ?? ('stems' in result ? lengthUnit('m', 'unit') : undefined);
  if (!unit && format === 'step') warnings.push({ ...ASSUMED_UNIT });
  const lines = WRITERS[format](solids, { unit, title: given.title ?? 'zonefit' });
  return { text: `${lines.join('\n')}\n`, warnings };
}
