/** How a cloud is first seen. No file says which way is up, so its points must. */
import { Vector3 } from 'three';
import { rangeOf } from '../../math/statistics.js';
import type { Picture } from '../messages.js';
import type { ViewName } from './camera.js';
import { box3 } from './viewer.js';

/** Enough points to show a cloud's outline. */
const SAMPLE = 5000;
/** A cloud this thin, against its size, is seen face on. */
const FLAT_SHARE = 0.01;
const FACE_ON: ViewName[] = ['Right', 'Front', 'Top'];
/** A depth camera sees so far to either side of its axis, in parts of the depth. */
const FIELD = { least: 0.15, most: 1.5 };

/** Some of the points, without far strays. */
export function sampleOf({ positions, box }: Picture): Vector3[] {
  const count = Math.min(SAMPLE, positions.length / 3);
  const points = Array.from({ length: count }, (_, i) => new Vector3().fromArray(positions, 3 * i));
  const bounds = box3(box);
  return points.filter((point) => bounds.containsPoint(point));
}

/** A depth camera looks from 0, 0, 0 along z, with y down. */
function isFromCamera(picture: Picture): boolean {
  const points = sampleOf(picture).map((point) => point.add(new Vector3(...picture.origin)));
  return (['x', 'y'] as const).every((side) => {
    const [low, high] = rangeOf(
      points.map((point) => (point.z > 0 ? point[side] / point.z : Infinity)),
    );
    return [-low, high].every((reach) => reach > FIELD.least && reach < FIELD.most);
  });
}

export function outlookOf(picture: Picture): { up: string; view: ViewName } {
  const sides = box3(picture.box).getSize(new Vector3());
  const thin = sides.toArray().findLastIndex((side) => side <= FLAT_SHARE * sides.length());
  if (thin >= 0) return { up: '+z', view: FACE_ON[thin] };
  return isFromCamera(picture) ? { up: '-y', view: 'Front' } : { up: '+z', view: '3D' };
}
