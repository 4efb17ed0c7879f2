/**
 * Reading 10M points of text, each time in a new process. DuckDB and Polars are taken from the
 * `python3` on the path. ZONEFIT_BASELINE may name the folder of an earlier release, built.
 */
import { execFileSync, spawnSync } from 'node:child_process';
import { appendFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { planted } from '../../data/planted.js';
import { plyHeader, textFile } from '../../data/writers.js';
import { atLeast, atMost, median, node, notice, scratchFile, table } from '../harness.js';

const COPIES = 50;
const RUNS = 3;

interface Form {
  text: string;
  header?: string;
  /** Set where DuckDB and Polars can read the file. */
  separator?: string;
}

const { points } = planted({ count: 1e7 / COPIES, form: 'noisy' });
const plain = textFile(points, ' ', 6);
const FORMS: Record<string, Form> = {
  XYZ: { text: plain, separator: ' ' },
  'ASCII PLY': { text: plain, header: plyHeader(1e7, 'ascii') },
  'quoted CSV': { text: plain.replace(/(.+) (.+) (.+)/g, '"$1","$2","$3"'), separator: ',' },
  'CSV, 17 digits': { text: textFile(points, ','), separator: ',' },
  'survey list': {
    text: plain.replace(/(.+) (.+) (.+)/g, (_, x, y, z, i) => `P${i},${x},${y},${z},TOP`),
  },
};

const baseline = process.env.ZONEFIT_BASELINE;
if (!baseline) notice('no earlier release is compared; name its folder in ZONEFIT_BASELINE');
const peers = ['DuckDB', 'Polars'].filter((name) => {
  const found = spawnSync('python3', ['-c', `import ${name.toLowerCase()}`]).status === 0;
  if (!found) notice(`${name} is skipped; install it for the python3 on the path`);
  return found;
});

function readersOf(file: string, { text, separator }: Form): Record<string, () => string> {
  const script = 'bench/read.mjs';
  const python = (peer: string) => () =>
    execFileSync('python3', ['bench/peers/read_table.py', peer.toLowerCase(), file, separator!], {
      encoding: 'utf8',
    });
  return {
    ours: () => node(script, 'zonefit', file, '1'),
    'two threads': () => node(script, 'zonefit', file, '2'),
    ...(baseline &&
      text === plain && {
        baseline: () => node(path.join(baseline, script), 'zonefit', file, '1'),
      }),
    ...Object.fromEntries(separator ? peers.map((peer) => [peer, python(peer)]) : []),
  };
}

const times: Record<string, Record<string, number>> = {};
for (const [name, form] of Object.entries(FORMS)) {
  const file = scratchFile('table');
  writeFileSync(file, form.header ?? '');
  for (let copy = 0; copy < COPIES; copy++) appendFileSync(file, form.text);
  // The readers take turns, so that a busy moment slows all alike.
  const readers = Object.entries(readersOf(file, form));
  const runs = Array.from({ length: RUNS }, () => readers.map(([, read]) => Number(read())));
  times[name] = Object.fromEntries(
    readers.map(([reader], k) => [reader, median(runs.map((run) => run[k]))]),
  );
  times[name].MB = statSync(file).size / 1e6;
  if (form.header) {
    const theirs = Number(node('--max-old-space-size=8000', 'bench/read.mjs', 'loaders.gl', file));
    atLeast(`${name}, 10M, against loaders.gl`, theirs / times[name].ours, 4, '×');
  }
  rmSync(file);
}

const columns = ['MB', 'ours', 'two threads', ...(baseline ? ['baseline'] : []), ...peers];
table(
  'Text of 10M points, in ms on one thread unless stated',
  ['file', ...columns],
  Object.entries(times).map(([name, row]) => [name, ...columns.map((column) => row[column] ?? '')]),
);
const { XYZ } = times;
for (const name of baseline ? ['XYZ', 'ASCII PLY'] : []) {
  atLeast(`${name}, 10M, against the baseline`, times[name].baseline / times[name].ours, 3, '×');
}
for (const peer of peers) atLeast(`XYZ, 10M, against ${peer}`, XYZ[peer] / XYZ.ours, 1, '×');
atMost('quoted CSV against XYZ, 10M', times['quoted CSV'].ours / XYZ.ours, 2, '×');
atLeast('two threads against one, XYZ, 10M', XYZ.ours / XYZ['two threads'], 1.6, '×');
