/** Whether points surround a centre or axis, or leave it a way out. */
import { listRows } from '../../kernels/surface.js';
import { solveZoneProgram, type WallRow } from '../../lp/zone-lp.js';
import { inner, zeros } from '../../math/matrix.js';
import { isTilt, VALUE, type Surface } from '../../math/surface.js';
import type { Task } from './objective.js';

/** Leans every gradient towards their mean, so that exactly half a circle counts as open. */
const LEAN = 1e-4;
/** Far above the solver's error, and far below what that lean gains. */
const LEAST_GAIN = 1e-8;

const MAX_ROUNDS = 100;

/** True if some shift takes the surface's centre further from every point at once. */
export async function isOpen(task: Task, points: Float64Array, surface: Surface): Promise<boolean> {
  const shifts = task.parameters.filter((parameter) => !isTilt(parameter));
  const rows = listRows({ points, surface, model: 'distance', columns: [VALUE, ...shifts] });
  const mean = zeros(shifts.length);
  for (const row of rows) shifts.forEach((_, k) => (mean[k] += row[k + 1] / rows.length));
  const gradients = rows.map((row) => mean.map((value, k) => row[k + 1] + LEAN * value));

  const program: WallRow[] = [];
  let blocking = gradients[0];
  for (let round = 0; round < MAX_ROUNDS; round++) {
    program.push({ wall: -1, value: 0, gradient: blocking });
    task.tally.lpSolves++;
    const shift = (await solveZoneProgram({ rows: program, box: 1, centered: false }))?.x;
    if (!shift || program.some(({ gradient }) => inner(gradient, shift) <= LEAST_GAIN))
      return false;
    blocking = gradients.reduce((a, b) => (inner(b, shift) < inner(a, shift) ? b : a));
    if (inner(blocking, shift) > LEAST_GAIN) return true;
  }
  return false;
}
