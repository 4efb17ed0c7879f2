/** Reading a cloud's attributes beside its points. */
import type { Control } from '../base/control.js';
import type { AttributeName, Cloud } from './cloud.js';

/** Each block, with the values of each named attribute for its rows; undefined for one it lacks. */
export async function* blocksWith(
  cloud: Cloud,
  names: readonly AttributeName[],
  control?: Control,
): AsyncGenerator<[points: Float64Array, ...values: (Float64Array | undefined)[]]> {
  const readers = names.map(async function* (name) {
    yield* cloud.attributes?.[name]?.(control) ?? [];
  });
  try {
    for await (const points of cloud.blocks(control)) {
      const values: (Float64Array | undefined)[] = [];
      for (const reader of readers) values.push((await reader.next()).value ?? undefined);
      yield [points, ...values];
    }
  } finally {
    for (const reader of readers) await reader.return();
  }
}
