import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { createServer } from 'vite';
import { expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyFile } from '../../data/writers.js';
import { describeInBrowser } from '../support/browser.js';
import { scratchFolder, zonefit } from '../support/cli.js';

const folder = scratchFolder();

it("the README's first command prints what the README shows", () => {
  const [, line, shown] = /npx zonefit (.*)\n```\n\n```text\n([^`]*)```/.exec(
    readFileSync('README.md', 'utf8'),
  )!;
  expect(zonefit(line.split(' '))).toEqual({ status: 0, stdout: shown, stderr: '' });
});

it('examples/batch.mjs gives each file a line, and fails if one does', () => {
  const parts = [0.01, 0.03].map((width) => {
    const file = path.join(folder, `${width}.ply`);
    writeFileSync(file, plyFile(planted({ width, radius: 10, form: 'noisy' }).points));
    return file;
  });
  const args = ['examples/batch.mjs', '0.02', ...parts, 'absent.ply'];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(stdout.trimEnd().split('\n')).toEqual([
    `${parts[0]}: pass, cylindricity 0.0100, diameter 20.0000`,
    `${parts[1]}: fail, cylindricity 0.0300, diameter 20.0000`,
    expect.stringMatching(/^absent\.ply: ./),
  ]);
  expect(status).toBe(1);
});

describeInBrowser('examples/measure', (open) => {
  it('measures the pipe that is clicked', async () => {
    const server = await createServer({
      root: 'examples/measure',
      cacheDir: folder,
      configFile: false,
      logLevel: 'error',
      server: { host: '127.0.0.1', port: 0 },
    });
    try {
      const { page, foreign, errors } = await open((await server.listen()).resolvedUrls!.local[0]);
      // The camera looks at the middle of the pipe, which is the middle of the canvas.
      await page.locator('canvas').click({ timeout: 60_000 });
      const answer = page.locator('output', { hasNotText: 'Click' });
      expect(await answer.textContent({ timeout: 60_000 })).toBe('cylinder, diameter 0.600');
      expect({ foreign, errors }).toEqual({ foreign: [], errors: [] });
    } finally {
      await server.close();
    }
  });
});
