import type { Points } from '../cloud/input.js';
import type { Detection, DetectOptions } from '../scene/types.js';

export type { DetectOptions, Detection, Extent, Feature } from '../scene/types.js';

/** Finds the cylinders, cones, spheres and planes of a scene. */
export async function detect(points: Points, options?: DetectOptions): Promise<Detection> {
  const { detectLabelled } = await import('../scene/detect.js');
  return (await detectLabelled(points, options)).result;
}
