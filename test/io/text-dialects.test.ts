/** Known points in random ordinary dialects come back exactly, or with a warning or refusal. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readCloud } from '../../src/api/io.js';
import { ZonefitError } from '../../src/base/errors.js';
import { loadRows } from '../../src/cloud/derive.js';

const RUNS = Number(process.env.ZONEFIT_DIALECTS ?? 500);

const often = (usual, ...others) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight: 2 }, fc.constantFrom(...others));

const dialects = fc.record({
  count: fc.constantFrom(8, 13, 40, 130),
  centre: fc.constantFrom([0, 0, 0], [100, 250, 3], [-40, 995, -8], [500100, 5400250, 410]),
  radius: fc.constantFrom(0.3, 12.5),
  rings: fc.boolean(),
  decimals: fc.integer({ min: 2, max: 6 }),
  spelling: often('fixed', 'shortest', 'exponent', 'grouped', 'signed', 'unit', 'padded'),
  separator: fc.constantFrom(' ', '\t', ',', ', ', ';', '|'),
  comma: fc.boolean(),
  quotes: often('none', 'all', 'text'),
  end: often('\n', '\r\n', '\r'),
  names: fc.constantFrom(
    undefined,
    undefined,
    'X Y Z',
    'x_mm y_mm z_mm',
    'Easting Northing Height',
    'E N H',
    'XACT YACT ZACT',
  ),
  order: often([0, 1, 2], [1, 0, 2], [2, 0, 1]),
  before: often(
    'none',
    'index',
    'number',
    'name',
    'words',
    'mixed',
    'dotted',
    'time',
    'clock',
    'cell',
    'nominal',
  ),
  after: often(
    'none',
    'intensity',
    'colour',
    'normal',
    'code',
    'some codes',
    'deviation',
    'nominal',
  ),
  title: often(
    [],
    ['Bore 12 of 40'],
    ['# scan 2024-05-01', ''],
    ['Probe radius: 1.5', 'Temp 20.1 C'],
    ['Part', 'count'],
  ),
  between: often(undefined, '', 'heading', '# moved'),
  footer: often(undefined, 'END', 'Mean', 'Maximum', 'Centre'),
});

function pointsOf({ count, centre, radius, rings, decimals }) {
  return Array.from({ length: count }, (_, i) => {
    const height = rings ? Math.floor(i / 4) : 2 * radius * ((0.618 * i + 0.2) % 1);
    const offset = [radius * Math.cos(2.4 * i + 0.3), radius * Math.sin(2.4 * i + 0.3), height];
    return offset.map((value, k) => Number((centre[k] + value).toFixed(decimals)) + 0);
  });
}

function textOf(points, dialect) {
  const { decimals, separator, quotes, order, before, after, between, footer } = dialect;
  const comma = dialect.comma && (!separator.includes(',') || quotes === 'all');
  const mark = (text) => (comma ? text.replace(/[.,]/g, (one) => (one === '.' ? ',' : '.')) : text);
  const fixed = (value) => value.toFixed(decimals);
  const grouped = (value) => fixed(value).replace(/\d(?=(\d{3})+\.)/g, '$&,');
  const spell = {
    fixed,
    shortest: String,
    exponent: (value) => value.toExponential(14),
    grouped: separator.includes(',') && quotes !== 'all' ? fixed : grouped,
    signed: (value) => (value < 0 ? '' : '+') + fixed(value),
    unit: (value) => `${fixed(value)} mm`,
    padded: (value) => fixed(value).padStart(16),
  }[dialect.spelling];
  const names = dialect.names?.split(' ');
  const cells = (point) => (names ? order : [0, 1, 2]).map((k) => mark(spell(point[k])));
  const number = (value, digits = 4) => mark(value.toFixed(digits));

  // Each has its headings, and its cells in row i.
  const extras = {
    none: [[], () => []],
    index: [['No'], (i) => [i + 1]],
    number: [['Point'], (i) => [1000 + ((37 * i) % 211)]],
    name: [['Name'], (i) => [`P${i}`]],
    words: [['Name'], (i) => [['Hole 3', 'A', 'North wall', 'B7'][i % 4]]],
    mixed: [['Id'], (i) => [i % 5 ? i : `CP${i}`]],
    dotted: [['Id'], (i) => [`${1 + (i >> 4)}.${1 + (i % 16)}`]],
    time: [['Time'], (i) => [number(0.05 * i + 0.001 * i * i)]],
    clock: [['Time'], (i) => [`12:${10 + (i >> 2)}:0${i % 4}`]],
    cell: [['Row', 'Col'], (i) => [i >> 2, i % 4]],
    nominal: [order.map((k) => `${'XYZ'[k]}_nom`), (i) => cells(points[i].map((v) => v + 0.01))],
    intensity: [['Intensity'], (i) => [(97 * i) % 2048]],
    colour: [['R', 'G', 'B'], (i) => [(7 * i) % 256, 128, (91 * i) % 256]],
    normal: [
      ['I', 'J', 'K'],
      (i) => [Math.cos(2.4 * i), Math.sin(2.4 * i), 0].map((v) => number(v)),
    ],
    code: [['Code'], (i) => [['TOP OF PIPE', 'CP 12', 'WALL'][i % 3]]],
    'some codes': [['Code'], (i) => (i < 2 ? ['NAIL'] : [])],
    deviation: [['Dev'], (i) => [number(0.01 * Math.sin(i * i))]],
  };
  const quote = (cell) =>
    quotes === 'all' || (quotes === 'text' && /^[A-Za-z]/.test(cell)) ? `"${cell}"` : cell;
  const line = (row) => row.map(quote).join(separator);
  const [[first, lead], [last, trail]] = [extras[before], extras[after]];
  const heading = names ? [line([...first, ...order.map((k) => names[k]), ...last])] : [];
  const rows = points.map((point, i) => line([...lead(i), ...cells(point), ...trail(i)]));
  if (between !== undefined) rows.splice(5, 0, ...(between === 'heading' ? heading : [between]));
  const summary = () => line([footer, ...lead(0).slice(1), ...cells(dialect.centre)]);
  const closing = footer === undefined ? [] : [footer === 'END' ? footer : summary()];
  const title = dialect.title.map((text) => (text === 'count' ? points.length : text));
  return [...title, ...heading, ...rows, ...closing, ''].join(dialect.end);
}

/** Warnings that say that the points may be other than they were read. */
const DOUBTS = [
  'columns-assumed',
  'polar-columns',
  'decimal-comma-assumed',
  'decimal-point-assumed',
  'doubtful-row',
];

it('no dialect is silently misread, and most are read', { timeout: 1000 * RUNS }, async () => {
  let exact = 0;
  const property = fc.asyncProperty(dialects, async (dialect) => {
    const points = pointsOf(dialect);
    const text = textOf(points, dialect);
    const cloud = await readCloud(Buffer.from(text)).catch((error) => error);
    if (cloud instanceof Error) return void expect(cloud).toBeInstanceOf(ZonefitError);
    const read = Array.from(await loadRows(cloud));
    if (String(read) === String(points)) exact++;
    else
      expect(
        cloud.warnings.some(({ code }) => DOUBTS.includes(code)),
        text.slice(0, 400),
      ).toBe(true);
  });
  await fc.assert(property, { seed: 13, numRuns: RUNS });
  expect(exact).toBeGreaterThan(0.8 * RUNS);
});
