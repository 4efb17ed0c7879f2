/** One seeded case: a small and often rough part, whose bound is set against a rival zone. */
import { seededRandom } from '../../src/math/random.js';
import { FAMILIES, partOf } from './families.js';
import { rivalZone } from './rival-zones.js';

const NAMES = Object.keys(FAMILIES);

export const placementOf = (shape) => ({
  center: shape.point ?? shape.center,
  axis: shape.axis ?? shape.normal ?? [0, 0, 1],
  angle: ((shape.halfAngleDeg ?? 0) * Math.PI) / 180,
});

/** What a result's bound covers: a circle's plane, or the axes near the one that it names. */
function coveredBy({ shape, warnings }, options) {
  if (shape.type === 'circle') return { ...options, axis: shape.axis ?? shape.normal };
  const chosen = warnings.find(({ message }) => message.includes('cover only'));
  const nominalAxis = chosen && /along ([-\d.,]+\d)/.exec(chosen.message)[1].split(',').map(Number);
  return { ...options, nominalAxis };
}

/** Whether a bracket is within 1e-9 of its width, or the rounding of these coordinates. */
export const isClosed = ({ width, lowerBound }, coordinates) =>
  width - lowerBound <= Math.max(1e-9 * width, roundingOf(coordinates));

const roundingOf = (coordinates) =>
  32 * Number.EPSILON * Math.max(...Array.from(coordinates, Math.abs));

export async function trial(fit, seed: number) {
  const random = seededRandom(seed + 1e9);
  const name = NAMES[seed % NAMES.length];
  const count = 8 + Math.floor(32 * random() ** 2);
  const { points, options, axis, center } = partOf(FAMILIES[name], seed, count);
  // Local optima abound where points are few and rough.
  const roughness = random() < 1 / 3 ? random() ** 2 : 0;
  points.forEach((value, i) => (points[i] = value + roughness * (random() - 0.5)));

  const result = await fit(points, options);
  const { width, lowerBound } = result.form;
  const own = placementOf(result.shape);
  const starts = [own, { center, axis, angle: own.angle }];
  const rival = rivalZone(points, coveredBy(result, options), starts, width, random);
  const rounding = roundingOf([...points, ...own.center, ...rival.center]);
  return {
    name,
    result,
    width,
    lowerBound,
    rival: rival.width,
    sound: lowerBound <= width && lowerBound <= rival.width + rounding / 8,
    closed: isClosed(result.form, points),
    optimal: width <= rival.width * (1 + 1e-9) + rounding,
  };
}
