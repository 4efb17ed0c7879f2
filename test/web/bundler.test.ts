import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { build, createServer, preview } from 'vite';
import { beforeAll, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyFile } from '../../data/writers.js';
import { describeInBrowser } from '../support/browser.js';
import { scratchFolder } from '../support/cli.js';
import { encodeLaz } from '../support/laz.js';
import { expectNear } from '../support/validate.js';

const APP = `
import { fit } from 'zonefit';
import { recognizeSurface } from 'zonefit/cad';
import { readCloud } from 'zonefit/io';
import { classifyQuadric } from 'zonefit/quadric';

async function main() {
  const widths = [];
  for (const name of ['part.ply', 'part.laz']) {
    widths.push((await fit(await readCloud(await (await fetch(name)).blob()))).form.width);
  }
  const { shape } = await recognizeSurface((u, v) => [Math.cos(u), Math.sin(u), v]);
  return { widths, kinds: [shape.type, classifyQuadric('x^2 + y^2 = z^2').kind] };
}
main().catch(({ code, message }) => ({ code, message })).then((result) => (document.querySelector('pre').textContent = JSON.stringify(result)));`;

const root = scratchFolder();

describeInBrowser('a Vite app with the packed library and no configuration', (open) => {
  const { points, truth } = planted();

  beforeAll(() => {
    const packed = execFileSync('npm', [
      'pack',
      '--ignore-scripts',
      '--json',
      '--pack-destination',
      root,
    ]);
    const installed = path.join(root, 'node_modules', 'zonefit');
    for (const folder of [installed, path.join(root, 'public')])
      mkdirSync(folder, { recursive: true });
    const tarball = path.join(root, JSON.parse(String(packed))[0].filename);
    execFileSync('tar', ['-xzf', tarball, '-C', installed, '--strip-components=1']);
    for (const name of ['glpk.js', 'laz-perf']) {
      symlinkSync(path.resolve('node_modules', name), path.join(root, 'node_modules', name));
    }
    const files = {
      'package.json': '{ "type": "module" }',
      'index.html':
        '<link rel="icon" href="data:,"><pre></pre><script type="module" src="/main.js"></script>',
      'main.js': APP,
      'public/part.ply': plyFile(points),
      'public/part.laz': encodeLaz(points, 1e-5),
    };
    for (const [name, content] of Object.entries(files))
      writeFileSync(path.join(root, name), content);
  });

  const where = {
    root,
    configFile: false,
    logLevel: 'error',
    server: { host: '127.0.0.1', port: 0 },
  };
  const built = (policy) =>
    preview({
      ...where,
      preview: { ...where.server, headers: { 'content-security-policy': policy } },
    });
  beforeAll(async () => void (await build(where)));

  async function outcome(server) {
    try {
      const { page, foreign, errors } = await open(server.resolvedUrls.local[0]);
      const text = await page.locator('pre:not(:empty)').textContent({ timeout: 60_000 });
      return { result: JSON.parse(text), foreign, errors };
    } finally {
      await server.close();
    }
  }

  it.each([
    [
      'built, under a strict policy',
      () => built("default-src 'self'; img-src data:; script-src 'self' 'wasm-unsafe-eval'"),
    ],
    ['in development', async () => (await createServer(where)).listen()],
  ])('runs a fit when %s', async (_, start) => {
    const { result, foreign, errors } = await outcome(await start());
    expect(result).toEqual({ widths: expect.anything(), kinds: ['cylinder', 'circular-cone'] });
    for (const width of result.widths) expectNear(width, truth.width, 2e-5);
    expect({ foreign, errors }).toEqual({ foreign: [], errors: [] });
  });

  it('names the directive where the policy allows no WebAssembly', async () => {
    const { result } = await outcome(await built("script-src 'self'"));
    expect(result).toEqual({
      code: 'wasm-blocked',
      message: expect.stringMatching(/'wasm-unsafe-eval'.*script-src/),
    });
  });
});
