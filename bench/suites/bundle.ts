/** What a browser downloads: at once, and the parts that it fetches only when they are used. */
import { build } from 'esbuild';
import { gzipSync } from 'node:zlib';
import { table } from '../harness.js';

const IMPORTS = [
  ['fit', 'zonefit'],
  ['detect', 'zonefit'],
  ['stems', 'zonefit'],
  ['readCloud', 'zonefit/io'],
  ['classifyQuadric', 'zonefit/quadric'],
  ['recognizeStep', 'zonefit/cad'],
];

const rows = [];
for (const [name, entry] of IMPORTS) {
  const { metafile, outputFiles } = await build({
    stdin: { contents: `export { ${name} } from '${entry}';`, resolveDir: '.' },
    ...{ bundle: true, splitting: true, minify: true, metafile: true, write: false },
    // Without the project's paths, the imports lead to the built package.
    tsconfigRaw: {},
    logLevel: 'error',
    format: 'esm',
    outdir: 'out',
  });
  const reached = (file: string, lazily: boolean, found = new Set<string>()): Set<string> => {
    for (const { path, kind } of found.has(file)
      ? []
      : found.add(file) && metafile.outputs[file].imports) {
      if (path in metafile.outputs && (lazily || kind === 'import-statement'))
        reached(path, lazily, found);
    }
    return found;
  };
  const kilobytes = (files: string[]): number =>
    files.reduce(
      (sum, file) =>
        sum + gzipSync(outputFiles.find(({ path }) => path.endsWith(file))!.contents).length,
      0,
    ) / 1000;
  const [first, all] = [false, true].map((lazily) =>
    kilobytes([...reached('out/stdin.js', lazily)]),
  );
  const named = (part: RegExp) =>
    kilobytes([...reached('out/stdin.js', true)].filter((file) => part.test(file))) || '';
  rows.push([`\`${name}\``, first, named(/\/glpk-/), all - first]);
}
table(
  'Minified and gzipped, in kB',
  ['import', 'at once', 'solver, on first use', 'all that can follow'],
  rows,
);
