import { gzipSync } from 'node:zlib';
import { preview } from 'vite';
import { expect, it } from 'vitest';
import { plyHeader } from '../../data/writers.js';
import { describeInBrowser } from '../support/browser.js';
import { cartesian, e57File } from '../support/e57.js';

describeInBrowser('zonefit/io in a browser', (open) => {
  it('reads E57, and gzip content too long to hold', async () => {
    const e57 = e57File([{ fields: cartesian([1, 2, 3, 4, 5, 6]), translation: [5e6, 0, 0.125] }]);
    const part = Buffer.from(
      Float64Array.from({ length: 300_000 }, (_, i) => 1 + (i % 3) + (i % 3000) / 4096).buffer,
    );
    const gzip = gzipSync(
      Buffer.concat([Buffer.from(plyHeader(3e6)), ...new Array(30).fill(part)]),
      { level: 1 },
    );
    const server = await preview({
      configFile: false,
      logLevel: 'error',
      build: { outDir: 'dist/browser' },
      preview: { host: '127.0.0.1', port: 0 },
    });
    try {
      const { page } = await open(`${server.resolvedUrls.local[0]}io.js`);
      const files = JSON.stringify([e57, gzip].map((file) => file.toString('base64')));
      const [scan, long] = await page.evaluate(`import('./io.js').then(({ cloudInfo, readCloud }) =>
        Promise.all(${files}.map(async (text) => {
          const file = new Blob([Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0))]);
          return cloudInfo(await readCloud(file));
        })))`);
      expect(scan.bounds).toEqual({ min: [5_000_001, 2, 3.125], max: [5_000_004, 5, 6.125] });
      expect(long).toMatchObject({ points: 3e6, bounds: { min: [1, 2 + 1 / 4096, 3 + 2 / 4096] } });
    } finally {
      await server.close();
    }
  });
});
