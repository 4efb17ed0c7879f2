/** Whether a cloud is one shape, and which: judged by the library's own fits to a sample. */
import { fit } from '../../api/index.js';
import { SHAPES } from '../../api/options/shapes.js';
import { attempt } from '../../base/attempt.js';
import type { Control } from '../../base/control.js';
import { ZonefitError } from '../../base/errors.js';
import type { ShapeType } from '../../base/result.js';
import { norm, subtract } from '../../math/vector.js';
import { isRound } from '../../shapes/model.js';
import { MODELS } from '../../shapes/models.js';
import type { Picture } from '../messages.js';

const SAMPLE = 1000;
/** The warnings that say that the points are not this shape. */
const MISFITS = ['poor-fit', 'nearly-flat', 'not-planar', 'too-short'];
/** A later shape of the table must fit this many times closer, or its gain is just form error. */
const GAIN = 3;
/** Of the cloud's size: the widest plane or line. Any landscape is roughly one, or any tree. */
const FLAT_SHARE = 0.01;

export async function oneShape(
  { positions, box }: Picture,
  control: Control,
): Promise<ShapeType | undefined> {
  const points = Float64Array.from(positions.subarray(0, 3 * SAMPLE));
  const size = norm(subtract(box.max, box.min));
  let best: { shape: ShapeType; rms: number } | undefined;
  for (const shape of SHAPES) {
    const round = isRound(MODELS[shape]);
    // The points of a circle are also those of a plane.
    if (best && !round) continue;
    const result = await attempt(fit(points, { shape, method: 'least-squares', ...control }));
    if (result instanceof ZonefitError) continue;
    const { form, warnings } = result;
    const misfits = [...MISFITS, ...(MODELS[shape].limits ?? []).map(({ code }) => code)];
    if (warnings.some(({ code }) => misfits.includes(code))) continue;
    // Any table of two columns is a plane of no width.
    if (!round && (form.width > FLAT_SHARE * size || form.width === 0)) continue;
    // A tapered bore is still to be judged as the command would judge it.
    if (shape === SHAPES[0]) return shape;
    if (!best || GAIN * form.rms < best.rms) best = { shape, rms: form.rms };
  }
  return best?.shape;
}
