import { load, loadInBatches, selectLoader } from '@loaders.gl/core';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { plyFile } from '../../data/writers.js';
import { CloudLoader } from '../../src/api/io.js';
import { fit } from '../../src/index.js';
import { failure } from '../api/parts.js';
import { EXACT_FILES, lasFile, numbersIn, ROUNDED_FILES } from './files.js';

const { points } = planted({
  radius: 0.3,
  length: 2,
  count: 100,
  point: [500_000.123456, 5_400_000.654321, 312.5],
});

async function batchesOf(file, options?) {
  const batches = [];
  for await (const batch of await loadInBatches(file, CloudLoader, options)) batches.push(batch);
  return batches;
}

describe.each(Object.entries({ ...EXACT_FILES, ...ROUNDED_FILES }))('%s', (name, write) => {
  it('keeps every digit through load and loadInBatches', async () => {
    const file = Buffer.from(write(points));
    const wanted = name in EXACT_FILES ? Array.from(points) : await numbersIn(write(points));
    const mesh = await load(file, CloudLoader);
    expect(mesh.attributes.POSITION.value).toEqual(Float64Array.from(wanted));
    const batches = await batchesOf(file, { core: { batchSize: 40 } });
    expect(batches.map(({ length }) => length)).toEqual([40, 40, 20]);
    expect(batches.flatMap(({ data }) => [...data.attributes.POSITION.value])).toEqual(wanted);
    expect(await selectLoader(name, [CloudLoader])).toBe(CloudLoader);
  });
});

it('gives a mesh that fit takes, also from gzip', async () => {
  const mesh = await load(gzipSync(plyFile(points)), CloudLoader);
  expect(await fit(mesh)).toEqual(await fit(points));
});

it('gives a block to a batch, unless told otherwise', async () => {
  const batches = await batchesOf(new Blob([plyFile(planted({ count: 70_000 }).points)]));
  expect(batches.map(({ header }) => header.vertexCount)).toEqual([65_536, 4464]);
});

it('takes the reading options, and gives the attributes of the points that stay', async () => {
  const file = lasFile([1, 2, 3, 4, 5, 6, 7, 8, 9], 0.5, 4, {
    format: 7,
    edit(record, row) {
      record[16] = [2, 5, 2][row];
      record.writeUInt16LE(1000 * row, 12);
      [65_535, 257 * row, 0].forEach((value, k) => record.writeUInt16LE(value, 30 + 2 * k));
    },
  });
  expect(await load(file, CloudLoader, { zonefit: { class: 2 } })).toMatchObject({
    header: {
      vertexCount: 2,
      boundingBox: [
        [1, 2, 3],
        [7, 8, 9],
      ],
    },
    loaderData: { format: 'las', warnings: [] },
    attributes: {
      POSITION: { value: Float64Array.of(1, 2, 3, 7, 8, 9), size: 3 },
      COLOR_0: { value: Uint8Array.of(255, 0, 0, 255, 2, 0), size: 3 },
      intensity: { value: Float32Array.of(0, 2000) },
      classification: { value: Uint8Array.of(2, 2) },
    },
  });
  expect((await failure(load(file, CloudLoader, { zonefit: { clas: 2 } }))).code).toBe(
    'unknown-option',
  );
  expect((await failure(load(file.subarray(0, 400), CloudLoader))).code).toBe('truncated-file');
});
