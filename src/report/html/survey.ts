/** What the plots need of a cloud, in two passes and in memory that does not grow with it. */
import type { Control } from '../../base/control.js';
import { BLOCK_ROWS, type Cloud } from '../../cloud/cloud.js';
import { forEachBlock } from '../../cloud/derive.js';
import { pointAt, type Vec3 } from '../../math/vector.js';
import { addToBin, addToEnvelope, binIndex, emptyBins, type Bins, type Envelope } from './bins.js';
import { placeRows, type Chart } from './chart.js';
import { emptyRange, include, padded, span, type Range } from './plot/scale.js';

/** Points, and the value that is plotted for each. A row whose value is NaN is left out. */
export interface Measured {
  cloud: Cloud;
  deviations(rows: Float64Array, out?: Float64Array): Float64Array;
}

export interface Mark {
  u: number;
  v: number;
  deviation: number;
}

export interface Contact extends Mark {
  row: number;
  point: Vec3;
}

export interface Grid extends Bins {
  columns: number;
  rows: number;
}

/** The points whose v lies in `v`, by u. */
export interface Band extends Envelope {
  v: Range;
}

export interface Survey {
  chart: Chart;
  /** For an arc that passes 0°, u runs on past 360. */
  u: Range;
  v: Range;
  deviation: Range;
  /** Every point, where they are few enough to draw one by one. */
  marks?: Mark[];
  contacts: Contact[];
  grid: Grid;
  alongU: Envelope;
  alongV: Envelope;
  /** One for each stretch between cuts that holds points. */
  bands: Band[];
  /** Counts in equal bins over `deviation`. */
  histogram: number[];
}

export interface SurveyOptions {
  /** Ascending rows to look up. */
  contacts?: readonly number[];
  /** Where to part the bands, in ascending v. */
  cuts?: (v: Range) => number[];
  /** About how many cells the grid has. */
  cells?: number;
}

/** More dots than this would hide each other. */
const MAX_MARKS = 1000;
/** An exact part can have every point as a contact; more marks would hide the plot. */
const MAX_CONTACTS = 24;
/** Cells of about a millimetre across a printed page. */
const GRID_CELLS = 11_000;
/** Width over height of a map that is not to scale. */
const MAP_ASPECT = 2.5;
/** Half a degree, or about a pixel. */
const ENVELOPE_BINS = 720;
const HISTOGRAM_BINS = { min: 6, max: 48 };
/** A gap of this many degrees makes the points an arc, and the plots then leave it out. */
const ARC_GAP = 45;

const STAGE = 'drawing the report';

/** Calls `visit` for each point that has a deviation, with the block that holds it. */
export function forEachPlace(
  { cloud, deviations }: Measured,
  chart: Chart,
  control: Control,
  visit: (u: number, v: number, deviation: number, row: number, rows: Float64Array) => void,
): Promise<void> {
  let places = new Float64Array();
  return forEachBlock(cloud, control, STAGE, (rows, firstRow) => {
    const count = rows.length / 3;
    if (places.length < 2 * count) places = new Float64Array(2 * count);
    placeRows(chart, rows, places);
    const values = deviations(rows);
    for (let i = 0; i < count; i++) {
      if (!Number.isFinite(values[i] + places[2 * i])) continue;
      visit(places[2 * i], places[2 * i + 1], values[i], firstRow + i, rows);
    }
  });
}

export async function survey(
  measured: Measured,
  chart: Chart,
  options: SurveyOptions,
  control: Control,
): Promise<Survey> {
  const { count, ...ranges } = await measureRanges(measured, chart, control);
  const envelope = (range: Range): Envelope => ({ range, ...emptyBins(ENVELOPE_BINS) });
  const cuts = options.cuts?.(ranges.v) ?? [];
  const bands = [...cuts, Infinity].map(() => ({ ...envelope(ranges.u), v: emptyRange() }));
  const bars = Math.round(Math.sqrt(count));
  const histogram = new Array<number>(
    Math.max(HISTOGRAM_BINS.min, Math.min(HISTOGRAM_BINS.max, bars)),
  ).fill(0);
  const grid = emptyGrid(chart, ranges, options.cells ?? GRID_CELLS);
  const [alongU, alongV] = [envelope(ranges.u), envelope(ranges.v)];
  const marks: Mark[] | undefined = count <= MAX_MARKS ? [] : undefined;
  const wanted = (options.contacts ?? []).slice(0, MAX_CONTACTS).sort((a, b) => a - b);
  const contacts: Contact[] = [];
  const [turns] = chart.angles;

  await forEachPlace(measured, chart, control, (u, v, deviation, row, rows) => {
    if (turns && u < ranges.u.min) u += 360;
    const column = binIndex(ranges.u, grid.columns, u);
    addToBin(grid, binIndex(ranges.v, grid.rows, v) * grid.columns + column, deviation);
    addToEnvelope(alongU, u, deviation);
    addToEnvelope(alongV, v, deviation);
    let band = 0;
    while (band < cuts.length && v > cuts[band]) band++;
    addToEnvelope(bands[band], u, deviation);
    include(bands[band].v, v);
    histogram[binIndex(ranges.deviation, histogram.length, deviation)]++;
    marks?.push({ u, v, deviation });
    while (wanted.length > 0 && wanted[0] <= row) {
      if (wanted.shift() !== row) continue;
      contacts.push({ u, v, deviation, row, point: pointAt(rows, row % BLOCK_ROWS) });
    }
  });

  const filled = bands.filter(({ v }) => v.min <= v.max);
  return { chart, ...ranges, marks, contacts, grid, alongU, alongV, bands: filled, histogram };
}

export async function measureRanges(
  measured: Measured,
  chart: Chart,
  control: Control,
): Promise<Pick<Survey, 'u' | 'v' | 'deviation'> & { count: number }> {
  const ranges = { u: emptyRange(), v: emptyRange(), deviation: emptyRange() };
  const degrees = new Uint8Array(360);
  const [turns] = chart.angles;
  let count = 0;
  await forEachPlace(measured, chart, control, (u, v, deviation) => {
    if (turns) degrees[Math.min(359, Math.floor(u))] = 1;
    else include(ranges.u, u);
    include(ranges.v, v);
    include(ranges.deviation, deviation);
    count++;
  });
  const u = turns ? coveredArc(degrees) : padded(ranges.u);
  return { u, v: padded(ranges.v), deviation: padded(ranges.deviation), count };
}

/** The turn less its widest gap, given which whole degrees hold a point. */
function coveredArc(degrees: Uint8Array): Range {
  let arc = { min: 0, max: 360 };
  for (let degree = 0, gap = 0; degree < 720; degree++) {
    if (!degrees[degree % 360]) {
      gap++;
      continue;
    }
    if (gap >= ARC_GAP && 360 - gap < span(arc)) {
      arc = { min: degree % 360, max: (degree % 360) + 360 - gap };
    }
    gap = 0;
  }
  return arc;
}

/** The width over the height at which a chart is drawn. Slivers are stretched to be readable. */
export function aspectOf(chart: Chart, { u, v }: { u: Range; v: Range }): number {
  if (!chart.toScale) return MAP_ASPECT;
  return Math.max(1 / MAP_ASPECT, Math.min(2 * MAP_ASPECT, span(u) / span(v)));
}

function emptyGrid(chart: Chart, ranges: { u: Range; v: Range }, cells: number): Grid {
  const rows = Math.round(Math.sqrt(cells / aspectOf(chart, ranges)));
  const columns = Math.round(cells / rows);
  return { columns, rows, ...emptyBins(columns * rows) };
}
