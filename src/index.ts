export * from './api/index.js';
export { stems } from './api/stems.js';
export type { Progress } from './base/control.js';
export { detect } from './api/detect.js';
export { ZonefitError } from './base/errors.js';
export type { Vec3 } from './math/vector.js';
export type * from './base/result.js';
export type { DetectOptions, Detection, Extent, Feature, Run } from './scene/types.js';
export type { Stem, Stems, StemSection, StemsOptions } from './scene/stems/types.js';
