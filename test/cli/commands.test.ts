import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyFile, textFile } from '../../data/writers.js';
import { readCloud } from '../../src/api/io.js';
import { fit } from '../../src/index.js';
import { CLI, scratchFolder, zonefit, zonefitError, zonefitJson } from '../support/cli.js';
import { encodeLaz } from '../support/laz.js';
import { expectNear } from '../support/validate.js';

const folder = scratchFolder();
const SHAFT = 'data/shaft.ply';
const { width } = JSON.parse(readFileSync('data/truth.json', 'utf8'))['shaft.ply'];

function scratch(name, content) {
  writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

describe('fit', () => {
  it('prints what the library returns, from a file or standard input', async () => {
    const result = await fit(await readCloud(SHAFT));
    expect(zonefitJson(['fit', SHAFT])).toEqual(result);
    expect(zonefitJson(['fit', '-'], { input: gzipSync(readFileSync(SHAFT)) })).toEqual(result);
  });

  it.each([
    [1.01, 'pass', 0],
    [0.9, 'fail', 1],
  ])('judges a tolerance of %f widths as %s', (share, verdict, status) => {
    const run = zonefit(['fit', SHAFT, '--tolerance', String(share * width)]);
    expect(run).toMatchObject({
      status,
      stderr: '',
      stdout: expect.stringMatching(`verdict +${verdict}`),
    });
  });

  it('leaves a tolerance inside the bracket undecided', () => {
    const { form } = zonefitJson(['fit', SHAFT]);
    const run = zonefit(['fit', SHAFT, '--tolerance', String((form.lowerBound + form.width) / 2)]);
    expect(run).toMatchObject({ status: 1, stdout: expect.stringMatching(/verdict +undecided/) });
  });

  it('goes on after a bad file, in JSON and in CSV', () => {
    const files = [SHAFT, scratch('empty.ply', ''), 'data/bore.xyz'];
    const json = zonefit(['fit', ...files, '--json']);
    expect(json.status).toBe(2);
    expect(json.stderr).toMatch(/^zonefit: \S+empty.ply: the file is empty[^\n]+\n$/);
    expect(
      json.stdout
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line).file),
    ).toEqual([files[0], files[2]]);
    const [head, first, second] = zonefit(['fit', ...files, '--csv']).stdout.split('\n');
    expectNear(Number(first.split(',')[head.split(',').indexOf('width')]), width, 1e-10);
    expect(second).toContain('the file is empty');
  });

  it('keeps a file name as text in CSV and on a terminal', () => {
    copyFileSync(SHAFT, path.join(folder, '=1+1\x1b[31m.ply'));
    const run = (...flags) =>
      zonefit(['fit', '=1+1\x1b[31m.ply', ...flags], { cwd: folder }).stdout;
    expect(run('--csv').split('\n')[1]).toMatch(/^'=1\+1\\u001b/);
    expect(run()).not.toContain('\x1b');
  });

  it('writes deviations for each file, but never over an input', async () => {
    const copy = scratch('copy.ply', readFileSync(SHAFT));
    zonefit(['fit', copy, 'data/bore.xyz', '--deviations', path.join(folder, '{name}-out.csv')]);
    const rows = readFileSync(path.join(folder, 'copy-out.csv'), 'utf8')
      .trim()
      .split('\n')
      .slice(1);
    expectNear(Math.max(...rows.map((row) => Number(row.split(',')[3]))), width / 2, 1e-10);
    expect((await readCloud(path.join(folder, 'bore-out.csv'))).count).toBe(360);
    expect(zonefitError(['fit', copy, '--deviations', copy])).toContain('overwrite');
    expect(readFileSync(copy)).toEqual(readFileSync(SHAFT));
  });

  it('takes values that start with a minus', () => {
    const { shape } = zonefitJson([
      'fit',
      'data/bore.xyz',
      '--axis',
      '-0,0,-1',
      '--crop',
      '-1e3,-1e3,0,1e3,1e3,99',
    ]);
    expect(shape.axis).toEqual([0, 0, -1]);
  });

  it('ends at once on Ctrl-C', async () => {
    const child = spawn(process.execPath, [CLI, 'fit', '-']);
    // Once the pipe has taken more than it can hold, the command is reading.
    await new Promise((resolve) => child.stdin.write('1 2 3\n'.repeat(200_000), resolve));
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([null, 'SIGINT']);
  });
});

it.each([
  [[], /no command/],
  [['fitt', SHAFT], /did you mean fit/],
  [['fit'], /needs a file/],
  [['fit', 'missing.ply'], /missing\.ply: no such file/],
  [['fit', 'data'], /data: this is a folder/],
  [['fit', SHAFT, '--tolerence', '1'], /did you mean --tolerance/],
  [['fit', SHAFT, '--tolerance', '-1'], /--tolerance is -1/],
  [['fit', SHAFT, '--shape', 'plane', '--method', 'inscribed'], /zone or least-squares/],
  [['fit', SHAFT, '--probe-radius', '1'], /--probe-radius needs --side/],
  [['fit', SHAFT, '--threads', '0'], /--threads is 0/],
  [['fit', 'data/ring.csv'], /ring\.csv: the points lie in one plane.*circle/],
  [['quadric', 'x^2 + w'], /character 7/],
  [['quadric'], /--coefficients/],
  [['distance', 'x^2 = 1'], /--point or --line/],
])('%j is refused in one line', (args, message) => {
  expect(zonefitError(args)).toMatch(message);
});

it('compare, sections and info print their results in each form', () => {
  const { fits, overstatement } = zonefitJson(['compare', SHAFT]);
  expect(fits.map(({ method }) => method)).toEqual([
    'zone',
    'least-squares',
    'circumscribed',
    'inscribed',
  ]);
  expect(zonefit(['compare', SHAFT]).stdout).toContain(
    `overstates the width by ${(100 * overstatement).toPrecision(3)}%`,
  );
  expect(zonefitJson(['sections', 'data/bore.xyz']).sections.map(({ points }) => points)).toEqual([
    72, 72, 72, 72, 72,
  ]);
  expect(
    zonefit(['sections', SHAFT, '--count', '4', '--csv']).stdout.trim().split('\n'),
  ).toHaveLength(5);
  const file = scratch('two.csv', 'y;x\n1,5;2\n3;-4\n');
  expect(zonefitJson(['info', file])).toMatchObject({
    format: 'text',
    points: 2,
    bounds: { min: [-4, 1.5, 0], max: [2, 3, 0] },
  });
  expect(zonefit(['info', file]).stdout).toMatch(/separator +semicolon/);
});

it('quadric and distance take text with a leading minus, and coefficients', () => {
  expect(zonefitJson(['quadric', '-x^2 - y^2 + 4 = 0']).shape).toMatchObject({
    type: 'cylinder',
    radius: 2,
  });
  expect(zonefit(['quadric', '--coefficients=-1,-4,-1,0,0,0,0,0,0,4']).stdout).toMatch(
    /^ellipsoid\n +semi-axes +2, 2, 1\n/,
  );
  expect(zonefitJson(['distance', 'x^2 + y^2 = 1', '--point', '-3,4'])).toMatchObject({
    distance: 4,
  });
  expect(zonefit(['distance', 'x^2 + y^2 + z^2 = 1', '--line', '0,0,3:1,1,0']).stdout).toMatch(
    /^distance 2\n/,
  );
});

it('every command has help', () => {
  const names = [...zonefit(['--help']).stdout.matchAll(/^ {2}([a-z]+) {2,}/gm)].map(
    ([, name]) => name,
  );
  expect(names).toHaveLength(10);
  for (const name of names)
    expect(zonefit([name, '--help']).stdout).toContain(`Usage: zonefit ${name}`);
});

describe('threads', () => {
  const { points } = planted({ count: 200_000, form: 'noisy' });
  const onThreads = (args) =>
    [1, 2, 3].map((count) => zonefit([...args, '--json', '--threads', String(count)]));

  it.each([
    ['passes', () => [scratch('large.ply', plyFile(points))]],
    [
      'least-squares passes',
      () => [scratch('large.ply', plyFile(points)), '--method', 'least-squares'],
    ],
    ['text', () => [scratch('large.xyz', textFile(points))]],
    ['LAZ', () => [scratch('large.laz', encodeLaz(points, 1e-4))]],
    ['a batch', () => [SHAFT, 'data/bore.xyz', 'missing.ply', 'data/taper.ply']],
  ])('give the same bits for %s', (_, args) => {
    const [one, ...others] = onThreads(['fit', ...args()]);
    expect(one.stdout).toContain('"width"');
    for (const other of others) expect(other).toEqual(one);
  });

  it('name the same broken line', () => {
    const file = scratch('broken.xyz', `${textFile(points)}1 2 x\n1 2 3\n`);
    for (const { stderr } of onThreads(['info', file])) expect(stderr).toContain('line 200001:');
  });

  it("let a library user's process end, and leave its error handling alone", () => {
    const script = `
      import { fit } from 'zonefit';
      import { readCloud } from 'zonefit/io';
      const file = ${JSON.stringify(scratch('own.laz', encodeLaz(points, 1e-4)))};
      await readCloud(file, { threads: 1 });
      const result = await fit(await readCloud(file, { threads: 2 }));
      console.log(result.points, process.listenerCount('uncaughtException'));`;
    const run = spawnSync(process.execPath, ['--input-type=module', '-e', script], {
      timeout: 60_000,
    });
    expect([run.status, String(run.stdout), String(run.stderr)]).toEqual([0, '200000 0\n', '']);
  });
});
