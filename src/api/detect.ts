import { toCloud, type Points } from '../cloud/input.js';
import type { LabelledDetection } from '../scene/detect.js';
import type { Detection, DetectOptions, FeatureType } from '../scene/types.js';
import { detectSettings } from './options/search.js';

export async function inspectDetect(
  points: Points,
  options?: DetectOptions,
): Promise<LabelledDetection> {
  const settings = detectSettings(options);
  const { detectIn } = await import('../scene/detect.js');
  return detectIn(toCloud(points), settings);
}

/** Finds the cylinders, cones, spheres, tori and planes of a scene. */
export async function detect<const Kind extends FeatureType = FeatureType>(
  points: Points,
  options?: DetectOptions<Kind>,
): Promise<Detection<Kind>> {
  return (await inspectDetect(points, options)).result as unknown as Detection<Kind>;
}
