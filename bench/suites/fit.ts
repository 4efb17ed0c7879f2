/** Zone fits from a Float64Array: by form, shape and thread count. */
import { planted, type Part } from '../../data/planted.js';
import { atLeast, atMost, built, node, table, timed, withMemory } from '../harness.js';

const HEADINGS = ['ms', 'passes', 'LP solves', 'peak MB', 'error of width'];

function run(part: Part) {
  const { result, megabytes } = withMemory(
    '--import',
    'tsx',
    'bench/fit-case.ts',
    JSON.stringify(part),
  );
  const { milliseconds, passes, lpSolves, error } = result;
  return { milliseconds, passes, cells: [milliseconds, passes, lpSolves, megabytes, error] };
}

const FORMS: Record<string, Part> = {
  clean: { form: 'clean' },
  noisy: { form: 'noisy' },
  lobed: { form: 'lobed' },
  'partial (120°)': { arcDeg: 120 },
  'all on the walls': { form: 'walls' },
};
table(
  'Zone cylinder of 1M points by form',
  ['form', 'order', ...HEADINGS],
  Object.entries(FORMS).flatMap(([name, part]) =>
    (['scan', 'shuffled'] as const).map((order) => [
      name,
      order,
      ...run({ ...part, order, count: 1e6 }).cells,
    ]),
  ),
);

const shapes = ['cylinder', 'cone', 'sphere', 'circle', 'plane', 'line'] as const;
const byShape = shapes.map((shape) => run({ shape, count: 1e6, form: 'noisy' }));
table(
  'Zone fit of 1M points by shape',
  ['shape', ...HEADINGS],
  byShape.map(({ cells }, k) => [shapes[k], ...cells]),
);
const slowest = Math.max(...byShape.map(({ milliseconds }) => milliseconds));
atMost('slowest shape, 1M, against the cylinder', slowest / byShape[0].milliseconds, 1.3, '×');

const CROWDED: Record<string, (size: number) => Float64Array> = {
  'exact samples': (size) => planted({ count: size, width: 0 }).points,
  'on the walls': (size) => planted({ count: size, form: 'walls' }).points,
  quantised: (size) =>
    planted({ count: size, width: 0 }).points.map((x) => Math.round(x * 64) / 64),
  duplicates(size) {
    const { points } = planted({ count: 100, form: 'walls' });
    return Float64Array.from({ length: 3 * size }, (_, k) => points[k % points.length]);
  },
};
const growth = [];
for (const [name, make] of Object.entries(CROWDED)) {
  const times = [];
  for (const points of [1e5, 1e6, 1e7].map(make)) {
    times.push(await timed(() => built.main.fit(points), 3));
  }
  growth.push([name, ...times] as const);
}
table('Crowded walls, in ms', ['points', '100k', '1M', '10M'], growth as never);
const steepest = Math.max(...growth.map((row) => row[3] / row[2]));
atMost('crowded walls, 10M against 1M', steepest, 10, '×');

const large = planted({ count: 1e7, form: 'noisy' }).points;
const shared = new Float64Array(new SharedArrayBuffer(large.byteLength));
shared.set(large);
const byThreads = [];
for (const threads of [1, 2])
  byThreads.push(await timed(() => built.main.fit(shared, { threads })));
table(
  'Zone cylinder of 10M points in a SharedArrayBuffer',
  ['one thread, ms', 'two, ms'],
  [byThreads],
);

const [rate, grown] = JSON.parse(node('--expose-gc', '--import', 'tsx', 'bench/many-fits.ts'));
atLeast('zone cylinder, 500 points, fits a second', rate, 300, '');
atMost('memory gained from fit 10,000 to fit 100,000', grown, 10, ' MB');
