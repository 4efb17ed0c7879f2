import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { awake } from '../../base/threads/awake.node.js';
import { QUIET, type Codec, type CodecFactory } from './codec.js';

const HIJACKED_EVENTS = ['uncaughtException', 'unhandledRejection'];

export function startCodec(): Promise<Codec> {
  const require = createRequire(import.meta.url);
  const create = require('laz-perf/lib/node/laz-perf.js') as CodecFactory;
  const wasmBinary = readFileSync(require.resolve('laz-perf/lib/node/laz-perf.wasm'));

  // laz-perf adds handlers that would end the caller's process on errors that are not its own.
  const events: NodeJS.EventEmitter = process;
  const before = new Set(HIJACKED_EVENTS.flatMap((event) => events.listeners(event)));
  const starting = create({ ...QUIET, wasmBinary });
  for (const event of HIJACKED_EVENTS) {
    for (const listener of events.listeners(event)) {
      if (!before.has(listener)) events.off(event, listener as () => void);
    }
  }
  return awake(() => starting);
}
