/** Serves the built page on loopback. It holds the page's files in memory, and knows no others. */
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { CommandError } from './failure.js';

const HOST = '127.0.0.1';
/** A request under any other name comes from a site that has pointed its own name here. */
const OWN_NAMES = /^(127\.0\.0\.1|localhost)(:\d+)?$/i;

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
};

function pageFiles(folder: string): Map<string, Buffer> {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return new Map(
    names
      .filter((name) => statSync(path.join(folder, name)).isFile())
      .map((name) => [`/${name.replaceAll(path.sep, '/')}`, readFileSync(path.join(folder, name))]),
  );
}

/** Gives the page's address. Port 0 takes any free one. */
export function servePage(folder: string, port: number): Promise<string> {
  const files = pageFiles(folder);
  const server = createServer(({ method = '', url = '', headers }, response) => {
    const name = url.split('?')[0].replace(/^\/$/, '/index.html');
    const content = files.get(name);
    if (!OWN_NAMES.test(headers.host ?? '')) response.writeHead(403).end();
    else if (!content) response.writeHead(404).end();
    else if (!['GET', 'HEAD'].includes(method))
      response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else {
      const type = TYPES[path.extname(name)] ?? 'application/octet-stream';
      response
        .writeHead(200, { 'content-type': type, 'x-content-type-options': 'nosniff' })
        .end(content);
    }
  });
  return new Promise((resolve, reject) => {
    server.once('error', ({ code }: NodeJS.ErrnoException) => {
      const cause = code === 'EADDRINUSE' ? 'is in use' : `cannot be opened (${code})`;
      reject(
        new CommandError('port', `port ${port} ${cause}; choose another, or leave out --port`),
      );
    });
    server.listen(port, HOST, () =>
      resolve(`http://${HOST}:${(server.address() as AddressInfo).port}/`),
    );
  });
}
