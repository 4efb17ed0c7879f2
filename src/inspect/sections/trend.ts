/** What the sections say together. */
import type { Control } from '../../base/control.js';
import { arrayCloud } from '../../cloud/cloud.js';
import { fitCloud } from '../../fit/fit-cloud.js';
import { inner } from '../../math/matrix.js';
import { mean } from '../../math/statistics.js';
import { addScaled, norm, normalize, subtract, type Vec3 } from '../../math/vector.js';

/** The least-squares slope of diameter against station; null without two stations. */
export function taperOf(sections: { station: number; diameter: number }[]): number | null {
  const centred = (values: number[]): number[] => {
    const middle = mean(values);
    return values.map((value) => value - middle);
  };
  const stations = centred(sections.map(({ station }) => station));
  const diameters = centred(sections.map(({ diameter }) => diameter));
  return sections.length < 2 ? null : inner(stations, diameters) / inner(stations, stations);
}

/** The direction of the straight line that the centres follow best; null without two. */
export function runOf(sections: { station: number; shape: { center: Vec3 } }[]): Vec3 | null {
  const middle = mean(sections.map(({ station }) => station));
  const slope = sections.reduce<Vec3>(
    (sum, { station, shape }) =>
      addScaled(sum, subtract(shape.center, sections[0].shape.center), station - middle),
    [0, 0, 0],
  );
  return norm(slope) > 0 ? normalize(slope) : null;
}

/** The diameter of the thinnest cylinder that holds the centres; null without three. */
export async function straightnessOf(centres: Vec3[], { signal }: Control): Promise<number | null> {
  if (centres.length < 3) return null;
  const cloud = arrayCloud(Float64Array.from(centres.flat()));
  const { form } = await fitCloud(cloud, { shape: 'line', method: 'zone' }, { signal });
  return form.width;
}
