import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { onePipe, SURVEY } from '../../data/scenes.js';
import { plyFile, textFile } from '../../data/writers.js';
import { servePage } from '../../src/cli/server.js';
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
  await expect(servePage('dist/page', Number(port))).rejects.toMatchObject({ code: 'port' });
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

async function downloaded(page, label, within = '#downloads') {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.locator(within).getByRole('button', { name: label }).click(),
  ]);
  return readFileSync(await download.path());
}

/** Waits for the worker, and then for the last of the points to be drawn. */
async function settled(page) {
  await page.locator('#working').waitFor({ state: 'hidden' });
  await page.locator('canvas[aria-busy=false]').waitFor();
}

async function picture(page) {
  await settled(page);
  return (await page.screenshot({ clip: await page.locator('canvas').boundingBox() })).toString(
    'base64',
  );
}

async function press(page, ...keys) {
  for (const key of keys) await page.keyboard.press(key);
}

/** The page's result, having checked that the command line which it shows gives the same. */
async function agreed(page, cwd = folder) {
  const [, ...args] = (await page.textContent('#command')).split(' ');
  const result = JSON.parse(await downloaded(page, 'JSON'));
  const rounded = (value) =>
    JSON.parse(JSON.stringify(value), (_, item) =>
      typeof item === 'number' ? expect.closeTo(item, 6) : item,
    );
  expect(zonefitJson(args, { cwd })).toMatchObject(rounded(result));
  return result;
}

const dropFile = (page, name, bytes) => drop(page, name, readFileSync(scratch(name, bytes)));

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
      await dropFile(page, name, bytes);
      await finished(page, name);
      expectNear(
        JSON.parse(await downloaded(page, 'JSON')).form.width,
        zonefitJson(['fit', name], { cwd: folder }).form.width,
        1e-9,
      );
    }
    expect(zonefit(['fit', 'pipe.xyz.gz'], { cwd: folder }).stdout).toContain(
      await field(page, 'radius'),
    );
    await page.fill('#naming-title', 'Part 7');
    const report = String(await downloaded(page, 'Report'));
    expect(report).toMatch(/pipe\.xyz\.gz[^]*[0-9a-f]{64}/);
    expect(report).toMatch(/Part 7[^]*<svg/);
    expect(String(await downloaded(page, 'Deviations CSV')).split('\n')).toHaveLength(5002);

    await page.click('#sections-tab');
    await page.fill('#sections-count', '4');
    await press(page, 'Enter');
    await finished(page, '4 sections');
    await page.locator('#features tr').nth(2).click();
    expectNear(Number(await field(page, 'diameter')), 0.6, 0.01);
    expect(String(await downloaded(page, 'Table CSV')).split('\n')).toHaveLength(6);

    // A file's name is text, and a broken file leaves no stale result.
    await drop(page, '<b>good.ply', plyFile(points));
    await finished(page, '<b>good.ply');
    expect(await page.locator('b').count()).toBe(0);
    await drop(page, '<img src=x>.ply', plyFile(points).subarray(0, 999));
    expect(await page.getByRole('alert').textContent()).toMatch(
      /^<img src=x>\.ply: the file is truncated/,
    );
    expect([await page.locator('img').count(), await page.isVisible('#result')]).toEqual([
      0,
      false,
    ]);
    expect({ foreign, errors }).toEqual({ foreign: [], errors: [] });
  });

  it('works by keyboard in a narrow window: a sample, a tolerance, the view and the slider', async () => {
    const { page } = await open(url);
    await page.setViewportSize({ width: 380, height: 800 });
    await press(page, 'Tab', 'Tab', 'ArrowDown');
    await finished(page, 'shaft.ply');
    await press(page, 'Tab', 'Tab', 'Tab', 'Tab', ...'0.01', 'Enter');
    await page.locator('#verdict:visible', { hasText: 'fail' }).waitFor();
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(380);
    await page.focus('canvas');
    const pictures = [await picture(page)];
    const pixelsPerUnit = () =>
      page.locator('#scale').evaluate((bar) => parseFloat(bar.style.width) / bar.textContent);
    const before = await pixelsPerUnit();
    for (const [target, key] of [
      ['canvas', 'ArrowLeft'],
      ['canvas', '+'],
      ['#exaggeration', 'End'],
    ]) {
      await page.locator(target).press(key);
      pictures.push(await picture(page));
    }
    expect(new Set(pictures).size).toBe(4);
    expect((await pixelsPerUnit()) / before).toBeCloseTo(1.25, 2);
  });

  it("shows a scene unfitted, then fits it amid clutter, at a click and in a crop box with the command's defaults", async () => {
    const { page, errors } = await open(url);
    const scan = onePipe(1, 6000, 0.3);
    await dropFile(page, 'scene.ply', plyFile(scan.points));
    await page.locator('#ways').waitFor();
    expect(await page.isVisible('#result')).toBe(false);
    await page.click('#way-robust');
    await finished(page, 'least squares');
    const whole = await agreed(page);
    expectNear(whole.shape.radius, scan.pipes[0].radius, 0.002);

    // The middle of the selection is on the pipe's axis, so the pipe is in front of it.
    await page.click('#measure-tab');
    await page.click('#isolate');
    await page.click('#zoom');
    await page.click('canvas');
    await page.locator('#command', { hasText: '--near' }).waitFor();
    expectNear((await agreed(page)).shape.radius, scan.pipes[0].radius, 0.002);
    await settled(page);
    const [number, , diameter] = (await page.textContent('#labels .chosen')).split(' ');
    expect(number).toBe('2.');
    expectNear(Number(diameter), 2 * scan.pipes[0].radius, 0.004);

    await page.click('#fit-tab');
    await page.click('#crop');
    await page.getByLabel('High z').first().fill(whole.shape.point[2].toFixed(3));
    await press(page, 'Enter');
    await page.click('#fit');
    await page.locator('#command', { hasText: '--crop' }).waitFor();
    expect((await agreed(page)).points).toBeLessThan(0.7 * whole.points);
    const all = async (type) => String(await downloaded(page, type, '#downloads dd:last-child'));
    expect((await all('CSV')).trim().split('\n')).toHaveLength(4);
    expect((await all('STEP')).match(/CYLINDRICAL_SURFACE/g)).toHaveLength(3);

    // What the page ticked for the scene does not hold for the next file.
    await drop(page, 'pipe.ply', plyFile(points));
    await finished(page, 'pipe.ply: cylinder, minimum zone');
    expect(errors).toEqual([]);
  });

  it('links the table of a detection to the view, both ways', async () => {
    const { page, errors } = await open(url);
    await page.selectOption('#sample', 'plant.ply');
    await finished(page, 'features');
    const { features } = await agreed(page, 'data');
    await page.locator('#features button').first().click();
    await press(page, 'ArrowDown');
    expectNear(Number(await field(page, 'radius')), features[1].shape.radius, 1e-4);
    await settled(page);
    const label = await page.textContent('#labels .chosen');
    expectNear(parseFloat(label.slice(1)), 2 * features[1].shape.radius, 1e-3);
    expect(String(await downloaded(page, 'Points CSV')).split('\n')).toHaveLength(
      features[1].points + 2,
    );

    // From below, the floor is in the middle of the view, unless it is hidden.
    const chosen = () => page.locator('#features [aria-pressed=true]').allTextContents();
    await page.click('#isolate');
    await page.focus('canvas');
    await press(page, '2', 'Enter');
    expect(await chosen()).not.toEqual(['0']);
    await page.click('#isolate');
    await page.locator('canvas').press('Enter');
    expect(await chosen()).toEqual(['0']);
    expect(errors).toEqual([]);
  });

  it('answers a cancel amid the work on a large cloud, and then works on', async () => {
    const { page } = await open(url);
    const large = planted({ count: 100_000, form: 'clean' });
    await page.setInputFiles('#file', scratch('large.ply', plyFile(large.points)));
    await finished(page, '100,000 points');
    expectNear(parseFloat(await field(page, 'width')), large.truth.width, 1e-9);
    // The cancel follows the first report of progress, however quick the machine is.
    await page.evaluate(`new MutationObserver(([{ target }], observer) => {
      if (!target.hasAttribute('value')) return;
      observer.disconnect();
      document.getElementById('cancel').click();
    }).observe(document.getElementById('progress'), { attributeFilter: ['value'] })`);
    await page.click('#detect-tab');
    await page.click('#detect');
    await page.locator('#status', { hasText: 'Cancelled' }).waitFor();
    await page.click('#fit-tab');
    await page.selectOption('#method', 'least-squares');
    await finished(page, 'least squares, 100,000 points');
  });
});
