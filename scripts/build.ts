/**
 * Builds dist/: the library for Node and for browsers, the command, the type declarations and the
 * page. `--code-only` stops after the first two.
 */
import { build, type BuildOptions, type Plugin } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import path from 'node:path';
import { buildCommand } from './build-command.js';
import { writeNotices } from './notices.js';

const LIBRARY = {
  index: 'src/index.ts',
  io: 'src/api/io.ts',
  quadric: 'src/api/quadric.ts',
  cad: 'src/api/cad.ts',
};

/** Each `name.node.ts` that the library imports has a `name.browser.ts` with the same exports. */
const browserTwins: Plugin = {
  name: 'browser-twins',
  setup(builder) {
    builder.onResolve({ filter: /^\..*\.node\.js$/ }, (request) => ({
      path: path.resolve(request.resolveDir, request.path.replace(/\.node\.js$/, '.browser.ts')),
    }));
  },
};

// Small dependencies are bundled, because loading them file by file would triple start-up.
const common: BuildOptions = {
  bundle: true,
  splitting: true,
  format: 'esm',
  target: 'es2022',
  external: ['glpk.js', 'laz-perf'],
  logLevel: 'warning',
  metafile: true,
};

rmSync('dist', { recursive: true, force: true });
const node = await build({
  ...common,
  platform: 'node',
  entryPoints: { ...LIBRARY, worker: 'src/worker.node.ts' },
  outdir: 'dist/node',
});
const browser = await build({
  ...common,
  platform: 'browser',
  entryPoints: LIBRARY,
  outdir: 'dist/browser',
  plugins: [browserTwins],
});
await buildCommand();

if (!process.argv.includes('--code-only')) {
  writeNotices([node.metafile, browser.metafile].flatMap((metafile) => metafile ?? []));
  const tsc = 'node_modules/typescript/bin/tsc';
  execFileSync(process.execPath, [tsc, '-p', 'scripts/tsconfig.types.json'], { stdio: 'inherit' });
  await import('./build-page.js');
}
