import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { SURVEY } from '../../data/scenes.js';
import { plyFile, textFile } from '../../data/writers.js';
import { describeInBrowser } from '../support/browser.js';
import { CLI, scratchFolder, zonefit, zonefitError, zonefitJson } from '../support/cli.js';
import { encodeLaz } from '../support/laz.js';
import { expectNear } from '../support/validate.js';

const folder = scratchFolder();
let [server, url] = [undefined, ''];

beforeAll(async () => {
  server = spawn(process.execPath, [CLI, 'ui']);
  [url] = /http:\S+/.exec(String(await once(server.stdout, 'data')));
});
afterAll(() => server.kill());

function scratch(name, content) {
  writeFileSync(path.join(folder, name), content);
  return path.join(folder, name);
}

it('the server is on loopback, and serves the page alone', async () => {
  const { hostname, port } = new URL(url);
  const status = async (target, headers = {}) => {
    const [response] = await once(get({ hostname, port, path: target, headers }), 'response');
    return response.resume().statusCode;
  };
  expect([hostname, await status('/')]).toEqual(['127.0.0.1', 200]);
  for (const target of [
    '/package.json',
    '/../node/cli.cjs',
    '/%2e%2e/node/cli.cjs',
    '/assets',
    '/%',
  ]) {
    expect(await status(target), target).toBe(404);
  }
  expect(await status('/', { host: 'elsewhere.invalid' })).toBe(403);
  expect(zonefitError(['ui', '--port', port])).toContain('is in use');
});

const drop = (page, name, bytes) =>
  page.evaluate(
    ([name, base64]) => {
      const dataTransfer = new DataTransfer();
      dataTransfer.items.add(
        new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name),
      );
      document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    },
    [name, Buffer.from(bytes).toString('base64')],
  );

const finished = (page, title) =>
  page.locator('#result:visible #title', { hasText: title }).waitFor({ timeout: 100_000 });
const field = (page, label) =>
  page
    .locator('#fields tr', { has: page.getByText(label, { exact: true }) })
    .locator('td')
    .textContent();

async function downloaded(page, label) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: label }).click(),
  ]);
  return readFileSync(await download.path());
}

const picture = async (page) => {
  await page.evaluate(
    () => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))),
  );
  return (await page.locator('canvas').screenshot()).toString('base64');
};

describeInBrowser('the page', (open) => {
  const { points } = planted({
    radius: 0.3,
    length: 2,
    width: 0.01,
    count: 5000,
    point: SURVEY,
    form: 'twisted',
  });

  it('fits a dropped PLY, LAZ and gzipped text as the command does, and asks no other host', async () => {
    const { page, foreign, errors } = await open(url);
    const files = {
      'pipe.ply': plyFile(points),
      'pipe.laz': encodeLaz(points, 1e-4),
      'pipe.xyz.gz': gzipSync(textFile(points)),
    };
    for (const [name, bytes] of Object.entries(files)) {
      await drop(page, name, bytes);
      await finished(page, name);
      const file = scratch(name, bytes);
      expectNear(
        JSON.parse(await downloaded(page, 'JSON')).form.width,
        zonefitJson(['fit', file]).form.width,
        1e-9,
      );
      expect(zonefit(['fit', file]).stdout).toContain(await field(page, 'radius'));
    }
    expect(String(await downloaded(page, 'Report'))).toMatch(
      /pipe\.xyz\.gz[^]*[0-9a-f]{64}[^]*<svg/,
    );
    expect(String(await downloaded(page, 'Deviations CSV')).split('\n')).toHaveLength(5002);
    expect({ foreign, errors }).toEqual({ foreign: [], errors: [] });
  });

  it('shows the error for a broken file, with its name as text, and no stale result', async () => {
    const { page } = await open(url);
    await drop(page, '<b>good.ply', plyFile(points));
    await finished(page, '<b>good.ply');
    await drop(page, '<img src=x>.ply', plyFile(points).subarray(0, 999));
    await page.getByRole('alert').waitFor();
    expect(await page.getByRole('alert').textContent()).toMatch(
      /^<img src=x>\.ply: the file is truncated/,
    );
    expect([
      await page.locator('b, img').count(),
      await page.locator('#result').isVisible(),
    ]).toEqual([0, false]);
  });

  it('works by keyboard: a sample, a tolerance, the view and the slider', async () => {
    const { page } = await open(url);
    for (const key of ['Tab', 'Tab', 'ArrowDown']) await page.keyboard.press(key);
    await finished(page, 'shaft.ply');
    for (const key of ['Tab', 'Tab', 'Tab', 'Tab', ...'0.01', 'Enter'])
      await page.keyboard.press(key);
    await page.locator('#verdict:visible', { hasText: 'fail' }).waitFor();
    const pictures = [await picture(page)];
    for (const [target, key] of [
      ['canvas', 'ArrowLeft'],
      ['canvas', '+'],
      ['#exaggeration', 'End'],
    ]) {
      await page.locator(target).press(key);
      pictures.push(await picture(page));
    }
    expect(new Set(pictures).size).toBe(4);
  });

  it('detects the pipes of a scene, and shows one that is clicked', async () => {
    const { page, errors } = await open(url);
    await page.selectOption('#sample', 'plant.ply');
    const { features } = zonefitJson(['detect', 'data/plant.ply']);
    await finished(page, `${features.length} features`);
    await page.locator('#features button').nth(1).click();
    expectNear(Number(await field(page, 'radius')), features[1].shape.radius, 1e-4);
    // The middle of the view from below is the floor.
    for (const key of ['2', 'Enter']) await page.locator('canvas').press(key);
    expect(await page.locator('#features [aria-pressed=true]').textContent()).toBe('0');
    expect(errors).toEqual([]);
  });

  it('fits five million points, and answers a cancel amid the work on them', async () => {
    const { page } = await open(url);
    const large = planted({ count: 5_000_000, form: 'clean' });
    await page.setInputFiles('#file', scratch('large.ply', plyFile(large.points)));
    await finished(page, '5,000,000 points');
    expectNear(parseFloat(await field(page, 'width')), large.truth.width, 1e-9);
    await page.click('#detect-tab');
    await page.click('#detect');
    await page.locator('#status', { hasText: 'searching' }).waitFor();
    await page.click('#cancel');
    await page.locator('#status', { hasText: 'Cancelled' }).waitFor();
    await page.click('#fit-tab');
    await page.click('#fit');
    await finished(page, '5,000,000 points');
  });
});
