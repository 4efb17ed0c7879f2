export type { FormatName } from '../io/format.js';
export { cloudInfo, type CloudInfo } from '../io/info.js';
export type { CloudInput } from '../io/open.js';
export { readCloud, type FileCloud, type ReadOptions } from '../io/read.js';
