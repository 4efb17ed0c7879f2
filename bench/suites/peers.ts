/** Other ways to the same fits, on the same points. Peers are handed a start near the answer. */
import { levenbergMarquardt } from 'ml-levenberg-marquardt';
import { planted } from '../../data/planted.js';
import { loadRows } from '../../src/cloud/derive.js';
import { gramOf, measure } from '../../src/kernels/surface.js';
import { moved, surfaceAbout, type Surface } from '../../src/math/surface.js';
import { solveAllRows } from '../../test/support/full-lp.js';
import { twinDeviations, twinGram, twinMeasure, twinRow } from '../../test/support/twins.js';
import { atLeast, built, count, once, table, timed } from '../harness.js';
import { compiled, nearStart, scipy, type Answer } from '../peers.js';

const rows: (string | number)[][] = [];

async function race(
  work: string,
  peer: string,
  points: Float64Array,
  options: object,
  theirs: Answer | undefined,
  target?: number,
): Promise<void> {
  if (!theirs) return;
  const fit = () => built.main.fit(points, options);
  const [ours, { form }] = [await timed(fit), await fit()];
  const name = `${work}, ${count(points.length / 3)}`;
  const ratio = theirs.milliseconds / ours;
  const widths = [form.width, theirs.width!].map((width) => width.toPrecision(7));
  rows.push([name, peer, ours, theirs.milliseconds, ratio, ...widths]);
  if (target) atLeast(`${name}, against ${peer}`, ratio, target, '×');
}

const cylinder = (size: number) => planted({ count: size }).points;
const { truth } = planted();
const near = moved(surfaceAbout('axial', truth.point, truth.axis, 10.1), [4], [0.01]);
const start = nearStart(truth);
const LEAST_SQUARES = { method: 'least-squares' };

const million = cylinder(1e6);
for (const [name, peer, target] of [
  ['SciPy least squares, defaults', scipy('defaults'), undefined],
  ['SciPy least squares, tuned', scipy('least-squares'), 70],
  ['Ceres least squares', compiled('ceres-cylinder'), 20],
] as const) {
  const theirs = peer?.(million, start);
  await race('zone cylinder', name, million, {}, theirs, target);
  await race('least-squares cylinder', name, million, LEAST_SQUARES, theirs);
}

const tenth = cylinder(1e5);
await race('zone cylinder', 'HiGHS on all rows', tenth, {}, scipy('highs')?.(tenth, start, 1), 200);

const ring = planted({ shape: 'circle', count: 1e6, axis: [0, 0, 1] }).points;
const byCgal = compiled('cgal-annulus')?.(ring, []);
await race('zone circle', 'CGAL annulus', ring, { shape: 'circle' }, byCgal, 70);

const reference = process.env.ZONEFIT_REFERENCE_DATA;
if (reference) {
  const read = async (file: string) => loadRows(await built.io.readCloud(`${reference}/${file}`));
  const pipe = await read('scans/geometric-tools/mesh.txt');
  const byCeres = compiled('ceres-cylinder')?.(
    pipe,
    nearStart((await built.main.fit(pipe, LEAST_SQUARES)).shape),
  );
  await race('zone of a rough scanned pipe', 'Ceres least squares', pipe, {}, byCeres);
  await race('least squares of that pipe', 'Ceres least squares', pipe, LEAST_SQUARES, byCeres);
}

const PARAMETERS = [1, 2, 4, 5, 6] as const;
const widthAbout = (points: Float64Array, surface: Surface): number => {
  const { min, max } = twinMeasure(points, surface);
  return max - min;
};
const [marquardt, { parameterValues }] = await once(() =>
  levenbergMarquardt(
    { x: Array.from({ length: 1e5 }, (_, k) => k), y: new Float64Array(1e5) },
    (step) => {
      const values = twinDeviations(tenth, moved(near, PARAMETERS, step));
      return (k) => values[k];
    },
    { initialValues: [0, 0, 0, 0, 0], gradientDifference: 1e-7, damping: 1e-3, maxIterations: 5 },
  ),
);
await race('least-squares cylinder', 'ml-levenberg-marquardt', tenth, LEAST_SQUARES, {
  milliseconds: marquardt,
  width: widthAbout(tenth, moved(near, PARAMETERS, parameterValues)),
});

const few = cylinder(1e4);
const exact = surfaceAbout('axial', truth.point, truth.axis, truth.radius);
const [allRows, width] = await once(() =>
  solveAllRows(
    Array.from({ length: 1e4 }, (_, k) => {
      const row = twinRow(few, k, exact);
      return [0, 1, 2, 4, 5].map((column) => row[column]);
    }),
  ),
);
await race(
  'zone cylinder',
  'glpk.js, one LP on all rows',
  few,
  {},
  { milliseconds: allRows, width },
);

table('Peers', ['work', 'peer', 'our ms', 'their ms', 'ratio', 'our width', 'their width'], rows);

const COLUMNS = [0, ...PARAMETERS] as const;
const kernels = [];
for (const [name, kernel, twin] of [
  ['residuals', () => measure(million, exact), () => twinMeasure(million, exact)],
  [
    'rows and their products',
    () => gramOf(million, exact, COLUMNS),
    () => twinGram(million, exact, COLUMNS),
  ],
] as const) {
  const [ours, plain] = [await timed(kernel), await timed(twin, 3)];
  kernels.push([name, ours, plain, plain / ours]);
}
table('Kernels on 1M points', ['pass', 'SIMD ms', 'TypeScript ms', 'ratio'], kernels);
