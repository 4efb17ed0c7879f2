/** Reading a cloud's attributes beside its points. */
import type { Control } from '../base/control.js';
import { ATTRIBUTE_SIZES, sampleBlocks, type AttributeName, type Cloud } from './cloud.js';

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

/** An attribute's values for the rows of `cloud.sample(limit)`, if the cloud has it. */
export async function sampleAttribute(
  cloud: Cloud,
  name: AttributeName,
  limit: number,
  control?: Control,
): Promise<Float64Array | undefined> {
  const blocks = cloud.attributes?.[name]?.(control);
  const shape = { count: cloud.count, size: ATTRIBUTE_SIZES[name] };
  return blocks && sampleBlocks(blocks, shape, limit, control);
}
