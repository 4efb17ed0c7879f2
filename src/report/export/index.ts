import type { Warning } from '../../base/result.js';
import type { Exportable } from './solids.js';

export type { Exportable };

export interface ExportOptions {
  format: 'obj' | 'dxf' | 'step';
  /** The unit of the points, such as `mm`, or its length in metres. Nothing is converted. */
  unit?: string | number;
  /** A name for the whole, such as a part number. */
  title?: string;
}

export interface ExportedGeometry {
  /** The file's content, all ASCII. */
  text: string;
  warnings: Warning[];
}

/** The geometry of a result of `fit`, `compare`, `sections`, `detect` or `stems`, for CAD. */
export async function exportGeometry(
  result: Exportable,
  options: ExportOptions,
): Promise<ExportedGeometry> {
  return (await import('./write.js')).writeGeometry(result, options);
}
