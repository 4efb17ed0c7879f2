/** The two set-ups of the first table of Devillers and Preparata (2000), in millimetres. */
import { expect, it } from 'vitest';
import { planted } from '../../data/planted.js';
import { momentsOf, problemOf } from '../../src/fit/problem.js';
import { descend } from '../../src/fit/zone/descend.js';
import { ZONE } from '../../src/fit/zone/objective.js';
import { surfaceAbout } from '../../src/math/surface.js';
import { MODELS } from '../../src/shapes/models.js';
import { checkedFit } from '../support/validate.js';

it.each([
  { radius: 5, position: 0.1, width: 0.01, steps: 4, error: 0.17e-3 },
  { radius: 10, position: 0.05, width: 0.001, steps: 3, error: 0.8e-6 },
])('R $radius, ω $width: within $error after $steps hyperboloid steps', async (setUp) => {
  const { radius, position, width, steps, error } = setUp;
  // The part stands off the table's axis by the position error at each end.
  const axis = [-position / 100, position / 100, 1];
  const point = [position / 2, position / 2, 0];
  const { points } = planted({ radius, width, length: 100, axis, point, form: 'clean' });

  const problem = problemOf(MODELS.cylinder, {}, momentsOf(points));
  const task = {
    problem,
    objective: ZONE,
    parameters: [1, 2, 4, 5],
    control: {},
    tally: { lpSolves: 0 },
  };
  const { iterations } = await descend(
    task,
    points,
    surfaceAbout('axial', [0, 0, 0], [0, 0, 1], radius),
  );
  const last = iterations
    .filter(({ model }) => model === 'hyperboloid')
    .slice(0, steps)
    .at(-1);
  expect(Math.abs(last.width - width)).toBeLessThanOrEqual(error);

  const { form } = await checkedFit(points);
  expect(Math.abs(form.width - width)).toBeLessThan(1e-8 * width);
  expect(form.width - form.lowerBound).toBeLessThanOrEqual(error);
});
