/** What a report says first, and to how many digits. */
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { inspectDetect } from '../../src/api/detect.js';
import { inspectFit } from '../../src/api/fit.js';
import { inspectSections } from '../../src/api/sections.js';
import { seededRandom } from '../../src/math/random.js';
import { renderReport } from '../../src/report/html/report.js';
import { formatFit } from '../../src/report/text-fit.js';
import { scratchFolder, zonefit } from '../support/cli.js';
import { describeReference, referencePath } from '../support/reference.js';

const out = path.join(scratchFolder(), 'report.html');
const FROM = { name: 'part', format: 'ply', version: '1' };

function report(...args) {
  const { status, stderr } = zonefit([...args, '--report', out]);
  expect(status, stderr).toBeLessThan(2);
  return readFileSync(out, 'utf8');
}

const pairs = (html, pattern) =>
  Object.fromEntries([...html.matchAll(pattern)].map(([, label, value]) => [label, value]));
const headlineOf = (html) => pairs(html, /<dt>(.*?)<\/dt><dd>(.*?)<\/dd>/g);
const fieldsOf = (html) => pairs(html, /<tr><th>([^<]*)<\/th><td>(.*?)<\/td>/g);

it('leads a bent stem with its diameters, and gives the lean of its centres', async () => {
  // It tapers from 0.3 to 0.2, and bows by 0.15 between ends that stand one above the other.
  const random = seededRandom(1);
  const points = Array.from({ length: 20_000 }, () => {
    const [share, turn] = [random(), 2 * Math.PI * random()];
    const radius = 0.15 - 0.05 * share + 0.004 * (random() - 0.5);
    const bow = 0.6 * share * (1 - share);
    return [bow + radius * Math.cos(turn), radius * Math.sin(turn), 8 * share];
  });
  const subject = { kind: 'sections', ...(await inspectSections(points, { robust: true })) };
  const headline = headlineOf(await renderReport(subject, { ...FROM, unit: 'm' }, {}));
  const [[label, value]] = Object.entries(headline);
  expect([label, value]).toEqual(['Mean diameter', expect.stringMatching(/ m$/)]);
  expect(parseFloat(value)).toBeCloseTo(0.25, 2);
  expect(parseFloat(headline['Lean from z'])).toBeLessThan(0.3);
  expect(Object.keys(headline).join()).not.toMatch(/width|form error/i);
});

describeReference('the report of a pine', () => {
  it('has the lean of half a degree that its centres have', () => {
    const file = referencePath('scans', 'treels', 'pine.laz');
    const headline = headlineOf(report('sections', file, '--robust'));
    expect(Math.abs(parseFloat(headline['Lean from z']) - 0.5)).toBeLessThan(0.3);
  });
});

it.each([
  [
    'detect data/plant.ply --crop -5,-5,-1,5,5,2.5 --min-radius 0.05 --max-radius 0.6 --min-length 1 --shape cylinder,plane --seed 7',
    {
      '--crop': '-5, -5, -1 to 5, 5, 2.5',
      '--min-radius': '0.05',
      '--max-radius': '0.6',
      '--min-length': '1',
      '--shape': 'cylinder, plane',
      '--seed': '7',
    },
  ],
  [
    'sections data/bore.xyz --count 2 --columns 1,2,3 --side inner',
    { '--count': '2', '--columns': '1,2,3', '--side': 'inner' },
  ],
  ['fit data/shaft.ply --radius 12.5 --axis 1,2,3', { '--radius': '12.5', '--axis': '1, 2, 3' }],
])('lists every option of %s', (line, settings) => {
  expect(fieldsOf(report(...line.split(' ')))).toMatchObject(settings);
});

it('takes a title, as text, and a unit', () => {
  const html = report('fit', 'data/shaft.ply', '--title', '<b>PN 4711', '--unit', 'millimetres');
  expect(html).toContain('<h1>&#60;b&#62;PN 4711</h1>');
  expect(html).toContain('Lengths are in mm.');
  expect(headlineOf(html)).toMatchObject({ 'Cylindricity, minimum zone': '0.018 mm' });
});

it('rounds to the noise, but keeps a width on its side of the tolerance', async () => {
  const { points } = planted({ width: 0.02000123, radius: 10.1234567, point: [1.23456789, 0, 0] });
  const html = async (options) =>
    renderReport({ kind: 'fit', ...(await inspectFit(points, options)) }, FROM, {});
  const plain = await html({});
  expect(fieldsOf(plain)).toMatchObject({ Radius: '10.1235', Diameter: '20.2469' });
  expect(headlineOf(plain)['Cylindricity, minimum zone']).toBe('0.02');
  const judged = headlineOf(await html({ tolerance: 0.02 }));
  expect(judged['Cylindricity, minimum zone']).toBe('0.020001');
});

it('says first that a scene is not one cylinder', async () => {
  const html = report('fit', 'data/plant.ply');
  expect(html).toMatch(/<\/header>\s*<p class="statement">The points are not? /);
  expect(headlineOf(html)).not.toHaveProperty('Diameter');
  expect(zonefit(['fit', 'data/plant.ply']).stdout.split('\n')[1]).toMatch(
    /^ {2}caution +the points may not be one cylinder/,
  );
  expect(formatFit('part', (await inspectFit(planted().points)).result)).not.toMatch(/caution/);
});

it('names the rivals first, where the corners of a box lie on three cylinders', async () => {
  const corners = [-7, 7].flatMap((x) => [-9, 9].flatMap((y) => [-12, 12].map((z) => [x, y, z])));
  const html = await renderReport({ kind: 'fit', ...(await inspectFit(corners)) }, FROM, {});
  expect(html).toMatch(
    /<\/header>\s*<p class="statement">[^<]*3 different ways[^<]*--nominal-axis/,
  );
});

it('lists and draws the runs of a detection', async () => {
  const detection = await inspectDetect(planted().points);
  const path = [
    [110, -45, 30],
    [130, -45, 30],
  ];
  detection.result.runs = [{ features: [0, 1], radius: 10, length: 1234, path }];
  const html = await renderReport({ kind: 'detect', ...detection }, FROM, {});
  expect(headlineOf(html)).toMatchObject({ Cylinders: '1', 'Pipe runs': '1' });
  expect(html).toMatch(/<h2>Runs<\/h2>[^]*<td>1234<\/td>/);
  expect(html.match(/class="run"/g)).toHaveLength(2);
});
