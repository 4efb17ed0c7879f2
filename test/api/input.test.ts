import * as THREE from 'three';
import { describe, expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { deviations, fit } from '../../src/index.js';
import { codes, rowOf } from '../support/validate.js';

const points = Float32Array.from(planted({ count: 200 }).points);
const rows = Array.from({ length: 200 }, (_, row) => rowOf(points, row));
const interleaved = (stride, offset) => {
  const array = new Float32Array(stride * rows.length).fill(77);
  rows.forEach((row, i) => array.set(row, stride * i + offset));
  return new THREE.InterleavedBufferAttribute(
    new THREE.InterleavedBuffer(array, stride),
    3,
    offset,
  );
};
const geometry = (attribute) => new THREE.BufferGeometry().setAttribute('position', attribute);
const floor = { type: 'plane', point: [0, 0, 0], normal: [0, 0, 1] };

describe('the points of three.js', () => {
  it.each([
    ['a geometry', geometry(new THREE.BufferAttribute(points, 3))],
    ['an attribute', new THREE.BufferAttribute(points, 3)],
    [
      'an attribute of four',
      new THREE.Float32BufferAttribute(
        rows.flatMap((row) => [...row, 1]),
        4,
      ),
    ],
    ['an interleaved attribute', interleaved(8, 3)],
    ['an interleaved geometry', geometry(interleaved(6, 0))],
  ])('as %s give what the flat array gives', async (_, input) => {
    expect(await fit(input)).toEqual(await fit(points));
  });

  it.each([
    ['vectors', rows.map((row) => new THREE.Vector3(...row))],
    ['plain objects', rows.map(([x, y, z]) => ({ z, y, x, intensity: 3 }))],
  ])('as %s give what the lists give', async (_, input) => {
    expect(await fit(input)).toEqual(await fit(rows));
  });

  it('are scaled where they are normalised, and lie at z = 0 where they are pairs', async () => {
    const shorts = new THREE.BufferAttribute(Int16Array.of(0, 0, 32767, 0, 0, -32767), 3, true);
    expect([...(await deviations(shorts, floor))]).toEqual([1, -1]);
    expect([...(await deviations([new THREE.Vector2(3, 4)], floor))]).toEqual([0]);
  });

  it('keep the warning that float32 is too coarse', async () => {
    const far = interleaved(4, 1);
    for (let i = 0; i < far.count; i++) far.setX(i, far.getX(i) + 1e5);
    expect(codes(await fit(far))).toContain('float32-precision');
  });

  it.each(
    [
      new THREE.BufferGeometry(),
      new THREE.BufferAttribute(points, 2),
      [
        { x: 1, y: 2, z: 3 },
        { x: 1, y: 2 },
      ],
      [{ x: '1', y: 2, z: 3 }],
      [{ X: 1, Y: 2, Z: 3 }],
    ].map((input) => [input]),
  )('are refused where they are no positions (%#)', async (input) => {
    await expect(fit(input)).rejects.toMatchObject({ code: 'invalid-points' });
  });
});
