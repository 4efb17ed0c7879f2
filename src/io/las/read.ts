/** LAS, and its compressed forms LAZ and COPC. Scale and offset are applied in float64. */
import { ZonefitError } from '../../base/errors.js';
import type { Warning } from '../../base/result.js';
import { tooShort, type Content, type Reading } from '../format.js';
import { checkEnd, recordCloud, recordColumns, recordsHeld } from '../records.js';
import { readCoordinateSystem, type CoordinateSystem } from './crs.js';
import { recordsOf } from './directory.js';
import { attributesOf, readLasHeader, type LasHeader } from './header.js';

/** The two kinds of foot differ by less than this share, and files mix them up. */
const SAME_UNIT = 1e-5;
/** Degrees are stored in steps of this or less, and heights in steps far coarser. */
const DEGREE_STEP = 1e-6;
const HEIGHT_STEP = 1e-4;

export async function readLas(reading: Reading): Promise<Content> {
  const header = readLasHeader(reading.head);
  const { layout, version, pointFormat } = header;
  const projection = await recordsOf(reading.source, header, 'LASF_Projection');
  const system = await readCoordinateSystem(projection, header.prefersWkt);
  const details = {
    version,
    pointFormat: String(pointFormat),
    scale: layout.fields.map(({ scale }) => scale).join(', '),
    offset: layout.fields.map(({ shift }) => shift).join(', '),
    ...(system?.name && { coordinateSystem: system.name }),
    unit: unitInWords(system),
  };
  const mixed = checkUnits(system);
  const doubts = [...checkDegrees(header, system), ...mixed];
  const unitMetres = mixed.length > 0 ? undefined : system?.horizontal?.metres;
  const read = header.compressed ? (await import('../laz/read.js')).readLaz : readRecords;
  const { cloud, warnings = [] } = await read(reading, header);
  const format = header.compressed ? 'laz' : 'las';
  return {
    format,
    cloud,
    details,
    unitMetres,
    warnings: [...doubts, ...warnings],
    withholds: true,
  };
}

async function readRecords(
  { source }: Reading,
  header: LasHeader,
): Promise<Pick<Content, 'cloud' | 'warnings'>> {
  const { start, count: declared, stride } = header.layout;
  const end = Math.min(source.size, header.pointsEnd);
  if (start + declared * stride > end) throw tooShort(declared, (end - start) / stride);
  const { count, warnings } = await recordsHeld(source, header.layout, end);
  const layout = { ...header.layout, count };
  const attributes = attributesOf(header, (fields) => recordColumns(source, layout, fields));
  warnings.push(...(await checkEnd(source, start + count * stride, end)));
  return { cloud: { ...recordCloud(source, layout), attributes }, warnings };
}

function unitInWords({ horizontal, vertical }: Partial<CoordinateSystem> = {}): string {
  const across = horizontal?.name ?? 'not stated';
  return vertical && vertical.name !== across
    ? `${across} for x and y, ${vertical.name} for z`
    : across;
}

/** Projected points are often labelled with their datum alone, so the bounds must agree. */
function checkDegrees({ bounds, layout }: LasHeader, system?: CoordinateSystem): Warning[] {
  const inRange = [bounds.min, bounds.max].every(
    ([x, y]) => Math.abs(x) <= 360 && Math.abs(y) <= 180,
  );
  const mend = 'project the file first, as with: pdal translate in.las out.las reprojection';
  if (inRange && system?.geographic) {
    const cause = `x and y are degrees${system.name ? ` (${system.name})` : ''}, not lengths`;
    throw new ZonefitError('geographic-coordinates', `${cause}; ${mend}`);
  }
  const [x, y, z] = layout.fields.map(({ scale = 1 }) => Math.abs(scale));
  if (!inRange || system?.horizontal || Math.max(x, y) > DEGREE_STEP || z < HEIGHT_STEP) return [];
  const message = `the range and steps of x and y look like degrees; if they are, ${mend}`;
  return [{ code: 'degrees-suspected', message }];
}

/** Nothing is converted, since real files state the unit of z wrongly too often. */
function checkUnits({ horizontal, vertical }: Partial<CoordinateSystem> = {}): Warning[] {
  if (!horizontal || !vertical) return [];
  const factor = vertical.metres / horizontal.metres;
  if (Math.abs(factor - 1) < SAME_UNIT) return [];
  const message =
    `the file's unit is the ${horizontal.name} for x and y but the ${vertical.name} for z, which distorts ` +
    `shapes; if that is so, multiply z by ${Number(factor.toPrecision(10))} first`;
  return [{ code: 'mixed-units', message }];
}
