/**
 * One pass over a newly read cloud, which finds the rows that are no points to fit: withheld ones,
 * cells with no return, and other classes or scans than were asked for. They turn into NaN, so
 * every row keeps its number.
 */
import { alternatives } from '../base/checks.js';
import { checkpoint } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import type { Warning } from '../base/result.js';
import { blocksWith } from '../cloud/attributes.js';
import type { Cloud, Scan } from '../cloud/cloud.js';
import { withoutRows } from '../cloud/derive.js';
import { isFiniteRow } from '../cloud/rows.js';
import type { Vec3 } from '../math/vector.js';
import type { Content, FormatName, Reading } from './format.js';
import { valueWarnings } from './text/values.js';

/** ASPRS's low and high noise. */
const NOISE_CLASSES = [7, 18];

/** A closed profile, or a few runs over one grid, can hold the origin fewer times than this. */
const MIN_NO_RETURNS = 8;

/** Converters copy degrees into these as they are. LAS and text tables make their own checks. */
const UNCHECKED_UNITS: FormatName[] = ['ply', 'pcd', 'e57'];
/** So many rows are sampled from the start, and again from all over: either could lie on one line. */
const SAMPLE_ROWS = 100;

const ZERO: Vec3 = [0, 0, 0];

interface Census {
  /** Of the selected scan: rows that are not finite, rows at 0 0 0, and points by class. */
  nonFinite: number;
  atOrigin: number;
  classes: Map<number, number>;
  /** A bit for each row at 0 0 0. */
  originRows: Int32Array;
  /** A bit for each row of another class or scan, and how many are set. */
  unselected: Int32Array;
  unselectedCount: number;
  sample: number[];
}

export async function screened(content: Content, reading: Reading): Promise<Cloud> {
  const census = await takeCensus(content, reading);
  const { nonFinite, atOrigin, unselected, unselectedCount } = census;
  let { cloud } = content;
  const warnings = [...(content.warnings ?? []), ...classWarnings(census, reading)];
  if (UNCHECKED_UNITS.includes(content.format)) {
    const doubts = valueWarnings(Float64Array.from(census.sample), false);
    warnings.push(...doubts.filter(({ code }) => code === 'degrees-suspected'));
  }

  const others = cloud.count - nonFinite - unselectedCount - atOrigin;
  if (atOrigin > 1 && others > 0 && content.kind !== 'mesh') {
    const certain = content.kind === 'grid';
    const dropped = certain || atOrigin >= MIN_NO_RETURNS;
    if (dropped) cloud = withoutRows(cloud, census.originRows);
    const message = dropped
      ? `${atOrigin} points at exactly 0 0 0 were dropped, as rays with no return`
      : `${atOrigin} points lie at exactly 0 0 0 and were kept; remove them if they are rays with no return`;
    if (!certain) warnings.push({ code: 'points-at-origin', message });
  }
  if (unselectedCount > 0) cloud = withoutRows(cloud, unselected);
  const masked = {
    ...(content.withholds && nonFinite > 0 && { withheld: nonFinite }),
    ...(unselectedCount > 0 && { unselected: unselectedCount }),
  };
  return { ...cloud, masked, warnings };
}

async function takeCensus({ cloud, origins }: Content, reading: Reading): Promise<Census> {
  const scan = selectedScan(cloud, reading);
  const wanted = reading.class && new Set(reading.class);
  if (wanted && !cloud.attributes?.classification) {
    throw nothingSelected('the points have no classes; leave out --class');
  }
  const [originRows, unselected] = [0, 1].map(() => new Int32Array(Math.ceil(cloud.count / 32)));
  const census: Census = {
    nonFinite: 0,
    atOrigin: 0,
    originRows,
    classes: new Map(),
    unselected,
    unselectedCount: 0,
    sample: [],
  };
  const leaveOut = (row: number): void => {
    setBit(unselected, row);
    census.unselectedCount++;
  };

  const step = Math.ceil(cloud.count / SAMPLE_ROWS);
  let [first, sampled, origin, nextOrigin] = [0, 0, ZERO, 0];
  for await (const [points, classes] of blocksWith(cloud, ['classification'], reading)) {
    const count = points.length / 3;
    const [from, to] = [scan.first - first, scan.first + scan.count - first];
    // Neighbours mostly share a class, so it is looked up once for each run of them.
    let [current, run, stays] = [NaN, 0, true];
    const endRun = (): void => {
      if (run > 0) census.classes.set(current, (census.classes.get(current) ?? 0) + run);
    };
    const plain = !classes && !origins && from <= 0 && to >= count && isPlain(points);
    for (let row = plain ? count : 0; row < count; row++) {
      if (row < from || row >= to) {
        leaveOut(first + row);
        continue;
      }
      if (!isFiniteRow(points, row)) {
        census.nonFinite++;
        continue;
      }
      if (classes && classes[row] !== current) {
        endRun();
        current = classes[row];
        run = 0;
        stays = wanted?.has(current) ?? true;
      }
      run++;
      while (origins && nextOrigin < origins.length && origins[nextOrigin].first <= first + row) {
        origin = origins[nextOrigin++].point;
      }
      if (!stays) {
        leaveOut(first + row);
      } else if (isAt(points, 3 * row, origin)) {
        setBit(originRows, first + row);
        census.atOrigin++;
      }
    }
    endRun();
    for (; sampled < first + count; sampled += sampled < SAMPLE_ROWS ? 1 : step) {
      const at = 3 * (sampled - first);
      census.sample.push(...points.subarray(at, at + 3));
    }
    first += count;
    await checkpoint(reading, 'checking', first / cloud.count);
  }
  census.classes.delete(NaN);
  return census;
}

/** Whether every row is finite and off the origin, as in most blocks. */
function isPlain(points: Float64Array): boolean {
  for (let at = 0; at < points.length; at += 3) {
    const size = Math.abs(points[at]) + Math.abs(points[at + 1]) + Math.abs(points[at + 2]);
    if (!(size > 0 && size < Infinity)) return false;
  }
  return true;
}

function selectedScan({ count, scans = [] }: Cloud, { scan }: Reading): Scan {
  if (scan === undefined) return { first: 0, count };
  if (scan <= scans.length) return scans[scan - 1];
  throw nothingSelected(
    scans.length === 0
      ? 'the file is not divided into scans; leave out --scan'
      : `there is no scan ${scan}; give a number from 1 to ${scans.length}`,
  );
}

/** Throws if no point is of a class that was asked for. */
function classWarnings({ classes }: Census, { class: asked }: Reading): Warning[] {
  const present = [...classes.keys()].sort((a, b) => a - b);
  if (asked) {
    if (asked.some((code) => classes.has(code))) return [];
    const known =
      present.length > 0 ? `choose from ${present.slice(0, 32).join(', ')}` : 'check the export';
    throw nothingSelected(`no point is of class ${alternatives(asked.map(String))}; ${known}`);
  }
  const noise = NOISE_CLASSES.reduce((sum, code) => sum + (classes.get(code) ?? 0), 0);
  if (noise === 0) return [];
  const rest = present.filter((code) => !NOISE_CLASSES.includes(code));
  const message =
    `the file classes ${noise} of its points as noise, and they were kept; ` +
    (rest.length > 0 ? `--class ${rest.join(',')} leaves them out` : '--class chooses the classes');
  return [{ code: 'noise-class', message }];
}

function nothingSelected(message: string): ZonefitError {
  return new ZonefitError('empty-selection', message);
}

function isAt(points: Float64Array, at: number, point: Vec3): boolean {
  return points[at] === point[0] && points[at + 1] === point[1] && points[at + 2] === point[2];
}

function setBit(bits: Int32Array, row: number): void {
  bits[Math.floor(row / 32)] |= 1 << (row & 31);
}
