/** The entry `zonefit/io`. */
import type { Control } from '../base/control.js';
import { ZonefitError } from '../base/errors.js';
import { rethrow } from '../base/memory.js';
import type { Box } from '../cloud/rows.js';
import { infoOf, type CloudInfo } from '../io/info.js';
import type { CloudInput } from '../io/open.js';
import { readFile, type FileCloud, type ReadOptions } from '../io/read.js';
import { checkOptions } from './options/option.js';
import { INFO_OPTIONS, READ_OPTIONS } from './options/reading.js';

export { CloudLoader, type CloudBatch, type CloudMesh } from './loader.js';
export type { FormatName } from '../io/format.js';
export type { CloudInfo, CloudInput, FileCloud, ReadOptions };

/** Opens a file of any format, which is told by its content and then by its extension. */
export async function readCloud(input: CloudInput, options?: ReadOptions): Promise<FileCloud> {
  return readFile(input, checkOptions('readCloud', options, READ_OPTIONS)).catch(rethrow);
}

/** Counts and bounds the points of a file, in one pass. */
export async function cloudInfo(
  cloud: FileCloud,
  options?: Control & { crop?: Box | ArrayLike<number> },
): Promise<CloudInfo> {
  const settings = checkOptions('cloudInfo', options, INFO_OPTIONS);
  if (typeof cloud?.blocks !== 'function') {
    throw new ZonefitError('invalid-points', 'this is no cloud; pass the result of readCloud');
  }
  return infoOf(cloud, settings);
}
