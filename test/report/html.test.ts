import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyFile } from '../../data/writers.js';
import { inspectFit } from '../../src/api/fit.js';
import { COLOUR_STOPS, cssColour } from '../../src/report/colour.js';
import { renderReport } from '../../src/report/html/report.js';
import { describeInBrowser } from '../support/browser.js';
import { scratchFolder, zonefit } from '../support/cli.js';

const folder = scratchFolder();
const out = path.join(folder, 'report.html');

function report(...args) {
  const { status, stderr } = zonefit([...args, '--report', out]);
  expect(status, stderr).toBeLessThan(2);
  return readFileSync(out, 'utf8');
}

const rendered = async (points, options) =>
  renderReport(
    { kind: 'fit', ...(await inspectFit(points, options)) },
    { name: 'part', format: 'ply', version: '1' },
    {},
  );

it.each([
  [
    ['fit', 'data/shaft.ply', '--tolerance', '0.02'],
    ['verdict pass', '0.018', 'Deviation map', 'Magnification ×', 'Histogram', 'Iterations'],
  ],
  [
    ['fit', 'data/ring.csv', '--shape', 'circle', '--upr', '15'],
    ['Gaussian low-pass, 15 UPR', 'Harmonics', 'Polar profile'],
  ],
  [
    ['compare', 'data/bore.xyz'],
    ['Width by method', 'maximum inscribed'],
  ],
  [
    ['sections', 'data/taper.ply', '--shape', 'cone'],
    ['Diameter along the axis', 'Ovality'],
  ],
  [
    ['detect', 'data/plant.ply'],
    ['From above', 'Features'],
  ],
  [['detect', 'data/ring.csv', '--shape', 'sphere'], ['0 features']],
])('the report of %j has its parts, and names its input', (args, parts) => {
  const html = report(...args);
  const hash = createHash('sha256').update(readFileSync(args[1])).digest('hex');
  for (const part of [...parts, hash, path.basename(args[1])]) expect(html).toContain(part);
  expect(html).not.toMatch(/NaN|Infinity|undefined|<script|https?:|src=|href=/);
});

it.each(['cylinder', 'cone', 'sphere', 'circle', 'plane', 'line', 'quadric'])(
  'a %s draws from few, exact or far points',
  async (shape) => {
    for (const part of [
      { count: 12 },
      { width: 0, axis: [0, 0, 1], point: [0, 0, 0] },
      { count: 3000, point: [5e5, 5.4e6, 0] },
    ]) {
      const { points } = planted({ shape: shape === 'quadric' ? 'cone' : shape, ...part });
      const stretched =
        shape === 'quadric' ? points.map((value, i) => (i % 3 ? value : 1.5 * value)) : points;
      const html = await rendered(stretched, { shape });
      expect(html).toContain('<svg');
      expect(html).not.toMatch(/NaN|Infinity|undefined/);
    }
  },
);

it('one high point among a million still shows in the map, in under 2 MB', async () => {
  const { points } = planted({
    count: 1_000_000,
    form: 'noisy',
    axis: [0, 0, 1],
    point: [0, 0, 0],
  });
  points.set([0, 10.2, 3], 3 * 654_321);
  const html = await rendered(points, { method: 'least-squares' });
  expect(html).toContain(`<path stroke="${cssColour(COLOUR_STOPS.at(-1))}"`);
  expect(html.length).toBeLessThan(2e6);
});

describeInBrowser('a report in a browser', (open) => {
  it('numbers each of a bundle of pipes, and no text of a plot hides another', async () => {
    const pipes = Array.from({ length: 12 }, (_, i) =>
      planted({
        count: 2000,
        radius: 1,
        length: 20,
        axis: [1, 0, 0],
        point: [0, i ? 3 * i : -80, 0],
      }),
    );
    const file = path.join(folder, 'bundle.ply');
    writeFileSync(file, plyFile(Float64Array.from(pipes.flatMap(({ points }) => [...points]))));
    const labelsOf = async (...args) => {
      report(...args);
      const { page } = await open(pathToFileURL(out).href);
      const plots = await page.$$eval('svg', (all) =>
        all.map((svg) =>
          [...svg.querySelectorAll('text')].map((text) => ({
            ...text.getBoundingClientRect().toJSON(),
            name: text.textContent,
            isLabel: text.classList.contains('halo'),
          })),
        ),
      );
      const hides = (a, b) =>
        a.left < b.right && b.left < a.right && a.top < b.bottom - 2 && b.top < a.bottom - 2;
      for (const texts of plots)
        expect(texts.filter((a) => texts.some((b) => a !== b && hides(a, b)))).toEqual([]);
      return plots[0].filter(({ isLabel }) => isLabel);
    };
    expect(await labelsOf('detect', file, '--shape', 'cylinder')).toHaveLength(12);
    await labelsOf('fit', 'data/ring.csv', '--shape', 'circle');
    await labelsOf('compare', 'data/bore.xyz', '--tolerance', '0.01');
  });

  it('keeps HTML in a name or comment as text, loads nothing, and prints', async () => {
    const name = '<img src=x onerror=alert(1)>&amp;.ply';
    const bytes = plyFile(planted().points);
    const comment = Buffer.from('ply\ncomment </title><script>alert(1)</script>\n');
    writeFileSync(path.join(folder, name), Buffer.concat([comment, bytes.subarray(4)]));
    report('fit', path.join(folder, name));
    const { page, foreign, errors } = await open(pathToFileURL(out).href);
    expect(await page.title()).toContain(name);
    expect(await page.locator('img, script').count()).toBe(0);
    expect({ foreign, errors }).toEqual({ foreign: [], errors: [] });
    expect(String(await page.pdf({ format: 'A4' })).match(/\/Type \/Page\b/g)).toHaveLength(2);
  });
});
