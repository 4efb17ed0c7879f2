/**
 * Compiles each top-level file of assembly/ and embeds it, as base64, in src/kernels/generated/.
 * The WebAssembly of laz-perf and glpk.js is embedded there too, for browsers.
 */
import asc from 'assemblyscript/asc';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

const OUTPUT = 'src/kernels/generated';

function sourcesIn(folder: string, recursive: boolean): string[] {
  const names = readdirSync(folder, { recursive, encoding: 'utf8' });
  return names.filter((name) => name.endsWith('.ts')).sort();
}

async function compile(file: string): Promise<Uint8Array> {
  let binary: Uint8Array | undefined;
  const { error, stderr } = await asc.main([`assembly/${file}`, '--outFile', 'kernel.wasm'], {
    // Decorators on functions are not TypeScript, so the sources keep theirs in comments.
    readFile: (name) =>
      existsSync(name) ? readFileSync(name, 'utf8').replaceAll('// @inline', '@inline') : null,
    writeFile(_name, contents) {
      if (typeof contents !== 'string') binary = contents;
    },
  });
  if (error || !binary) throw new Error(`assembly/${file} does not compile:\n${stderr.toString()}`);
  return binary;
}

function embed(target: string, heading: string, binary: Uint8Array): void {
  const base64 = Buffer.from(binary).toString('base64');
  writeFileSync(target, `${heading}export const wasm: string = '${base64}';\n`);
}

const hash = createHash('sha256').update(asc.version).update(readFileSync('asconfig.json'));
for (const file of sourcesIn('assembly', true)) hash.update(readFileSync(`assembly/${file}`));
const stamp = `// Generated from assembly/ (${hash.digest('hex')}).\n`;

mkdirSync(OUTPUT, { recursive: true });
for (const file of sourcesIn('assembly', false)) {
  const target = `${OUTPUT}/${file}`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(stamp)) continue;
  embed(target, stamp, await compile(file));
}
const lazPerf = readFileSync('node_modules/laz-perf/lib/web/laz-perf.wasm');
embed(`${OUTPUT}/laz-perf.ts`, '// Generated from laz-perf.\n', lazPerf);

/**
 * The browser build of glpk.js solves in a worker made from a blob, which a Content-Security-Policy
 * of script-src 'self' refuses. So browsers get its other build, which solves on the calling thread,
 * with the way to Node's modules cut and its options passed through.
 */
const GLPK_EDITS = [
  ['await import("module")', '{}'],
  ['import.meta.url', '""'],
  [
    'var t=()=>r();export{t as default};',
    'export const startGlpk: (options: object) => Promise<unknown> = r;',
  ],
];
const glpk = GLPK_EDITS.reduce(
  (source, [from, to]) => {
    if (!source.includes(from)) throw new Error(`glpk.js no longer holds ${from}`);
    return source.replaceAll(from, to);
  },
  readFileSync('node_modules/glpk.js/dist/glpk.js', 'utf8'),
);
const glpkWasm = gzipSync(readFileSync('node_modules/glpk.js/dist/glpk.wasm'), { level: 9 });
embed(`${OUTPUT}/glpk.ts`, `// @ts-nocheck\n// Generated from glpk.js.\n${glpk}\n`, glpkWasm);
