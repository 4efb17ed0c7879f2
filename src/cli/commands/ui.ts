import { fileURLToPath } from 'node:url';
import { defineCommand } from '../command.js';
import { EXIT, usageError } from '../failure.js';
import { numberFlag } from '../flag-types.js';
import { servePage } from '../server.js';
import { print } from '../terminal.js';

const LAST_PORT = 65_535;

export const command = defineCommand({
  operands: '',
  description: 'It prints the address, and runs until Ctrl-C. Files stay in the browser.',
  examples: ['zonefit ui', 'zonefit ui --port 8080'],
  flags: { port: numberFlag('N', 'The port on 127.0.0.1. By default any free one.') },
  async run(_operands, { port = 0 }) {
    if (!Number.isInteger(port) || port < 0 || port > LAST_PORT) {
      throw usageError(`--port is ${port}; give a whole number up to ${LAST_PORT}`);
    }
    const folder = fileURLToPath(new URL('../page', import.meta.url));
    print(`Open ${await servePage(folder, port)} in a browser. Ctrl-C stops the server.`);
    return EXIT.done;
  },
});
