/** The script of each worker thread, with the tasks that it can be handed. */
import { serve } from './base/threads/serve.node.js';

serve({
  text: async () => (await import('./io/text/rows.js')).decodeRows,
  laz: async () => (await import('./io/laz/decode.js')).decodeChunks,
  pass: async () => (await import('./fit/file-pass.node.js')).passOverBlock,
  seeds: async () => (await import('./scene/stems/seeds.js')).seedsIn,
  stem: async () => (await import('./scene/stems/measure.js')).measureStem,
  file: async () => (await import('./cli/fit-file.js')).fitFile,
});
